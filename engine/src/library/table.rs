//! The one table of functions: names, other names, parameters, summaries, examples and bodies.
//!
//! It feeds calls, completion and `docs/library.md`, and a test runs every example.

use std::cmp::Ordering;

use super::bits::Width::{Bytes, Fitting, FittingSigned, Given};
use super::builtin::truth;
use super::output::Signedness::{Signed, Unsigned};
use super::shortcuts::{on_words, real, whole};
use super::{
    Body, Invocation, LibraryFunction, Tier, bits, builtin, exact, extended, integers, output, pi,
    primes, series, shortcuts,
};
use crate::dialect::ParameterKind::{Array, Value};
use crate::dialect::builtin_parameters;
use crate::number::{Ball, Number, Rounding};

struct Group(&'static str, Tier);

const BUILT_IN: Group = Group("Built in", Tier::Posix);
const GNU_BUILT_IN: Group = Group("Built in", Tier::GnuRandom);
const HOWARD_BUILT_IN: Group = Group("Built in", Tier::HowardBuiltin);
const STANDARD: Group = Group("Standard library", Tier::Standard);
const POWERS: Group = Group("Powers and logarithms", Tier::Extended);
const ANGLES: Group = Group("Angles", Tier::Extended);
const HYPERBOLIC: Group = Group("Hyperbolic functions", Tier::Extended);
const ROUNDING: Group = Group("Rounding and choosing", Tier::Extended);
const STATISTICS: Group = Group("Statistics", Tier::Extended);
const FINANCE: Group = Group("Finance", Tier::Extended);
const WHOLE_NUMBERS: Group = Group("Whole numbers", Tier::Extended);
const RANDOM: Group = Group("Random numbers", Tier::Extended);
const BITS: Group = Group("Bits", Tier::Extended);
const PRINTING: Group = Group("Printing", Tier::Extended);
const TESTING: Group = Group("Testing", Tier::Extended);

const IN_BC: Body = Body::InBc { is_void: false };
const IN_BC_VOID: Body = Body::InBc { is_void: true };

/// The groups whose functions may be slow and have no side effects, so that they can run in a
/// forked process. The others are no slower than bc's operators, or change the session.
pub(super) const LONG_GROUPS: [&str; 5] =
    [STANDARD.0, POWERS.0, ANGLES.0, HYPERBOLIC.0, WHOLE_NUMBERS.0];

/// The groups whose functions lose no digits, so that a proof takes their results as exact. Any
/// exception must have an enclosure.
pub(super) const WHOLE_GROUPS: [&str; 6] =
    [BUILT_IN.0, WHOLE_NUMBERS.0, RANDOM.0, BITS.0, PRINTING.0, TESTING.0];

const fn is_array(parameter: &str) -> bool {
    matches!(parameter.as_bytes(), [.., b']'])
}

impl Group {
    const fn row(
        self,
        name: &'static str,
        parameters: &'static [&'static str],
        summary: &'static str,
        example: (&'static str, &'static str),
        body: Body,
    ) -> LibraryFunction {
        let Self(group, tier) = self;
        let needs_math_library = matches!(tier, Tier::Standard | Tier::Extended);
        let kinds = match builtin_parameters(name.as_bytes()) {
            [] => match parameters {
                [first, ..] if is_array(first) => {
                    [Array, Value, Value].split_at(parameters.len()).0
                }
                [_, second, _] if is_array(second) => &[Value, Array, Value],
                _ => [Value; 5].split_at(parameters.len()).0,
            },
            kinds => kinds,
        };
        LibraryFunction {
            kinds,
            name,
            other_names: &[],
            parameters,
            summary,
            group,
            needs_math_library,
            example,
            tier,
            body,
            shortcut: None,
        }
    }
}

impl LibraryFunction {
    const fn also(self, other_names: &'static [&'static str]) -> Self {
        Self { other_names, ..self }
    }

    const fn quickly(self, shortcut: fn(&mut Invocation<'_>) -> shortcuts::Answer) -> Self {
        Self { shortcut: Some(shortcut), ..self }
    }
}

#[rustfmt::skip]
pub(crate) static FUNCTIONS: &[LibraryFunction] = &[
    BUILT_IN.row("sqrt", &["x"], "The square root",
        ("sqrt(2)", "1.41421356237309504880\n"),
        Body::Number(|call| Ok(call.arithmetic().square_root(&call.number(0)?)?))).also(&["√"]),
    BUILT_IN.row("length", &["x or a[]"], "The count of digits in a number, bytes in a string or elements in an array",
        ("length(1935.000)", "7\n"), Body::Number(builtin::length)).also(&["len", "digits", "count"]),
    BUILT_IN.row("scale", &["x"], "The count of digits after the point",
        ("scale(2.50)", "2\n"), Body::Number(builtin::scale)),

    GNU_BUILT_IN.row("random", &[], "The C library's next pseudo-random number; the same sequence in every run",
        ("random()", "1804289383\n"), Body::Number(|call| Ok(Number::whole(call.machine.state.c_random.next())))),

    HOWARD_BUILT_IN.row("abs", &["x"], "The number without its sign",
        ("abs(-2.5)", "2.5\n"), Body::Number(|call| Ok(call.number(0)?.abs())))
        .also(&["fabs", "absolute", "magnitude"]),
    HOWARD_BUILT_IN.row("modexp", &["b", "e", "m"], "b^e % m for whole numbers, without working out b^e",
        ("modexp(4, 13, 497)", "445\n"), Body::Number(integers::modular_power)).also(&["powmod", "modpow", "powm"]),
    HOWARD_BUILT_IN.row("divmod", &["a", "b", "r[]"], "a / b; it also sets r[0] to a % b",
        ("scale = 0; divmod(17, 5, r[]); r[0]", "3\n2\n"), Body::Number(builtin::divide_with_remainder)),
    HOWARD_BUILT_IN.row("asciify", &["x or a[]"], "The character with the code x, or the string of an array's codes",
        ("asciify(65)", "A\n"), Body::Text(builtin::asciify)).also(&["chr", "char"]),
    HOWARD_BUILT_IN.row("is_number", &["x"], "1 for a number, 0 for a string",
        ("is_number(5)", "1\n"), Body::Number(|call| truth(call.number(0).is_ok()))),
    HOWARD_BUILT_IN.row("is_string", &["x"], "1 for a string, 0 for a number",
        ("is_string(\"five\")", "1\n"), Body::Number(|call| truth(call.number(0).is_err()))),
    HOWARD_BUILT_IN.row("rand", &[], "A pseudo-random whole number from 0 to maxrand()",
        ("rand() <= maxrand()", "1\n"),
        Body::Number(|call| Ok(Number::whole(call.machine.state.generator.next_word())))),
    HOWARD_BUILT_IN.row("irand", &["n"], "A pseudo-random whole number from 0 up to, but not including, n",
        ("irand(6) < 6", "1\n"), Body::Number(integers::random_whole)).also(&["randint", "randrange"]),
    HOWARD_BUILT_IN.row("maxrand", &[], "The largest result of rand()",
        ("maxrand()", "18446744073709551615\n"), Body::Number(|_| Ok(Number::whole(u64::MAX)))),
    HOWARD_BUILT_IN.row("maxibase", &[], "The largest ibase",
        ("maxibase()", "36\n"),
        Body::Number(|call| Ok(Number::whole(call.machine.state.rules.ranges.highest_input_base)))),
    HOWARD_BUILT_IN.row("maxobase", &[], "The largest obase",
        ("maxobase()", "2147483647\n"),
        Body::Number(|call| Ok(Number::whole(call.machine.state.rules.ranges.highest_output_base)))),
    HOWARD_BUILT_IN.row("maxscale", &[], "The largest scale that the dialect names",
        ("maxscale()", "2147483647\n"),
        Body::Number(|call| Ok(Number::whole(call.machine.state.rules.ranges.highest_scale)))),
    HOWARD_BUILT_IN.row("line_length", &[], "The length of a split line with its backslash, or 0 if lines are not split",
        ("line_length()", "69\n"), Body::Number(builtin::line_length)),
    HOWARD_BUILT_IN.row("global_stacks", &[], "1 with -g, else 0",
        ("global_stacks()", "0\n"), Body::Number(|call| truth(call.machine.state.rules.evaluation.global_stacks))),
    HOWARD_BUILT_IN.row("leading_zero", &[], "1 with -z, else 0",
        ("leading_zero()", "0\n"), Body::Number(|call| truth(call.machine.state.rules.printing.leading_zero))),

    STANDARD.row("s", &["x"], "The sine of x radians",
        ("s(1)", ".84147098480789650665\n"), Body::Number(|call| call.unary(series::sine, exact::sine))),
    STANDARD.row("c", &["x"], "The cosine of x radians",
        ("c(1)", ".54030230586813971740\n"), Body::Number(|call| call.unary(series::cosine, exact::cosine))),
    STANDARD.row("a", &["x"], "The arctangent, in radians",
        ("4 * a(1)", "3.14159265358979323844\n"),
        Body::Number(|call| call.unary(series::arctangent, exact::arctangent))),
    STANDARD.row("l", &["x"], "The natural logarithm",
        ("l(2)", ".69314718055994530941\n"), Body::Number(|call| call.unary(series::logarithm, exact::logarithm)))
        .also(&["ln"]),
    STANDARD.row("e", &["x"], "e to the power x",
        ("e(1)", "2.71828182845904523536\n"), Body::Number(|call| call.unary(series::exponential, exact::exponential)))
        .also(&["exp"]),
    STANDARD.row("j", &["n", "x"], "The Bessel function of the first kind, of whole order n",
        ("j(2, 3)", ".48609126058589107690\n"), Body::Number(|call| call.binary(series::bessel, exact::bessel))),

    POWERS.row("pow", &["x", "y"], "x to the power y, which may have a fraction",
        ("pow(16, 1.5)", "64\n"), IN_BC).also(&["power", "^", "**"]).quickly(shortcuts::power),
    POWERS.row("exp", &["x"], "e to the power x",
        ("exp(1.5)", "4.48168907033806482260\n"), IN_BC).also(&["exponential"]).quickly(|call| real(call, Ball::exp)),
    POWERS.row("ln", &["x"], "The natural logarithm",
        ("ln(10)", "2.30258509299404568401\n"), IN_BC).also(&["logarithm", "loge"])
        .quickly(|call| real(call, Ball::ln)),
    POWERS.row("log10", &["x"], "The logarithm in base 10",
        ("log10(1000)", "3\n"), IN_BC).also(&["lg"]).quickly(|call| real(call, |x| x.ln() / Ball::near(10.0).ln())),
    POWERS.row("log2", &["x"], "The logarithm in base 2",
        ("log2(1000)", "9.96578428466208704361\n"), IN_BC).also(&["lb", "ld"])
        .quickly(|call| real(call, |x| x.ln() / Ball::LN_2)),
    POWERS.row("p", &["x", "y"], "As pow(x, y), with the last digits of Howard's bc",
        ("p(2, .5)", "1.41421356237309504880\n"), Body::Number(|call| call.binary(extended::power, exact::power))),
    POWERS.row("cbrt", &["x"], "The cube root",
        ("cbrt(2)", "1.25992104989487316476\n"), Body::Number(|call| extended::root(call, &Number::word(3))))
        .also(&["cuberoot"]),
    POWERS.row("root", &["x", "n"], "The nth root",
        ("root(100, 5)", "2.51188643150958011108\n"), Body::Number(|call| extended::root(call, &call.number(1)?)))
        .also(&["nthroot"]),
    POWERS.row("log", &["x", "b"], "The logarithm in base b",
        ("log(50, 7)", "2.01038213780185447712\n"), Body::Number(|call| extended::logarithm(call, &call.number(1)?))),
    POWERS.row("l2", &["x"], "As log2(x), with the last digits of Howard's bc",
        ("l2(10)", "3.32192809488736234787\n"), Body::Number(|call| extended::logarithm(call, &Number::word(2)))),
    POWERS.row("l10", &["x"], "As log10(x), with the last digits of Howard's bc",
        ("l10(2)", ".30102999566398119521\n"), Body::Number(|call| extended::logarithm(call, &Number::word(10)))),

    ANGLES.row("pi", &["p"], "Pi to p places",
        ("pi(10)", "3.1415926535\n"), Body::Number(pi::pi)).also(&["π"]),
    ANGLES.row("sin", &["x"], "The same as s(x)",
        ("sin(.5)", ".47942553860420300027\n"), Body::Number(|call| call.unary(series::sine, exact::sine)))
        .also(&["sine"]),
    ANGLES.row("cos", &["x"], "The same as c(x)",
        ("cos(.5)", ".87758256189037271611\n"), Body::Number(|call| call.unary(series::cosine, exact::cosine)))
        .also(&["cosine"]),
    ANGLES.row("t", &["x"], "The tangent of x radians",
        ("t(1)", "1.55740772465490223050\n"), Body::Number(|call| call.unary(extended::tangent, exact::tangent))),
    ANGLES.row("tan", &["x"], "The same as t(x)",
        ("tan(.5)", ".54630248984379051325\n"), Body::Number(|call| call.unary(extended::tangent, exact::tangent)))
        .also(&["tangent", "tg"]),
    ANGLES.row("asin", &["x"], "The arcsine, in radians",
        ("asin(.5)", ".52359877559829887307\n"), IN_BC).also(&["arcsin", "arcsine"])
        .quickly(|call| real(call, shortcuts::arcsine)),
    ANGLES.row("acos", &["x"], "The arccosine, in radians",
        ("acos(.5)", "1.04719755119659774615\n"), IN_BC).also(&["arccos", "arccosine"])
        .quickly(|call| real(call, shortcuts::arccosine)),
    ANGLES.row("atan", &["x"], "The same as a(x)",
        ("atan(.5)", ".46364760900080611621\n"),
        Body::Number(|call| call.unary(series::arctangent, exact::arctangent))).also(&["arctan", "arctangent"]),
    ANGLES.row("a2", &["y", "x"], "The angle of the point (x, y), from -pi to pi",
        ("a2(1, -1)", "2.35619449019234492884\n"), Body::Number(|call| call.binary(extended::angle, exact::angle))),
    ANGLES.row("atan2", &["y", "x"], "The same as a2(y, x)",
        ("atan2(-1, 0)", "-1.57079632679489661923\n"), Body::Number(|call| call.binary(extended::angle, exact::angle)))
        .also(&["arctan2"]),
    ANGLES.row("r2d", &["x"], "Radians as degrees",
        ("r2d(1)", "57.29577951308232087679\n"), Body::Number(|call| call.unary(extended::degrees, exact::degrees)))
        .also(&["degrees", "deg", "rad2deg"]),
    ANGLES.row("d2r", &["x"], "Degrees as radians",
        ("d2r(30)", ".52359877559829887307\n"), Body::Number(|call| call.unary(extended::radians, exact::radians)))
        .also(&["radians", "rad", "deg2rad"]),

    HYPERBOLIC.row("sinh", &["x"], "The hyperbolic sine",
        ("sinh(1)", "1.17520119364380145688\n"), IN_BC).quickly(|call| real(call, shortcuts::hyperbolic_sine)),
    HYPERBOLIC.row("cosh", &["x"], "The hyperbolic cosine",
        ("cosh(1)", "1.54308063481524377847\n"), IN_BC).quickly(|call| real(call, shortcuts::hyperbolic_cosine)),
    HYPERBOLIC.row("tanh", &["x"], "The hyperbolic tangent",
        ("tanh(1)", ".76159415595576488811\n"), IN_BC).quickly(|call| real(call, shortcuts::hyperbolic_tangent)),
    HYPERBOLIC.row("asinh", &["x"], "The inverse hyperbolic sine",
        ("asinh(1)", ".88137358701954302523\n"), IN_BC).also(&["arsinh", "arcsinh"])
        .quickly(|call| real(call, shortcuts::inverse_hyperbolic_sine)),
    HYPERBOLIC.row("acosh", &["x"], "The inverse hyperbolic cosine",
        ("acosh(2)", "1.31695789692481670862\n"), IN_BC).also(&["arcosh", "arccosh"])
        .quickly(|call| real(call, shortcuts::inverse_hyperbolic_cosine)),
    HYPERBOLIC.row("atanh", &["x"], "The inverse hyperbolic tangent",
        ("atanh(.5)", ".54930614433405484569\n"), IN_BC).also(&["artanh", "arctanh"])
        .quickly(|call| real(call, shortcuts::inverse_hyperbolic_tangent)),

    ROUNDING.row("round", &["x", "p"], "Rounded to p places, or to tens if p is -1; a half goes away from zero",
        ("round(1250, -2)", "1300\n"), IN_BC).quickly(shortcuts::round),
    ROUNDING.row("significant", &["x", "n"], "Rounded to n significant digits; a half goes away from zero",
        ("significant(1234.5, 2)", "1200\n"), IN_BC).also(&["sigfig", "signif"]),
    ROUNDING.row("floor", &["x"], "Rounded down to a whole number",
        ("floor(-2.5)", "-3\n"), IN_BC).also(&["rounddown"]).quickly(|call| whole(call, -1)),
    ROUNDING.row("ceiling", &["x"], "Rounded up to a whole number",
        ("ceiling(-2.5)", "-2\n"), IN_BC).also(&["roundup"]).quickly(|call| whole(call, 1)),
    ROUNDING.row("trunc", &["x"], "The whole part",
        ("trunc(-2.5)", "-2\n"), IN_BC).also(&["truncate", "integer", "fix"]).quickly(|call| whole(call, 0)),
    ROUNDING.row("sign", &["x"], "-1, 0 or 1, as x is below, at or above zero",
        ("sign(-2.5)", "-1\n"), IN_BC).also(&["sgn", "signum"]),
    ROUNDING.row("percent", &["x"], "A hundredth of x, with every digit at any scale",
        ("80 * percent(12.5)", "10.000\n"), IN_BC),
    ROUNDING.row("r", &["x", "p"], "Rounded to p places; a half goes away from zero",
        ("r(2.345, 2)", "2.35\n"), Body::Number(|call| extended::round(call, Rounding::HalfAwayFromZero))),
    ROUNDING.row("ceil", &["x", "p"], "Rounded away from zero to p places",
        ("ceil(2.01, 1)", "2.1\n"), Body::Number(|call| extended::round(call, Rounding::AwayFromZero))),
    ROUNDING.row("max", &["a", "b"], "The greater of the two",
        ("max(1, 2)", "2\n"), Body::Number(|call| extended::choose(call, Ordering::Greater))),
    ROUNDING.row("min", &["a", "b"], "The lesser of the two",
        ("min(1, 2)", "1\n"), Body::Number(|call| extended::choose(call, Ordering::Less))),

    STATISTICS.row("sum", &["a[]", "n"], "The sum of the first n elements",
        ("a[0] = 9; a[1] = 2; a[2] = 4; sum(a[], 3)", "15\n"), IN_BC).also(&["total"]),
    STATISTICS.row("mean", &["a[]", "n"], "The average of the first n elements",
        ("a[0] = 9; a[1] = 2; a[2] = 4; mean(a[], 3)", "5.00000000000000000000\n"), IN_BC).also(&["avg", "average"]),
    STATISTICS.row("median", &["a[]", "n"], "The middle one of the first n elements, or halfway between two",
        ("a[0] = 9; a[1] = 2; a[2] = 4; median(a[], 3)", "4\n"), IN_BC),
    STATISTICS.row("stdev", &["a[]", "n"], "The standard deviation of the first n elements, as a sample",
        ("a[0] = 9; a[1] = 2; a[2] = 4; stdev(a[], 3)", "3.60555127546398929311\n"), IN_BC)
        .also(&["std", "stddev", "sd"]),
    STATISTICS.row("minimum", &["a[]", "n"], "The least of the first n elements",
        ("a[0] = 9; a[1] = 2; a[2] = 4; minimum(a[], 3)", "2\n"), IN_BC).also(&["smallest", "lowest"]),
    STATISTICS.row("maximum", &["a[]", "n"], "The greatest of the first n elements",
        ("a[0] = 9; a[1] = 2; a[2] = 4; maximum(a[], 3)", "9\n"), IN_BC).also(&["largest", "highest"]),

    FINANCE.row("pmt", &["rate", "nper", "pv", "fv", "type"], "The payment in each period that takes a loan or saving from pv to fv",
        ("pmt(0.045 / 12, 360, 250000, 0, 0)", "-1266.71327456470172830855\n"), IN_BC).also(&["payment", "mortgage"]),
    FINANCE.row("fv", &["rate", "nper", "pmt", "pv", "type"], "The future value of pv and of nper payments",
        ("fv(0.05, 10, -100, 0, 0)", "1257.78925355488281250000\n"), IN_BC).also(&["future_value"]),
    FINANCE.row("pv", &["rate", "nper", "pmt", "fv", "type"], "The present value of fv and of nper payments",
        ("pv(0.25, 2, -100, 0, 0)", "144\n"), IN_BC).also(&["present_value"]),
    FINANCE.row("nper", &["rate", "pmt", "pv", "fv", "type"], "How many periods the payments take to get from pv to fv",
        ("nper(0.01, -100, -1000, 10000, 1)", "59.67386567429462558750\n"), IN_BC).also(&["periods"]),
    FINANCE.row("npv", &["rate", "a[]", "n"], "The net present value of n flows, the first of them one period from now",
        ("a[0] = 110; a[1] = 121; npv(0.1, a[], 2)", "200\n"), IN_BC),
    FINANCE.row("irr", &["a[]", "n", "guess"], "The rate nearest the guess at which n flows are worth 0",
        ("a[0] = -100; a[1] = 60; a[2] = 60; irr(a[], 3, 0.1)", ".13066238629180748525\n"), IN_BC),

    WHOLE_NUMBERS.row("mod", &["a", "b"], "The remainder of a / b at any scale, with the sign of b",
        ("mod(-7, 3)", "2\n"), IN_BC).also(&["modulo"]).quickly(|call| on_words(call, shortcuts::modulo)),
    WHOLE_NUMBERS.row("remainder", &["a", "b"], "The remainder of a / b at any scale, with the sign of a",
        ("remainder(-7, 3)", "-1\n"),
        Body::Number(|call| Ok(call.arithmetic().at(0).remainder(&call.number(0)?, &call.number(1)?)?))).also(&["rem", "fmod", "%"]),
    WHOLE_NUMBERS.row("is_prime", &["n"], "1 for a prime, else 0",
        ("is_prime(2^61 - 1)", "1\n"), IN_BC).also(&["isprime", "prime"]).quickly(primes::is_prime),
    WHOLE_NUMBERS.row("factor", &["n"], "Prints n as a product of primes",
        ("factor(360)", "2^3 * 3^2 * 5\n"), IN_BC_VOID).also(&["factors", "factorize", "factorise"])
        .quickly(primes::factor),
    WHOLE_NUMBERS.row("factorial", &["n"], "The product of the whole numbers from 1 to n",
        ("factorial(5)", "120\n"), IN_BC).also(&["fact", "!"]),
    WHOLE_NUMBERS.row("f", &["n"], "The factorial of n without its sign and fraction",
        ("f(20)", "2432902008176640000\n"), Body::Number(integers::factorial)),
    WHOLE_NUMBERS.row("perm", &["n", "k"], "The ways to pick k of n things in order",
        ("perm(9, 3)", "504\n"), Body::Number(|call| integers::choices(call, true))).also(&["npr", "permutations"]),
    WHOLE_NUMBERS.row("comb", &["n", "k"], "The ways to pick k of n things in any order",
        ("comb(52, 5)", "2598960\n"), Body::Number(|call| integers::choices(call, false)))
        .also(&["ncr", "choose", "binomial", "combinations"]),
    WHOLE_NUMBERS.row("fib", &["n"], "The nth Fibonacci number",
        ("fib(90)", "2880067194370816120\n"), Body::Number(integers::fibonacci)).also(&["fibonacci"]),
    WHOLE_NUMBERS.row("gcd", &["a", "b"], "The greatest common divisor",
        ("gcd(84, 36)", "12\n"), Body::Number(integers::gcd)).also(&["hcf", "gcf"]),
    WHOLE_NUMBERS.row("lcm", &["a", "b"], "The least common multiple",
        ("lcm(4, 6)", "12\n"), Body::Number(integers::lcm)),

    RANDOM.row("frand", &["p"], "A pseudo-random number from 0 up to 1, with p places",
        ("x = frand(4); x < 1; scale(x)", "1\n4\n"),
        Body::Number(|call| integers::random_decimal(call, 1u32.into(), 0))),
    RANDOM.row("ifrand", &["n", "p"], "A pseudo-random number from 0 up to n, with p places",
        ("x = ifrand(50, 2); x < 50; scale(x)", "1\n2\n"),
        Body::Number(|call| integers::random_decimal(call, call.natural(0)?, 1))),
    RANDOM.row("i2rand", &["a", "b"], "A pseudo-random whole number from a to b, both included",
        ("abs(i2rand(-3, 3)) <= 3", "1\n"), Body::Number(integers::random_between)),
    RANDOM.row("srand", &["x"], "x or -x, at random",
        ("abs(srand(7))", "7\n"), Body::Number(|call| Ok(call.number(0)?.negated_if(integers::random_bit(call))))),
    RANDOM.row("brand", &[], "0 or 1, at random",
        ("brand() < 2", "1\n"), Body::Number(|call| truth(integers::random_bit(call)))),

    BITS.row("band", &["a", "b"], "The bits that are set in both",
        ("band(12, 10)", "8\n"), Body::Number(|call| bits::combine(call, |a, b| a & b))).also(&["and", "bitand", "&"]),
    BITS.row("bor", &["a", "b"], "The bits that are set in either",
        ("bor(12, 10)", "14\n"), Body::Number(|call| bits::combine(call, |a, b| a | b))).also(&["or", "bitor", "|"]),
    BITS.row("bxor", &["a", "b"], "The bits that are set in just one",
        ("bxor(12, 10)", "6\n"), Body::Number(|call| bits::combine(call, |a, b| a ^ b))).also(&["xor", "bitxor"]),
    BITS.row("bshl", &["x", "p"], "Shifted left by p bits",
        ("bshl(5, 3)", "40\n"), Body::Number(bits::shift_left)).also(&["shl", "lshift", "<<"]),
    BITS.row("bshr", &["x", "p"], "Shifted right by p bits",
        ("bshr(45, 3)", "5\n"), Body::Number(bits::shift_right)).also(&["shr", "rshift", ">>"]),
    BITS.row("bit_and", &["a", "b"], "As band, with negative numbers in two's complement",
        ("bit_and(-16, 255)", "240\n"), IN_BC).quickly(|call| on_words(call, |a, b| Some(a & b))),
    BITS.row("bit_or", &["a", "b"], "As bor, with negative numbers in two's complement",
        ("bit_or(-16, 3)", "-13\n"), IN_BC).quickly(|call| on_words(call, |a, b| Some(a | b))),
    BITS.row("bit_xor", &["a", "b"], "As bxor, with negative numbers in two's complement",
        ("bit_xor(-1, 5)", "-6\n"), IN_BC).quickly(|call| on_words(call, |a, b| Some(a ^ b))),
    BITS.row("bit_not", &["x"], "Every bit flipped in two's complement, which gives -x - 1",
        ("bit_not(5)", "-6\n"), IN_BC),
    BITS.row("bit_shift", &["x", "p"], "Shifted left by p bits, or right if p is negative; the sign stays",
        ("bit_shift(-5, -1)", "-3\n"), IN_BC),
    BITS.row("bnot", &["x"], "Every bit flipped, in ubytes(x) bytes",
        ("bnot(5)", "250\n"), Body::Number(|call| bits::not(call, Fitting)))
        .also(&["not", "bitnot", "complement", "~"]),
    BITS.row("bnotn", &["x", "n"], "Every bit flipped, in n bytes",
        ("bnotn(5, 3)", "16777210\n"), Body::Number(|call| bits::not(call, Given))),
    BITS.row("bnot8", &["x"], "Every bit flipped, in 8 bits",
        ("bnot8(5)", "250\n"), Body::Number(|call| bits::not(call, Bytes(1)))),
    BITS.row("bnot16", &["x"], "Every bit flipped, in 16 bits",
        ("bnot16(5)", "65530\n"), Body::Number(|call| bits::not(call, Bytes(2)))),
    BITS.row("bnot32", &["x"], "Every bit flipped, in 32 bits",
        ("bnot32(5)", "4294967290\n"), Body::Number(|call| bits::not(call, Bytes(4)))),
    BITS.row("bnot64", &["x"], "Every bit flipped, in 64 bits",
        ("bnot64(5)", "18446744073709551610\n"), Body::Number(|call| bits::not(call, Bytes(8)))),
    BITS.row("brev", &["x"], "The bits in reverse order, in ubytes(x) bytes",
        ("brev(6)", "96\n"), Body::Number(|call| bits::reverse(call, Fitting))),
    BITS.row("brevn", &["x", "n"], "The bits in reverse order, in n bytes",
        ("brevn(6, 3)", "6291456\n"), Body::Number(|call| bits::reverse(call, Given))),
    BITS.row("brev8", &["x"], "The bits in reverse order, in 8 bits",
        ("brev8(6)", "96\n"), Body::Number(|call| bits::reverse(call, Bytes(1)))),
    BITS.row("brev16", &["x"], "The bits in reverse order, in 16 bits",
        ("brev16(6)", "24576\n"), Body::Number(|call| bits::reverse(call, Bytes(2)))),
    BITS.row("brev32", &["x"], "The bits in reverse order, in 32 bits",
        ("brev32(6)", "1610612736\n"), Body::Number(|call| bits::reverse(call, Bytes(4)))),
    BITS.row("brev64", &["x"], "The bits in reverse order, in 64 bits",
        ("brev64(6)", "6917529027641081856\n"), Body::Number(|call| bits::reverse(call, Bytes(8)))),
    BITS.row("brol", &["x", "p"], "Rotated left by p bits, in ubytes(x) bytes",
        ("brol(200, 3)", "70\n"), Body::Number(|call| bits::rotate_left(call, Fitting))).also(&["rol", "rotl"]),
    BITS.row("broln", &["x", "p", "n"], "Rotated left by p bits, in n bytes",
        ("broln(200, 3, 3)", "1600\n"), Body::Number(|call| bits::rotate_left(call, Given))),
    BITS.row("brol8", &["x", "p"], "Rotated left by p bits, in 8 bits",
        ("brol8(200, 3)", "70\n"), Body::Number(|call| bits::rotate_left(call, Bytes(1)))),
    BITS.row("brol16", &["x", "p"], "Rotated left by p bits, in 16 bits",
        ("brol16(200, 3)", "1600\n"), Body::Number(|call| bits::rotate_left(call, Bytes(2)))),
    BITS.row("brol32", &["x", "p"], "Rotated left by p bits, in 32 bits",
        ("brol32(200, 3)", "1600\n"), Body::Number(|call| bits::rotate_left(call, Bytes(4)))),
    BITS.row("brol64", &["x", "p"], "Rotated left by p bits, in 64 bits",
        ("brol64(200, 3)", "1600\n"), Body::Number(|call| bits::rotate_left(call, Bytes(8)))),
    BITS.row("bror", &["x", "p"], "Rotated right by p bits, in ubytes(x) bytes",
        ("bror(201, 3)", "57\n"), Body::Number(|call| bits::rotate_right(call, Fitting))).also(&["ror", "rotr"]),
    BITS.row("brorn", &["x", "p", "n"], "Rotated right by p bits, in n bytes",
        ("brorn(201, 3, 3)", "2097177\n"), Body::Number(|call| bits::rotate_right(call, Given))),
    BITS.row("bror8", &["x", "p"], "Rotated right by p bits, in 8 bits",
        ("bror8(201, 3)", "57\n"), Body::Number(|call| bits::rotate_right(call, Bytes(1)))),
    BITS.row("bror16", &["x", "p"], "Rotated right by p bits, in 16 bits",
        ("bror16(201, 3)", "8217\n"), Body::Number(|call| bits::rotate_right(call, Bytes(2)))),
    BITS.row("bror32", &["x", "p"], "Rotated right by p bits, in 32 bits",
        ("bror32(201, 3)", "536870937\n"), Body::Number(|call| bits::rotate_right(call, Bytes(4)))),
    BITS.row("bror64", &["x", "p"], "Rotated right by p bits, in 64 bits",
        ("bror64(201, 3)", "2305843009213693977\n"), Body::Number(|call| bits::rotate_right(call, Bytes(8)))),
    BITS.row("bmodn", &["x", "n"], "The low bits, in n bytes",
        ("bmodn(3^45, 3)", "4806483\n"), Body::Number(|call| bits::modulo(call, Given))),
    BITS.row("bmod8", &["x"], "The low 8 bits",
        ("bmod8(3^45)", "83\n"), Body::Number(|call| bits::modulo(call, Bytes(1)))),
    BITS.row("bmod16", &["x"], "The low 16 bits",
        ("bmod16(3^45)", "22355\n"), Body::Number(|call| bits::modulo(call, Bytes(2)))),
    BITS.row("bmod32", &["x"], "The low 32 bits",
        ("bmod32(3^45)", "155801427\n"), Body::Number(|call| bits::modulo(call, Bytes(4)))),
    BITS.row("bmod64", &["x"], "The low 64 bits",
        ("bmod64(3^45)", "2833654757305440083\n"), Body::Number(|call| bits::modulo(call, Bytes(8)))),
    BITS.row("bunrev", &["x"], "The bits below the highest set one, in reverse order",
        ("bunrev(19)", "12\n"), Body::Number(bits::reverse_below_marker)),
    BITS.row("ubytes", &["x"], "The bytes that hold x unsigned, as a power of two",
        ("ubytes(256)", "2\n"), Body::Number(|call| Ok(Number::whole(Fitting.bytes(call)?)))),
    BITS.row("sbytes", &["x"], "The bytes that hold x in two's complement, as a power of two",
        ("sbytes(128)", "2\n"), Body::Number(|call| Ok(Number::whole(FittingSigned.bytes(call)?)))),
    BITS.row("s2u", &["x"], "The unsigned number with the bits of x in two's complement",
        ("s2u(-1)", "255\n"), Body::Number(|call| bits::to_unsigned(call, FittingSigned))),
    BITS.row("s2un", &["x", "n"], "The unsigned number with the n bytes of x in two's complement",
        ("s2un(-1, 2)", "65535\n"), Body::Number(|call| bits::to_unsigned(call, Given))),

    PRINTING.row("hex", &["x"], "Prints x in base 16",
        ("hex(255)", "FF\n"), Body::Void(|call| output::in_base(call, Number::word(16), output::result)))
        .also(&["hexadecimal"]),
    PRINTING.row("binary", &["x"], "Prints x in base 2",
        ("binary(10)", "1010\n"), Body::Void(|call| output::in_base(call, Number::word(2), output::result)))
        .also(&["bin"]),
    PRINTING.row("output", &["x", "b"], "Prints x in base b",
        ("output(64, 8)", "100\n"), Body::Void(|call| output::in_base(call, call.number(1)?, output::result)))
        .also(&["base", "radix", "oct", "octal"]),
    PRINTING.row("plz", &["x"], "Prints x with a zero before its point",
        ("plz(.5)", "0.5"), Body::Void(|call| output::with_leading_zero(call, true, ""))),
    PRINTING.row("plznl", &["x"], "Prints x with a zero before its point, and a newline",
        ("plznl(-.5)", "-0.5\n"), Body::Void(|call| output::with_leading_zero(call, true, "\n"))),
    PRINTING.row("pnlz", &["x"], "Prints x with no zero before its point, even with -z",
        ("pnlz(0.5)", ".5"), Body::Void(|call| output::with_leading_zero(call, false, ""))),
    PRINTING.row("pnlznl", &["x"], "Prints x with no zero before its point, and a newline",
        ("pnlznl(-0.5)", "-.5\n"), Body::Void(|call| output::with_leading_zero(call, false, "\n"))),
    PRINTING.row("uint", &["x"], "Prints the bytes of x, unsigned, in binary and hexadecimal",
        ("uint(200)", "11001000\nC8\n"), Body::Void(|call| output::machine_integer(call, Unsigned, Fitting))),
    PRINTING.row("uintn", &["x", "n"], "Prints x as n unsigned bytes, in binary and hexadecimal",
        ("uintn(200, 3)", "00000000 00000000 11001000\n00 00 C8\n"),
        Body::Void(|call| output::machine_integer(call, Unsigned, Given))),
    PRINTING.row("uint8", &["x"], "Prints x as 8 unsigned bits, in binary and hexadecimal",
        ("uint8(200)", "11001000\nC8\n"), Body::Void(|call| output::machine_integer(call, Unsigned, Bytes(1)))),
    PRINTING.row("uint16", &["x"], "Prints x as 16 unsigned bits, in binary and hexadecimal",
        ("uint16(200)", "00000000 11001000\n00 C8\n"),
        Body::Void(|call| output::machine_integer(call, Unsigned, Bytes(2)))),
    PRINTING.row("uint32", &["x"], "Prints x as 32 unsigned bits, in binary and hexadecimal",
        ("uint32(200)", "00000000 00000000 00000000 11001000\n00 00 00 C8\n"),
        Body::Void(|call| output::machine_integer(call, Unsigned, Bytes(4)))),
    PRINTING.row("uint64", &["x"], "Prints x as 64 unsigned bits, in binary and hexadecimal",
        ("uint64(200)", "00000000 00000000 00000000 00000000 00000000 00000000 00000000 11001\\\n000\n00 00 00 00 00 00 00 C8\n"),
        Body::Void(|call| output::machine_integer(call, Unsigned, Bytes(8)))),
    PRINTING.row("int", &["x"], "Prints the bytes of x, signed, in binary and hexadecimal",
        ("int(-2)", "11111110\nFE\n"), Body::Void(|call| output::machine_integer(call, Signed, FittingSigned))),
    PRINTING.row("intn", &["x", "n"], "Prints x as n signed bytes, in binary and hexadecimal",
        ("intn(-2, 3)", "11111111 11111111 11111110\nFF FF FE\n"),
        Body::Void(|call| output::machine_integer(call, Signed, Given))),
    PRINTING.row("int8", &["x"], "Prints x as 8 signed bits, in binary and hexadecimal",
        ("int8(-2)", "11111110\nFE\n"), Body::Void(|call| output::machine_integer(call, Signed, Bytes(1)))),
    PRINTING.row("int16", &["x"], "Prints x as 16 signed bits, in binary and hexadecimal",
        ("int16(-2)", "11111111 11111110\nFF FE\n"),
        Body::Void(|call| output::machine_integer(call, Signed, Bytes(2)))),
    PRINTING.row("int32", &["x"], "Prints x as 32 signed bits, in binary and hexadecimal",
        ("int32(-2)", "11111111 11111111 11111111 11111110\nFF FF FF FE\n"),
        Body::Void(|call| output::machine_integer(call, Signed, Bytes(4)))),
    PRINTING.row("int64", &["x"], "Prints x as 64 signed bits, in binary and hexadecimal",
        ("int64(-2)", "11111111 11111111 11111111 11111111 11111111 11111111 11111111 11111\\\n110\nFF FF FF FF FF FF FF FE\n"),
        Body::Void(|call| output::machine_integer(call, Signed, Bytes(8)))),
    PRINTING.row("hex_uint", &["x", "n"], "Prints the low n bytes in hexadecimal",
        ("hex_uint(513, 3)", "00 02 01\n"), Body::Void(|call| output::in_base(call, Number::word(16), output::bytes))),
    PRINTING.row("binary_uint", &["x", "n"], "Prints the low n bytes in binary",
        ("binary_uint(513, 2)", "00000010 00000001\n"),
        Body::Void(|call| output::in_base(call, Number::word(2), output::bytes))),
    PRINTING.row("output_uint", &["x", "n"], "Prints the low n bytes in obase",
        ("output_uint(4200, 2)", "16 104\n"), Body::Void(output::bytes)),
    PRINTING.row("output_byte", &["x", "i"], "Prints byte i in obase; byte 0 is the lowest",
        ("output_byte(4200, 1)", "16"), Body::Void(output::byte)),

    TESTING.row("assert", &["condition"], "Does nothing if the condition holds, and is an error if not",
        ("assert(2^10 > 1000); 1", "1\n"), Body::Void(builtin::assert)),
];
