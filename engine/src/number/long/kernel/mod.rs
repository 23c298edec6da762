//! Inner loops for processors with AVX-512 IFMA, which multiplies eight pairs of 52-bit digits at once.
//!
//! Support is detected at run time, and every caller has a fallback. Limbs come lowest first. All
//! the engine's `unsafe` is here and in `vector`; `docs/performance.md` says what it gains.

#[cfg(target_arch = "x86_64")]
mod field;
#[cfg(target_arch = "x86_64")]
mod linear;
#[cfg(target_arch = "x86_64")]
mod schoolbook;
#[cfg(target_arch = "x86_64")]
mod transform;
#[cfg(target_arch = "x86_64")]
mod vector;

use std::ops::Range;

pub(super) const FACTOR_BOUND: u64 = 1 << 52;
pub(super) const DIVISOR_BOUND: u64 = 1 << 24;
/// The most limbs in the shorter factor, for which the sums in a column still fit.
pub(super) const LONGEST_SCHOOLBOOK: usize = 1024;
pub(super) const LONGEST_TRANSFORM: usize = 4_000_000;

type Window = fn(&[u64], &[u64], Range<usize>) -> Vec<u64>;

pub(super) struct Kernel {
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

/// The kernel, if this processor can run it.
pub(super) fn get() -> Option<&'static Kernel> {
    #[cfg(test)]
    if IS_HIDDEN.get() {
        return None;
    }
    detect()
}

#[cfg(test)]
thread_local! {
    /// Lets a test disable the kernel, to exercise the fallbacks.
    pub(super) static IS_HIDDEN: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

#[cfg(not(target_arch = "x86_64"))]
fn detect() -> Option<&'static Kernel> {
    None
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
fn detect() -> Option<&'static Kernel> {
    // SAFETY: it is given out only if the processor has the features that its functions enable.
    static KERNEL: Kernel = unsafe {
        Kernel {
            add: |total, term| linear::sum::<false>(total, term),
            subtract: |total, term| linear::sum::<true>(total, term),
            multiply_by_limb: |limbs, factor| linear::multiply(limbs, factor),
            divide_by_limb: |limbs, divisor| linear::divide(limbs, divisor),
            schoolbook: |left, right, wanted| schoolbook::multiply(left, right, wanted),
            transform: |left, right| transform::multiply(left, right),
        }
    };
    let is_supported = is_x86_feature_detected!("avx512ifma")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq");
    is_supported.then_some(&KERNEL)
}
