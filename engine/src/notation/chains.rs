//! Binary operators: those that become calls, percentages in a sum, and products with no sign.

use super::NameKind;
use super::rewriter::{Doubt, Rewriter};
use crate::syntax::everyday::prefixed_numeral;
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind};
use crate::syntax::{Operator, Precedence, Span, UnaryOperator};

/// What one operator of a chain becomes.
#[derive(Clone, Copy)]
enum Link<'a> {
    Same,
    /// The value so far and the operand are the arguments of this function.
    Call(&'static str),
    /// A call of `bit_shift` with the operand negated.
    ShiftDown,
    /// A percentage of the value so far is added or subtracted. That value may need parentheses.
    Change {
        amount: &'a Expression,
        encloses: bool,
    },
}

impl<'a> Rewriter<'a> {
    pub fn chain(&mut self, id: ExpressionId, span: Span) -> Option<()> {
        let operands: Vec<(Operator, &Expression)> = self.tree.links(id).collect();
        let (mut first, &(first_operator, second)) = (self.node(id), operands.first()?);
        let precedence = first_operator.precedence().0;
        let links = self.plan(first, &operands, span)?;

        // People read `-2**2` and `-2^0.5` as the negative of a power, and bc would not.
        let is_new_power = first_operator == Operator::Power
            && (matches!(links[0], Link::Call(_))
                || self.text(self.token_at(first.span.end)) == "**");
        let mut closing = "";
        if let (true, ExpressionKind::Unary(UnaryOperator::Negate, base)) =
            (is_new_power, first.kind)
        {
            first = self.node(base);
            if matches!(links[0], Link::Same) {
                self.insert(first.span.start, "(");
                closing = ")";
            }
        }
        for link in links.iter().rev() {
            match *link {
                Link::Call(function) => self.insert(first.span.start, format!("{function}(")),
                Link::ShiftDown => self.insert(first.span.start, "bit_shift("),
                Link::Change { encloses: true, .. } => self.insert(first.span.start, "("),
                _ => {}
            }
        }
        let goes_on = first.span.len() == 0;
        match links[0] {
            _ if goes_on && self.context.follows_result => self.insert(span.start, "last"),
            // With no result to go on from, only a sign makes sense.
            Link::Same
                if goes_on
                    && first_operator == Operator::Add
                    && second.span.start == span.start + 1 => {}
            _ if goes_on => return None,
            Link::Change { .. } => self.moved(first, Precedence::Product)?,
            Link::Call(_) | Link::ShiftDown => self.argument(first)?,
            Link::Same if precedence == Precedence::Power => {
                self.expression(first, Precedence::Places)?
            }
            Link::Same => self.expression(first, precedence)?,
        }

        let (mut previous, mut divisor_start) = (first, None);
        for (&(operator, operand), link) in operands.iter().zip(links) {
            let (sign, needed) = (self.token_at(previous.span.end), operator.precedence().1);
            let is_leading = previous.span.len() == 0;
            let spaced = |text: &str| format!(" {text} ");
            let around = if is_leading {
                Span { end: self.padded(sign).end, ..sign }
            } else {
                self.padded(sign)
            };
            match link {
                Link::Call(_) | Link::ShiftDown => {
                    self.replace(
                        around,
                        if matches!(link, Link::ShiftDown) { ", -" } else { ", " },
                    );
                    match link {
                        Link::ShiftDown => self.moved(operand, Precedence::Unary)?,
                        _ => self.argument(operand)?,
                    }
                    self.insert(operand.span.end, ")");
                }
                Link::Change { amount, encloses } => {
                    self.insert(previous.span.end, if encloses { ")" } else { "" });
                    self.replace(
                        if is_leading { around } else { sign },
                        if is_leading { " * " } else { "*" },
                    );
                    self.change_by_percentage(operator, amount, operand.span)?;
                }
                Link::Same if operator == Operator::Juxtapose => {
                    (self.is_factor(previous) && self.is_factor(operand)).then_some(())?;
                    let has_gap = previous.span.end < operand.span.start;
                    self.insert(previous.span.end, if has_gap { " *" } else { " * " });
                    self.expression(operand, needed)?;
                    // `1/2x` is half of x to some, and the inverse of 2x to others.
                    if let Some((edit, start)) = divisor_start
                        && self.doubt(Doubt::SecondReading, span)
                    {
                        self.edits.insert(edit, (start..start, "(".to_owned()));
                        self.insert(operand.span.end, ")");
                    }
                }
                Link::Same => {
                    match self.text(sign) {
                        _ if is_leading && !self.context.follows_result => self.replace(sign, ""),
                        _ if is_leading => self.replace(around, spaced(operator.symbol())),
                        "of" | "x" => self.replace(sign, "*"),
                        _ => {}
                    }
                    let divides = matches!(operator, Operator::Divide | Operator::Remainder);
                    divisor_start =
                        divides.then_some((self.edits.len(), operand.span.start as usize));
                    self.expression(operand, needed)?;
                }
            }
            previous = operand;
        }
        self.insert(span.end, closing);
        Some(())
    }

    fn plan(
        &mut self,
        first: &'a Expression,
        operands: &[(Operator, &'a Expression)],
        span: Span,
    ) -> Option<Vec<Link<'a>>> {
        let (mut links, mut previous) = (Vec::new(), first);
        let (mut is_unsigned, mut is_percentage) =
            (self.is_unsigned(first, 0), self.percentage(first).is_some());
        for &(operator, operand) in operands {
            is_unsigned &= self.is_unsigned(operand, 0);
            is_percentage &= self.percentage(operand).is_some();
            // The library's own bit functions drop the signs of their arguments.
            let for_bits = |rewriter: &Self, names: [&'static str; 2]| {
                rewriter.function(&names[usize::from(!is_unsigned)..]).map(Link::Call)
            };
            links.push(match (operator, self.percentage(operand)) {
                (Operator::Modulo, _) => Link::Call(self.function(&["mod"])?),
                (Operator::BitAnd, _) => for_bits(self, ["band", "bit_and"])?,
                (Operator::BitOr, _) => for_bits(self, ["bor", "bit_or"])?,
                (Operator::BitXor, _) => for_bits(self, ["bxor", "bit_xor"])?,
                (Operator::ShiftLeft | Operator::ShiftRight, _)
                    if self.is_about_bits
                        || !self.context.rules.grammar.has_exponents
                            && self.doubt(Doubt::BitShift, span) =>
                {
                    match (
                        operator,
                        for_bits(
                            self,
                            [
                                if operator == Operator::ShiftLeft { "bshl" } else { "bshr" },
                                "bit_shift",
                            ],
                        )?,
                    ) {
                        (Operator::ShiftRight, Link::Call("bit_shift")) => Link::ShiftDown,
                        (_, link) => link,
                    }
                }
                (Operator::Power, _) if self.is_written_fraction(operand) => {
                    Link::Call(self.function(&["pow", "p"])?)
                }
                (Operator::Power, _)
                    if [first, operand]
                        .iter()
                        .all(|it| prefixed_numeral(self.text(it.span)).is_some()) =>
                {
                    if self.doubt(Doubt::SecondReading, span) {
                        Link::Same
                    } else {
                        for_bits(self, ["bxor", "bit_xor"])?
                    }
                }
                (Operator::Add | Operator::Subtract, Some(amount)) if !is_percentage => {
                    Link::Change { amount, encloses: matches!(links.last(), Some(Link::Same)) }
                }
                (Operator::Remainder, _)
                    if self.between(previous.span.end, operand.span.start + 2) == "% - " =>
                {
                    self.doubt(Doubt::PercentBeforeMinus, previous.span.to(operand.span));
                    Link::Same
                }
                _ => Link::Same,
            });
            previous = operand;
        }
        Some(links)
    }

    /// An operand that becomes an argument, and so needs no parentheses.
    fn argument(&mut self, operand: &'a Expression) -> Option<()> {
        let inner = self.unparenthesized(operand);
        self.replace(Span { end: inner.span.start, ..operand.span }, "");
        self.expression(inner, Precedence::Or)?;
        self.replace(Span { start: inner.span.end, ..operand.span }, "");
        Some(())
    }

    /// Whether it may stand beside another factor with no sign. The `km` in `5 km` may not.
    fn is_factor(&self, mut expression: &'a Expression) -> bool {
        while let ExpressionKind::Chain(inner) | ExpressionKind::Everyday(_, inner) =
            expression.kind
        {
            expression = self.node(inner);
        }
        let name = self.text(expression.span);
        match expression.kind {
            ExpressionKind::Variable => {
                self.is_own(NameKind::Variable, name) || self.constant(name).is_some()
            }
            kind => !matches!(kind, ExpressionKind::Assignment(_)),
        }
    }

    /// Whether the text alone shows that it is not negative. Only a few levels are looked into.
    fn is_unsigned(&self, expression: &Expression, depth: u32) -> bool {
        match expression.kind {
            ExpressionKind::Number => true,
            _ if depth > 8 => false,
            ExpressionKind::Parenthesized(inner) => self.is_unsigned(self.node(inner), depth + 1),
            ExpressionKind::Chain(first) => {
                self.is_unsigned(self.node(first), depth + 1)
                    && self.tree.links(first).all(|(operator, it)| {
                        operator != Operator::Subtract && self.is_unsigned(it, depth + 1)
                    })
            }
            _ => false,
        }
    }

    fn is_written_fraction(&mut self, mut exponent: &'a Expression) -> bool {
        while let ExpressionKind::Parenthesized(inner)
        | ExpressionKind::Unary(UnaryOperator::Negate, inner) = exponent.kind
        {
            exponent = self.node(inner);
        }
        match self.decimal_value(exponent) {
            Some(value) => value.has_fraction(),
            None => {
                matches!(exponent.kind, ExpressionKind::Number)
                    && self
                        .text(exponent.span)
                        .split_once('.')
                        .is_some_and(|(_, it)| it.contains(|digit| digit != '0'))
            }
        }
    }
}
