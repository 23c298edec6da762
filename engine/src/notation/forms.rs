//! The signs and words that apply to one operand: `5!`, `√2`, `15%`, `3 GiB`, `255 to hex`.

use super::numerals::decimal_text;
use super::rewriter::Rewriter;
use crate::number::{Arithmetic, Number};
use crate::syntax::everyday::{named_base, prefixed_numeral, superscript_digits, unit_exponent};
use crate::syntax::tree::{Expression, ExpressionKind};
use crate::syntax::{Form, Operator, Precedence, Span};

impl<'a> Rewriter<'a> {
    /// How tightly the rewrite of an operand binds, if that is less than the operand did.
    pub fn rewritten_precedence(&self, expression: &Expression) -> Option<Precedence> {
        match expression.kind {
            ExpressionKind::Everyday(Form::Superscript, _) => Some(Precedence::Power),
            ExpressionKind::Everyday(Form::Unit, _) => Some(Precedence::Product),
            ExpressionKind::Everyday(Form::Currency, amount) => {
                self.rewritten_precedence(self.node(amount))
            }
            ExpressionKind::Variable => self
                .constant(self.text(expression.span))?
                .contains('*')
                .then_some(Precedence::Product),
            ExpressionKind::Call(call) => {
                self.is_written_out_mean(call).then_some(Precedence::Product)
            }
            _ => None,
        }
    }

    pub fn is_bit_notation(&self, expression: &Expression) -> bool {
        use Operator::{BitAnd, BitOr, BitXor};
        match expression.kind {
            ExpressionKind::Number => prefixed_numeral(self.text(expression.span)).is_some(),
            ExpressionKind::Everyday(form, _) => {
                matches!(form, Form::Complement | Form::Conversion)
            }
            ExpressionKind::Chain(first) => {
                matches!(self.tree.links(first).next(), Some((BitAnd | BitOr | BitXor, _)))
            }
            _ => false,
        }
    }

    pub fn form(&mut self, form: Form, operand: &'a Expression, span: Span) -> Option<()> {
        let (prefix, suffix) =
            (Span { end: operand.span.start, ..span }, Span { start: operand.span.end, ..span });
        let last_word = self.text(suffix).rsplit([' ', '\t', '\u{A0}', '/']).next()?.as_bytes();
        match form {
            Form::SquareRoot => self.as_argument(&["sqrt"], operand, span, ""),
            Form::CubeRoot => self.as_argument(&["cbrt"], operand, span, ""),
            Form::Complement => self.as_argument(&["bit_not"], operand, span, ""),
            Form::Factorial => self.as_argument(&["factorial", "f"], operand, span, ""),
            Form::Degrees => self.as_argument(&["d2r"], operand, span, ""),
            Form::Percent => match self.hundredth(operand) {
                Some(fraction) => {
                    self.replace(span, decimal_text(&fraction));
                    Some(())
                }
                None => self.as_argument(&["percent"], operand, span, ""),
            },
            Form::Superscript => {
                let digits = superscript_digits(self.text(suffix));
                let (sign, digits) = digits.split_at(usize::from(digits.starts_with('-')));
                let exponent = self.whole_number(digits.parse::<u64>().ok()?);
                self.moved(operand, Precedence::Places)?;
                self.replace(suffix, format!("^{sign}{exponent}"));
                Some(())
            }
            Form::Unit => {
                self.moved(operand, Precedence::Product)?;
                self.replace(
                    suffix,
                    format!(" * 2^{}", self.whole_number(unit_exponent(last_word)?)),
                );
                Some(())
            }
            Form::Conversion => match named_base(last_word)? {
                base if base == self.context.output_base => {
                    self.without_sign(operand, prefix, suffix)
                }
                16 if self.function(&["hex"]).is_some() => {
                    self.as_argument(&["hex"], operand, span, "")
                }
                2 if self.function(&["binary"]).is_some() => {
                    self.as_argument(&["binary"], operand, span, "")
                }
                base => self.as_argument(
                    &["output"],
                    operand,
                    span,
                    &format!(", {}", self.whole_number(base)),
                ),
            },
            Form::Currency if matches!(operand.kind, ExpressionKind::Number) => {
                self.replace(prefix, "");
                self.numeral(operand.span, self.text(prefix).starts_with(['$', '£', '¥']))?;
                self.replace(suffix, "");
                Some(())
            }
            Form::Currency | Form::Equals => self.without_sign(operand, prefix, suffix),
        }
    }

    fn without_sign(&mut self, operand: &'a Expression, prefix: Span, suffix: Span) -> Option<()> {
        self.replace(prefix, "");
        self.expression(operand, Precedence::Or)?;
        self.replace(suffix, "");
        Some(())
    }

    /// Replaces all of `span` but `operand` with a call, and uses the operand's own parentheses.
    fn as_argument(
        &mut self,
        function: &[&'static str],
        operand: &'a Expression,
        span: Span,
        rest: &str,
    ) -> Option<()> {
        let (function, argument) = (self.function(function)?, self.unparenthesized(operand));
        self.replace(Span { end: argument.span.start, ..span }, format!("{function}("));
        self.expression(argument, Precedence::Or)?;
        self.replace(Span { start: argument.span.end, ..span }, format!("{rest})"));
        Some(())
    }

    /// What is inside the parentheses, if they hold nothing else, such as a comment.
    pub fn unparenthesized(&self, expression: &'a Expression) -> &'a Expression {
        match expression.kind {
            ExpressionKind::Parenthesized(inner)
                if self.node(inner).span.len() + 2 == expression.span.len() =>
            {
                self.node(inner)
            }
            _ => expression,
        }
    }

    /// The amount, if `expression` is a percentage.
    pub fn percentage(&self, expression: &Expression) -> Option<&'a Expression> {
        match expression.kind {
            ExpressionKind::Everyday(Form::Percent, amount) => Some(self.node(amount)),
            _ => None,
        }
    }

    fn hundredth(&mut self, amount: &Expression) -> Option<Number> {
        Arithmetic::plain(0).shift(&self.decimal_value(amount)?, -2).ok()
    }

    /// Replaces the percentage at `span` with the factor that adds or subtracts it.
    pub fn change_by_percentage(
        &mut self,
        sign: Operator,
        amount: &'a Expression,
        span: Span,
    ) -> Option<()> {
        if let Some(fraction) = self.hundredth(amount) {
            let factor =
                Number::ONE.checked_add(&fraction.negated_if(sign == Operator::Subtract)).ok()?;
            self.replace(span, decimal_text(&factor));
            return Some(());
        }
        self.insert(span.start, format!("(1 {} ", sign.symbol()));
        self.as_argument(&["percent"], amount, span, ")")
    }
}
