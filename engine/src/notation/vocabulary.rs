//! Which words are the person's own names: those set above, and those that the text itself sets.

use rustc_hash::FxHashSet;

use super::scope::Scope;
use super::{Defines, Parsed};
use crate::analysis::{Name, NameKind};
use crate::dialect::Rules;
use crate::library;
use crate::syntax::everyday::{Vocabulary, words};
use crate::syntax::tree::{ExpressionKind, LocalKind};
use crate::syntax::{Form, Item, Span};

pub(super) struct Known<'a> {
    pub scope: &'a Scope,
    /// The names that the scope lacks, when it is not made from all of the text above.
    pub defines: Option<Defines<'a>>,
    /// What the text assigns, defines or declares, both as it spells them and as bc does.
    pub declared: FxHashSet<Name>,
    /// The positions of the `^` that are exclusive ors, in order.
    pub xors: Vec<u32>,
}

impl<'a> Known<'a> {
    pub fn new(scope: &'a Scope, defines: Option<Defines<'a>>) -> Self {
        Self { scope, defines, declared: FxHashSet::default(), xors: Vec::new() }
    }

    /// As bc spells a name. A label may be a keyword, which a name may not.
    pub fn spelt(&self, written: &str) -> String {
        let word = words::spelt(written);
        // `quit` is parsed as a name here, or it would end the parse.
        if word != "quit" && self.scope.rules.grammar.reserved.get(word.as_bytes()).is_some() {
            word + "_"
        } else {
            word
        }
    }

    pub fn name(&self, kind: NameKind, written: &str) -> Name {
        Name { kind, word: self.spelt(written).into() }
    }

    pub fn is_own(&self, name: &Name) -> bool {
        self.declared.contains(name) || self.is_set_above(name)
    }

    fn is_set_above(&self, name: &Name) -> bool {
        self.scope.names.contains_key(name)
            || self.defines.is_some_and(|defines| defines(name.kind, &name.word))
    }

    /// Takes in the text's own names. Returns whether any is new, so that it may parse otherwise.
    pub fn learn(&mut self, parsed: &Parsed, text: &str) -> bool {
        let (nodes, mut found) = (&parsed.tree.expressions, Vec::<(NameKind, Span)>::new());
        for node in nodes.all() {
            let place = match node.kind {
                ExpressionKind::Assignment(assignment) => &nodes[assignment.place],
                ExpressionKind::Step(_, place) => &nodes[place],
                ExpressionKind::Everyday(Form::Label, amount) => {
                    found.push((
                        NameKind::Variable,
                        Span { end: nodes[amount].span.start, ..node.span },
                    ));
                    continue;
                }
                ExpressionKind::Everyday(Form::Solve, first) => {
                    let unknowns = self.unknowns(parsed, text, first);
                    found.extend(unknowns.into_iter().map(|span| (NameKind::Variable, span)));
                    continue;
                }
                _ => continue,
            };
            match place.kind {
                ExpressionKind::Variable => found.push((NameKind::Variable, place.span)),
                ExpressionKind::Element { array, .. } => found.push((NameKind::Array, array)),
                ExpressionKind::Call(call) => {
                    found.push((NameKind::Function, call.name));
                    found
                        .extend(nodes.iter(call.arguments).map(|it| (NameKind::Variable, it.span)));
                }
                _ => {}
            }
        }
        for item in &parsed.items {
            let Item::Definition { definition: Some(definition), .. } = item else { continue };
            found.push((NameKind::Function, definition.name));
            found.extend(definition.parameters.iter().chain(&definition.auto_variables).map(
                |local| {
                    let is_array = local.kind != LocalKind::Variable;
                    (if is_array { NameKind::Array } else { NameKind::Variable }, local.name)
                },
            ));
        }
        let mut has_news = false;
        for (kind, span) in found {
            let written = words::label_words(&text[span.start as usize..span.end as usize]);
            let name = self.name(kind, written);
            has_news |=
                kind == NameKind::Function || !self.is_set_above(&name) || *name.word != *written;
            self.declared.extend([Name { kind, word: written.into() }, name]);
        }
        has_news
    }
}

impl Vocabulary for Known<'_> {
    fn is_variable(&self, word: &str) -> bool {
        let name = self.name(NameKind::Variable, word);
        // `V` and `mA` are units, and `FF` is a numeral, unless a variable was spelt just so.
        let needs_same_capitals = word.contains(|it: char| it.is_ascii_uppercase())
            && (word.len() <= 2
                || word.chars().all(|it| it.is_ascii_uppercase() || it.is_ascii_digit()));
        if needs_same_capitals {
            return self.declared.contains(&Name::variable(word))
                || self
                    .scope
                    .names
                    .get(&name)
                    .is_some_and(|it| it.capitalised.as_deref() == Some(word));
        }
        word.starts_with(char::is_alphabetic) && self.is_own(&name)
    }

    fn is_function(&self, word: &str) -> bool {
        let name = words::spelt(word);
        self.is_own(&Name::function(&name)) || may_be_called_bare(&name, &self.scope.rules)
    }

    fn has_definition(&self) -> bool {
        self.declared.iter().any(Name::is_function)
    }

    fn is_xor(&self, position: u32) -> bool {
        self.xors.binary_search(&position).is_ok()
    }
}

/// Whether `name 5` is a call. One letter, as in `a 40`, is more likely a label.
fn may_be_called_bare(name: &str, rules: &Rules) -> bool {
    match name {
        "pi" | "percent" | "length" | "scale" => false,
        "round" | "ceil" | "log" => true,
        _ => {
            base_of_logarithm(name).is_some()
                || name.len() > 1
                    && library::row(name, rules).is_some_and(|row| row.parameters.len() == 1)
        }
    }
}

/// The 3 of `log3` or `log₃`.
pub(super) fn base_of_logarithm(name: &str) -> Option<u32> {
    name.strip_prefix("log")?.parse().ok().filter(|base| *base > 1)
}
