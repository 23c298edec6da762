//! The extended library's void functions, which print.

use malachite_base::num::conversion::traits::WrappingFrom;
use malachite_base::num::logic::traits::{BitBlockAccess, SignificantBits};
use malachite_nz::natural::Natural;

use super::bits::{Width, signed_bits, twos_complement};
use super::invocation::Invocation;
use crate::bytecode::PrintStyle;
use crate::dialect::Setting;
use crate::number::{Notation, Number};
use crate::runtime::Fallible;
use crate::supervisor::supervised;

pub(super) fn text(call: &mut Invocation<'_>, text: &str) -> Fallible {
    call.machine.print_text(text.as_bytes(), call.host)
}

pub(super) fn item(call: &mut Invocation<'_>, number: Number) -> Fallible {
    call.machine.print(number.into(), PrintStyle::Item, call.host)
}

/// Runs `print` with `obase` set to `base`, as an assignment would set it.
pub(super) fn in_base(
    call: &mut Invocation<'_>,
    base: Number,
    print: impl FnOnce(&mut Invocation<'_>) -> Fallible,
) -> Fallible {
    let outer = call.machine.state.settings.output_base;
    call.machine.set(Setting::OutputBase, base)?;
    let result = supervised(None, || print(call));
    call.machine.state.settings.output_base = outer;
    result?
}

pub(super) fn result(call: &mut Invocation<'_>) -> Fallible {
    let x = call.number(0)?;
    call.machine.print(x.into(), PrintStyle::Result, call.host)
}

pub(super) fn with_leading_zero(
    call: &mut Invocation<'_>,
    leading_zero: bool,
    end: &str,
) -> Fallible {
    let x = call.number(0)?;
    let notation = Notation { leading_zero, ..call.machine.notation() };
    call.machine.print_number(&x, notation, false, call.host)?;
    call.machine.state.last = x;
    text(call, end)
}

/// Prints one byte, zero-padded to one digit less than 256 has in `obase`. In bases 2, 4 and 16
/// that is the full width of a byte.
fn padded_byte(call: &mut Invocation<'_>, value: &Natural, index: u64) -> Fallible {
    let start = index.saturating_mul(8).min(value.significant_bits());
    let byte = u32::wrapping_from(&value.get_bits(start, start + 8));
    let base = call.machine.state.settings.output_base.max(2);
    let digits = byte.checked_ilog(base).map_or(0, |log| log + 1);
    for _ in digits..256u32.ilog(base) {
        item(call, Number::ZERO)?;
    }
    if byte == 0 { Ok(()) } else { item(call, Number::word(byte.into())) }
}

pub(super) fn byte(call: &mut Invocation<'_>) -> Fallible {
    padded_byte(call, &call.natural(0)?, call.count(1)?)
}

fn spaced_bytes(call: &mut Invocation<'_>, value: &Natural, count: u64) -> Fallible {
    for index in (0..count).rev() {
        call.machine.meter.tick()?;
        padded_byte(call, value, index)?;
        text(call, if index == 0 { "\n" } else { " " })?;
    }
    Ok(())
}

pub(super) fn bytes(call: &mut Invocation<'_>) -> Fallible {
    spaced_bytes(call, &call.natural(0)?, Width::Given.bytes(call)?)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signedness {
    Unsigned,
    Signed,
}

/// Prints the bytes in binary and then in hexadecimal. If the number cannot be represented, it
/// prints the reason, and that is not an error.
pub(super) fn machine_integer(
    call: &mut Invocation<'_>,
    signedness: Signedness,
    width: Width,
) -> Fallible {
    let (x, count) = (call.number(0)?, width.bytes(call)?);
    let value = x.to_integer();
    let (bits, kind) = match signedness {
        Signedness::Unsigned => (value.significant_bits(), "unsigned"),
        Signedness::Signed => (signed_bits(&value), "signed"),
    };
    let complaint = if x.scale() > 0 {
        " is not an integer.\n"
    } else if x.is_negative() && signedness == Signedness::Unsigned {
        " is negative.\n"
    } else if bits > 8 * count {
        " cannot fit into "
    } else {
        let value = twos_complement(value, 8 * count);
        return [2, 16].into_iter().try_for_each(|base| {
            in_base(call, Number::word(base), |call| spaced_bytes(call, &value, count))
        });
    };
    text(call, "Error: ")?;
    item(call, x)?;
    text(call, complaint)?;
    if complaint.ends_with('\n') {
        return Ok(());
    }
    item(call, Number::whole(count))?;
    text(call, &format!(" {kind} byte(s).\n"))
}
