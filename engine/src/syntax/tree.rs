//! The syntax tree. Its nodes are in two arenas, and its names, numerals and strings are spans of
//! the source.

use std::borrow::Cow;

pub(crate) use super::arena::List;
use super::arena::{Arena, Id};
use super::operator::{Operator, UnaryOperator};
use super::source::{Source, Span};
use super::token::Form;
use crate::dialect::Setting;

pub(crate) type ExpressionId = Id<Expression>;
pub(crate) type StatementId = Id<Statement>;

pub(crate) struct Tree {
    pub expressions: Arena<Expression>,
    pub statements: Arena<Statement>,
}

pub(crate) struct Definition {
    pub name: Span,
    pub is_void: bool,
    pub parameters: Vec<Local>,
    pub auto_variables: Vec<Local>,
    /// `None` if it had an error, which leaves the function undefined.
    pub body: Option<List<Statement>>,
    pub span: Span,
}

/// A parameter or an auto variable.
#[derive(Clone, Copy)]
pub(crate) struct Local {
    pub name: Span,
    pub kind: LocalKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LocalKind {
    Variable,
    Array,
    ArrayReference,
}

pub(crate) struct Statement {
    pub kind: StatementKind,
    /// Its first token.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum StatementKind {
    Expression(ExpressionId),
    /// A string by itself.
    Text(Text),
    Print(List<Expression>),
    Stream(List<Expression>),
    Block(List<Statement>),
    If(If),
    Loop(Loop),
    Break,
    Continue,
    Return(Option<ExpressionId>),
    Halt,
    /// An empty statement. `limits` and `warranty` also become this, since they print while being
    /// parsed.
    Empty,
}

#[derive(Clone, Copy)]
pub(crate) struct If {
    pub condition: ExpressionId,
    pub then: StatementId,
    pub otherwise: Option<StatementId>,
}

/// A `for`. A `while` is a `for` with only a condition.
#[derive(Clone, Copy)]
pub(crate) struct Loop {
    pub start: Option<ExpressionId>,
    pub condition: Option<ExpressionId>,
    pub step: Option<ExpressionId>,
    pub body: StatementId,
}

pub(crate) struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
    /// Whether evaluating it may change a variable, or the base that constants are read in.
    pub has_effects: bool,
    /// Whether it is made only of assignments, even under operators: `-x=3`, `x=1 && y=2`. GNU bc
    /// does not print such a statement.
    pub only_assigns: bool,
    /// In a chain, the operator before it.
    pub(super) joined_by: Operator,
}

#[derive(Clone, Copy)]
pub(crate) enum ExpressionKind {
    Number,
    Text(Text),
    Variable,
    Setting(Setting),
    Element {
        array: Span,
        index: ExpressionId,
    },
    /// `a[]`, as an argument. The span is the name.
    Array,
    Parenthesized(ExpressionId),
    Unary(UnaryOperator, ExpressionId),
    /// Operators of one precedence, applied from left to right: this operand and its
    /// [`Tree::links`]. A sum of a million terms is one chain, so nothing recurses over its length.
    Chain(ExpressionId),
    Assignment(Assignment),
    /// `++` or `--` on a variable, a setting or an element.
    Step(Step, ExpressionId),
    Call(Call),
    Read,
    Everyday(Form, ExpressionId),
}

/// A string, whose span includes the quotes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Text {
    /// Whether the source has CRLF line ends, judged by the line where the string closes. If so, a
    /// CRLF inside it is read as a newline.
    pub from_crlf_source: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Assignment {
    /// A variable, a setting or an element.
    pub place: ExpressionId,
    pub operator: Option<Operator>,
    pub value: ExpressionId,
}

#[derive(Clone, Copy)]
pub(crate) struct Step {
    /// `Add` or `Subtract`.
    pub operator: Operator,
    pub is_prefix: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Call {
    pub name: Span,
    pub arguments: List<Expression>,
}

impl Tree {
    pub(super) const EMPTY: Self = Self { expressions: Arena::EMPTY, statements: Arena::EMPTY };

    /// The operators and operands that follow `first` in its chain.
    #[inline(always)]
    pub fn links(
        &self,
        first: ExpressionId,
    ) -> impl Iterator<Item = (Operator, &Expression)> + Clone {
        let rest = self.expressions.iter(self.expressions.after(first));
        rest.map(|operand| (operand.joined_by, operand))
    }

    pub(super) fn node_count(&self) -> usize {
        self.expressions.len() + self.statements.len()
    }

    /// Extends the span and the flags of `chain` over its new last operand.
    #[inline(always)]
    pub(super) fn join(&mut self, chain: ExpressionId, operator: Operator, operand: ExpressionId) {
        self.expressions.get_mut(operand).joined_by = operator;
        let Expression { span, has_effects, only_assigns, .. } = self.expressions[operand];
        let chain = self.expressions.get_mut(chain);
        chain.span.end = span.end;
        chain.has_effects |= has_effects;
        chain.only_assigns &= only_assigns && !matches!(operator, Operator::Compare(_));
    }

    /// Adds an expression, with the flags that follow from its operands.
    #[inline(always)]
    pub(super) fn add(&mut self, kind: ExpressionKind, span: Span) -> ExpressionId {
        use ExpressionKind as Kind;
        let (has_effects, only_assigns) = match kind {
            Kind::Assignment(_) => (true, true),
            Kind::Step(..) | Kind::Call(_) | Kind::Read => (true, false),
            Kind::Element { index: inner, .. }
            | Kind::Parenthesized(inner)
            | Kind::Everyday(_, inner) => (self.expressions[inner].has_effects, false),
            Kind::Unary(_, inner) | Kind::Chain(inner) => {
                (self.expressions[inner].has_effects, self.expressions[inner].only_assigns)
            }
            _ => (false, false),
        };
        let joined_by = Operator::Add;
        self.expressions.add(Expression { kind, span, has_effects, only_assigns, joined_by })
    }
}

impl Local {
    /// As in a definition: `x`, `a[]` or `*a[]`.
    pub fn as_written(&self, source: &Source) -> String {
        let name = source.word(self.name);
        match self.kind {
            LocalKind::Variable => name,
            LocalKind::Array => format!("{name}[]"),
            LocalKind::ArrayReference => format!("*{name}[]"),
        }
    }
}

impl Text {
    /// The bytes between the quotes of `literal`.
    pub fn content(self, literal: &[u8]) -> Cow<'_, [u8]> {
        let inner = &literal[1..literal.len() - 1];
        if !self.from_crlf_source {
            return inner.into();
        }
        let is_line_end = |at: usize| inner[at..].starts_with(b"\r\n");
        (0..inner.len()).filter(|&at| !is_line_end(at)).map(|at| inner[at]).collect()
    }
}

/// Replaces the escapes that `print` knows.
pub(crate) fn unescape(text: &[u8], keeps_unknown: bool) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len() + 1);
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        if byte != b'\\' {
            plain.push(byte);
            continue;
        }
        match bytes.next() {
            Some(b'a') => plain.push(0x07),
            Some(b'b') => plain.push(0x08),
            Some(b'f') => plain.push(0x0C),
            Some(b'n') => plain.push(b'\n'),
            Some(b'q') => plain.push(b'"'),
            Some(b'r') => plain.push(b'\r'),
            Some(b't') => plain.push(b'\t'),
            Some(b'\\') => plain.push(b'\\'),
            Some(b'e') if keeps_unknown => plain.push(b'\\'),
            unknown if keeps_unknown => plain.extend([b'\\'].into_iter().chain(unknown)),
            _ => {}
        }
    }
    plain
}

const _: () = assert!(size_of::<Expression>() <= 28, "the limit on terms assumes this size");
