//! The bc for an expression, with what is known of its value, and where each part of it came from.

use std::collections::VecDeque;
use std::ops::Add;

use malachite_base::num::arithmetic::traits::CheckedDiv;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;

use super::kind::{Kind, Sort};
use crate::syntax::{Operator, Precedence, Span};

/// A stretch of bc, and the typed text that it stands for.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// `None` if it is a copy of the typed text.
    pub written: Option<String>,
    pub typed: Span,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Bc(VecDeque<Piece>);

impl Bc {
    pub fn copied(typed: Span) -> Self {
        Self([Piece { written: None, typed }].into_iter().filter(|_| typed.len() > 0).collect())
    }

    pub fn written(text: impl Into<String>, typed: Span) -> Self {
        Self([Piece { written: Some(text.into()), typed }].into())
    }

    /// Each piece with its text.
    pub fn pieces<'a>(&'a self, typed: &'a str) -> impl Iterator<Item = (&'a Piece, &'a str)> {
        self.0.iter().map(move |piece| {
            let copy = || typed.get(piece.typed.start as usize..piece.typed.end as usize);
            (piece, piece.written.as_deref().or_else(copy).unwrap_or_default())
        })
    }

    pub fn text(&self, typed: &str) -> String {
        self.pieces(typed).map(|(_, text)| text).collect()
    }
}

impl Add for Bc {
    type Output = Self;

    fn add(mut self, mut next: Self) -> Self {
        if let (Some(Piece { written: None, typed: last }), Some(Piece { written: None, typed })) =
            (self.0.back_mut(), next.0.front())
            && last.end == typed.start
        {
            last.end = typed.end;
            next.0.pop_front();
        }
        // Moving the shorter side keeps long chains and deep nests from taking quadratic time.
        if self.0.len() >= next.0.len() {
            self.0.append(&mut next.0);
            return self;
        }
        self.0.into_iter().rev().for_each(|piece| next.0.push_front(piece));
        next
    }
}

#[derive(Clone)]
pub(super) struct Value {
    pub bc: Bc,
    /// How tightly its bc holds together.
    pub precedence: Precedence,
    pub kind: Kind,
    /// Its typed text.
    pub span: Span,
    /// Its exact value, if the text alone gives it.
    pub constant: Option<Rational>,
    pub mark: Option<Mark>,
}

/// What the form of an expression says of its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    /// It is a variable that was last set to 0, which goes with any unit.
    Zero,
    /// It is a numeral with a percent sign.
    Percentage,
    /// It is arithmetic with a division in it, or with a numeral that has a fraction.
    Fractional,
    /// It ends in `to` and a unit, so the person has said which number they mean.
    Converted,
}

impl Value {
    /// A plain number that needs no parentheses.
    pub fn new(bc: Bc, span: Span) -> Self {
        let (precedence, kind) = (Precedence::Unary, Kind::default());
        Self { bc, precedence, kind, span, constant: None, mark: None }
    }

    pub fn of_sort(self, sort: Sort) -> Self {
        Self { kind: sort.into(), ..self }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn sort(&self) -> &Sort {
        &self.kind.sort
    }

    pub fn is_bits(&self) -> bool {
        matches!(self.sort(), Sort::Bits(_))
    }

    pub fn is_zero(&self) -> bool {
        self.mark == Some(Mark::Zero) || self.constant.as_ref().is_some_and(|value| *value == 0)
    }

    /// Whether it is a unit with no number, as the `h` of `5 km / h` is.
    pub fn is_bare_unit(&self) -> bool {
        self.bc.0.is_empty()
    }

    /// Whether its text is its bc.
    pub fn is_as_typed(&self) -> bool {
        matches!(self.bc.0.front(), Some(Piece { written: None, typed }) if *typed == self.span)
            && self.bc.0.len() == 1
    }

    /// Its bc, in parentheses if it holds together less tightly than its place needs.
    pub fn operand(self, needed: Precedence) -> Bc {
        match self.precedence < needed {
            true => Bc::written("(", self.span) + self.bc + Bc::written(")", self.span),
            false => self.bc,
        }
    }

    /// Its bc with no parentheses around it, for a place that needs none.
    pub fn argument(mut self) -> Bc {
        if self.precedence == Precedence::Enclosed
            && [self.bc.0.front(), self.bc.0.back()]
                .iter()
                .flatten()
                .all(|end| end.written.is_none())
        {
            self.bc.0[0].typed.start += 1;
            self.bc.0.iter_mut().rev().take(1).for_each(|last| last.typed.end -= 1);
        }
        self.bc
    }

    pub fn negated(self, span: Span) -> Self {
        let (kind, constant) = (self.kind.clone(), self.constant.as_ref().map(|value| -value));
        Self {
            kind,
            constant,
            ..Self::new(Bc::written("-(", span) + self.bc + Bc::written(")", span), span)
        }
    }

    /// This and `right` with one of bc's operators between them. The result is a plain number.
    pub fn joined(self, sign: impl Into<Sign>, right: Self) -> Self {
        let Sign { operator, typed } = sign.into();
        let span = Span {
            start: self.span.start.min(right.span.start),
            end: self.span.end.max(right.span.end),
        };
        let constant = self.constant.as_ref().zip(right.constant.as_ref());
        let constant = constant.and_then(|(left, right)| match operator {
            _ if left.significant_bits() + right.significant_bits() > 4_000 => None,
            Operator::Add => Some(left + right),
            Operator::Subtract => Some(left - right),
            Operator::Multiply => Some(left * right),
            Operator::Divide => left.checked_div(right),
            _ => None,
        });
        let has_fraction = operator == Operator::Divide
            || [self.mark, right.mark].contains(&Some(Mark::Fractional));
        let (precedence, of_right) = operator.precedence();
        let of_left = if operator == Operator::Power { Precedence::Places } else { precedence };
        // What stands as it was typed, beside its own operator, is grouped as it was typed.
        let side = |side: Self, needed: Precedence| match typed.is_some() && side.is_as_typed() {
            true => side.bc,
            false => side.operand(needed),
        };
        let (left, right) = (side(self, of_left), side(right, of_right));
        let sign = typed.unwrap_or_else(|| match operator {
            Operator::Power => Bc::written("^", span),
            _ => Bc::written(format!(" {} ", operator.symbol()), span),
        });
        let mark = has_fraction.then_some(Mark::Fractional);
        Self { precedence, constant, mark, ..Self::new(left + sign + right, span) }
    }
}

/// A binary operator, and its text with the spaces around it if bc can keep that.
#[derive(Clone)]
pub(super) struct Sign {
    pub operator: Operator,
    pub typed: Option<Bc>,
}

impl From<Operator> for Sign {
    fn from(operator: Operator) -> Self {
        Self { operator, typed: None }
    }
}
