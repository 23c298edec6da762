//! The syntax tree. Names, numerals and strings are spans of the source.
//!
//! The kinds have wide tags so that nodes are moved in aligned words, which speeds up parsing.

use std::cmp::Ordering;
use std::mem;

use super::Span;
use crate::nesting::descend;

#[derive(Debug)]
pub(crate) struct Definition {
    pub name: Span,
    pub is_void: bool,
    pub parameters: Vec<Local>,
    pub auto_variables: Vec<Local>,
    /// `None` if it had an error, which leaves the function undefined.
    pub body: Option<Vec<Statement>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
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

#[derive(Debug)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    /// Its first token.
    pub span: Span,
}

#[derive(Debug)]
#[repr(u32)]
pub(crate) enum StatementKind {
    Expression(Expression),
    /// A string by itself.
    Text(Text),
    Print(Vec<Expression>),
    Stream(Vec<Expression>),
    Block(Vec<Statement>),
    If(Box<If>),
    Loop(Box<Loop>),
    Break,
    Continue,
    Return(Option<Expression>),
    Halt,
    /// Also what `limits` and `warranty` leave, which act when they are read.
    Empty,
}

#[derive(Debug)]
pub(crate) struct If {
    pub condition: Expression,
    pub then: Statement,
    pub otherwise: Option<Statement>,
}

/// A `for`; a `while` is one with only a condition.
#[derive(Debug)]
pub(crate) struct Loop {
    pub start: Option<Expression>,
    pub condition: Option<Expression>,
    pub step: Option<Expression>,
    pub body: Statement,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Debug)]
#[repr(u32)]
pub(crate) enum ExpressionKind {
    Number,
    Text(Text),
    Variable,
    Setting(Setting),
    Element(Box<Element>),
    /// `a[]`, as an argument. The span is the name.
    Array,
    Parenthesized(Box<Expression>),
    Unary(UnaryOperator, Box<Expression>),
    Chain(Box<Chain>),
    Assignment(Box<Assignment>),
    /// `++` or `--` on a variable, setting or element.
    Step(Step, Box<Expression>),
    Call(Box<Call>),
    Read,
}

/// A string, whose span includes the quotes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Text {
    /// The line that it closes on ends in CRLF, so the CRLFs inside it are line ends too.
    pub from_crlf_source: bool,
}

#[derive(Debug)]
pub(crate) struct Element {
    pub array: Span,
    pub index: Expression,
}

/// Binary operators applied from left to right. A sum of a million terms is one flat chain, so
/// nothing recurses over its length.
#[derive(Debug)]
pub(crate) struct Chain {
    pub first: Expression,
    pub links: Vec<(Operator, Expression)>,
}

#[derive(Debug)]
pub(crate) struct Assignment {
    /// A variable, a setting or an element.
    pub place: Expression,
    pub operator: Option<Operator>,
    pub value: Expression,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// `Add` or `Subtract`.
    pub operator: Operator,
    pub is_prefix: bool,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub name: Span,
    pub arguments: Vec<Expression>,
}

/// The variables that are part of the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Scale,
    InputBase,
    OutputBase,
    Last,
    History,
    Seed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Negate,
    Not,
    /// `$`
    Truncate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    /// `@`
    Places,
    ShiftLeft,
    ShiftRight,
    Compare(Relation),
    And,
    Or,
}

/// Each value has a bit for every ordering under which it holds: less, equal, greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Less = 0b001,
    Equal = 0b010,
    LessOrEqual = 0b011,
    Greater = 0b100,
    NotEqual = 0b101,
    GreaterOrEqual = 0b110,
}

impl Relation {
    #[inline(always)]
    pub fn holds(self, ordering: Ordering) -> bool {
        self as u8 >> (ordering as i8 + 1) & 1 == 1
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::Equal => Self::NotEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterOrEqual => Self::Less,
        }
    }
}

impl Expression {
    /// Moves it out, and leaves its span.
    #[inline]
    pub fn take(&mut self) -> Self {
        Self { kind: mem::replace(&mut self.kind, ExpressionKind::Number), span: self.span }
    }

    /// Whether evaluating it may change a variable, or the base that constants are read in.
    pub fn has_effects(&self) -> bool {
        use ExpressionKind as Kind;
        match &self.kind {
            Kind::Number | Kind::Text(_) | Kind::Variable | Kind::Setting(_) | Kind::Array => false,
            Kind::Assignment(_) | Kind::Step(..) | Kind::Call(_) | Kind::Read => true,
            Kind::Element(element) => descend(|| element.index.has_effects()),
            Kind::Parenthesized(inner) | Kind::Unary(_, inner) => descend(|| inner.has_effects()),
            Kind::Chain(chain) => descend(|| chain.operands().any(Self::has_effects)),
        }
    }

    /// Whether GNU bc prints it as a statement. It does not if it is made only of assignments,
    /// even under other operators: `-x=3`, `x=1 && y=2`.
    pub fn has_printed_part(&self) -> bool {
        match &self.kind {
            ExpressionKind::Assignment(_) => false,
            ExpressionKind::Unary(_, inner) => descend(|| inner.has_printed_part()),
            ExpressionKind::Chain(chain) => {
                chain.links.iter().any(|(operator, _)| matches!(operator, Operator::Compare(_)))
                    || descend(|| chain.operands().any(Self::has_printed_part))
            }
            _ => true,
        }
    }
}

impl Chain {
    pub fn operands(&self) -> impl Iterator<Item = &Expression> {
        [&self.first].into_iter().chain(self.links.iter().map(|(_, operand)| operand))
    }
}

impl Text {
    /// The bytes between the quotes of `literal`.
    pub fn content(self, literal: &[u8]) -> Vec<u8> {
        let inner = &literal[1..literal.len() - 1];
        let is_line_end = |at: usize| self.from_crlf_source && inner[at..].starts_with(b"\r\n");
        (0..inner.len()).filter(|&at| !is_line_end(at)).map(|at| inner[at]).collect()
    }
}

// Dropping a tree recurses as deep as parsing it did.
impl Drop for Expression {
    #[inline]
    fn drop(&mut self) {
        if !matches!(self.kind, ExpressionKind::Number | ExpressionKind::Variable) {
            let kind = mem::replace(&mut self.kind, ExpressionKind::Number);
            descend(|| drop(kind));
        }
    }
}

impl Drop for Statement {
    #[inline]
    fn drop(&mut self) {
        if matches!(
            self.kind,
            StatementKind::Block(_) | StatementKind::If(_) | StatementKind::Loop(_)
        ) {
            let kind = mem::replace(&mut self.kind, StatementKind::Empty);
            descend(|| drop(kind));
        }
    }
}
