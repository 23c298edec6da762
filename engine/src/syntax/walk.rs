//! A walk over the tokens of a line that is all at hand, for those who read it without the parser.

use super::token::{Kind, Lexeme};
use super::tree::Operator;
use super::{Precedence, Source, Span, lexer};
use crate::dialect::Grammar;

pub(crate) struct Tokens<'a> {
    text: &'a [u8],
    grammar: &'a Grammar,
    pub next: Lexeme,
    /// The span of the token before `next`.
    pub behind: Span,
}

impl<'a> Tokens<'a> {
    /// Starts at the first token of a block.
    #[inline(always)]
    pub fn new(block: &'a Source, grammar: &'a Grammar) -> Self {
        let (kind, range) = lexer::next(&block.text, 0, grammar);
        let next = Lexeme { kind, span: Span::new(range.start, range.end) };
        Self { text: &block.text, grammar, next, behind: Span::default() }
    }

    /// Passes the next token, and gives its span.
    #[inline(always)]
    pub fn advance(&mut self) -> Span {
        self.behind = self.next.span;
        let (kind, range) = lexer::next(self.text, self.behind.end as usize, self.grammar);
        self.next = Lexeme { kind, span: Span::new(range.start, range.end) };
        self.behind
    }

    /// Passes the next token, and gives its text.
    #[inline(always)]
    pub fn take_text(&mut self) -> &'a [u8] {
        let span = self.advance();
        &self.text[span.start as usize..span.end as usize]
    }

    #[inline(always)]
    pub fn accept(&mut self, kind: Kind) -> Option<Span> {
        (self.next.kind == kind).then(|| self.advance())
    }

    /// The next token, if it is an operator that binds at least as tightly as `least`.
    #[inline(always)]
    pub fn operator_from(&self, least: Precedence) -> Option<Operator> {
        match self.next.kind {
            Kind::Operator(operator) if operator.precedence().0 >= least => Some(operator),
            _ => None,
        }
    }

    /// Whether `(` follows the next token at once.
    #[inline(always)]
    pub fn is_before_parenthesis(&self) -> bool {
        self.text.get(self.next.span.end as usize) == Some(&b'(')
    }

    /// The length of the line, if its newline is next.
    #[inline(always)]
    pub fn end_of_line(&self) -> Option<usize> {
        (self.next.kind == Kind::Newline).then_some(self.next.span.end as usize)
    }
}
