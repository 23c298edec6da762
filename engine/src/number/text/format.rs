//! Writing numbers in any base, and in scientific and engineering notation, on one line.

use std::fmt;
use std::io::Write;
use std::iter::repeat_n;

use malachite_base::num::arithmetic::traits::{DivMod, Pow};
use malachite_base::num::conversion::traits::Digits;
use malachite_nz::natural::Natural;

use super::decimal;
use crate::number::{Number, effort, power_of_ten};
use crate::supervisor::{LONG, apart};

/// How a number is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Notation {
    /// The output base. As in Howard's bc, 0 stands for scientific notation and 1 for engineering.
    pub base: u32,
    /// `0.5`, not `.5`.
    pub leading_zero: bool,
}

impl Number {
    /// The number as bc prints it when `obase` is `base`, on one line. Bases above 16 are written
    /// as groups of decimal digits; 0 gives scientific notation and 1 engineering notation.
    pub fn to_base(&self, base: u32) -> String {
        let mut text = Vec::new();
        self.write(Notation { base, leading_zero: false }, &mut text);
        text.into_iter().map(char::from).collect()
    }

    /// For a message: a huge number is approximated, as writing it out would be slow.
    pub(crate) fn quoted(&self) -> String {
        if self.length() <= 40 {
            return self.to_string();
        }
        let (mantissa, exponent) = self.approximate();
        format!("about {mantissa:.4}e{exponent}")
    }

    pub(crate) fn write(&self, notation: Notation, text: &mut Vec<u8>) {
        if self.is_negative() {
            text.push(b'-');
        }
        if self.is_zero() {
            return text.push(b'0');
        }
        let start = text.len();
        match notation.base {
            0 => self.write_with_exponent(1, text),
            1 => self.write_with_exponent(3, text),
            10 => self.write_decimal(text),
            base => {
                let digits = self.rough_length();
                write_apart(digits, text, |text| self.write_in_base(base, text));
            }
        }
        if notation.leading_zero && text[start] == b'.' {
            text.insert(start, b'0');
        }
    }

    /// Appends the decimal digits of the units, and says how many they are.
    fn write_units(&self, text: &mut Vec<u8>) -> usize {
        let start = text.len();
        let mut buffer = itoa::Buffer::new();
        match (self.as_word(), self.as_inline()) {
            (Some(word), _) => text.extend(buffer.format(word.unsigned_abs()).as_bytes()),
            (_, Some(inline)) => text.extend(buffer.format(inline.units.unsigned_abs()).as_bytes()),
            _ => {
                let units = self.units();
                let write = |text: &mut _| decimal::write(units.unsigned_abs_ref(), text);
                write_apart(effort::digits(&*units), text, write)
            }
        }
        text.len() - start
    }

    fn write_decimal(&self, text: &mut Vec<u8>) {
        let digits = self.write_units(text);
        let scale = self.scale() as usize;
        if scale > 0 {
            let point = text.len() - digits.min(scale);
            let (end, inserted) = (text.len(), 1 + scale.saturating_sub(digits));
            text.resize(end + inserted, b'0');
            text.copy_within(point..end, point + inserted);
            text[point] = b'.';
            text[point + 1..point + inserted].fill(b'0');
        }
    }

    /// The exponent is a multiple of `step`.
    fn write_with_exponent(&self, step: i64, text: &mut Vec<u8>) {
        let start = text.len();
        let digits = self.write_units(text);
        let exponent = digits as i64 - 1 - i64::from(self.scale());
        let leading = exponent.rem_euclid(step) as usize + 1;
        if digits > leading {
            text.insert(start + leading, b'.');
        } else {
            text.resize(start + leading, b'0');
        }
        text.push(b'e');
        text.extend(itoa::Buffer::new().format(exponent - exponent.rem_euclid(step)).as_bytes());
    }

    fn write_in_base(&self, base: u32, text: &mut Vec<u8>) {
        let units = self.units();
        if self.scale() == 0 {
            return write_digits(units.unsigned_abs_ref(), base, 0, text);
        }
        let one = power_of_ten(self.scale());
        let (whole, fraction) = units.unsigned_abs_ref().div_mod(&one);
        write_digits(&whole, base, 0, text);

        // The fraction gets the fewest digits that tell all decimals of its scale apart.
        let mut places = (f64::from(self.scale()) / f64::from(base).log10() - 1e-3) as u64;
        let mut power = Natural::from(base).pow(places);
        while power < one {
            power *= Natural::from(base);
            places += 1;
        }
        let point = text.len();
        if base <= 16 {
            text.push(b'.');
        }
        write_digits(&(fraction * power / one), base, places as usize, text);
        // Above base 16 the point stands where the first group's space would.
        text[point] = b'.';
    }
}

/// Calls `write` to append a number with this many digits, in a forked process if that is slow.
fn write_apart(digits: u64, text: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    let effort = effort::conversion(digits);
    if effort < LONG {
        return write(text);
    }
    text.append(&mut apart(effort, || {
        let mut text = Vec::new();
        write(&mut text);
        text
    }));
}

/// Appends the digits of `value`, padded with zeros to `least`. Zero itself has no digits.
fn write_digits(value: &Natural, base: u32, least: usize, text: &mut Vec<u8>) {
    if let Ok(base @ ..=16) = u8::try_from(base) {
        let digits = value.to_digits_desc(&base);
        text.extend(repeat_n(b'0', least.saturating_sub(digits.len())));
        text.extend(digits.iter().map(|&digit| digit + if digit < 10 { b'0' } else { b'A' - 10 }));
        return;
    }
    let width = (base - 1).ilog10() as usize + 1;
    let digits = value.to_digits_desc(&base);
    for digit in repeat_n(0, least.saturating_sub(digits.len())).chain(digits) {
        // Writing to a vector cannot fail.
        let _ = write!(text, " {digit:0width$}");
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.to_base(10))
    }
}
