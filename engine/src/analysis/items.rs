//! A text as its top-level items: statements, definitions, and lines with a syntax error.

use std::ops::Range;

use super::extensions::{self, Extension};
use super::layout::{code_span, unclosed};
use super::names::{self, Access, Mention, Name, Scope};
use crate::diagnostic::Diagnostic;
use crate::dialect::{Dialect, Grammar};
use crate::syntax::tree::{ExpressionKind, Loop, StatementId, StatementKind};
use crate::syntax::{self, Parser, Span, lenient_grammar, parse_blocks};

/// A longer text was pasted or generated, and is read as plain bc, which is quicker.
const LONGEST_TYPED: usize = 200_000;

#[derive(Default)]
pub struct Analysis {
    /// In the order of the text.
    pub items: Vec<Item>,
    /// Why GNU bc would not do with its statements what bcnb does. Each is listed once.
    pub extensions: Vec<Extension>,
    /// In order. Everyday notation writes some numerals in several tokens.
    pub(super) numerals: Vec<Range<usize>>,
}

pub enum Item {
    Statement(Statement),
    Fault(Fault),
}

/// A statement or a definition with no syntax error.
pub struct Statement {
    pub span: Range<usize>,
    pub mentions: Vec<Mention>,
    /// The assignment to a variable that it starts with. That may be the start of a `for`.
    pub assignment: Option<Assignment>,
    /// Whether its results may differ under another `scale`.
    pub depends_on_scale: bool,
}

pub struct Assignment {
    pub variable: Mention,
    pub value: Range<usize>,
}

/// The lines that bc discards at a syntax error.
pub struct Fault {
    pub lines: Range<usize>,
    pub error: Box<Diagnostic>,
    pub mentions: Vec<Mention>,
    /// Whether something in them takes effect all the same, since it does so as it is parsed.
    pub has_effect: bool,
}

/// What has been found in the execution block that is being parsed.
#[derive(Default)]
struct Findings {
    statements: Vec<Statement>,
    /// Those of what did not become a statement.
    other_mentions: Vec<Mention>,
    expressions: Vec<Range<usize>>,
    extensions: Vec<Extension>,
    has_effect: bool,
}

impl Analysis {
    /// Of the text as bc reads it, where everyday notation is a fault.
    pub fn of_bc(text: &str, dialect: Dialect) -> Self {
        Self::of(text, lenient_grammar(dialect))
    }

    /// Of the text as a person typed it, everyday notation included.
    pub fn of_typed(text: &str, dialect: Dialect) -> Self {
        // bc would read on after an opening quote, but what follows is meant as a string.
        let code = &text[..unclosed(text, dialect).map_or(text.len(), |start| start + 1)];
        let is_typed = text.len() <= LONGEST_TYPED;
        Self::of(code, if is_typed { typed_grammar(dialect) } else { lenient_grammar(dialect) })
    }

    fn of(text: &str, grammar: Grammar) -> Self {
        let (mut analysis, mut block) = (Self::default(), Findings::default());
        parse_blocks(text.as_bytes(), grammar, |parser, item, ended| {
            let numerals = parser.tree.expressions.all();
            let numerals = numerals.filter(|node| matches!(node.kind, ExpressionKind::Number));
            analysis.numerals.extend(numerals.map(|node| parser.reader.source.range(node.span)));
            block.add(parser, item, text, grammar);
            if let Some(ended) = ended {
                analysis.add_block(std::mem::take(&mut block), ended, text, grammar);
            }
        });
        analysis.extensions.extend(extensions::in_blanks(text, grammar));
        analysis
    }

    fn add_block(&mut self, found: Findings, block: syntax::Block, text: &str, grammar: Grammar) {
        let Some(error) = block.error else {
            self.items.extend(found.statements.into_iter().map(Item::Statement));
            for extension in found.extensions {
                if !self.extensions.contains(&extension) {
                    self.extensions.push(extension);
                }
            }
            return;
        };
        let parsed = found.statements.into_iter().flat_map(|statement| statement.mentions);
        let mut mentions: Vec<Mention> = parsed.chain(found.other_mentions).collect();
        mentions.sort_by_key(|mention| mention.span.start);
        names::complete(&mut mentions, found.expressions, (text, block.span.clone()), grammar);
        let has_effect =
            found.has_effect || mentions.iter().any(|mention| &*mention.name.word == "quit");
        self.items.push(Item::Fault(Fault { lines: block.span, error, mentions, has_effect }));
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.items.iter().filter_map(|item| match item {
            Item::Statement(statement) => Some(statement),
            Item::Fault(_) => None,
        })
    }

    /// Every name in the text, in order.
    pub fn mentions(&self) -> impl DoubleEndedIterator<Item = &Mention> {
        self.items.iter().flat_map(|item| match item {
            Item::Statement(Statement { mentions, .. }) | Item::Fault(Fault { mentions, .. }) => {
                mentions
            }
        })
    }
}

/// Whether the text waits for no further line, once its everyday notation is allowed for. To bc,
/// `if (n > 5!) {` is an error that no line could mend.
pub fn is_complete_as_typed(text: &str, dialect: Dialect) -> bool {
    syntax::left_open(Default::default(), text.as_bytes(), typed_grammar(dialect)).is_none()
}

pub(super) fn typed_grammar(dialect: Dialect) -> Grammar {
    Grammar { everyday: Some(Default::default()), extra_signs: true, ..lenient_grammar(dialect) }
}

impl Findings {
    /// The parser's tree holds the nodes of `item`, and of whatever failed just before it.
    fn add(&mut self, parser: &mut Parser<'_>, item: syntax::Item, text: &str, grammar: Grammar) {
        // `limits` and `warranty` print as they are parsed.
        self.has_effect |= parser.notices.drain(..).len() > 0;
        let (tree, source) = (&parser.tree, &parser.reader.source);
        let (span, definition, assignment) = match &item {
            &syntax::Item::Statement(id) => {
                let span = tree.statements[id].span.to(parser.previous_span());
                (Some(span), None, opening_assignment(parser, id))
            }
            syntax::Item::Definition { definition: Some(definition), .. } => {
                // Even with a faulty body, `void` changes how the function's callers are compiled.
                self.has_effect |= definition.body.is_some() || definition.is_void;
                (Some(definition.span), Some(&**definition), None)
            }
            _ => (None, None, None),
        };
        self.expressions.extend(tree.expressions.all().map(|node| source.range(node.span)));
        let mentions = names::in_tree(tree, definition, source, &grammar);
        let Some(span) = span.map(|span| code_span(text, source.range(span), grammar)) else {
            return self.other_mentions.extend(mentions);
        };
        extensions::find(tree, source, &text[span.clone()], grammar, &mut self.extensions);
        let assignment = assignment.and_then(|(place, value)| {
            let variable = mentions.iter().find(|mention| mention.span == source.range(place))?;
            Some(Assignment { variable: variable.clone(), value: source.range(value) })
        });
        let depends_on_scale = extensions::depends_on_scale(tree, source);
        self.statements.push(Statement { span, mentions, assignment, depends_on_scale });
    }
}

/// The place and the value of the assignment that the statement does before anything else.
fn opening_assignment(parser: &Parser<'_>, statement: StatementId) -> Option<(Span, Span)> {
    let nodes = &parser.tree.expressions;
    let first = match parser.tree.statements[statement].kind {
        StatementKind::Expression(id) | StatementKind::Loop(Loop { start: Some(id), .. }) => id,
        _ => return None,
    };
    nodes.all().find_map(|node| match node.kind {
        ExpressionKind::Assignment(assignment) if node.span.start == nodes[first].span.start => {
            Some((nodes[assignment.place].span, nodes[assignment.value].span))
        }
        _ => None,
    })
}

impl Statement {
    /// The function, if this is a definition.
    pub fn defines(&self) -> Option<&Name> {
        let first = self.mentions.first()?;
        (first.access == Access::Declare).then_some(&first.name)
    }

    /// The variable that the statement sets before it does anything else with it.
    pub fn sets(&self) -> Option<&Name> {
        let Assignment { variable, value } = self.assignment.as_ref()?;
        let is_read =
            |other: &Mention| other.name == variable.name && value.contains(&other.span.start);
        (variable.access == Access::Set && !self.mentions.iter().any(is_read))
            .then_some(&variable.name)
    }

    /// The global names whose earlier value or definition it depends on. There may be duplicates.
    pub fn reads(&self) -> impl Iterator<Item = &Name> {
        let set = self.sets();
        let read = self.globals().filter(|it| !matches!(it.access, Access::Set | Access::Declare));
        read.map(|mention| &mention.name).filter(move |name| set != Some(name))
    }

    /// The global variables and arrays that it may change, other than through a call.
    pub fn writes(&self) -> impl Iterator<Item = &Name> {
        self.globals().filter(|mention| mention.is_assignment()).map(|mention| &mention.name)
    }

    fn globals(&self) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(|it| it.scope == Scope::Global || it.name.is_setting())
    }
}
