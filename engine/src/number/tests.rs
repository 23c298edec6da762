//! Each small size against the big one, on numbers at the edges where one gives way to the next.

use std::cell::Cell;
use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{FloorSqrt, Pow, Sign};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use super::value::Form;
use super::*;
use crate::dialect::{Dialect, Rules};

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Checks a shortcut against the plain way. `agrees` says whether the shortcut took the case, and
/// the test fails unless it took at least `percent` of them.
#[track_caller]
pub(crate) fn check_shortcut<S: Strategy>(
    percent: u32,
    cases: S,
    agrees: impl Fn(S::Value) -> Result<bool, TestCaseError>,
) {
    let (config, taken) = (ProptestConfig { cases: 8000, ..seeded() }, Cell::new(0));
    let count = |case| agrees(case).map(|was_taken| taken.set(taken.get() + u32::from(was_taken)));
    TestRunner::new(config.clone()).run(&cases, count).unwrap();
    let taken = taken.get();
    assert!(taken * 100 >= percent * config.cases, "it took {taken} of {} cases", config.cases);
}

fn units() -> impl Strategy<Value = Integer> {
    let bits =
        prop::sample::select(vec![0, 1, 31, 32, 62, 63, 64, 65, 126, 127, 128, 191, 192, 255, 256]);
    let magnitude = prop_oneof![
        (bits, -3..4).prop_map(|(bits, offset)| (Integer::from(1) << bits) + Integer::from(offset)),
        (0..45u64, -2..3)
            .prop_map(|(zeros, offset)| Integer::from(10).pow(zeros) + Integer::from(offset)),
        (any::<u128>(), 0..128).prop_map(|(bits, dropped)| Integer::from(bits >> dropped)),
    ];
    (magnitude, any::<bool>())
        .prop_map(|(magnitude, is_negative)| if is_negative { -magnitude } else { magnitude })
}

pub(crate) fn scale() -> impl Strategy<Value = u32> {
    prop_oneof![3 => Just(0), 1 => Just(20), 3 => 0..42u32, 1 => 42..80u32]
}

pub(crate) fn number() -> impl Strategy<Value = Number> {
    (units(), scale()).prop_map(|(units, scale)| Number::new(units, scale))
}

/// Limbs that carry and borrow all the way, in numbers that reach just past what [`OnStack`] holds.
pub(crate) fn wide_number() -> impl Strategy<Value = Number> {
    let limb = prop_oneof![Just(0), Just(1), Just(1 << 63), Just(u64::MAX), any::<u64>()];
    let lengths = [3..6, 13..16, limbs::CAPACITY - 2..limbs::CAPACITY + 2];
    let limbs = prop::sample::select(lengths.to_vec())
        .prop_flat_map(move |length| prop::collection::vec(limb.clone(), length));
    let long = (limbs, any::<bool>()).prop_map(|(limbs, is_positive)| {
        Integer::from_sign_and_abs(is_positive, Natural::from_owned_limbs_asc(limbs))
    });
    (prop_oneof![units(), long], wide_scale()).prop_map(|(units, scale)| Number::new(units, scale))
}

pub(crate) fn wide_scale() -> impl Strategy<Value = u32> {
    prop_oneof![8 => scale(), 2 => 60..200u32, 1 => 298..303u32, 1 => 998..1003u32]
}

fn quirks() -> impl Strategy<Value = ArithmeticQuirks> {
    prop::sample::select(Dialect::ALL).prop_map(|dialect| Rules::of(dialect).arithmetic)
}

fn at(scale: u32) -> Arithmetic {
    Arithmetic { digit_limit: 1_000_000, ..Arithmetic::plain(scale) }
}

/// A right operand: a small exponent for a power, and otherwise one of `numbers`.
fn right_for(
    operation: Operation,
    numbers: impl Strategy<Value = Number> + 'static,
) -> BoxedStrategy<Number> {
    match operation {
        Operation::Power => (-1..8i64).prop_map(Number::from).boxed(),
        _ => numbers.boxed(),
    }
}

fn on_heap(at: Arithmetic, operation: Operation, left: &Number, right: &Number) -> MathResult {
    match right.as_word() {
        Some(0) if operation == Operation::Power => Ok(Number::ONE),
        _ => at.on_heap(operation, left, right),
    }
}

/// Stores a result as a register does: over the old value, if that is not shared.
struct Register([Number; 2], Number);

impl Site for Register {
    fn operands(&self) -> Option<[&Number; 2]> {
        Some(self.0.each_ref())
    }

    fn store_from_stack(&mut self, result: &OnStack) -> Option<()> {
        if result.as_inline().is_some() || self.1.overwrite(result).is_none() {
            self.1 = result.into();
        }
        Some(())
    }
}

#[test]
fn words_agree_with_big_integers() {
    let word = || (any::<i64>(), 0..64).prop_map(|(bits, dropped)| Number::from(bits >> dropped));
    for operation in Operation::ALL {
        let cases = (word(), right_for(operation, word()), scale(), quirks());
        check_shortcut(20, cases, |(left, right, scale, quirks)| {
            let at = Arithmetic { quirks, ..at(scale) };
            let result = at.on_words(operation, left.as_word().unwrap(), right.as_word().unwrap());
            let Some(result) = result else { return Ok(false) };
            prop_assert_eq!(Ok(result.into()), on_heap(at, operation, &left, &right));
            Ok(true)
        });
    }
}

#[test]
fn inline_numbers_agree_with_big_integers() {
    for operation in Operation::ALL {
        let cases = (number(), right_for(operation, number()), scale(), quirks());
        check_shortcut(10, cases, |(left, right, scale, quirks)| {
            let at = Arithmetic { quirks, ..at(scale) };
            let Some(result) = at.inline(operation, &left, &right) else { return Ok(false) };
            prop_assert_eq!(Ok(result.into()), on_heap(at, operation, &left, &right));
            Ok(true)
        });
    }
}

#[test]
fn numbers_on_the_stack_agree_with_big_integers() {
    for operation in Operation::ALL {
        let limits = prop::sample::select(vec![100, 1999, 2000, 1_000_000]);
        let right = right_for(operation, wide_number());
        let cases = (wide_number(), right, wide_number(), wide_scale(), quirks(), limits);
        check_shortcut(10, cases, |(left, right, old, scale, quirks, digit_limit)| {
            let at = Arithmetic { scale, quirks, digit_limit };
            let mut site = Register([left.clone(), right.clone()], old);
            let Some(()) = at.on_stack(operation, &mut site) else { return Ok(false) };
            prop_assert_eq!(Ok(site.1), on_heap(at, operation, &left, &right));
            Ok(true)
        });
    }
}

#[test]
fn updating_in_place_agrees_with_a_new_result() {
    for operation in [Operation::Add, Operation::Subtract, Operation::Multiply, Operation::Divide] {
        check_shortcut(1, (units(), number(), scale()), |(units, operand, scale)| {
            let mut target = Number::new(units, operand.scale());
            let expected = at(scale).on_heap(operation, &target, &operand);
            let is_updated = at(scale).update(operation, &mut target, &operand);
            prop_assert!(!is_updated || Ok(target) == expected);
            Ok(is_updated)
        });
    }
}

#[test]
fn short_numerals_are_read_as_long_ones_are() {
    check_shortcut(80, "(9{0,20}|[0-9]{0,20})\\.?[0-9]{1,20}", |text| {
        let Some(short) = Inline::from_literal(text.as_bytes(), 10) else { return Ok(false) };
        let long = Number::from_literal(text.as_bytes(), 10, DigitRule::ClampUnlessAlone, &at(0));
        prop_assert_eq!(Ok(short.into()), long);
        Ok(true)
    });
}

#[test]
fn all_comparisons_agree_with_the_sign_of_the_difference() {
    check_shortcut(50, (wide_number(), wide_number(), scale()), |(left, right, places)| {
        let expected = at(0).on_heap(Operation::Subtract, &left, &right).unwrap().units().sign();
        let padded = at(0).with_scale(&left, (left.scale() + places).into()).unwrap();
        prop_assert_eq!(padded.compare(&left), Ordering::Equal);
        prop_assert_eq!((left.compare(&right), left.compare_long(&right)), (expected, expected));
        Ok(left.compare_short(&right).is_some())
    });
}

#[test]
fn inline_roots_agree_with_big_ones() {
    check_shortcut(20, (number(), scale()), |(number, shift)| {
        let root = number.as_inline().and_then(|inline| inline.square_root(shift, 0));
        let Some(root) = root else { return Ok(false) };
        let expected = shift_up(&number.units(), shift).unsigned_abs_ref().floor_sqrt();
        prop_assert_eq!(Number::from(root), Number::whole(expected));
        Ok(true)
    });
}

/// Round operands give products that are exactly whole, where the binary form is in doubt.
#[test]
fn a_multiplier_agrees_with_multiplication() {
    let cases = (units(), units(), (0..110u32, 0..110u32), 100..130u32);
    check_shortcut(30, cases, |(term, factor, zeros, scale)| {
        let term = Number::new(shift_up(&term, zeros.0), scale);
        let factor = Number::new(shift_up(&factor, zeros.1), scale);
        let multiplier = Multiplier::new(factor.clone(), at(scale));
        let mut product = term.clone();
        prop_assert_eq!(
            multiplier.apply(&mut product).map(|()| product),
            at(scale).multiply(&term, &factor)
        );
        Ok(multiplier.times_prepared(&term).is_some())
    });
}

/// Terms that are multiples of the denominator put the product next to a whole number.
#[test]
fn a_multiplier_near_a_small_ratio_agrees_with_multiplication() {
    let part = || prop_oneof![1..50i64, 1..1i64 << 49, (1i64 << 48) - 3..(1 << 48) + 3];
    let term = (any::<i64>(), 0..130u32, -1..2i64);
    check_shortcut(50, (part(), part(), -9..10i64, term, 100..130u32), |case| {
        let (numerator, denominator, error, (leading, zeros, offset), scale) = case;
        let units = shift_up(&numerator.into(), scale) / Integer::from(denominator);
        let factor = Number::new(units + Integer::from(error), scale);
        let multiple =
            shift_up(&leading.into(), zeros.saturating_sub(30)) * Integer::from(denominator);
        let term = Number::new(multiple + Integer::from(offset), scale);
        let multiplier = Multiplier::new(factor.clone(), at(scale));
        let mut product = term.clone();
        prop_assert_eq!(
            multiplier.apply(&mut product).map(|()| product),
            at(scale).multiply(&term, &factor)
        );
        Ok(multiplier.times_prepared(&term).is_some())
    });
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_square_and_its_neighbours_have_the_right_roots(root in units()) {
        let root = Integer::from(root.unsigned_abs_ref()) + Integer::from(2);
        for (offset, expected) in [(-1, &root - Integer::from(1)), (0, root.clone()), (1, root.clone())] {
            let square = Number::new(&root * &root + Integer::from(offset), 0);
            prop_assert_eq!(at(0).square_root(&square), Ok(Number::new(expected, 0)));
        }
    }

    #[test]
    fn moving_the_point_and_counting_digits_agree_with_plain_division(number in number(), places in scale()) {
        let (units, ten) = (number.units().into_owned(), Integer::from(10).pow(places.into()));
        prop_assert_eq!(shift_down(&units, places), &units / &ten);
        prop_assert_eq!(shift_up(&units, places), &units * &ten);
        let dropped = number.scale().saturating_sub(places);
        prop_assert_eq!(number.truncated(places), Number::new(shift_down(&units, dropped), number.scale() - dropped));
        prop_assert_eq!(number.significant_digits(), units.to_string().trim_start_matches(['-', '0']).len() as u64);
    }

    #[test]
    fn a_number_is_read_back_as_it_was_printed(number in wide_number()) {
        let expected = if number.is_zero() { Number::ZERO } else { number.clone() };
        prop_assert_eq!(number.to_string().parse(), Ok(expected));
    }
}

#[test]
fn an_approximation_has_the_leading_digits_at_any_size() {
    let approximate = |text: &str| text.parse::<Number>().unwrap().approximate();
    assert_eq!(approximate("-.00125"), (-1.25, -3));
    assert_eq!(approximate("1e400"), (1.0, 400));
    let (mantissa, exponent) = approximate("2.5e100000");
    assert!((mantissa - 2.5).abs() < 1e-6 && exponent == 100_000);
}

#[test]
fn a_result_from_the_stack_reuses_memory_only_if_nothing_shares_it() {
    let power = |exponent: u64| Number::whole(Integer::from(3).pow(exponent));
    let address = |number: &Number| std::ptr::from_ref::<Integer>(&number.units());
    let mut site = Register([power(200), power(200)], power(200));
    let copy = site.1.clone();
    at(0).on_stack(Operation::Multiply, &mut site).unwrap();
    assert_eq!((&site.1, &copy), (&power(400), &power(200)));
    let before = address(&site.1);
    at(0).on_stack(Operation::Add, &mut site).unwrap();
    assert_eq!(address(&site.1), before);
}

#[test]
fn what_is_left_when_long_numbers_cancel_keeps_none_of_their_room() {
    let power = |exponent: u64| Number::whole(Integer::from(3).pow(exponent));
    let (at, long, short) = (at(0), power(10_000), power(100));
    let sum = || at.add(&long, &short).unwrap();
    let (mut updated, mut site) = (sum(), Register([short.clone(), Number::ZERO], sum()));
    assert!(at.update(Operation::Subtract, &mut updated, &long));
    at.on_stack(Operation::Add, &mut site).unwrap();
    for number in [at.subtract(&sum(), &long).unwrap(), updated, site.1] {
        assert_eq!(number, short);
        let Form::Big(big) = number.0 else { panic!("it has three limbs") };
        let units = triomphe::Arc::try_unwrap(big).unwrap().units;
        assert!(Natural::try_from(units).unwrap().into_limbs_asc().capacity() <= 8);
    }
}
