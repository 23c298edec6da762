//! The tokens that the lexer finds.

use super::operator::Operator;
use super::source::Span;
use crate::dialect::Keyword;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    String,
    Name,
    Keyword(Keyword),
    Operator(Operator),
    /// `=`, or a compound assignment such as `+=`.
    Assign(Option<Operator>),
    /// `++` holds `Add`, and `--` holds `Subtract`.
    Step(Operator),
    Not,
    Dollar,
    Ampersand,
    OpenParenthesis,
    CloseParenthesis,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Newline,
    LineComment,
    BlockComment,
    UnclosedString,
    UnclosedComment,
    Everyday(Form),
    /// What ends a [`Form::Enclosed`].
    CloseEnclosure,
    /// One character that starts no token.
    Illegal,
    End,
}

/// A sign or word of everyday notation that applies to one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// `√`, `∛` or `∜`
    Root,
    /// `~`
    Complement,
    /// The word `not`.
    Not,
    /// `|x|`, `⌊x⌋` or `⌈x⌉`
    Enclosed,
    /// A function with no parentheses around its argument: `ln 2`.
    BareCall,
    /// A currency before its amount. After it, one is a `Unit`.
    Currency,
    Percent,
    Factorial,
    Superscript,
    /// `k` or `million`
    Multiplier,
    Unit,
    /// `to hex`, `to 2 dp` or `to km`
    Conversion,
    /// `rent:`
    Label,
    /// A whole `solve`. Its operand is the first of a list of clauses.
    Solve,
    /// `solve`, `=`, `for`, `near`, `from` or `to`, before its part of an equation.
    Clause,
    /// An `=` that starts or ends its line.
    Equals,
}

impl Kind {
    pub fn is_comment(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment | Self::UnclosedComment)
    }

    pub fn starts_expression(self) -> bool {
        match self {
            Self::Number | Self::Name | Self::Step(_) | Self::Not | Self::OpenParenthesis => true,
            Self::Keyword(Keyword::Setting(_) | Keyword::Builtin | Keyword::Read) => true,
            Self::Everyday(Form::Root | Form::Complement | Form::Enclosed | Form::Currency) => true,
            _ => self == Self::Operator(Operator::Subtract),
        }
    }

    pub fn starts_statement(self) -> bool {
        match self {
            Self::Keyword(Keyword::Auto | Keyword::Define | Keyword::Else | Keyword::Void) => false,
            Self::Keyword(_) | Self::String | Self::OpenBrace => true,
            _ => self.starts_expression(),
        }
    }
}
