//! What a register or an array element holds.
//!
//! The methods copy a machine word by itself, and not its whole slot, because a processor stalls on
//! reading 24 bytes of which it has just written 8.

use std::mem;
use std::sync::Arc;

use malachite_base::num::arithmetic::traits::FloorLogBase;

use super::shadow::{Shadow, Shadowed};
use crate::bytecode::Register;
use crate::number::real::{Enclosed, Obstacle, Real};
use crate::number::{Inline, Number, OnStack};
use crate::value::Value;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Slot {
    /// A variable that was never assigned. It reads as 0.
    #[default]
    Unset,
    Number(Number),
    Text(Arc<[u8]>),
    /// A number that has lost digits, in a run that is being proved.
    Shadowed(triomphe::Arc<Shadowed>),
}

/// Marks a branch as unlikely, so that the compiler allocates registers for the likely one.
#[cold]
#[inline]
pub(crate) fn seldom() {}

static ZERO: Number = Number::ZERO;

impl Slot {
    pub const ZERO: Self = Self::Number(Number::ZERO);

    #[inline(always)]
    pub fn number(&self) -> Option<&Number> {
        if let Self::Number(number) = self {
            return Some(number);
        }
        seldom();
        match self {
            Self::Shadowed(shadowed) => Some(&shadowed.number),
            _ => matches!(self, Self::Unset).then_some(&ZERO),
        }
    }

    pub fn shadow(&self) -> Option<&Shadow> {
        match self {
            Self::Shadowed(shadowed) => Some(&shadowed.shadow),
            _ => None,
        }
    }

    /// Its true value, if that is known.
    pub fn real(&self) -> Enclosed {
        match self.shadow() {
            Some(shadow) => shadow.real().ok_or(Obstacle::TooWide),
            None => Real::of(self.number().ok_or(Obstacle::OutsideDomain)?),
        }
    }

    /// How many of its significant digits are right; `None` if it is exact.
    pub fn proved_digits(&self) -> Option<u32> {
        let Self::Shadowed(shadowed) = self else { return None };
        let (number, Some(real)) = (&shadowed.number, shadowed.shadow.real()) else {
            return Some(0);
        };
        let (digits, error) = (number.significant_digits().cast_signed(), real.distance(number));
        let wrong =
            (error > 0u32).then(|| error.floor_log_base(10u64) + 1 + i64::from(number.scale()));
        Some((digits - wrong.unwrap_or(0).clamp(0, digits)) as u32)
    }

    /// Replaces the shadow of a number. A string has none.
    pub fn shade(&mut self, shadow: Option<Shadow>) {
        if (shadow.is_some() || self.shadow().is_some())
            && let Some(number) = self.number().cloned()
        {
            *self = match shadow {
                Some(shadow) => Self::Shadowed(Shadowed { number, shadow }.into()),
                None => Self::Number(number),
            };
        }
    }

    /// The value, if it is a word. The compiler is told that it usually is.
    #[inline(always)]
    pub fn word(&self) -> Option<i64> {
        if let Self::Number(number) = self
            && let Some(word) = number.as_word()
        {
            return Some(word);
        }
        seldom();
        None
    }

    #[inline(always)]
    pub fn number_mut(&mut self) -> Option<&mut Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn word_mut(&mut self) -> Option<&mut i64> {
        if let Self::Number(number) = self
            && let Some(word) = number.as_word_mut()
        {
            return Some(word);
        }
        seldom();
        None
    }

    /// A copy of the value. That of an unset variable is 0.
    #[inline(always)]
    pub fn read(&self) -> Self {
        match self {
            Self::Unset => Self::ZERO,
            _ => self.clone(),
        }
    }

    /// Assigns, without calling the destructor when the old value has nothing to free.
    #[inline(always)]
    pub fn set(&mut self, new: Self) {
        self.set_with(|| new);
    }

    /// The value is made after the old one is gone, so it need not wait in memory meanwhile.
    #[inline(always)]
    pub(super) fn set_with(&mut self, new: impl FnOnce() -> Self) {
        if !matches!(self, Self::Number(number) if number.is_inline()) {
            self.release();
        }
        mem::forget(mem::replace(self, new()));
    }

    #[inline(never)]
    fn release(&mut self) {
        if let Self::Number(number) = mem::take(self) {
            number.retire();
        }
    }

    #[inline(always)]
    pub fn set_word(&mut self, word: i64) {
        match self.word_mut() {
            Some(old) => *old = word,
            None => {
                seldom();
                self.become_word(word)
            }
        }
    }

    #[inline(never)]
    fn become_word(&mut self, word: i64) {
        self.set_with(|| Number::word(word).into());
    }

    #[inline(always)]
    pub fn set_inline(&mut self, value: Inline) {
        match value.as_word() {
            Some(word) => self.set_word(word),
            None => self.set_with(|| Number::double_word(value).into()),
        }
    }

    /// Sets it to `value`, which must not fit inline, reusing the old value's memory if it can.
    #[inline(always)]
    pub fn set_from_stack(&mut self, value: &OnStack) {
        if self.number_mut().and_then(|number| number.overwrite(value)).is_none() {
            self.set(Number::from(value).into());
        }
    }

    #[inline(always)]
    pub fn assign(&mut self, source: &Self) {
        match source.word() {
            Some(word) => self.set_word(word),
            None => {
                seldom();
                self.assign_whole(source)
            }
        }
    }

    #[inline(never)]
    fn assign_whole(&mut self, source: &Self) {
        self.set_with(|| source.read());
    }

    /// [`Self::assign`], between two registers that may be the same.
    #[inline(always)]
    pub fn copy(registers: &mut [Self], target: Register, source: Register) {
        match registers[source.index()].word() {
            Some(word) => registers[target.index()].set_word(word),
            None => {
                seldom();
                Self::copy_whole(registers, target, source)
            }
        }
    }

    #[inline(never)]
    fn copy_whole(registers: &mut [Self], target: Register, source: Register) {
        match registers.get_disjoint_mut([target.index(), source.index()]) {
            Ok([target, source]) => target.set_with(|| source.read()),
            Err(_) => registers[target.index()] = registers[source.index()].read(),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Self::Unset => 0,
            Self::Number(number) => number.heap_bytes(),
            Self::Text(text) => text.len() / Arc::strong_count(text),
            Self::Shadowed(shadowed) => {
                shadowed.heap_bytes() / triomphe::Arc::strong_count(shadowed)
            }
        }
    }

    /// Its size with all that it points to, as if nothing shared that.
    pub fn unshared_bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Unset => 0,
                Self::Number(number) => number.unshared_bytes(),
                Self::Text(text) => text.len(),
                Self::Shadowed(shadowed) => shadowed.heap_bytes(),
            }
    }

    pub fn to_value(&self) -> Value {
        match self {
            Self::Unset => Value::Number(Number::ZERO),
            Self::Number(number) => Value::Number(number.clone()),
            Self::Text(text) => Value::Text(Arc::clone(text)),
            Self::Shadowed(shadowed) => Value::Number(shadowed.number.clone()),
        }
    }
}

impl From<Number> for Slot {
    #[inline(always)]
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

impl From<Value> for Slot {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(number) => Self::Number(number),
            Value::Text(text) => Self::Text(text),
        }
    }
}

const _: () = assert!(size_of::<Slot>() <= 24, "a small array element must stay small");
