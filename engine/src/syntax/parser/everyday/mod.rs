//! The rules of everyday notation. They make nodes that only `notation` understands.
//!
//! ```text
//! statement  = [ LABEL ] [ OPERATOR | "=" ] expression [ "=" ] | NAME "(" names ")" "=" expression
//!            | "solve" expression { ( "=" | "for" | "near" | "from" | "to" ) expression }
//! expression = ... | expression ( "to" | "in" | "as" ) TARGET
//! operand    = ( "√" | "∛" | "∜" | "~" | "not" | CURRENCY | FUNCTION ) operand
//!            | "|" expression "|" | "⌊" expression "⌋" | "⌈" expression "⌉"
//!            | operand ( "%" | "!" | SUPERSCRIPT | MULTIPLIER | UNIT [ operand ] )
//! OPERATOR   = ... | "&" | "|" | a word such as "of" or "mod" | nothing, as in 2pi
//! ```

mod equations;
mod operands;
mod operators;

use super::{Parse, Parser};
use crate::dialect::Setting;
use crate::syntax::everyday::ahead;
use crate::syntax::everyday::words::{self, Target};
use crate::syntax::lexer;
use crate::syntax::operator::{Operator, Precedence};
use crate::syntax::source::Span;
use crate::syntax::token::{Form, Kind, Lexeme};
use crate::syntax::tree::{Assignment, ExpressionId, ExpressionKind};

impl Parser<'_> {
    /// The length of the label that starts at the token that was peeked.
    #[cold]
    pub(super) fn label(&self, first: Kind) -> Option<usize> {
        let is_keyword = matches!(first, Kind::Keyword(_));
        (is_keyword || matches!(first, Kind::Name | Kind::Number)).then_some(())?;
        words::label(self.ahead(self.here().start), self.vocabulary, is_keyword)
    }

    pub(super) fn everyday_statement(&mut self) -> Parse<ExpressionId> {
        let (first, start) = (self.peek()?, self.here());
        if self.is_at_solve() {
            return self.equation();
        }
        let Some(length) = self.label(first) else { return self.calculation() };
        self.take(start.start, length);
        let amount = self.calculation()?;
        Ok(self.node(ExpressionKind::Everyday(Form::Label, amount), start))
    }

    fn calculation(&mut self) -> Parse<ExpressionId> {
        self.peek()?;
        let start = self.here();
        // As in a spreadsheet: `=12*3`
        if self.accept(Kind::Assign(None))? {
            let formula = self.expression()?;
            return Ok(self.node(ExpressionKind::Everyday(Form::Equals, formula), start));
        }
        let mut expression = if self.depth == 0 && self.goes_on()? {
            // The calculation goes on from `last`, whose node has no text.
            let last = Span { end: start.start, ..start };
            let last = self.tree.add(ExpressionKind::Setting(Setting::Last), last);
            self.extend(last, Precedence::Or)?
        } else if self.is_at_assignment_of_words()? {
            self.advance();
            self.tree.add(ExpressionKind::Variable, start)
        } else {
            self.expression()?
        };
        let is_place = matches!(
            self.tree.expressions[expression].kind,
            ExpressionKind::Call(_) | ExpressionKind::Variable
        );
        if is_place && self.accept(Kind::Assign(None))? {
            let assignment =
                Assignment { place: expression, operator: None, value: self.expression()? };
            expression = self.node(ExpressionKind::Assignment(assignment), start);
        }
        if self.accept(Kind::Everyday(Form::Equals))? {
            expression = self.suffixed(Form::Equals, expression);
        }
        Ok(expression)
    }

    /// Whether the statement starts with what needs an operand before it: `*3`, `mod 7`, `to hex`.
    fn goes_on(&mut self) -> Parse<bool> {
        use Operator::{Add, Divide, Modulo, Multiply, Power};
        let (span, next) = (self.here(), self.token_after(self.here()));
        let is_conversion = match words::conversion(self.ahead(span.start)) {
            Some((Target::Percent, ..)) => !self.token_after(next.span).kind.starts_expression(),
            found => found.is_some_and(|(target, ..)| !matches!(target, Target::Unknown)),
        };
        if is_conversion {
            self.find_operator()?;
        } else if self.text(span) == b"mod" && next.kind == Kind::Number {
            self.reinterpret(Kind::Operator(Modulo), span);
        }
        Ok(is_conversion
            || matches!(self.peek()?, Kind::Operator(Add | Multiply | Divide | Power | Modulo)))
    }

    /// In bc, `x = a && b` assigns only `a`. In `x = a and b`, all of it is meant.
    fn is_at_assignment_of_words(&mut self) -> Parse<bool> {
        let mut token = self.token_after(self.here());
        if self.peek()? != Kind::Name || token.kind != Kind::Assign(None) {
            return Ok(false);
        }
        while !matches!(token.kind, Kind::Newline | Kind::Semicolon | Kind::End) {
            let follows_operand = matches!(
                token.kind,
                Kind::Number | Kind::Name | Kind::CloseParenthesis | Kind::CloseBracket
            );
            token = self.token_after(token.span);
            if follows_operand && matches!(self.text(token.span), b"and" | b"or" | b"AND" | b"OR") {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Applies the conversion that was peeked to `left`, and reads on after it.
    #[cold]
    pub(super) fn conversion(
        &mut self,
        left: ExpressionId,
        least: Precedence,
    ) -> Parse<ExpressionId> {
        self.advance();
        let converted = self.suffixed(Form::Conversion, left);
        self.find_operator()?;
        self.nested(|parser| parser.extend(converted, least))
    }

    /// The node for `operand` with the suffix that was just accepted.
    fn suffixed(&mut self, form: Form, operand: ExpressionId) -> ExpressionId {
        self.node(ExpressionKind::Everyday(form, operand), self.span_of(operand))
    }

    /// Replaces the token that was peeked, and reads on from its new end.
    fn reinterpret(&mut self, kind: Kind, span: Span) {
        (self.lookahead, self.reader.position) = (Some(Lexeme { kind, span }), span.end as usize);
    }

    /// Accepts words that the lexer would have split, or would not have allowed.
    fn take(&mut self, start: u32, length: usize) {
        self.reinterpret(Kind::Name, Span { start, end: start + length as u32 });
        self.advance();
    }

    fn ahead(&self, position: u32) -> &str {
        ahead(&self.reader.source.text, position as usize)
    }

    /// The next token on the line that is not a comment.
    fn token_after(&self, mut span: Span) -> Lexeme {
        loop {
            let (kind, range) =
                lexer::next(&self.reader.source.text, span.end as usize, &self.grammar);
            span = Span::new(range.start, range.end);
            if kind != Kind::BlockComment {
                return Lexeme { kind, span };
            }
        }
    }
}
