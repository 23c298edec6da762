//! Inner loops for processors with vector instructions: AVX-512 IFMA, or else AVX2.
//!
//! Support is detected at run time, and every caller has a fallback. Limbs come lowest first. All
//! the engine's `unsafe` is in this module; `docs/performance.md` says what it gains.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod field;
#[cfg(target_arch = "x86_64")]
mod ifma;
#[cfg(target_arch = "x86_64")]
mod prime;
#[cfg(target_arch = "x86_64")]
mod transform;

use std::ops::Range;

/// No kernel breaks even earlier, so shorter work need not pay for detecting one.
pub(super) const LEAST_BREAK_EVEN: usize = 8;
pub(super) const FACTOR_BOUND: u64 = 1 << 52;
pub(super) const DIVISOR_BOUND: u64 = 1 << 24;
/// The most limbs in the shorter factor, for which the sums in a column still fit.
pub(super) const LONGEST_SCHOOLBOOK: usize = 1024;
pub(super) const LONGEST_TRANSFORM: usize = 4_000_000;

type Window = fn(&[u64], &[u64], Range<usize>) -> Vec<u64>;

pub(super) struct Kernel {
    /// The fewest limbs in a factor or a divisor for which it beats malachite.
    pub break_even: usize,
    /// On slices of one length. Gives the carry.
    pub add: fn(&mut [u64], &[u64]) -> bool,
    /// On slices of one length. Gives the borrow.
    pub subtract: fn(&mut [u64], &[u64]) -> bool,
    /// By a factor below [`FACTOR_BOUND`]. Gives the limb that is carried out.
    pub multiply_by_limb: fn(&mut [u64], u64) -> u64,
    /// By a divisor from 2 up to [`DIVISOR_BOUND`].
    pub divide_by_limb: fn(&mut [u64], u64),
    /// Some limbs of a product, as `product::window` describes them, in quadratic time.
    pub schoolbook: Window,
    /// A whole product, perhaps with zeros at the top, in time n log n.
    pub transform: fn(&[u64], &[u64]) -> Vec<u64>,
}

/// Each gives its kernel if this processor can run it. The fastest comes first.
#[cfg(target_arch = "x86_64")]
pub(super) const DETECTORS: [fn() -> Option<&'static Kernel>; 2] = [ifma::detect, avx2::detect];
#[cfg(not(target_arch = "x86_64"))]
pub(super) const DETECTORS: [fn() -> Option<&'static Kernel>; 0] = [];

/// The fastest kernel that this processor can run.
pub(super) fn get() -> Option<&'static Kernel> {
    let detectors = DETECTORS.iter();
    #[cfg(test)]
    let detectors = detectors.skip(HIDDEN.get());
    detectors.into_iter().find_map(|detect| detect())
}

/// Whether there is a kernel, and it breaks even at this many limbs.
pub(super) fn pays_for(limbs: usize) -> bool {
    limbs >= LEAST_BREAK_EVEN && get().is_some_and(|kernel| limbs >= kernel.break_even)
}

#[cfg(test)]
thread_local! {
    /// Lets a test hide this many kernels, to exercise the slower ones and the fallbacks.
    pub(super) static HIDDEN: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}
