//! How a notebook shows its results, and the header's word for that.

use std::ops::RangeInclusive;

/// This changes only what is shown, never what is calculated or saved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NumberFormat {
    #[default]
    EveryDigit,
    Places(u32),
    Significant(u32),
    /// With this many significant digits, or all of them.
    Scientific(Option<u32>),
    /// Like `Scientific`, but the exponent is a multiple of three.
    Engineering(Option<u32>),
}

impl NumberFormat {
    /// The counts of places or digits that this kind of format can have.
    pub fn counts(self) -> RangeInclusive<u32> {
        u32::from(!matches!(self, Self::Places(_)))..=1000
    }

    pub fn count(self) -> Option<u32> {
        match self {
            Self::EveryDigit => None,
            Self::Places(count) | Self::Significant(count) => Some(count),
            Self::Scientific(count) | Self::Engineering(count) => count,
        }
    }

    /// The same kind of format with the count that `typed` gives, if that suits it.
    pub fn with_count(self, typed: &str) -> Option<Self> {
        let count = match typed {
            "" => None,
            _ => Some(typed.parse().ok().filter(|count| self.counts().contains(count))?),
        };
        match self {
            Self::EveryDigit => None,
            Self::Places(_) => count.map(Self::Places),
            Self::Significant(_) => count.map(Self::Significant),
            Self::Scientific(_) => Some(Self::Scientific(count)),
            Self::Engineering(_) => Some(Self::Engineering(count)),
        }
    }

    /// Reads a header's word, such as `places=2` or `scientific`.
    pub(in crate::notebook) fn from_word(word: &str) -> Option<Self> {
        let (name, count) = word.split_once('=').unwrap_or((word, ""));
        let kinds = [
            Self::Places(0),
            Self::Significant(1),
            Self::Scientific(None),
            Self::Engineering(None),
        ];
        kinds.into_iter().find(|kind| kind.name() == Some(name))?.with_count(count)
    }

    /// The header's word. The default has none.
    pub fn word(self) -> Option<String> {
        let name = self.name()?;
        Some(self.count().map_or_else(|| name.to_owned(), |count| format!("{name}={count}")))
    }

    fn name(self) -> Option<&'static str> {
        match self {
            Self::EveryDigit => None,
            Self::Places(_) => Some("places"),
            Self::Significant(_) => Some("significant"),
            Self::Scientific(_) => Some("scientific"),
            Self::Engineering(_) => Some("engineering"),
        }
    }
}
