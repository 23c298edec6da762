//! What each library function truly means, as an enclosure of its result.
//!
//! `number::real` has the elementary functions, each with its reason. The rest are built from those
//! here, by their definitions. A function that is not listed, and is written in bc, is proved by
//! following its text; see `vm::proof::calls`.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{FloorLogBase, Pow};
use malachite_q::Rational;

use super::definitions::HELPER_PREFIX;
use super::invocation::Work;
use super::{LibraryFunction, exact};
use crate::number::Rounding::{self, AwayFromZero, Ceiling, Floor, HalfAwayFromZero, TowardZero};
use crate::number::real::{Enclosed, Obstacle, Precision, Real};
use crate::number::{Arithmetic, Number};
use crate::runtime::Meter;

/// A function of the true values of its first arguments. It may take others, which say only how
/// many places bc is to work with.
#[derive(Clone, Copy)]
pub(crate) enum Formula {
    Constant(fn(Precision) -> Enclosed),
    Unary(fn(Precision, &Real) -> Enclosed),
    Binary(fn(Precision, &Real, &Real) -> Enclosed),
    Bessel,
    Crossing,
    /// Of the first `n` elements, for a function of `a[]` and `n`.
    Elements(fn(Precision, &[Real]) -> Enclosed),
}

#[derive(Clone, Copy)]
pub(crate) enum Enclosure {
    /// bc gives the formula's value cut to `scale` places, or close to that.
    Cut(Formula),
    /// bc gives the formula's very value, for the arguments that it has.
    Uncut(Formula),
    /// `sqrt`, which is arithmetic, and so is meant to cut at scale 0.
    SquareRoot,
    /// `divmod`, which is `/` and `%`.
    QuotientAndRemainder,
    /// `length` and `scale`, which mean what they gave bc.
    DigitCount,
    /// It prints its first argument as it is.
    Shows,
    /// It works on whole numbers or on none, and so is exact if its arguments are.
    Whole,
}

/// The enclosure of a library function, or of the helper `bcnb_NAME` that does its work.
pub(crate) fn enclosure(name: &str) -> Option<Enclosure> {
    use Enclosure::{Cut, Uncut};
    use Formula::{Binary, Constant, Elements, Unary};
    let name = name.strip_prefix(HELPER_PREFIX).map_or(name, |it| it.trim_start_matches("lib_"));
    Some(match name {
        "sqrt" => Enclosure::SquareRoot,
        "divmod" => Enclosure::QuotientAndRemainder,
        "length" | "scale" | "is_number" | "is_string" => Enclosure::DigitCount,
        "hex" | "binary" | "output" | "plz" | "plznl" | "pnlz" | "pnlznl" => Enclosure::Shows,

        "pi" => Cut(Constant(Precision::pi)),
        "s" | "sin" => Cut(Unary(Precision::sine)),
        "c" | "cos" => Cut(Unary(Precision::cosine)),
        "t" | "tan" | "tangent" => Cut(Unary(Precision::tangent)),
        "asin" => Cut(Unary(Precision::arcsine)),
        "acos" => Cut(Unary(Precision::arccosine)),
        "a" | "atan" => Cut(Unary(Precision::arctangent)),
        "a2" | "atan2" | "angle" => Cut(Binary(Precision::angle)),
        "r2d" => Cut(Unary(|at, x| at.divide(&at.multiply(x, &Real::whole(180))?, &at.pi()?))),
        "d2r" => Cut(Unary(|at, x| at.multiply(&at.divide(x, &Real::whole(180))?, &at.pi()?))),
        "sinh" => Cut(Unary(Precision::hyperbolic_sine)),
        "cosh" => Cut(Unary(Precision::hyperbolic_cosine)),
        "tanh" => Cut(Unary(Precision::hyperbolic_tangent)),
        "asinh" => Cut(Unary(Precision::inverse_hyperbolic_sine)),
        "acosh" => Cut(Unary(Precision::inverse_hyperbolic_cosine)),
        "atanh" => Cut(Unary(Precision::inverse_hyperbolic_tangent)),
        "j" => Cut(Formula::Bessel),

        "e" | "exp" => Cut(Unary(Precision::exponential)),
        "l" | "ln" => Cut(Unary(Precision::logarithm)),
        "log" | "logarithm" => Cut(Binary(Precision::logarithm_in_base)),
        "l2" | "log2" => Cut(Unary(|at, x| at.logarithm_in_base(x, &Real::whole(2)))),
        "l10" | "log10" => Cut(Unary(|at, x| at.logarithm_in_base(x, &Real::whole(10)))),
        "p" | "pow" => Cut(Binary(Precision::power)),
        "cbrt" => Cut(Unary(|at, x| root(at, x, &Real::whole(3)))),
        "root" => Cut(Binary(root)),

        "floor" => Uncut(Unary(|_, x| x.rounded(0, Floor))),
        "ceiling" => Uncut(Unary(|_, x| x.rounded(0, Ceiling))),
        "trunc" | "whole" => Uncut(Unary(|_, x| x.rounded(0, TowardZero))),
        "round" => Uncut(Binary(|_, x, places| x.rounded(places.whole_part()?, HalfAwayFromZero))),
        "r" => Uncut(Binary(|_, x, places| to_places(x, places, HalfAwayFromZero))),
        "ceil" => Uncut(Binary(|_, x, places| to_places(x, places, AwayFromZero))),
        "sign" => Uncut(Unary(|_, x| sign(x).map(Real::whole))),
        "abs" => Uncut(Unary(|_, x| Ok(x.abs()))),
        "percent" => Uncut(Unary(|at, x| at.divide(x, &Real::whole(100)))),
        "mod" => Uncut(Binary(|at, a, b| at.remainder(a, b, 0, Floor))),
        "remainder" => Uncut(Binary(|at, a, b| at.remainder(a, b, 0, TowardZero))),
        "significant" => Uncut(Binary(|_, x, digits| to_digits(x, digits))),
        "min" => Uncut(Binary(|at, a, b| at.ranked(&[a.clone(), b.clone()], 0))),
        "max" => Uncut(Binary(|at, a, b| at.ranked(&[a.clone(), b.clone()], 1))),
        "minimum" => Uncut(Elements(|at, all| at.ranked(all, 0))),
        "maximum" => Uncut(Elements(|at, all| at.ranked(all, all.len().saturating_sub(1)))),
        "median" => Uncut(Elements(median)),

        // These three are for the texts of other functions. The first only cuts a result.
        "finish" => Cut(Unary(|_, x| Ok(x.clone()))),
        "near" => Cut(Binary(around)),
        "crossing" => Cut(Formula::Crossing),

        _ if super::row_of(name.as_bytes()).is_some_and(|row| super::FUNCTIONS[row].is_whole()) => {
            Enclosure::Whole
        }
        _ => return None,
    })
}

impl LibraryFunction {
    fn is_whole(&self) -> bool {
        super::table::WHOLE_GROUPS.contains(&self.group)
    }
}

impl Formula {
    /// How many arguments it is a function of; `None` if it takes an array's elements.
    pub fn arity(self) -> Option<usize> {
        match self {
            Self::Constant(_) => Some(0),
            Self::Unary(_) => Some(1),
            Self::Binary(_) | Self::Bessel => Some(2),
            Self::Crossing => Some(4),
            Self::Elements(_) => None,
        }
    }

    pub fn enclose(self, at: Precision, arguments: &[Real], meter: &mut Meter) -> Enclosed {
        match (self, arguments) {
            (Self::Constant(formula), []) => formula(at),
            (Self::Unary(formula), [x]) => formula(at, x),
            (Self::Binary(formula), [x, y]) => formula(at, x, y),
            (Self::Bessel, [order, x]) => bessel(at, order.whole_part()?, x, meter),
            // The function has an enclosure over all of `x`, so it has no jump or pole there. If it
            // does not keep one sign from end to end, it has a root in `x`.
            (Self::Crossing, [x, at_low_end, at_high_end, _over_x]) => {
                let crosses = sign(at_low_end)? * sign(at_high_end)? <= 0;
                crosses.then(|| x.clone()).ok_or(Obstacle::TooClose)
            }
            (Self::Elements(formula), all) => formula(at, all),
            _ => Err(Obstacle::OutsideDomain),
        }
    }
}

/// The library takes the whole part of a degree.
fn root(at: Precision, x: &Real, degree: &Real) -> Enclosed {
    match degree.whole_part()? {
        ..1 => Err(Obstacle::OutsideDomain),
        degree => at.power(x, &Real::Exact(Rational::from_signeds(1, degree))),
    }
}

/// Howard's functions ignore the sign and the fraction of a count of places.
fn to_places(x: &Real, places: &Real, rounding: Rounding) -> Enclosed {
    x.rounded(places.abs().whole_part()?, rounding)
}

fn to_digits(x: &Real, digits: &Real) -> Enclosed {
    match x.abs().bounds() {
        [least, _] if least > 0 => x.rounded(
            digits.whole_part()?.saturating_sub(1 + least.floor_log_base(10u64)),
            HalfAwayFromZero,
        ),
        _ => x.is_point().then(|| x.clone()).ok_or(Obstacle::TooClose),
    }
}

fn sign(x: &Real) -> Enclosed<i64> {
    let is = |test: fn(Ordering) -> bool| x.satisfies(&Real::ZERO, test).map(i64::from);
    Ok(is(Ordering::is_gt)? - is(Ordering::is_lt)?)
}

/// Halfway between the two middle values, which are one value if the count is odd.
fn median(at: Precision, all: &[Real]) -> Enclosed {
    let [lower, upper] = [all.len().saturating_sub(1), all.len()].map(|it| at.ranked(all, it / 2));
    at.divide(&at.add(&lower?, &upper?)?, &Real::whole(2))
}

/// All that is within `distance` of `centre`.
fn around(at: Precision, centre: &Real, distance: &Real) -> Enclosed {
    at.spanning(&at.subtract(centre, &distance.abs())?, &at.add(centre, &distance.abs())?)
}

/// No Bessel function of whole order has a slope above 1. So it is within the distance to a point
/// of its value there, which `--exact` gives to within one unit in the last place.
fn bessel(at: Precision, order: i64, x: &Real, meter: &mut Meter) -> Enclosed {
    if x.as_whole().is_some_and(|x| x == 0u32) {
        return Ok(Real::whole(u8::from(order == 0)));
    }
    // The series has about |x| terms, of as many digits.
    if x.magnitude() > 14 || order.unsigned_abs() > 10_000 || at.digits() > 20_000 {
        return Err(Obstacle::TooLong);
    }
    let places = at.digits() as u32;
    let [point, _] = x.cut_ends(places).map(|end| end.trimmed());
    let work = &mut Work { arithmetic: Arithmetic::plain(places), meter };
    let value = exact::bessel(work, &Number::word(order), &point).or(Err(Obstacle::TooLong))?;
    let unit = Real::Exact(Rational::from(10u32).pow(-i64::from(places)));
    let distance = at.subtract(x, &Real::of(&point)?)?.abs();
    around(at, &Real::of(&value)?, &at.add(&distance, &unit)?)
}
