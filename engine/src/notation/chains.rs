//! Binary operators: those that become calls, percentages in a sum, and products with no sign.

use super::NameKind;
use super::links::{Becomes, Link};
use super::rewriter::{Doubt, Rewriter};
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind};
use crate::syntax::{Operator, Precedence, Span, UnaryOperator};

/// Where the last divisor of a chain starts, in case the factors after it turn out to be part of it.
#[derive(Clone, Copy)]
struct Divisor {
    /// How many edits come before it.
    edits: usize,
    start: usize,
}

impl<'a> Rewriter<'a> {
    pub fn chain(&mut self, first: ExpressionId, span: Span) -> Option<()> {
        let mut links = self.links(first, span)?;
        let closing = self.lift_minus(links.first_mut()?);
        for link in links.iter().rev() {
            let opening = match link.becomes {
                Becomes::Call(function) | Becomes::NegatedCall(function) => format!("{function}("),
                Becomes::Change { encloses: true, .. } => "(".to_owned(),
                _ => continue,
            };
            self.insert(links[0].left.span.start, opening);
        }
        self.first_operand(links[0])?;
        let mut divisor = None;
        for link in links {
            self.link(link, &mut divisor, span)?;
        }
        self.insert(span.end, closing);
        Some(())
    }

    /// People read `-2**2` and `-2^0.5` as the negative of a power, and bc would not. This leaves
    /// the minus out of the chain, and returns what must be written at the chain's end.
    fn lift_minus(&mut self, link: &mut Link<'a>) -> &'static str {
        let (Operator::Power, ExpressionKind::Unary(UnaryOperator::Negate, base)) =
            (link.operator, link.left.kind)
        else {
            return "";
        };
        if matches!(link.becomes, Becomes::Call(_)) {
            link.left = self.node(base);
        } else if self.text(self.sign(*link)) == "**" {
            link.left = self.node(base);
            self.insert(link.left.span.start, "(");
            return ")";
        }
        ""
    }

    fn first_operand(&mut self, Link { left, operator, right, becomes }: Link<'a>) -> Option<()> {
        match becomes {
            // With no result to go on from, only a sign makes sense.
            Becomes::Operator if left.span.len() == 0 && !self.context.follows_result => {
                (operator == Operator::Add && right.span.start == left.span.end + 1).then_some(())
            }
            Becomes::Operator if operator == Operator::Power => {
                self.expression(left, Precedence::Places)
            }
            Becomes::Operator => self.expression(left, operator.precedence().0),
            Becomes::Call(_) | Becomes::NegatedCall(_) => self.argument(left),
            Becomes::Change { .. } => self.moved(left, Precedence::Product),
        }
    }

    /// The operator as it was written.
    fn sign(&self, link: Link<'a>) -> Span {
        self.token_at(link.left.span.end)
    }

    /// Rewrites an operator and its right operand.
    fn link(&mut self, link: Link<'a>, divisor: &mut Option<Divisor>, chain: Span) -> Option<()> {
        let (Link { left, operator, right, becomes }, sign) = (link, self.sign(link));
        let is_leading = left.span.len() == 0;
        let padded = self.padded(sign);
        let padded = if is_leading { Span { start: sign.start, ..padded } } else { padded };
        match becomes {
            Becomes::Call(_) => {
                self.replace(padded, ", ");
                self.argument(right)?;
                self.insert(right.span.end, ")");
            }
            Becomes::NegatedCall(_) => {
                self.replace(padded, ", -");
                self.moved(right, Precedence::Unary)?;
                self.insert(right.span.end, ")");
            }
            Becomes::Change { amount, encloses } => {
                self.insert(left.span.end, if encloses { ")" } else { "" });
                let (old, new) = if is_leading { (padded, " * ") } else { (sign, "*") };
                self.replace(old, new);
                self.change_by_percentage(operator, amount, right.span)?;
            }
            Becomes::Operator if operator == Operator::Juxtapose => {
                self.product_with_no_sign(link, *divisor, chain)?
            }
            Becomes::Operator => {
                let written = self.text(sign);
                if is_leading && !self.context.follows_result {
                    self.replace(sign, "");
                } else if is_leading {
                    self.replace(padded, format!(" {} ", operator.symbol()));
                } else if written.starts_with(char::is_alphabetic) {
                    // `7 % of (3)` is bc, if the person has such a function.
                    (!self.is_own(NameKind::Function, written)).then_some(())?;
                    self.replace(sign, operator.symbol());
                }
                let here = Divisor { edits: self.edits.len(), start: right.span.start as usize };
                self.expression(right, operator.precedence().1)?;
                match (operator, *divisor) {
                    (Operator::Divide | Operator::Remainder, _) => *divisor = Some(here),
                    // `10% of 50` is one amount.
                    (_, Some(divisor)) if matches!(written, "of" | "off") => {
                        self.extend_divisor(divisor, right)
                    }
                    _ => *divisor = None,
                }
            }
        }
        Some(())
    }

    fn product_with_no_sign(
        &mut self,
        Link { left, right, .. }: Link<'a>,
        divisor: Option<Divisor>,
        chain: Span,
    ) -> Option<()> {
        if let (ExpressionKind::Number, Some(product)) = (left.kind, self.dimensions(right)) {
            self.replace(Span { start: left.span.end, ..right.span }, product);
            return Some(());
        }
        if let Some(word) = self.unknown_factor(left).or(self.unknown_factor(right)) {
            let is_unit = matches!(
                (left.kind, word.kind),
                (ExpressionKind::Number, ExpressionKind::Variable)
            );
            self.unknown_unit = is_unit.then_some(word.span);
            return None;
        }
        self.insert(left.span.end, if left.span.end < right.span.start { " *" } else { " * " });
        self.expression(right, Precedence::Power)?;
        // `1/2x` is half of x to some, and the inverse of 2x to others.
        if let Some(divisor) = divisor
            && self.doubt(Doubt::SecondReading, chain)
        {
            self.extend_divisor(divisor, right);
        }
        Some(())
    }

    fn extend_divisor(&mut self, Divisor { edits, start }: Divisor, through: &Expression) {
        self.edits.insert(edits, (start..start, "(".to_owned()));
        self.insert(through.span.end, ")");
    }

    /// The bc for the end of `1920x1080`, which reads as a name.
    fn dimensions(&self, operand: &Expression) -> Option<String> {
        let name = self.text(operand.span);
        let is_numeral = |side: &str| side.parse::<u64>().is_ok();
        (matches!(operand.kind, ExpressionKind::Variable)
            && name.strip_prefix('x')?.split('x').all(is_numeral)
            && !self.is_own(NameKind::Variable, name))
        .then(|| name.replace('x', " * "))
    }

    /// An operand that becomes an argument, and so needs no parentheses.
    fn argument(&mut self, operand: &'a Expression) -> Option<()> {
        let inner = self.unparenthesized(operand);
        self.replace(Span { end: inner.span.start, ..operand.span }, "");
        self.expression(inner, Precedence::Or)?;
        self.replace(Span { start: inner.span.end, ..operand.span }, "");
        Some(())
    }

    /// What keeps it from standing beside another factor with no sign, as the `km` in `5 km` does.
    fn unknown_factor(&self, mut expression: &'a Expression) -> Option<&'a Expression> {
        while let ExpressionKind::Chain(inner) | ExpressionKind::Everyday(_, inner) =
            expression.kind
        {
            expression = self.node(inner);
        }
        let name = self.text(expression.span);
        let is_factor = match expression.kind {
            ExpressionKind::Variable => {
                self.is_own(NameKind::Variable, name) || self.constant(name).is_some()
            }
            kind => !matches!(kind, ExpressionKind::Assignment(_)),
        };
        (!is_factor).then_some(expression)
    }
}
