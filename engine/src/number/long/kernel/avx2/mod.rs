//! The kernel for AVX2, which multiplies four pairs of 32-bit digits, or of doubles, at once.

mod field;
mod linear;
mod schoolbook;
mod vector;

use super::prime::PRIMES;
use super::{Kernel, transform};
use field::Doubles;

#[allow(unsafe_code)]
pub(super) fn detect() -> Option<&'static Kernel> {
    // SAFETY: it is given out only if the processor has the features that its functions enable.
    static KERNEL: Kernel = unsafe {
        Kernel {
            break_even: 16,
            add: |total, term| linear::sum::<false>(total, term),
            subtract: |total, term| linear::sum::<true>(total, term),
            multiply_by_limb: |limbs, factor| linear::multiply(limbs, factor),
            divide_by_limb: |limbs, divisor| linear::divide(limbs, divisor),
            schoolbook: |left, right, wanted| schoolbook::multiply(left, right, wanted),
            transform: |left, right| {
                transform::multiply(PRIMES.each_ref().map(|it| Doubles::new(it)), left, right)
            },
        }
    };
    let is_supported = is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi2");
    is_supported.then_some(&KERNEL)
}
