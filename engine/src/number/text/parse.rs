//! Reading numerals in bases 2 to 36.

use std::str::FromStr;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::basic::traits::Zero;
use malachite_base::num::basic::unsigneds::PrimitiveUnsigned;
use malachite_base::num::conversion::traits::Digits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::number::{Arithmetic, Inline, MathError, MathResult, Number, effort, shift_up};
use crate::supervisor::apart;

/// How to read a digit that is too large for the input base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DigitRule {
    /// GNU bc lowers it to the highest digit, unless it is the only digit before the point.
    ClampUnlessAlone,
    /// It is lowered to the highest digit, unless it is the numeral's only character.
    Clamp,
    /// It keeps its value.
    Keep,
}

pub(crate) fn digit_value(byte: u8) -> Option<u8> {
    match byte {
        b'0'..=b'9' => Some(byte - b'0'),
        b'A'..=b'Z' => Some(byte - b'A' + 10),
        _ => None,
    }
}

/// The length of the `+`, `-` or `−` (U+2212) at the start of `text`, or 0.
pub(crate) fn sign_length(text: &[u8]) -> usize {
    match text {
        [b'+' | b'-', ..] => 1,
        [0xE2, 0x88, 0x92, ..] => 3,
        _ => 0,
    }
}

/// The digits of a number, before a base gives them a value.
#[derive(Debug, Default)]
pub(crate) struct Numeral {
    pub whole: Vec<u8>,
    pub fraction: Vec<u8>,
}

impl Numeral {
    fn clamp(digits: &mut [u8], base: u8) {
        digits.iter_mut().for_each(|digit| *digit = (*digit).min(base - 1));
    }

    /// Lowers the digits that are too large, except in a whole part of just one digit.
    pub fn clamp_unless_alone(&mut self, base: u8) {
        Self::clamp(&mut self.fraction, base);
        if self.whole.len() > 1 {
            Self::clamp(&mut self.whole, base);
        }
    }

    /// The value in `base`. A fraction has as many decimal places as it has digits.
    pub fn value(mut self, base: u8, arithmetic: &Arithmetic) -> MathResult {
        let zeros = self.whole.iter().take_while(|&&digit| digit == 0).count();
        let whole_digits = (self.whole.len() - zeros) as f64 * f64::from(base).log10();
        let scale = arithmetic.admit(whole_digits, self.fraction.len() as u64)?;
        self.whole.append(&mut self.fraction);
        let effort = effort::conversion(self.whole.len() as u64);
        let units = Integer::from(apart(effort, || natural_from_digits(self.whole, base)));
        if base == 10 || scale == 0 {
            return Ok(Number::new(units, scale));
        }
        if units == 0 && arithmetic.quirks.bare_zero_numerals {
            return Ok(Number::ZERO);
        }
        let in_tenths = || shift_up(&units, scale) / Integer::from(base).pow(scale.into());
        Ok(Number::new(apart(effort, in_tenths), scale))
    }
}

/// A digit that is too large for the base carries into the next.
fn natural_from_digits(mut digits: Vec<u8>, base: u8) -> Natural {
    let short = digits
        .iter()
        .try_fold(0u128, |value, &digit| value.checked_mul(base.into())?.checked_add(digit.into()));
    if let Some(value) = short {
        return value.into();
    }
    digits.reverse();
    if digits.iter().any(|&digit| digit >= base) {
        let mut carry = 0;
        digits.extend([0; 6]);
        for digit in &mut digits {
            let total = *digit + carry;
            (carry, *digit) = (total / base, total % base);
        }
    }
    Natural::from_digits_asc(&base, digits.into_iter()).unwrap_or(Natural::ZERO)
}

impl Inline {
    /// Reads a short decimal numeral with no exponent, which is by far the commonest kind.
    #[inline(always)]
    pub fn from_literal(text: &[u8], base: u8) -> Option<Self> {
        match (base, text.len()) {
            (10, ..=19) => Self::from_decimal::<u64>(text),
            (10, ..=38) => Self::from_decimal::<u128>(text),
            _ => None,
        }
    }

    /// `Units` must have room for the digits.
    #[inline(always)]
    fn from_decimal<Units: PrimitiveUnsigned>(text: &[u8]) -> Option<Self> {
        let (mut units, mut point) = (Units::ZERO, text.len());
        for (index, &byte) in text.iter().enumerate() {
            match byte {
                b'0'..=b'9' => units = units * Units::from(10) + Units::from(byte - b'0'),
                b'.' => point = index + 1,
                _ => return None,
            }
        }
        Some(Self { units: units.wrapping_into(), scale: (text.len() - point) as u32 })
    }
}

impl Number {
    /// The value of a number token: digits, a point, line continuations, an exponent after `e`.
    pub(crate) fn from_literal(
        text: &[u8],
        base: u8,
        rule: DigitRule,
        arithmetic: &Arithmetic,
    ) -> MathResult {
        if let Some(at) = text.iter().position(|&byte| byte == b'e') {
            let (mantissa, exponent) = (&text[..at], &text[at + 1..]);
            let mantissa = Self::from_literal(mantissa, base, rule, arithmetic)?;
            let (sign, digits) = exponent.split_at(sign_length(exponent));
            let places = Self::from_literal(digits, base, rule, arithmetic)?;
            let places = places.to_i64().ok_or(MathError::TooManyDigits)?;
            return arithmetic
                .shift(&mantissa, if matches!(sign, b"" | b"+") { places } else { -places });
        }
        let mut parts = text
            .splitn(2, |&byte| byte == b'.')
            .map(|part| part.iter().copied().filter_map(digit_value).collect());
        let mut numeral = Numeral {
            whole: parts.next().unwrap_or_default(),
            fraction: parts.next().unwrap_or_default(),
        };
        match rule {
            DigitRule::ClampUnlessAlone => {
                let zeros = numeral.whole.iter().take_while(|&&digit| digit == 0).count();
                numeral.whole.drain(..zeros);
                numeral.clamp_unless_alone(base);
                // In base ten, GNU bc also lowers a lone digit before a fraction, as in `A.5`.
                if base == 10 && !numeral.fraction.is_empty() {
                    Numeral::clamp(&mut numeral.whole, base);
                }
            }
            DigitRule::Clamp if text.len() > 1 => {
                Numeral::clamp(&mut numeral.whole, base);
                Numeral::clamp(&mut numeral.fraction, base);
            }
            DigitRule::Clamp | DigitRule::Keep => {}
        }
        numeral.value(base, arithmetic)
    }
}

/// The text is not a decimal number, or has more digits than the default [`Limits`](crate::Limits) allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not a decimal number")]
#[non_exhaustive]
pub struct InvalidNumber;

/// Reads base ten: `-12.5`, `.25`, `1.5e-3`.
impl FromStr for Number {
    type Err = InvalidNumber;

    fn from_str(text: &str) -> Result<Self, InvalidNumber> {
        fn unsigned(text: &str) -> &str {
            text.strip_prefix(['-', '+']).unwrap_or(text)
        }
        let is_digits =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let literal = unsigned(text);
        let (mantissa, exponent) = literal.split_once('e').unwrap_or((literal, "0"));
        if !is_digits(&mantissa.replacen('.', "", 1)) || !is_digits(unsigned(exponent)) {
            return Err(InvalidNumber);
        }
        let number =
            Self::from_literal(literal.as_bytes(), 10, DigitRule::Keep, &Arithmetic::plain(0));
        Ok(number.or(Err(InvalidNumber))?.negated_if(text.starts_with('-')))
    }
}
