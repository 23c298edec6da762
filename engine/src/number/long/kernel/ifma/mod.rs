//! The kernel for AVX-512 IFMA, which multiplies eight pairs of 52-bit digits at once.

mod field;
mod linear;
mod schoolbook;
mod vector;

use super::prime::PRIMES;
use super::{Kernel, LEAST_BREAK_EVEN, transform};
use field::Montgomery;

#[allow(unsafe_code)]
pub(super) fn detect() -> Option<&'static Kernel> {
    // SAFETY: it is given out only if the processor has the features that its functions enable.
    static KERNEL: Kernel = unsafe {
        Kernel {
            break_even: LEAST_BREAK_EVEN,
            add: |total, term| linear::sum::<false>(total, term),
            subtract: |total, term| linear::sum::<true>(total, term),
            multiply_by_limb: |limbs, factor| linear::multiply(limbs, factor),
            divide_by_limb: |limbs, divisor| linear::divide(limbs, divisor),
            schoolbook: |left, right, wanted| schoolbook::multiply(left, right, wanted),
            transform: |left, right| {
                transform::multiply(PRIMES.each_ref().map(|it| Montgomery::new(it)), left, right)
            },
        }
    };
    let is_supported = is_x86_feature_detected!("avx512ifma")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq");
    is_supported.then_some(&KERNEL)
}
