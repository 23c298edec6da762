//! What a register or an array element holds.

use std::sync::Arc;

use crate::{Number, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Slot {
    /// A variable that was never assigned. It reads as 0.
    #[default]
    Unset,
    Number(Number),
    Text(Arc<[u8]>),
}

static ZERO: Number = Number::ZERO;

impl Slot {
    pub const ZERO: Self = Self::Number(Number::ZERO);

    #[inline(always)]
    pub fn number(&self) -> Option<&Number> {
        match self {
            Self::Number(number) => Some(number),
            Self::Unset => Some(&ZERO),
            Self::Text(_) => None,
        }
    }

    #[inline(always)]
    pub fn word(&self) -> Option<i64> {
        match self {
            Self::Number(number) => number.as_word(),
            _ => None,
        }
    }

    /// A copy to store elsewhere, which is never unset.
    #[inline(always)]
    pub fn read(&self) -> Self {
        match (self.word(), self) {
            (Some(word), _) => Self::Number(Number::word(word)),
            (_, Self::Unset) => Self::ZERO,
            _ => self.clone(),
        }
    }

    #[inline(always)]
    pub fn set_word(&mut self, word: i64) {
        if let Self::Number(number) = self
            && let Some(old) = number.as_word_mut()
        {
            *old = word;
        } else {
            *self = Self::Number(Number::word(word));
        }
    }

    /// Assigns, without calling the destructor when the old value has nothing to free.
    #[inline(always)]
    pub fn set(&mut self, new: Self) {
        let old = std::mem::replace(self, new);
        if matches!(&old, Self::Number(number) if number.is_inline()) {
            std::mem::forget(old);
        }
    }

    #[inline]
    pub fn heap_bytes(&self) -> usize {
        match self {
            Self::Unset => 0,
            Self::Number(number) => number.heap_bytes(),
            Self::Text(text) => text.len() / Arc::strong_count(text),
        }
    }

    pub fn to_value(&self) -> Value {
        match self {
            Self::Unset => Value::Number(Number::ZERO),
            Self::Number(number) => Value::Number(number.clone()),
            Self::Text(text) => Value::Text(Arc::clone(text)),
        }
    }
}

impl From<Number> for Slot {
    #[inline(always)]
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

const _: () = assert!(size_of::<Slot>() <= 24, "a small array element must stay small");
