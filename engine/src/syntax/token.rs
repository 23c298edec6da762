//! The tokens that the lexer finds.

use super::Span;
use super::keywords::Keyword;
use super::tree::Operator;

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
    /// `=`, or `+=` and its kin.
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
    /// One character that bc has no use for.
    Illegal,
    End,
}

impl Kind {
    pub fn starts_expression(self) -> bool {
        matches!(
            self,
            Self::Number
                | Self::Name
                | Self::Step(_)
                | Self::Not
                | Self::OpenParenthesis
                | Self::Operator(Operator::Subtract)
                | Self::Keyword(Keyword::Setting(_) | Keyword::Builtin | Keyword::Read)
        )
    }

    pub fn starts_statement(self) -> bool {
        match self {
            Self::Keyword(Keyword::Auto | Keyword::Define | Keyword::Else | Keyword::Void) => false,
            Self::Keyword(_) | Self::String | Self::OpenBrace => true,
            _ => self.starts_expression(),
        }
    }
}
