//! Bit operations. Each takes the whole part of a number, without its sign.

use malachite_base::num::arithmetic::traits::{ModPowerOf2, PowerOf2, UnsignedAbs};
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::{LowMask, SignificantBits};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::invocation::Invocation;
use crate::number::{MathError, Number};
use crate::runtime::Fallible;

/// How many bytes a number is taken to have.
#[derive(Clone, Copy)]
pub(super) enum Width {
    Bytes(u64),
    /// As many as the last argument says.
    Given,
    /// The fewest that hold it, as a power of two.
    Fitting,
    /// Likewise, in two's complement.
    FittingSigned,
}

impl Width {
    pub fn bytes(self, call: &Invocation<'_>) -> Fallible<u64> {
        let bits = match self {
            Self::Bytes(bytes) => return Ok(bytes),
            Self::Given => {
                let bytes = call.count(call.arguments.len() - 1)?;
                return call.admit_bits(bytes.saturating_mul(8)).map(|_| bytes);
            }
            Self::Fitting => call.natural(0)?.significant_bits(),
            Self::FittingSigned => signed_bits(&call.number(0)?.to_integer()),
        };
        Ok(bits.div_ceil(8).next_power_of_two())
    }

    fn bits(self, call: &Invocation<'_>) -> Fallible<u64> {
        call.admit_bits(8 * self.bytes(call)?)
    }
}

/// The bits that `value` takes in two's complement.
pub(super) fn signed_bits(value: &Integer) -> u64 {
    1 + if *value < 0 { (!value).significant_bits() } else { value.significant_bits() }
}

pub(super) fn combine(
    call: &Invocation<'_>,
    operation: fn(Natural, Natural) -> Natural,
) -> Fallible<Number> {
    Ok(Number::whole(operation(call.natural(0)?, call.natural(1)?)))
}

pub(super) fn shift_left(call: &mut Invocation<'_>) -> Fallible<Number> {
    let (x, places) = (call.natural(0)?, call.count(1)?);
    call.admit_bits(x.significant_bits() + places)?;
    Ok(Number::whole(x << places))
}

pub(super) fn shift_right(call: &mut Invocation<'_>) -> Fallible<Number> {
    Ok(Number::whole(call.natural(0)? >> call.count(1).unwrap_or(u64::MAX)))
}

/// The low bits of the first argument, and how many they are.
fn low_bits(call: &Invocation<'_>, width: Width) -> Fallible<(Natural, u64)> {
    let bits = width.bits(call)?;
    Ok((call.natural(0)?.mod_power_of_2(bits), bits))
}

pub(super) fn modulo(call: &Invocation<'_>, width: Width) -> Fallible<Number> {
    Ok(Number::whole(low_bits(call, width)?.0))
}

pub(super) fn not(call: &Invocation<'_>, width: Width) -> Fallible<Number> {
    let (x, bits) = low_bits(call, width)?;
    Ok(Number::whole(x ^ Natural::low_mask(bits)))
}

fn reversed(x: Natural, bits: u64) -> Natural {
    let mut limbs = x.into_limbs_asc();
    limbs.resize(bits.div_ceil(64) as usize, 0);
    let mirrored = limbs.iter().rev().map(|limb| limb.reverse_bits()).collect();
    Natural::from_owned_limbs_asc(mirrored) >> (bits.next_multiple_of(64) - bits)
}

pub(super) fn reverse(call: &Invocation<'_>, width: Width) -> Fallible<Number> {
    let (x, bits) = low_bits(call, width)?;
    Ok(Number::whole(reversed(x, bits)))
}

pub(super) fn reverse_below_marker(call: &mut Invocation<'_>) -> Fallible<Number> {
    let marked = call.natural(0)?;
    let bits = marked.significant_bits().saturating_sub(1);
    Ok(Number::whole(reversed(marked.mod_power_of_2(bits), bits)))
}

fn rotate(call: &Invocation<'_>, width: Width, leftward: fn(u64, u64) -> u64) -> Fallible<Number> {
    let (x, bits) = low_bits(call, width)?;
    if bits == 0 {
        return Err(MathError::ModuloByZero.into());
    }
    let places =
        leftward(u64::try_from(&(call.natural(1)? % Natural::from(bits))).unwrap_or(0), bits);
    Ok(Number::whole((&x << places).mod_power_of_2(bits) | x >> (bits - places)))
}

pub(super) fn rotate_left(call: &Invocation<'_>, width: Width) -> Fallible<Number> {
    rotate(call, width, |places, _| places)
}

pub(super) fn rotate_right(call: &Invocation<'_>, width: Width) -> Fallible<Number> {
    rotate(call, width, |places, bits| bits - places)
}

/// The unsigned number with the bits that `value` has in two's complement. One that is too
/// negative first loses the high bits of its magnitude.
pub(super) fn twos_complement(value: Integer, bits: u64) -> Natural {
    if value >= 0 {
        return value.unsigned_abs();
    }
    let magnitude_bits = bits.saturating_sub(1);
    let magnitude = value.unsigned_abs();
    let is_lowest = magnitude == Natural::ONE << magnitude_bits;
    let kept = if is_lowest { magnitude } else { magnitude.mod_power_of_2(magnitude_bits) };
    Natural::power_of_2(bits) - kept
}

pub(super) fn to_unsigned(call: &Invocation<'_>, width: Width) -> Fallible<Number> {
    Ok(Number::whole(twos_complement(call.number(0)?.to_integer(), width.bits(call)?)))
}
