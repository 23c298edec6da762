//! The names in a text, and what it does with each.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::dialect::{Dialect, Extensions, Grammar, Keyword, Rules};
use crate::syntax::everyday::words;
use crate::syntax::tree::{Definition, Expression, ExpressionKind, LocalKind, StatementKind, Tree};
use crate::syntax::{Form, Kind, Source, Span, lexemes};

/// bc keeps three sets of names apart, so that `a`, `a[]` and `a()` are unrelated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NameKind {
    /// `a`
    Variable,
    /// `a[]`
    Array,
    /// `a()`
    Function,
}

impl fmt::Display for NameKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Variable => "variable",
            Self::Array => "array",
            Self::Function => "function",
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub kind: NameKind,
    pub word: Box<str>,
}

impl Name {
    /// The variables that every statement depends on.
    pub const SETTINGS: [&str; 3] = ["ibase", "obase", "scale"];

    pub fn function(word: &str) -> Self {
        Self { kind: NameKind::Function, word: word.into() }
    }

    pub fn variable(word: &str) -> Self {
        Self { kind: NameKind::Variable, word: word.into() }
    }

    /// The name that `written` is in bc: `Rate` is `rate`.
    pub fn written(kind: NameKind, written: &str) -> Self {
        Self { kind, word: words::spelt(written).into() }
    }

    pub fn is_function(&self) -> bool {
        self.kind == NameKind::Function
    }

    pub fn is_setting(&self) -> bool {
        self.kind == NameKind::Variable && Self::SETTINGS.contains(&&*self.word)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let brackets = if self.kind == NameKind::Array { "[]" } else { "" };
        write!(formatter, "{}{brackets}", self.word)
    }
}

/// One place where a name is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub name: Name,
    pub span: Range<usize>,
    pub access: Access,
    pub scope: Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Its value is used, or that of the call.
    Read,
    /// The call is a whole statement, so the function may be void.
    Run,
    /// The variable is assigned, whatever it held.
    Set,
    /// It keeps something of what it held: `x *= 2`, `x++`, `a[0] = 1`, or `a[]` as an argument.
    Change,
    /// It is the name of a function in its definition, of a parameter, or of an auto variable.
    Declare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Global,
    /// A parameter or an auto variable of the definition that it is in.
    Local,
    /// A keyword, such as `scale` or `sqrt`.
    Reserved,
}

impl Mention {
    pub fn is_assignment(&self) -> bool {
        matches!(self.access, Access::Set | Access::Change)
    }
}

/// The mentions in the tree of one top-level item, in the order of the text.
pub(super) fn in_tree(
    tree: &Tree,
    definition: Option<&Definition>,
    source: &Source,
    grammar: &Grammar,
) -> Vec<Mention> {
    let mut found: Vec<(NameKind, Span, Access)> = Vec::new();
    let mut locals: Vec<(NameKind, Span)> = Vec::new();
    for node in tree.expressions.all() {
        let (named, access) = match node.kind {
            ExpressionKind::Assignment(assignment) => {
                let place = &tree.expressions[assignment.place];
                let access = match place.kind {
                    // Everyday notation defines a function as `f(x) = 2x`.
                    ExpressionKind::Call(call) => {
                        locals.extend(tree.expressions.iter(call.arguments).filter_map(name_of));
                        Access::Declare
                    }
                    ExpressionKind::Element { .. } => Access::Change,
                    _ => assignment.operator.map_or(Access::Set, |_| Access::Change),
                };
                (place, access)
            }
            ExpressionKind::Step(_, place) => (&tree.expressions[place], Access::Change),
            ExpressionKind::Array => (node, Access::Change),
            ExpressionKind::Everyday(Form::Label, amount) => {
                let label =
                    source.word(Span { end: tree.expressions[amount].span.start, ..node.span });
                let end = node.span.start + words::label_words(&label).len() as u32;
                found.push((NameKind::Variable, Span { end, ..node.span }, Access::Set));
                continue;
            }
            _ => (node, Access::Read),
        };
        found.extend(name_of(named).map(|(kind, span)| (kind, span, access)));
    }
    for statement in tree.statements.all() {
        if let StatementKind::Expression(id) = statement.kind
            && let ExpressionKind::Call(call) = tree.expressions[id].kind
        {
            found.push((NameKind::Function, call.name, Access::Run));
        }
    }
    if let Some(Definition { name, parameters, auto_variables, .. }) = definition {
        found.push((NameKind::Function, *name, Access::Declare));
        locals.extend(parameters.iter().chain(auto_variables).map(|local| match local.kind {
            LocalKind::Variable => (NameKind::Variable, local.name),
            LocalKind::Array | LocalKind::ArrayReference => (NameKind::Array, local.name),
        }));
    }
    found.extend(locals.iter().map(|&(kind, span)| (kind, span, Access::Declare)));

    // A node is made after its parts, so the last that was said of a name is the most exact.
    found.reverse();
    found.sort_by_key(|(_, span, _)| span.start);
    found.dedup_by_key(|(_, span, _)| span.start);
    let name = |kind: NameKind, span: Span| Name::written(kind, &source.word(span));
    let locals: FxHashSet<Name> = locals.into_iter().map(|(kind, span)| name(kind, span)).collect();
    let mention = |(kind, span, access): (NameKind, Span, Access)| {
        let name = name(kind, span);
        let scope = if locals.contains(&name) { Scope::Local } else { scope_of(&name, grammar) };
        Mention { name, span: source.range(span), access, scope }
    };
    found.into_iter().map(mention).collect()
}

fn scope_of(name: &Name, grammar: &Grammar) -> Scope {
    // The grammar for analysis takes `quit` for a name, so that the parser reads on after it.
    let is_reserved = grammar.reserved.get(name.word.as_bytes()).is_some() || &*name.word == "quit";
    if is_reserved { Scope::Reserved } else { Scope::Global }
}

fn name_of(node: &Expression) -> Option<(NameKind, Span)> {
    Some(match node.kind {
        ExpressionKind::Variable => (NameKind::Variable, node.span),
        // `last` may be written as a point, or not at all.
        ExpressionKind::Setting(_) if node.span.len() > 1 => (NameKind::Variable, node.span),
        ExpressionKind::Array => (NameKind::Array, node.span),
        ExpressionKind::Element { array, .. } => (NameKind::Array, array),
        ExpressionKind::Call(call) => (NameKind::Function, call.name),
        _ => return None,
    })
}

/// Adds to the `known` mentions in `lines`, which have a syntax error, those that the tree lacks: in
/// a call that never closed, or in text that the parser skipped. The neighbours of each say what it is.
pub(super) fn complete(
    known: &mut Vec<Mention>,
    mut expressions: Vec<Range<usize>>,
    (text, lines): (&str, Range<usize>),
    grammar: Grammar,
) {
    let code = lexemes(&text.as_bytes()[..lines.end], lines.start, grammar);
    let mut code = code.filter(|(kind, _)| !kind.is_comment()).peekable();
    expressions.sort_by_key(|expression| expression.start);
    let mut expressions = expressions.into_iter().peekable();
    let (mut added, mut parsed_to, mut follows_define) = (Vec::new(), 0, false);
    while let Some((kind, span)) = code.next() {
        let next = code.peek().map(|(next, _)| *next);
        // Howard's bc does not reserve the `void` of `define void f()`.
        if follows_define && text[span.clone()] == *"void" && next == Some(Kind::Name) {
            continue;
        }
        let access = if follows_define { Access::Declare } else { Access::Read };
        follows_define = kind == Kind::Keyword(Keyword::Define);
        while let Some(expression) = expressions.next_if(|next| next.start <= span.start) {
            parsed_to = parsed_to.max(expression.end);
        }
        let name_kind = match next {
            _ if kind != Kind::Name => continue,
            _ if access == Access::Declare => NameKind::Function,
            Some(Kind::OpenParenthesis) => NameKind::Function,
            Some(Kind::OpenBracket) => NameKind::Array,
            _ => NameKind::Variable,
        };
        match known.binary_search_by_key(&span.start, |mention| mention.span.start) {
            Ok(index) => {
                let known = &mut known[index];
                known.name.kind = name_kind;
                known.access = if access == Access::Declare { access } else { known.access };
            }
            Err(_) if span.start < parsed_to => {}
            Err(_) => {
                let name = Name::written(name_kind, &text[span.clone()]);
                added.push(Mention { scope: scope_of(&name, &grammar), name, span, access });
            }
        }
    }
    known.append(&mut added);
    known.sort_by_key(|mention| mention.span.start);
}

/// The error says why `word` cannot be a name in the dialect.
pub fn check_name(word: &str, dialect: Dialect) -> Result<(), String> {
    let grammar = Rules::of(dialect).grammar;
    let whole = lexemes(word.as_bytes(), 0, grammar).find(|(_, span)| span.len() == word.len());
    Err(match whole.map(|(kind, _)| kind) {
        Some(Kind::Name) if word.len() > 1 && grammar.extensions == Extensions::Refuse => {
            format!("In the {dialect} dialect a name is one letter")
        }
        Some(Kind::Name) => return Ok(()),
        Some(Kind::Keyword(_)) => format!("`{word}` is a keyword"),
        _ => "A name is a small letter, then small letters, digits and _".to_owned(),
    })
}
