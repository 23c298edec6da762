//! Every fast path against the plain one, on numbers at the edges where one gives way to the other.

use malachite_base::num::arithmetic::traits::Pow;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::dialect::{ArithmeticQuirks, Dialect, Rules};
use crate::syntax::tree::Operator;

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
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

/// Limbs that carry and borrow all the way, in numbers that reach just past what [`Wide`] holds.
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

const OPERATORS: [Operator; 5] =
    [Operator::Add, Operator::Subtract, Operator::Multiply, Operator::Divide, Operator::Remainder];

fn at(scale: u32) -> Arithmetic {
    Arithmetic { scale, digit_limit: 1_000_000, quirks: ArithmeticQuirks::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn inline_operators_agree_with_big_ones(left in number(), right in number(), scale in scale(), quirks in quirks()) {
        let at = Arithmetic { quirks, ..at(scale) };
        for operator in OPERATORS {
            if let Some(result) = at.inline(operator, &left, &right) {
                prop_assert_eq!(Ok(result.into()), at.general(operator, &left, &right));
            }
        }
    }

    #[test]
    fn wide_operators_agree_with_big_ones(
        left in wide_number(), right in wide_number(), mut target in wide_number(), scale in wide_scale(),
        quirks in quirks(), digit_limit in prop::sample::select(vec![100, 1999, 2000, 1_000_000]),
    ) {
        let at = Arithmetic { scale, quirks, digit_limit };
        for operator in OPERATORS {
            let mut result = Wide::ZERO;
            if result.compute(&at, operator, &left, &right).is_some() {
                let expected = at.general(operator, &left, &right).unwrap();
                prop_assert_eq!(&result.to_number(), &expected);
                if result.as_inline().is_none() && result.overwrite(&mut target).is_some() {
                    prop_assert_eq!(&target, &expected);
                }
            }
        }
    }

    #[test]
    fn wide_powers_agree_with_big_ones(base in wide_number(), exponent in -1..14i64, scale in wide_scale(), quirks in quirks()) {
        let (at, mut result) = (Arithmetic { quirks, ..at(scale) }, Wide::ZERO);
        if result.compute(&at, Operator::Power, &base, &exponent.into()).is_some() {
            prop_assert_eq!(Ok(result.to_number()), at.power(&base, exponent));
        }
    }

    #[test]
    fn all_comparisons_agree_with_the_sign_of_the_difference(left in wide_number(), right in wide_number(), places in scale()) {
        let expected = at(0).general(Operator::Subtract, &left, &right).unwrap().units().sign();
        let padded = at(0).with_scale(&left, (left.scale() + places).into()).unwrap();
        prop_assert_eq!(padded.compare(&left), Ordering::Equal);
        prop_assert_eq!((left.compare(&right), general::compare(&left, &right)), (expected, expected));
    }

    #[test]
    fn inline_roots_and_powers_agree_with_big_ones(number in number(), scale in scale(), exponent in 2..6u64) {
        let at = at(scale);
        prop_assert_eq!(at.square_root(&number.abs()), at.general_square_root(&number.abs(), scale.max(number.scale())));
        for count in [0, 1, exponent.cast_signed()] {
            if let Some(power) = at.inline(Operator::Power, &number, &count.into()) {
                prop_assert_eq!(Ok(power.into()), at.power(&number, count));
            }
        }
        if let Some(power) = number.as_inline().filter(|_| !number.is_zero()).and_then(|inline| inline.power(exponent)) {
            prop_assert_eq!(Ok(power.into()), at.general_power(&number, exponent));
        }
    }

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
    fn updating_in_place_agrees_with_a_new_result(units in units(), operand in number(), scale in scale()) {
        let at = at(scale);
        for operator in OPERATORS {
            let mut target = Number::new(units.clone(), operand.scale());
            let expected = at.general(operator, &target, &operand);
            if at.update(operator, &mut target, &operand) {
                prop_assert_eq!(Ok(target), expected);
            }
        }
    }

    #[test]
    fn short_numerals_are_read_as_long_ones_are(text in "(9{0,20}|[0-9]{0,20})\\.?[0-9]{1,20}") {
        if let Some(short) = Inline::from_literal(text.as_bytes(), 10) {
            prop_assert_eq!(Ok(short.into()), Number::from_literal(text.as_bytes(), 10, DigitRule::ClampUnlessAlone, &at(0)));
        }
    }

    #[test]
    fn a_number_is_read_back_as_it_was_printed(number in wide_number()) {
        let expected = if number.is_zero() { Number::ZERO } else { number.clone() };
        prop_assert_eq!(number.to_string().parse(), Ok(expected));
    }

    /// Round operands give products that are exactly whole, where the binary form is in doubt.
    #[test]
    fn a_multiplier_agrees_with_multiplication(term in units(), factor in units(), zeros in (0..110u32, 0..110u32), scale in 100..130u32) {
        let (term, factor) = (Number::new(shift_up(&term, zeros.0), scale), Number::new(shift_up(&factor, zeros.1), scale));
        prop_assert_eq!(Multiplier::new(factor.clone(), at(scale)).times(&term), at(scale).multiply(&term, &factor));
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
fn a_wide_result_reuses_memory_only_if_nothing_shares_it() {
    let long = || Number::whole(Integer::from(3).pow(200));
    let mut result = Wide::ZERO;
    assert_eq!(result.compute(&at(0), Operator::Multiply, &long(), &long()), Some(()));
    let mut target = long();
    let copy = target.clone();
    assert_eq!((result.overwrite(&mut target), &copy), (None, &long()));
    drop(copy);
    assert_eq!(result.overwrite(&mut target), Some(()));
    assert_eq!(target, Number::whole(Integer::from(3).pow(400)));
}

#[test]
fn what_is_left_when_long_numbers_cancel_keeps_none_of_their_room() {
    let power = |exponent: u64| Number::whole(Integer::from(3).pow(exponent));
    let (at, long, short) = (at(0), power(10_000), power(100));
    let sum = || at.add(&long, &short).unwrap();
    let (mut updated, mut overwritten, mut result) = (sum(), sum(), Wide::ZERO);
    assert!(at.update(Operator::Subtract, &mut updated, &long));
    result.compute(&at, Operator::Add, &short, &Number::ZERO).unwrap();
    result.overwrite(&mut overwritten).unwrap();
    for number in [at.subtract(&sum(), &long).unwrap(), updated, overwritten] {
        assert_eq!(number, short);
        let Form::Big(big) = number.0 else { panic!("it has three limbs") };
        let units = Arc::try_unwrap(big).unwrap().units;
        assert!(Natural::try_from(units).unwrap().into_limbs_asc().capacity() <= 8);
    }
}
