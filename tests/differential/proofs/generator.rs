//! Random programs that lose digits, each written once for bcnb and once for an oracle.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Oracle {
    Bc,
    Gp,
}

/// The same thing for bcnb and for the oracle.
#[derive(Clone)]
pub struct Pair(pub String, pub String);

pub struct Line {
    pub text: Pair,
    /// Whether it prints a number that depends on every step in it.
    pub is_formula: bool,
}

pub struct Program {
    pub scale: u32,
    pub lines: Vec<Line>,
}

/// Names in the library, of which the first is also the oracle's.
const SMOOTH: &[&[&str]] = &[
    &["sqrt"],
    &["exp", "e"],
    &["ln", "l"],
    &["log2", "l2"],
    &["log10", "l10"],
    &["cbrt"],
    &["sin", "s"],
    &["cos", "c"],
    &["tan", "t"],
    &["atan", "a"],
    &["asin"],
    &["acos"],
    &["sinh"],
    &["cosh"],
    &["tanh"],
    &["asinh"],
    &["acosh"],
    &["atanh"],
    &["d2r"],
    &["r2d"],
    &["abs"],
    &["percent"],
];
const STEPPED: &[&str] = &["floor", "ceiling", "trunc", "sign"];
const OF_TWO: &[&[&str]] = &[
    &["pow", "p"],
    &["log"],
    &["atan2", "a2"],
    &["max"],
    &["min"],
    &["mod"],
    &["quotient"],
    &["rest"],
];
const RELATIONS: [&str; 6] = ["<", "<=", "==", "!=", ">=", ">"];

/// Whole-number arithmetic as bc programs write it.
pub const DEFINITIONS: &str = "\
define quotient(x, y) { auto z; z = scale; scale = 0; x /= y; scale = z; return x }
define rest(x, y) { auto z; z = scale; scale = 0; x %= y; scale = z; return x }
define put(*u[], x) { u[2] = u[1] + x; return u[2] / 7 }
";

fn same(text: impl ToString) -> Pair {
    Pair(text.to_string(), text.to_string())
}

pub fn power_of_ten(digits: &str, exponent: i32) -> String {
    let zeros = "0".repeat(exponent.unsigned_abs() as usize);
    if exponent < 0 { format!("0.{zeros}{digits}") } else { format!("{digits}{zeros}") }
}

pub struct Generator {
    random: Rng,
    oracle: Oracle,
    scale: u32,
    has_function: bool,
}

impl Generator {
    pub fn new(seed: u64, oracle: Oracle) -> Self {
        let mut random = Rng::with_seed(seed);
        let scale = random.choice([1, 2, 5, 10, 20, 20, 20, 40, 60]).unwrap();
        Self { random, oracle, scale, has_function: false }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn operation(left: &Pair, operator: &str, right: &Pair) -> Pair {
        let ours = format!("({} {operator} {})", left.0, right.0);
        Pair(
            ours,
            match operator {
                "/" => format!("div({}, {})", left.1, right.1),
                "^" => format!("opow({}, {})", left.1, right.1),
                "+" | "-" | "*" => format!("k({} {operator} {})", left.1, right.1),
                _ => format!("(ocmp({}, {}) {operator} 0)", left.1, right.1),
            },
        )
    }

    fn call(&mut self, names: &[&str], arguments: &[Pair]) -> Pair {
        let (ours, theirs): (Vec<_>, Vec<_>) = arguments.iter().map(|it| (&*it.0, &*it.1)).unzip();
        let name = self.pick(names);
        Pair(
            format!("{name}({})", ours.join(", ")),
            format!("o{}({})", names[0], theirs.join(", ")),
        )
    }

    fn element(&mut self) -> Pair {
        let index = self.random.u8(..4);
        Pair(format!("v[{index}]"), format!("v[{}]", index + 1))
    }

    /// Numbers of all sizes, and values at or just beside the edges of the functions' domains.
    fn leaf(&mut self) -> Pair {
        let pi = Pair("pi(scale)".into(), "pie".into());
        let digits = self.random.u32(1..1000).to_string();
        match self.random.u8(..15) {
            0..=2 => same(self.pick(&["x", "y", "z"])),
            3 => self.element(),
            4 | 5 => {
                same(self.pick(&["0", "1", "1", "2", "3", "7", "10", "(-1)", "0.5", "90", "30"]))
            }
            6 => same(format!("{}.{digits}", self.random.u8(..4))),
            7 => same(format!("(-0.{digits})")),
            8 => same(power_of_ten(&digits, self.random.i32(-30..25))),
            9 => Self::operation(
                &same(self.random.u8(1..12)),
                "/",
                &same(self.pick(&[3, 6, 7, 9, 12])),
            ),
            10 => Self::operation(
                &pi,
                self.pick(&["/", "*"]),
                &same(self.pick(&[1.5, 2.0, 3.0, 4.0, 6.0])),
            ),
            11 => {
                let hair = same(power_of_ten("1", self.random.i32(-45..-1)));
                Self::operation(
                    &same(self.pick(&["1", "(-1)", "2"])),
                    self.pick(&["+", "-"]),
                    &hair,
                )
            }
            12 => Self::operation(
                &Self::operation(&same(self.pick(&[1, 2, 100])), "/", &same(3)),
                "*",
                &same(3),
            ),
            // A whole number that no interval can tell from its neighbours.
            13 => {
                let whole = same(self.random.u8(2..9));
                let root = self.call(&["sqrt"], &[whole]);
                Self::operation(&root, "^", &same(2))
            }
            _ => same(digits),
        }
    }

    fn expression(&mut self, depth: u8) -> Pair {
        let Some(depth) = depth.checked_sub(1).filter(|_| self.random.u8(..6) > 0) else {
            return self.leaf();
        };
        let one = self.expression(depth);
        match self.random.u8(..24) {
            0..=7 => {
                let other = self.expression(depth);
                // `x / 1` is a cut that is meant, which has its own case.
                let other = if other.0 == "1" { same("1.0") } else { other };
                Self::operation(&one, self.pick(&["+", "-", "*", "/"]), &other)
            }
            8..=13 => {
                let names = self.pick(SMOOTH);
                self.call(names, &[one])
            }
            14 => {
                let name = self.pick(STEPPED);
                self.call(&[name], &[one])
            }
            15 | 16 => {
                let (names, other) = (self.pick(OF_TWO), self.expression(depth));
                self.call(names, &[one, other])
            }
            17 => Self::operation(
                &one,
                "^",
                &same(self.pick(&["2", "3", "(-1)", "(-2)", "0", "9", "0.5"])),
            ),
            18 => {
                let (names, count) =
                    (self.pick(&[&["round", "r"][..], &["ceil"], &["root"]]), self.random.u8(1..8));
                self.call(names, &[one, same(count)])
            }
            19 => Pair(format!("({} / 1)", one.0), format!("ocut({}, {})", one.1, self.scale)),
            // Cancellation.
            20 => {
                let other = self.leaf();
                Self::operation(&Self::operation(&one, "+", &other), "-", &one)
            }
            21 => self.test(),
            22 if self.has_function => Pair(format!("g({})", one.0), format!("g({})", one.1)),
            _ => {
                let order = same(self.random.u8(..4));
                // bc's own series takes minutes for a large argument.
                let bounded = self.call(&["atan"], &[one]);
                self.call(&["j"], &[order, Self::operation(&bounded, "*", &same(9))])
            }
        }
    }

    fn test(&mut self) -> Pair {
        let (left, divisor) = (self.expression(1), same(self.pick(&[3, 7])));
        // Half of the tests are ties, which lost digits may decide.
        let right = match self.random.bool() {
            true => Self::operation(&Self::operation(&left, "/", &divisor), "*", &divisor),
            false => self.expression(1),
        };
        Self::operation(&left, self.pick(&RELATIONS), &right)
    }

    fn either(&self, for_bc: String, for_gp: String) -> String {
        if self.oracle == Oracle::Bc { for_bc } else { for_gp }
    }

    fn statement(&mut self, name: &str, other: &str) -> Pair {
        let (Pair(a, oa), Pair(b, ob), Pair(test, otest)) =
            (self.expression(2), self.expression(1), self.test());
        let turns = self.random.u8(1..7);
        match self.random.u8(..9) {
            0 => Pair(
                format!("if {test} {name} = {a} else {other} = {b}"),
                self.either(
                    format!("if {otest} {name} = {oa} else {other} = {ob}"),
                    format!("if ({otest}, {name} = {oa}, {other} = {ob})"),
                ),
            ),
            1 => Pair(
                format!("for (i = 0; i < {turns} && {test}; i++) {name} += {b}"),
                self.either(
                    format!("for (i = 0; i < {turns} && {otest}; i++) {name} = k({name} + {ob})"),
                    format!(
                        "i = 0; while (i < {turns} && {otest}, {name} = k({name} + {ob}); i++)"
                    ),
                ),
            ),
            2 => {
                let (turns, step) = (turns * 10, format!("3.9 * {name} * (1 - {name})"));
                Pair(
                    format!("{name} = 0.3; for (i = 0; i < {turns}; i++) {name} = {step}"),
                    self.either(
                        format!("{name} = 0.3; for (i = 0; i < {turns}; i++) {name} = {step}"),
                        format!("{name} = 0.3; for (i = 1, {turns}, {name} = {step})"),
                    ),
                )
            }
            3 => Pair(
                format!("for (i = 0; i < 3; i++) v[i] -= {b} * i"),
                self.either(
                    format!("for (i = 0; i < 3; i++) v[i + 1] = k(v[i + 1] - {ob} * i)"),
                    format!("for (i = 0, 2, v[i + 1] = k(v[i + 1] - {ob} * i))"),
                ),
            ),
            4 => Pair(
                format!("v[1 + min(abs({b}), 2)] = {a}"),
                format!("i = otrunc(2 + omin(oabs({ob}), 2)); v[i] = {oa}"),
            ),
            5 => Pair(
                format!("{name} = put(v[], {b})"),
                format!("v[3] = k(v[2] + {ob}); {name} = div(v[3], 7)"),
            ),
            6 => {
                let (least, most) =
                    ("omin(v[1], omin(v[2], v[3]))", "omax(v[1], omax(v[2], v[3]))");
                let sum = "k(v[1] + v[2] + v[3])";
                let spread = "k((v[1] - v[2])^2 + (v[2] - v[3])^2 + (v[3] - v[1])^2)";
                let choices = [
                    ("sum", sum.to_owned()),
                    ("mean", format!("div({sum}, 3)")),
                    ("minimum", least.to_owned()),
                    ("maximum", most.to_owned()),
                    ("median", format!("k({sum} - {least} - {most})")),
                    ("stdev", format!("osqrt({spread} / 6)")),
                ];
                let (function, value) = self.random.choice(choices).unwrap();
                Pair(format!("{name} = {function}(v[], 3)"), format!("{name} = {value}"))
            }
            // Its parameter hides the global x, and one of its paths writes the global w.
            7 if !self.has_function => {
                self.has_function = true;
                Pair(
                    format!("define g(x) {{ if {test} {{ w += 1; return {b} }}; return {a} }}"),
                    self.either(
                        format!(
                            "define g(x) {{ if {otest} {{ w += 1; return {ob} }}; return {oa} }}"
                        ),
                        format!("g(x) = if ({otest}, w += 1; {ob}, {oa})"),
                    ),
                )
            }
            _ => Pair(format!("v[{}] = {a}", turns % 4), format!("v[{}] = {oa}", turns % 4 + 1)),
        }
    }

    pub fn program(&mut self) -> Program {
        let mut lines = Vec::new();
        let mut add = |text: Pair, is_formula: bool| lines.push(Line { text, is_formula });
        let shown = |Pair(ours, theirs): Pair| Pair(ours, format!("shown = {theirs}; show(shown)"));
        let start = "x = 2; y = 0.7; z = 3; w = 0";
        add(Pair(start.into(), format!("{start}; state = begin()")), false);
        for _ in 0..self.random.u8(1..5) {
            if self.random.bool() {
                let (name, other) = (self.pick(&["x", "y", "z"]), self.pick(&["x", "y", "z"]));
                add(self.statement(name, other), false);
                add(shown(same(self.pick(&[name, name, name, other, "w"]))), false);
                if self.random.u8(..4) == 0 {
                    add(shown(self.element()), false);
                }
            } else {
                let (name, Pair(ours, theirs)) = (self.pick(&["x", "y", "z"]), self.expression(3));
                let is_formula = !ours.contains("g(");
                add(
                    Pair(format!("({name} = {ours})"), format!("{name} = {theirs}; show({name})")),
                    is_formula,
                );
            }
        }
        add(shown(self.expression(2)), false);
        Program { scale: self.scale, lines }
    }

    /// A formula such as science and engineering have, of numbers from 10^-50 to 10^50.
    pub fn formula(&mut self, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let (digits, range) =
                (self.random.u32(1..10_000).to_string(), self.pick(&[3, 3, 15, 50]));
            return power_of_ten(&digits, self.random.i32(-range..range - 2));
        };
        let one = self.formula(depth);
        match self.random.u8(..10) {
            0..=5 => format!(
                "({one} {} {})",
                self.pick(&["+", "-", "*", "*", "/", "/"]),
                self.formula(depth)
            ),
            6 => format!("({one})^{}", self.pick(&[2, 3, -1, -2])),
            _ => format!("{}({one})", self.pick(SMOOTH)[0]),
        }
    }
}
