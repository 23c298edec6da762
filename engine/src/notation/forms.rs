//! The signs and words that apply to one operand: `5!`, `√2`, `15%`, `3 GiB`, `255 to hex`.

use super::NameKind;
use super::numerals::decimal_text;
use super::rewriter::Rewriter;
use crate::number::written::Currency;
use crate::number::{Arithmetic, Number};
use crate::syntax::everyday::{named_base, prefixed_numeral, superscript_digits, unit};
use crate::syntax::tree::{Expression, ExpressionKind};
use crate::syntax::{Form, Operator, Precedence, Span, UnaryOperator};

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

    /// Whether it is a call with no parentheses, such as `ln 2`, or the negative of one.
    pub fn ends_in_bare_call(&self, mut expression: &'a Expression) -> bool {
        while let ExpressionKind::Unary(UnaryOperator::Negate, inner) = expression.kind {
            expression = self.node(inner);
        }
        matches!(expression.kind, ExpressionKind::Everyday(Form::BareCall, _))
    }

    pub fn form(&mut self, form: Form, operand: &'a Expression, span: Span) -> Option<()> {
        let (prefix, suffix) =
            (Span { end: operand.span.start, ..span }, Span { start: operand.span.end, ..span });
        let last_word = self.text(suffix).rsplit([' ', '\t', '\u{A0}', '/']).next()?;
        // In `2 million`, the word may be the person's own variable.
        let is_word = matches!(form, Form::Degrees | Form::Percent | Form::Unit);
        if is_word && self.is_own(NameKind::Variable, last_word) {
            return None;
        }
        match form {
            Form::SquareRoot => self.as_call(&["sqrt"], operand, span),
            Form::CubeRoot => self.as_call(&["cbrt"], operand, span),
            Form::Complement => self.as_call(&["bit_not"], operand, span),
            Form::Factorial => self.as_call(&["factorial", "f"], operand, span),
            Form::Degrees => self.as_call(&["d2r"], operand, span),
            Form::BareCall => self.bare_call(operand, span),
            Form::Percent if self.text(self.token_at(span.end)) == "off" => {
                self.change_by_percentage(Operator::Subtract, operand, span)
            }
            Form::Percent => match self.hundredth(operand) {
                Some(fraction) => {
                    self.replace(span, decimal_text(&fraction));
                    Some(())
                }
                None => self.as_call(&["percent"], operand, span),
            },
            Form::Superscript => {
                let digits = superscript_digits(self.text(suffix));
                let (sign, digits) = digits.split_at(usize::from(digits.starts_with('-')));
                let exponent = self.whole_number(digits.parse::<u64>().ok()?);
                self.moved(operand, Precedence::Places)?;
                self.replace(suffix, format!("^{sign}{exponent}"));
                Some(())
            }
            Form::Unit => self.scaled(operand, Operator::Multiply, last_word, suffix),
            Form::Conversion => match named_base(last_word.as_bytes()).or(last_word.parse().ok()) {
                Some(base) => self.in_base(base, operand, span),
                None => self.scaled(operand, Operator::Divide, last_word, suffix),
            },
            Form::Currency if matches!(operand.kind, ExpressionKind::Number) => {
                self.replace(prefix, "");
                let sign = if prefix.len() > 0 { prefix } else { suffix };
                self.numeral(operand.span, Currency::named(self.text(sign).trim()))?;
                self.replace(suffix, "");
                Some(())
            }
            Form::Currency | Form::Equals => self.without_sign(operand, span),
        }
    }

    /// `ln 2`
    fn bare_call(&mut self, operand: &'a Expression, span: Span) -> Option<()> {
        let name = self.text(self.token_at(span.start));
        let function = match name {
            _ if self.is_own(NameKind::Variable, name) => return None,
            "log" if !self.is_own(NameKind::Function, name) => self.logarithm(span)?,
            _ => name,
        };
        self.as_argument(function, operand, span, "")
    }

    /// Multiplies or divides by the unit that `word` names, in place of `suffix`.
    fn scaled(
        &mut self,
        operand: &'a Expression,
        operator: Operator,
        word: &str,
        suffix: Span,
    ) -> Option<()> {
        let (base, exponent) = unit(word.as_bytes())?;
        let (base, exponent) = (self.whole_number(base), self.whole_number(exponent));
        self.moved(operand, Precedence::Product)?;
        self.replace(suffix, format!(" {} {base}^{exponent}", operator.symbol()));
        Some(())
    }

    fn in_base(&mut self, base: u32, operand: &'a Expression, span: Span) -> Option<()> {
        let named = match base {
            _ if base == self.context.output_base => return self.without_sign(operand, span),
            16 => self.function(&["hex"]),
            2 => self.function(&["binary"]),
            0 | 1 => return None,
            _ => None,
        };
        match named {
            Some(function) => self.as_argument(function, operand, span, ""),
            None => {
                let rest = format!(", {}", self.whole_number(base));
                self.as_argument(self.function(&["output"])?, operand, span, &rest)
            }
        }
    }

    fn without_sign(&mut self, operand: &'a Expression, span: Span) -> Option<()> {
        self.replace(Span { end: operand.span.start, ..span }, "");
        self.expression(operand, Precedence::Or)?;
        self.replace(Span { start: operand.span.end, ..span }, "");
        Some(())
    }

    /// As [`Self::as_argument`], of the first of these library functions that can be used.
    fn as_call(
        &mut self,
        names: &[&'static str],
        operand: &'a Expression,
        span: Span,
    ) -> Option<()> {
        self.as_argument(self.function(names)?, operand, span, "")
    }

    /// Replaces all of `span` but `operand` with a call, and uses the operand's own parentheses.
    fn as_argument(
        &mut self,
        function: &str,
        operand: &'a Expression,
        span: Span,
        rest: &str,
    ) -> Option<()> {
        let argument = self.unparenthesized(operand);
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
        self.as_argument(self.function(&["percent"])?, amount, span, ")")
    }
}
