//! The shadow of a number that has lost digits: its true value, and the step to blame.
//!
//! Only a run that is being proved makes shadows. They travel in a [`Slot`](super::Slot) with their
//! number, so variables, arrays, calls and snapshots carry them as they carry any value.

use std::fmt;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;
use triomphe::Arc;

use crate::diagnostic::Location;
use crate::number::Number;
use crate::number::real::{Ends, Obstacle, Real};

/// How often the extra places of intervals have been doubled.
pub(crate) type Level = u8;

#[derive(Debug)]
pub(crate) struct Shadowed {
    pub number: Number,
    pub shadow: Shadow,
}

/// Two intervals that look alike may hold different values, so a shadow equals only itself.
impl PartialEq for Shadowed {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Shadowed {}

#[derive(Clone, Debug)]
pub(crate) struct Shadow {
    value: Stored,
    /// The step that cost the most digits, or the reason why the true value is unknown.
    pub doubt: Arc<Doubt>,
    /// An estimate of the binary logarithm of bc's error. It only chooses the step to blame.
    pub error: i32,
    /// The lowest level of the intervals that it comes from; the highest of all if it is no interval.
    pub level: Level,
}

/// A [`Real`] in less memory, as an array may hold millions.
#[derive(Clone, Debug)]
enum Stored {
    Unknown,
    ShortFraction(i64, u64),
    Fraction(Arc<Rational>),
    Between(Arc<Ends>),
}

impl Shadow {
    pub fn new(value: Real, doubt: Arc<Doubt>, error: i32, level: Level) -> Self {
        let (value, level) = match value {
            Real::Between(ends) => (Stored::Between(ends), level),
            Real::Exact(it) => {
                match (i64::try_from(it.numerator_ref()), it.denominator_ref().try_into()) {
                    (Ok(size), Ok(denominator)) => {
                        let numerator = if it < 0u32 { -size } else { size };
                        (Stored::ShortFraction(numerator, denominator), Level::MAX)
                    }
                    _ => (Stored::Fraction(Arc::new(it)), Level::MAX),
                }
            }
        };
        Self { value, doubt, error, level }
    }

    pub fn unknown(doubt: Arc<Doubt>) -> Self {
        Self { value: Stored::Unknown, doubt, error: 0, level: Level::MAX }
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self.value, Stored::Unknown)
    }

    /// The true value, if it is known.
    pub fn real(&self) -> Option<Real> {
        Some(match &self.value {
            Stored::Unknown => return None,
            &Stored::ShortFraction(numerator, denominator) => {
                Real::Exact(Rational::from_sign_and_unsigneds(
                    numerator >= 0,
                    numerator.unsigned_abs(),
                    denominator,
                ))
            }
            Stored::Fraction(value) => Real::Exact(Rational::clone(value)),
            Stored::Between(ends) => Real::Between(ends.clone()),
        })
    }
}

impl Shadowed {
    pub fn heap_bytes(&self) -> usize {
        /// The count in an `Arc`, and the allocator's bookkeeping.
        const OVERHEAD: usize = 16;
        let (fixed, bits) = match &self.shadow.value {
            Stored::Unknown | Stored::ShortFraction(..) => (0, 0),
            Stored::Fraction(value) => {
                (size_of::<Rational>() + 3 * OVERHEAD, value.significant_bits())
            }
            Stored::Between(ends) => (
                size_of::<Ends>() + 3 * OVERHEAD,
                ends.iter().filter_map(|end| end.get_prec()).sum(),
            ),
        };
        size_of::<Self>() + OVERHEAD + self.number.heap_bytes() + fixed + bits as usize / 8
    }
}

/// A step that keeps a number from being proved. `Display` says which, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// Where the step is. A step inside a library function is placed at the call.
    pub location: Location,
    /// The turn of the loop around it, from 1, on which the doubt first arose.
    pub turn: Option<u64>,
    /// The step's text, cut short. It is empty if the doubt is about a whole program.
    pub(crate) text: String,
    pub(crate) reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    Cut,
    CutExponent,
    /// A test, a subscript or a rounding comes out otherwise on the true values.
    Decided,
    /// bc stopped at an error, where the true values give a result.
    FalseError,
    /// A function of whole numbers was given one that has lost digits.
    CutArgument,
    Obstacle(Obstacle),
    NoEnclosure,
    Interrupted,
    OutOfMemory,
    /// The number that was asked about is not the one that the proof's run gave.
    OtherRun,
}

impl Doubt {
    /// What is wrong with the step, as words that follow its text: "is decided by lost digits".
    pub fn reason(&self) -> &'static str {
        match self.reason {
            Reason::Cut => "lost digits",
            Reason::CutExponent => "drops the fraction of its exponent",
            Reason::Decided => "is decided by lost digits",
            Reason::FalseError => "fails only because digits were lost",
            Reason::CutArgument => "is given a number that has lost digits",
            Reason::Obstacle(Obstacle::ZeroDivisor) => "divides by what is truly zero",
            Reason::Obstacle(Obstacle::Pole) => "is at a pole, and has no true value",
            Reason::Obstacle(Obstacle::OutsideDomain) => "has no true value",
            Reason::Obstacle(Obstacle::TooClose) => "is too close to call",
            Reason::Obstacle(Obstacle::CutRemainder) => {
                "is only what dividing to `scale` places left"
            }
            Reason::Obstacle(Obstacle::TooWide) => "needs more places than a proof has",
            Reason::Obstacle(Obstacle::TooLong) => "has too many digits to check",
            Reason::NoEnclosure => "has no known bounds",
            Reason::Interrupted => "took too long to check",
            Reason::OutOfMemory => "takes too much memory to check",
            Reason::OtherRun => "gave another number when it was checked",
        }
    }

    /// Whether the program is at fault, and not the limits of the proof.
    pub(crate) fn is_about_a_cut(&self) -> bool {
        use Reason::{Interrupted, NoEnclosure, OtherRun, OutOfMemory};
        let is_limit =
            matches!(self.reason, Reason::Obstacle(Obstacle::TooWide | Obstacle::TooLong));
        !is_limit && !matches!(self.reason, NoEnclosure | Interrupted | OutOfMemory | OtherRun)
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.text {
            "" => write!(formatter, "the program {}", self.reason()),
            text => write!(formatter, "`{text}` {}", self.reason()),
        }
    }
}
