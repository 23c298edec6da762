//! What a number stands for, and how it is shown. No kind exists at run time.

use std::borrow::Cow;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_q::Rational;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use super::calendar;
use crate::number::{Arithmetic, Number, Rounding, real};
use crate::units::Unit;

/// What a number stands for: a percentage, an amount of money, a length. The default is a plain
/// number.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Kind {
    pub(super) sort: Sort,
    /// Arithmetic forgets it.
    pub(super) style: Option<Style>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Sort {
    #[default]
    Plain,
    /// Held as its fraction.
    Percent,
    /// With the base that it is shown in.
    Bits(u32),
    /// Money is a quantity too.
    Quantity(Unit),
    /// Held in hours.
    Time,
    /// Held in days since 1970.
    Date,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Style {
    Fraction,
    Places(u32),
    /// It was rounded to more digits than a result usually shows.
    EveryDigit,
}

/// A number as its kind shows it.
#[derive(Clone, Debug)]
pub struct Dressed {
    /// Such as `-$`.
    pub before: String,
    /// The number itself.
    pub digits: Digits,
    /// Such as `%` or ` km`.
    pub after: String,
    /// What helps to read it, such as the decimal for bits.
    pub beside: Option<String>,
    /// Whether digits other than zeros were dropped.
    pub is_rounded: bool,
}

/// The middle of a [`Dressed`] number.
#[derive(Clone, Debug)]
pub enum Digits {
    /// To be rounded and grouped as any result is.
    Free(Number),
    /// Already rounded, and to be shown with all of its places.
    Fixed(Number),
    /// Such as `0xFF`, `3/8` or `8:15`.
    Text(String),
}

impl From<Sort> for Kind {
    fn from(sort: Sort) -> Self {
        match sort {
            Sort::Quantity(unit) if unit.is_empty() => Self::default(),
            sort => Self { sort, style: None },
        }
    }
}

impl Sort {
    pub fn unit(&self) -> Option<Cow<'_, Unit>> {
        match self {
            Self::Quantity(unit) => Some(Cow::Borrowed(unit)),
            Self::Time => Some(Cow::Owned(Unit::named("h"))),
            _ => None,
        }
    }

    /// Whether its number means nothing without it.
    pub fn is_measured(&self) -> bool {
        *self == Self::Date || self.unit().is_some_and(|unit| !unit.is_money())
    }

    /// For a message: `a percentage`, `a length in km`.
    pub fn described(&self) -> String {
        match self {
            Self::Plain => "a plain number".to_owned(),
            Self::Percent => "a percentage".to_owned(),
            Self::Bits(_) => "bits".to_owned(),
            Self::Time => "a time".to_owned(),
            Self::Date => "a date".to_owned(),
            Self::Quantity(unit) => match unit.quantity().unwrap_or("quantity") {
                "money" => format!("money in {unit}"),
                name if name.starts_with(['a', 'e', 'i']) => format!("an {name} in {unit}"),
                name => format!("a {name} in {unit}"),
            },
        }
    }
}

impl Kind {
    /// Whether it is shown as bc's numbers are.
    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    /// The base that bits are shown in.
    pub fn base(&self) -> Option<u32> {
        if let Sort::Bits(base) = self.sort { Some(base) } else { None }
    }

    /// How to show `number`, which bc holds for a value of this kind.
    pub fn show(&self, number: &Number) -> Dressed {
        let (mut number, mut places) = (number.clone(), None);
        let (mut before, mut after, mut beside) = (String::new(), String::new(), None);
        match &self.sort {
            Sort::Percent => {
                number = Arithmetic::plain(0).shift(&number, 2).unwrap_or(number);
                after.push('%');
            }
            Sort::Quantity(unit) => match unit.price() {
                Some((currency, per)) => {
                    let sign = if number.is_negative() { "-" } else { "" };
                    let currency = currency.to_string();
                    let gap = if currency.ends_with(char::is_alphabetic) { " " } else { "" };
                    (before, after) = (format!("{sign}{currency}{gap}"), per.to_string());
                    number = number.abs();
                    places = Some(places_of_money(&number));
                }
                None => {
                    after = unit.symbol(settled(&number).abs().compare(&Number::ONE).is_ne());
                    if !after.starts_with('/') && after != "°" && !after.starts_with("°/") {
                        after.insert(0, ' ');
                    }
                    beside = (unit.is_difference && unit.has_degrees())
                        .then(|| "a difference".to_owned());
                }
            },
            _ => {}
        }
        let near = settled(&number);
        let text = match (self.style, &self.sort) {
            (Some(Style::Fraction), _) => fraction(&number).map(|text| (text, false)),
            (Some(Style::Places(count)), _) => {
                places = Some(count);
                None
            }
            (Some(Style::EveryDigit), _) => {
                places = Some(number.scale());
                None
            }
            (None, &Sort::Bits(base)) if !near.has_fraction() && near.rough_length() < 1000 => {
                beside = Some(near.trimmed().to_string());
                Some((in_base(&near.trimmed(), base), false))
            }
            (None, Sort::Time) => calendar::clock(&near),
            (None, Sort::Date) => calendar::day(&near).map(|(date, weekday)| {
                beside = Some(weekday);
                (date, false)
            }),
            _ => None,
        };
        let (digits, is_rounded) = match (text, places) {
            (Some((text, is_rounded)), _) => (Digits::Text(text), is_rounded),
            (None, Some(places)) => {
                // Settling must stay well clear of the places that are shown.
                let is_clear = places.saturating_add(10) <= near.scale();
                let fixed = if is_clear { &near } else { &number }
                    .round(places, Rounding::HalfAwayFromZero);
                let fixed = Arithmetic::plain(0).with_scale(&fixed, places.into()).unwrap_or(fixed);
                let is_rounded = fixed.compare(&number).is_ne();
                (Digits::Fixed(fixed), is_rounded)
            }
            // The zeros that a factor's places leave say nothing of the amount.
            (None, None) if number.scale() < 20 => (Digits::Free(number.trimmed()), false),
            (None, None) => (Digits::Free(number), false),
        };
        Dressed { before, digits, after, beside, is_rounded }
    }
}

/// Without the last of many places, where bc's cuts leave `.99999` for 1.
fn settled(number: &Number) -> Number {
    let is_long = number.scale() >= 20 && number.significant_digits() > 10;
    number.round(number.scale() - if is_long { 5 } else { 0 }, Rounding::HalfAwayFromZero)
}

/// Two, or as many as show two digits of an amount that would round to nothing.
fn places_of_money(amount: &Number) -> u32 {
    if amount.is_zero() || !amount.round(2, Rounding::HalfAwayFromZero).is_zero() {
        return 2;
    }
    let zeros = amount.scale() - amount.significant_digits() as u32;
    amount.round(zeros + 2, Rounding::HalfAwayFromZero).trimmed().scale()
}

fn in_base(whole: &Number, base: u32) -> String {
    let (sign, digits) = (if whole.is_negative() { "-" } else { "" }, whole.abs().to_base(base));
    match base {
        16 => format!("{sign}0x{digits}"),
        8 => format!("{sign}0o{digits}"),
        2 => format!("{sign}0b{digits}"),
        _ => {
            let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
            let base: String = base.to_string().chars().filter_map(lowered).collect();
            format!("{sign}{}{base}", digits.trim_start())
        }
    }
}

/// The simplest fraction that bc could have cut to this number, if it is simple enough to be that.
fn fraction(number: &Number) -> Option<String> {
    (number.rough_length() < 2000 && number.scale() < 2000).then_some(())?;
    let value = real::fraction(number);
    if number.trimmed().scale() < 15 {
        return Some(value.to_string());
    }
    // Ten thousand units of the last place allow for the cuts of several steps.
    let slack = real::fraction(&Number::fixed(10_000, number.scale()));
    let simplest =
        Rational::simplest_rational_in_closed_interval(&(&value - &slack), &(value + &slack));
    let square = Rational::from(simplest.to_denominator().pow(2));
    (square * slack < Rational::from_signeds(1, 1000)).then(|| simplest.to_string())
}
