//! Units of measure, currencies among them: what each is in base units, and what a product of two
//! is called. They exist only while text is translated.

mod glossary;
mod reading;
mod table;

use std::fmt;

pub use glossary::{Term, constant_terms, unit_terms};
use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::basic::traits::One;
use malachite_q::Rational;
pub(crate) use reading::first_word;
pub(crate) use table::currency;
use table::{PREFIXES, Row, TABLE};

use crate::number::written::Currency;

/// No quantity has a higher power of one unit, and the limit keeps exact factors small.
pub(crate) const HIGHEST_POWER: i32 = 24;

/// An exact factor: a fraction, times a power of π.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Size {
    pub ratio: Rational,
    pub pi: i32,
}

impl Size {
    pub const ONE: Self = Self { ratio: Rational::ONE, pi: 0 };

    pub fn times(self, other: &Self, power: i32) -> Self {
        let ratio = self.ratio * (&other.ratio).pow(i64::from(power));
        Self { ratio, pi: self.pi + other.pi * power }
    }
}

impl From<Rational> for Size {
    fn from(ratio: Rational) -> Self {
        Self { ratio, pi: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Name {
    /// Indexes into the table's rows and into `PREFIXES`.
    Row { row: usize, prefix: usize },
    /// Each currency is a base unit.
    Money(Currency),
}

impl Name {
    fn row(self) -> Option<&'static Row> {
        match self {
            Self::Row { row, .. } => Some(&TABLE.rows[row]),
            Self::Money(_) => None,
        }
    }
}

/// A product of powers of named units, such as `km/h`. The default is the empty product.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Unit {
    terms: Vec<(Name, i32)>,
    /// It measures a change of temperature, so the zero of its scale plays no part.
    pub is_difference: bool,
}

impl Unit {
    fn of(name: Name) -> Self {
        Self { terms: vec![(name, 1)], is_difference: false }
    }

    /// The longest unit that starts `text`, and the text after it. It ends before a `*` that is
    /// followed by a variable.
    pub fn at_start<'t>(
        text: &'t str,
        is_variable: &dyn Fn(&str) -> bool,
    ) -> Option<(Self, &'t str)> {
        // The table is not loaded for text that plainly starts no unit.
        let first = text.strip_prefix('/').unwrap_or(text).chars().next()?;
        (!first.is_ascii() || first.is_alphabetic() || "$'\"".contains(first)).then_some(())?;
        TABLE.unit_at_start(text, is_variable)
    }

    /// The unit that is all of `text`.
    pub fn read(text: &str) -> Option<Self> {
        Self::at_start(text, &|_| false).filter(|(_, rest)| rest.is_empty()).map(|(unit, _)| unit)
    }

    /// A unit that the table is known to have.
    pub fn named(symbol: &'static str) -> Self {
        Self::read(symbol).expect("a unit of the table")
    }

    fn multiply(&mut self, name: Name, power: i32) {
        match self.terms.iter_mut().find(|(own, _)| *own == name) {
            Some((_, own)) => *own += power,
            None => self.terms.push((name, power)),
        }
        self.terms.retain(|(_, power)| *power != 0);
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// The base units that it is made of. Two units can be converted if theirs are equal.
    pub fn base(&self) -> Self {
        TABLE.in_base_units(self).1
    }

    /// How many of `other` one of this is, if the units that they do not share are left aside.
    pub fn size_in(&self, other: &Self) -> Size {
        TABLE.in_base_units(self).0.times(&TABLE.in_base_units(other).0, -1)
    }

    /// Whether it measures what the unit with this symbol does.
    pub fn is_like(&self, symbol: &'static str) -> bool {
        self.base() == Self::named(symbol).base()
    }

    /// The product as it stands, with nothing converted.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self { is_difference: false, ..self.clone() };
        other.terms.iter().for_each(|&(name, power)| product.multiply(name, power));
        product
    }

    /// `None` if a power would have a fraction, or be too high.
    pub fn raised(&self, numerator: i32, denominator: i32) -> Option<Self> {
        let raise = |&(name, power): &(Name, i32)| {
            let power =
                power.checked_mul(numerator).filter(|it| it % denominator == 0)? / denominator;
            (-HIGHEST_POWER..=HIGHEST_POWER).contains(&power).then_some((name, power))
        };
        let mut terms: Vec<(Name, i32)> = self.terms.iter().map(raise).collect::<Option<_>>()?;
        terms.retain(|(_, power)| *power != 0);
        Some(Self { terms, is_difference: false })
    }

    pub fn inverse(&self) -> Self {
        let terms = self.terms.iter().map(|&(name, power)| (name, -power)).collect();
        Self { terms, is_difference: false }
    }

    /// The unit in which a product is given. Units of one dimension become the first of them, and
    /// a mix that makes a named SI unit takes that name.
    pub fn of_product(left: &Self, right: &Self) -> Self {
        let (whole, apart) = (left.merged(right), left.taken_apart().merged(&right.taken_apart()));
        let product = if apart.terms.len() < whole.terms.len() { apart } else { whole };
        let product = product.without_radians().unwrap_or(product);
        let is_inverse =
            matches!(product.terms[..], [(name, -1)] if name.row().is_some_and(|row| row.is_named));
        if product.terms.len() < 2 && !is_inverse {
            return product;
        }
        let base = product.base();
        match TABLE.rows.iter().position(|row| row.is_named && row.base == base) {
            Some(row) => Self::of(Name::Row { row, prefix: 0 }),
            None if base.is_empty() => base,
            None => product,
        }
    }

    fn merged(&self, other: &Self) -> Self {
        let mut product = self.times(&Self::default());
        for &(name, power) in &other.terms {
            let base_of = |name: Name, power: i32| {
                Self { terms: vec![(name, power)], is_difference: false }.base()
            };
            let alike =
                product.terms.iter().filter(|(own, _)| base_of(*own, 1) == base_of(name, 1));
            // In `mg/kg * lb` the pounds cancel the kilograms.
            let alike = alike.min_by_key(|(own, own_power)| (*own != name, own_power * power > 0));
            // In `kg/m^3 * L` the litres cancel a power of metres.
            let cancelled = || {
                product.terms.iter().find(|&&(own, it)| base_of(own, -it) == base_of(name, power))
            };
            let (name, power) = match (alike, cancelled()) {
                (Some(&(own, _)), _) => (own, power),
                (None, Some(&(own, own_power))) => (own, -own_power),
                (None, None) => (name, power),
            };
            product.multiply(name, power);
        }
        product
    }

    /// With each shorthand written out, but for a factor: `kWh` gives `kW·h`.
    fn taken_apart(&self) -> Self {
        let mut apart = Self::default();
        for &(name, power) in &self.terms {
            let mut parts = name.row().and_then(|row| row.parts.clone()).unwrap_or(Self::of(name));
            if let (Name::Row { prefix: own @ 1.., .. }, Name::Row { prefix, .. }) =
                (name, &mut parts.terms[0].0)
            {
                *prefix = own;
            }
            parts.terms.iter().for_each(|&(name, own)| apart.multiply(name, own * power));
        }
        apart
    }

    /// The unit without its angles, if they multiply more than time, as in a length of arc.
    fn without_radians(&self) -> Option<Self> {
        let mut rest = self.taken_apart();
        let count = rest.terms.len();
        rest.terms.retain(|&(name, power)| power < 0 || !Self::of(name).is_like("rad"));
        let has_more_than_time =
            rest.terms.iter().any(|&(name, power)| power > 0 && !Self::of(name).is_like("s"));
        (rest.terms.len() < count && has_more_than_time).then_some(rest)
    }

    /// Whether it is one thing for each of another, as a speed is.
    pub fn is_rate(&self) -> bool {
        let terms = self.taken_apart().terms;
        terms.iter().any(|(_, power)| *power > 0) && terms.iter().any(|(_, power)| *power < 0)
    }

    /// For a reading on a scale such as °C, how far the scale's zero is above absolute zero.
    pub fn zero(&self) -> Option<&'static Rational> {
        let [(name, 1)] = self.terms[..] else { return None };
        name.row()?.zero.as_ref().filter(|_| !self.is_difference)
    }

    /// Whether it has the degrees of a scale such as °C in it.
    pub fn has_degrees(&self) -> bool {
        self.terms.iter().any(|(name, _)| name.row().is_some_and(|row| row.zero.is_some()))
    }

    /// The currency, if it is an amount of money or a price, and the unit that is left without it.
    pub fn price(&self) -> Option<(Currency, Self)> {
        let mut currencies = self.terms.iter().filter(|(name, _)| name.row().is_none());
        let (Some(&(name @ Name::Money(currency), 1)), None) =
            (currencies.next(), currencies.next())
        else {
            return None;
        };
        let rest = self.times(&Self::of(name).inverse());
        rest.terms.iter().all(|(_, power)| *power < 0).then_some((currency, rest))
    }

    /// Whether it is a currency and nothing more.
    pub fn is_money(&self) -> bool {
        matches!(self.terms[..], [(Name::Money(_), 1)])
    }

    /// What it measures, such as `length`, if the table has a name for that.
    pub fn quantity(&self) -> Option<&'static str> {
        let base = self.base();
        let own =
            self.terms.first().filter(|_| self.terms.len() == 1).and_then(|(name, _)| name.row());
        own.into_iter().chain(&TABLE.rows).find(|row| row.base == base).map(|row| row.quantity)
    }

    /// As it is written after a number: `km/h`, `/year`, `days`.
    pub fn symbol(&self, is_plural: bool) -> String {
        let mut text = String::new();
        let above = self.terms.iter().filter(|(_, power)| *power > 0);
        for &(name, power) in above.chain(self.terms.iter().filter(|(_, power)| *power < 0)) {
            text += if power < 0 {
                "/"
            } else if text.is_empty() {
                ""
            } else {
                "·"
            };
            text += &match name {
                Name::Money(currency) => currency.to_string(),
                Name::Row { row, prefix } => {
                    let row = &TABLE.rows[row];
                    let is_plural = is_plural && text.is_empty() && power == 1 && prefix == 0;
                    format!(
                        "{}{}",
                        PREFIXES[prefix].symbols[0],
                        if is_plural { row.plural } else { row.singular }
                    )
                }
            };
            if power.abs() > 1 {
                text += &format!("^{}", power.abs());
            }
        }
        text
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.symbol(true))
    }
}

/// The names of the physical constants, each with its definition.
fn constants() -> impl Iterator<Item = (&'static str, &'static str)> {
    let rows = include_str!("constants.txt").lines().filter(|line| !line.starts_with('#'));
    rows.filter_map(|row| row.split_once(" | "))
}

/// The value of a constant such as `planck`.
pub(crate) fn constant(name: &str) -> Option<(Size, Unit)> {
    constants().find(|(own, _)| *own == name).and_then(|(_, text)| TABLE.definition(text))
}

/// The units that `word` would spell with other capitals: `gb` gives `Gb` and `GB`.
pub(crate) fn in_other_case(word: &str) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    let lowered = word.to_lowercase();
    for prefix in &PREFIXES {
        let after = |symbol: &&str| lowered.strip_prefix(&symbol.to_lowercase());
        let Some(rest) = prefix.symbols.iter().find_map(after) else { continue };
        let rows = TABLE.symbols.iter().filter(|(symbol, row)| {
            symbol.to_lowercase() == rest && TABLE.rows[**row].takes(prefix)
        });
        found.extend(
            rows.map(|(_, &row)| format!("{}{}", prefix.symbols[0], TABLE.rows[row].singular)),
        );
    }
    found.sort();
    found.dedup();
    // Milli is likelier than mega, as in `ma`, but for hertz.
    found.sort_by_key(|unit| !unit.starts_with('m') || unit == "mHz");
    found
}

/// The long names of the units, such as `mile`.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    TABLE.names.keys().copied()
}

/// The power of ten of a small prefix that stands alone, as electronics writes `100n`.
pub(crate) fn exponent_of_prefix(word: &str) -> Option<i64> {
    let prefix = PREFIXES.iter().find(|prefix| prefix.symbols.contains(&word))?;
    Some(prefix.exponent).filter(|exponent| (-12..=-6).contains(exponent))
}
