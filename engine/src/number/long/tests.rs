//! The long algorithms against malachite's, with each kernel and with none, at each change of method.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;
use std::thread;

use malachite_base::num::arithmetic::traits::{DivMod, FloorSqrt, Pow};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::product::{TRANSFORM_COST, window};
use super::quotient::{LONGEST_DIVIDED_RECIPROCAL, ONE_OFF_RATIO, SHORTEST_PREPARED_PLAINLY};
use super::*;
use crate::number::tests::{check_shortcut, seeded};
use crate::number::{Arithmetic, Number};

fn check<S: Strategy>(
    cases: u32,
    values: S,
    holds: impl Fn(S::Value) -> Result<(), TestCaseError>,
) {
    for hidden in 0..=kernel::DETECTORS.len() {
        if kernel::DETECTORS.get(hidden).is_some_and(|detect| detect().is_none()) {
            let test = thread::current().name().unwrap_or("a test").to_owned();
            let kernel = ["AVX-512 IFMA", "AVX2"][hidden];
            // Written past the test harness, which would hide it.
            writeln!(io::stderr(), "SKIPPED {test} with {kernel}: the processor lacks it").unwrap();
            continue;
        }
        kernel::HIDDEN.set(hidden);
        TestRunner::new(ProptestConfig { cases, ..seeded() }).run(&values, &holds).unwrap();
    }
}

fn around(length: usize) -> Range<usize> {
    length - 3..length + 4
}

/// Random limbs, with runs of zeros and of ones, through which carries go a long way.
fn natural(lengths: &[Range<usize>]) -> impl Strategy<Value = Natural> + use<> {
    let length = prop::sample::select(lengths.to_vec()).prop_flat_map(|lengths| lengths);
    let top = prop_oneof![Just(1), Just(u64::MAX), 1..u64::MAX];
    (length, top, 0..6u32).prop_perturb(|(length, top, kind), mut random| {
        let mut limbs = Vec::new();
        while limbs.len() < length {
            let run = 1 + random.next_u32() as usize % 20;
            match if kind < 3 { kind } else { random.next_u32() % 3 } {
                0 => limbs.extend([0].repeat(run)),
                1 => limbs.extend([u64::MAX].repeat(run)),
                _ => limbs.extend((0..run).map(|_| random.next_u64())),
            }
        }
        limbs.truncate(length);
        limbs.last_mut().into_iter().for_each(|limb| *limb = top);
        Natural::from_owned_limbs_asc(limbs)
    })
}

/// At 105 limbs and at twice that, the sums in a column of 28-bit digits are full.
fn factor() -> impl Strategy<Value = Natural> {
    natural(&[
        0..20,
        0..60,
        around(105),
        around(210),
        around(2 * TRANSFORM_COST),
        around(256),
        around(1024),
        100..3000,
    ])
}

/// The kernels break even at 8 and at 16 limbs.
fn divisor() -> impl Strategy<Value = Natural> {
    natural(&[
        1..4,
        around(8),
        around(16),
        around(LONGEST_DIVIDED_RECIPROCAL - 2),
        around(8 * ONE_OFF_RATIO),
        around(16 * ONE_OFF_RATIO),
        around(SHORTEST_PREPARED_PLAINLY),
        4..900,
    ])
}

#[test]
fn sums_agree_with_malachite() {
    let integer = || {
        (natural(&[0..3, around(linear::SHORTEST_FOR_KERNEL), 30..50]), any::<bool>())
            .prop_map(|(magnitude, is_positive)| Integer::from_sign_and_abs(is_positive, magnitude))
    };
    check(5000, (integer(), integer(), any::<bool>()), |(left, right, subtracts)| {
        let mut total = left.clone();
        let (limbs, is_negative) =
            (right.unsigned_abs_ref().as_limbs_asc(), (right < 0) != subtracts);
        add_signed(&mut total, limbs, is_negative);
        prop_assert_eq!(&total, &if subtracts { &left - &right } else { &left + &right });
        add_signed(&mut total, limbs, !is_negative);
        prop_assert_eq!(total, left);
        Ok(())
    });
}

#[test]
fn products_and_quotients_with_one_limb_agree_with_malachite() {
    let near = |bound: u64| bound - 40..bound + 3;
    let limb = prop_oneof![
        1..100u64,
        1..kernel::DIVISOR_BOUND,
        near(kernel::DIVISOR_BOUND),
        near(1 << 32),
        near(kernel::FACTOR_BOUND),
        (0..64).prop_map(|bits| 1u64 << bits),
        1..u64::MAX,
    ];
    let value = natural(&[0..3, around(linear::SHORTEST_FOR_KERNEL), 30..200]);
    check(5000, (value, limb), |(value, limb)| {
        let limb = Natural::from(limb);
        let multiple = product(&value, &limb);
        prop_assert_eq!(&multiple, &(&value * &limb));
        prop_assert_eq!(&quotient(Cow::Owned(multiple), &limb), &value);
        let found = (quotient(Cow::Borrowed(&value), &limb), remainder(&value, &limb));
        prop_assert_eq!(found, value.div_mod(limb));
        Ok(())
    });
}

#[test]
fn products_and_squares_agree_with_malachite() {
    check(1500, (factor(), factor()), |(left, right)| {
        prop_assert_eq!(product(&left, &right), &left * &right);
        prop_assert_eq!(product(&left, &left), &left * &left);
        Ok(())
    });
}

#[test]
fn products_that_are_shared_between_cores_agree_with_malachite() {
    let factor = || natural(&[around(8192), around(16_384), 16_000..70_000]);
    check(12, (factor(), factor()), |(left, right)| {
        prop_assert!(product(&left, &right) == left * right);
        Ok(())
    });
}

/// The coefficients of such a product are as large as they can be.
#[test]
fn products_of_all_ones_agree_with_malachite() {
    let ones = |limbs: usize| Natural::from_owned_limbs_asc(vec![u64::MAX; limbs]);
    check(300, (1..400usize, prop_oneof![1..400usize, 400..5000usize]), |(left, right)| {
        let (left, right) = (ones(left), ones(right));
        prop_assert!(product(&left, &right) == &left * &right);
        prop_assert!(product(&right, &right) == &right * &right);
        Ok(())
    });
}

#[test]
fn a_part_of_a_product_is_right_or_low_by_one() {
    check(1500, (factor(), factor(), 0..100usize, 1..120usize), |(left, right, from, span)| {
        let total = length(&left) + length(&right);
        let (start, end) = (total * from / 100, total.min(total * (from + span) / 100));
        let found = window(left.as_limbs_asc(), right.as_limbs_asc(), start..end);
        let shortfall = Integer::from((left * right) >> (64 * start))
            - Integer::from(Natural::from_owned_limbs_asc(found));
        let shortfall = shortfall & ((Integer::from(1) << (64 * (end - start))) - Integer::from(1));
        prop_assert!(shortfall <= u32::from(start > 0));
        Ok(())
    });
}

/// Each division runs three times: with a new divisor, while preparing its reciprocal, and cached.
#[test]
fn quotients_and_remainders_agree_with_malachite() {
    check(1500, (divisor(), divisor(), divisor(), 0..4), |(whole, divisor, other, kind)| {
        let rest = match kind {
            0 => Natural::from(0u32),
            1 => &divisor - Natural::from(1u32),
            _ => other % &divisor,
        };
        let dividend = &whole * &divisor + &rest;
        prop_assert_eq!(&quotient(Cow::Borrowed(&dividend), &divisor), &whole);
        prop_assert_eq!(&remainder(&dividend, &divisor), &rest);
        prop_assert_eq!(&quotient(Cow::Owned(dividend), &divisor), &whole);
        prop_assert_eq!(remainder(&whole, &divisor), whole % divisor);
        Ok(())
    });
}

#[test]
fn a_remainder_with_a_short_quotient_agrees_with_malachite() {
    let divisor = natural(&[around(quotient::SHORTEST_NEAR), 50..70]);
    let cases = (divisor, any::<u64>(), 0..64u32, prop_oneof![-2..3i64, any::<i64>()]);
    check_shortcut(40, cases, |(divisor, times, dropped, offset)| {
        let multiple = Integer::from(&divisor * Natural::from(times >> dropped));
        let dividend = (multiple + Integer::from(offset)).unsigned_abs_ref().clone();
        let Some(found) = quotient::remainder_of_near(&dividend, &divisor) else {
            return Ok(false);
        };
        prop_assert_eq!(found, dividend % divisor);
        Ok(true)
    });
}

#[test]
fn a_product_that_is_cut_early_agrees_with_the_whole_one() {
    let shortest = kernel::get().map_or(SHORTEST_PREPARED_PLAINLY, |kernel| kernel.break_even);
    let factor = || natural(&[shortest..shortest + 4, shortest..shortest + 40]);
    check_shortcut(30, (factor(), factor(), factor()), |(left, right, divisor)| {
        let Some(found) = quotient_of_product(&left, &right, &divisor) else { return Ok(false) };
        prop_assert_eq!(found, left * right / divisor);
        Ok(true)
    });
}

#[test]
fn long_decimals_multiply_as_their_units_do() {
    check(800, (divisor(), divisor(), 0..9000u32, 0..9000u32), |(left, right, places, zeros)| {
        let ten = Natural::from(10u32);
        let left = left * (&ten).pow(zeros.saturating_sub(places).into());
        let expected = Number::new((&left * &right / ten.pow(places.into())).into(), places);
        let [left, right] = [left, right].map(|units| Number::new(units.into(), places));
        prop_assert_eq!(Arithmetic::plain(0).multiply(&left, &right), Ok(expected));
        Ok(())
    });
}

#[test]
fn roots_of_squares_and_their_neighbours_agree_with_malachite() {
    let root = natural(&[around(root::SHORTEST / 2), around(root::SHORTEST), 100..2000]);
    check(200, root, |root| {
        let (square, one) = (&root * &root, Natural::from(1u32));
        for value in [&square - &one, &square + &root, &square + &one, square, root] {
            prop_assert_eq!(square_root(&value), value.floor_sqrt());
        }
        Ok(())
    });
}

#[test]
fn powers_agree_with_malachite() {
    let base = prop_oneof![(0..200u32).prop_map(Natural::from), natural(&[1..2, 2..4])];
    check(300, (base, prop_oneof![0..70u32, 0..3000u32]), |(base, exponent)| {
        prop_assert_eq!(power(&base, exponent), base.pow(exponent.into()));
        Ok(())
    });
}

#[test]
fn long_numbers_are_written_as_malachite_writes_them() {
    let round = (prop_oneof![380..390u64, 764..772u64, 40..9000u64, 39_990..40_010u64], 0..2u32)
        .prop_map(|(zeros, less)| Natural::from(10u32).pow(zeros) - Natural::from(less));
    let value = prop_oneof![natural(&[3..50, 50..3000, around(8305)]), round];
    check(200, value, |value| {
        prop_assert_eq!(Number::whole(value.clone()).to_string(), value.to_string());
        Ok(())
    });
}

#[test]
fn work_that_is_joined_gives_both_results_however_many_cores_are_free() {
    fn count(depth: u32) -> u32 {
        if depth == 0 {
            return 1;
        }
        let (first, second) = join(true, || count(depth - 1), || 2 * count(depth - 1));
        first + second
    }
    assert_eq!(count(6), 3u32.pow(6));
}

/// Does the work in this process, and has memory for anything.
struct InPlace;

impl crate::Supervisor for InPlace {
    fn memory(&self) -> u64 {
        u64::MAX
    }

    fn run_apart(
        &self,
        work: &mut dyn FnMut() -> Vec<u8>,
        _: &dyn Fn() -> bool,
    ) -> io::Result<Vec<u8>> {
        Ok(work())
    }
}

#[test]
fn no_thread_starts_in_a_forked_process_or_against_the_embedders_limit() {
    let is_helped = || {
        let (first, second) = join(true, || thread::current().id(), || thread::current().id());
        first != second
    };
    // Other tests may have the free cores for a while.
    let wait_for_help = || {
        let has_cores = thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
        let mut tries = (0..60_000).inspect(|_| thread::sleep(std::time::Duration::from_millis(2)));
        assert!(!has_cores || tries.any(|_| is_helped()));
    };
    wait_for_help();
    set_thread_limit(0);
    assert!(!is_helped());
    set_thread_limit(usize::MAX);

    wait_for_help();
    crate::set_supervisor(&InPlace);
    let forked = || apart(u64::MAX, || vec![u8::from(is_helped())]);
    assert_eq!(crate::supervisor::supervised(None, forked).unwrap(), [0]);
    wait_for_help();
}
