//! An axis for values of any size: where a value falls on it, and its round-numbered ticks.

use bcnb_engine::Number;

/// `mantissa × 10^exponent`. bc's numbers reach far beyond what an `f64` alone can hold.
#[derive(Clone, Copy, Debug)]
pub struct Approximate {
    mantissa: f64,
    exponent: i64,
}

impl From<&Number> for Approximate {
    fn from(number: &Number) -> Self {
        let (mantissa, exponent) = number.approximate();
        Self { mantissa, exponent }
    }
}

impl From<usize> for Approximate {
    fn from(count: usize) -> Self {
        let exponent = count.checked_ilog10().unwrap_or(0);
        Self { mantissa: count as f64 / 10f64.powi(exponent as i32), exponent: exponent.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Scale {
    /// Coordinates count in units of 10 to this power.
    Linear(i64),
    /// Coordinates are logarithms to base ten.
    Logarithmic,
}

impl Scale {
    fn coordinate(self, value: Approximate) -> f64 {
        match self {
            Self::Linear(unit) => {
                value.mantissa * 10f64.powi((value.exponent - unit).clamp(-400, 0) as i32)
            }
            Self::Logarithmic => value.exponent as f64 + value.mantissa.log10(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    scale: Scale,
    low: f64,
    high: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    /// From 0 at the low end to 1 at the high end.
    pub position: f64,
    pub label: String,
}

/// A distance between ticks: 1, 2 or 5 times a power of ten.
#[derive(Clone, Copy)]
struct Step {
    digit: i64,
    power: i32,
}

impl Step {
    fn size(self) -> f64 {
        self.digit as f64 * 10f64.powi(self.power)
    }
}

/// The tolerance for rounding errors in a value that should lie exactly on a tick.
const SLACK: f64 = 1e-9;

impl Axis {
    /// A linear axis from the least value to the greatest.
    pub(super) fn linear(values: &[Approximate]) -> Self {
        let unit =
            values.iter().filter(|value| value.mantissa != 0.0).map(|value| value.exponent).max();
        Self::spanning(values, Scale::Linear(unit.unwrap_or(0)))
    }

    /// An axis that ends at round numbers. It is logarithmic if huge values would flatten the rest.
    pub(super) fn vertical(values: &[Approximate]) -> Self {
        let exponents = values.iter().map(|value| value.exponent);
        let (least, greatest) =
            (exponents.clone().min().unwrap_or(0), exponents.max().unwrap_or(0));
        let is_vast = greatest > 15
            && greatest - least > 15
            && values.iter().all(|value| value.mantissa > 0.0);
        let axis =
            if is_vast { Self::spanning(values, Scale::Logarithmic) } else { Self::linear(values) };
        let step = axis.step(9).size();
        Self {
            low: (axis.low / step + SLACK).floor() * step,
            high: (axis.high / step - SLACK).ceil() * step,
            ..axis
        }
    }

    fn spanning(values: &[Approximate], scale: Scale) -> Self {
        let coordinates = values.iter().map(|&value| scale.coordinate(value));
        let low = coordinates.clone().reduce(f64::min).unwrap_or(0.0);
        let high = coordinates.reduce(f64::max).unwrap_or(0.0);
        // Widen an empty range. Linear coordinates are below 10, so an `f64` cannot resolve a much
        // smaller one.
        let margin = if high - low < 1e-12 { 1.0 } else { 0.0 };
        Self { scale, low: low - margin, high: high + margin }
    }

    pub(super) fn is_logarithmic(&self) -> bool {
        self.scale == Scale::Logarithmic
    }

    pub(super) fn position(&self, value: Approximate) -> f64 {
        self.fraction(self.scale.coordinate(value))
    }

    fn fraction(&self, coordinate: f64) -> f64 {
        ((coordinate - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    fn multiples(&self, step: Step) -> std::ops::RangeInclusive<i64> {
        (self.low / step.size() - SLACK).ceil() as i64
            ..=(self.high / step.size() + SLACK).floor() as i64
    }

    /// The smallest step that gives at most `most` ticks.
    fn step(&self, most: usize) -> Step {
        let finest = (self.high - self.low).log10().floor() as i32 - 2;
        let finest = if self.is_logarithmic() { finest.max(0) } else { finest };
        let mut steps =
            (finest..finest + 4).flat_map(|power| [1, 2, 5].map(|digit| Step { digit, power }));
        steps
            .find(|&step| self.multiples(step).count() <= most)
            .unwrap_or(Step { digit: 1, power: finest + 4 })
    }

    /// Ticks at round values, in ascending order. There are at most `most`, but at least two.
    pub fn ticks(&self, most: usize) -> Vec<Tick> {
        let tick = |multiple: i64, step: Step| Tick {
            position: self.fraction(multiple as f64 * step.size()),
            label: self.label(multiple * step.digit, step.power),
        };
        let step = self.step(most.max(2));
        if self.multiples(step).count() >= 2 {
            return self.multiples(step).map(|multiple| tick(multiple, step)).collect();
        }
        let fine = self.step(12);
        let (first, last) = self.multiples(fine).into_inner();
        vec![tick(first, fine), tick(last, fine)]
    }

    /// The label for the coordinate `digits × 10^power`.
    fn label(&self, digits: i64, power: i32) -> String {
        match self.scale {
            Scale::Linear(unit) => decimal(digits, unit + i64::from(power)),
            Scale::Logarithmic => decimal(1, digits * 10i64.pow(power.unsigned_abs())),
        }
    }
}

/// Formats `digits × 10^power`, in full if that is short and otherwise with an exponent.
fn decimal(digits: i64, power: i64) -> String {
    let written = digits.unsigned_abs().to_string();
    let significant = written.trim_end_matches('0');
    // How many digits stand before the point.
    let whole = written.len() as i64 + power;
    let magnitude = match whole {
        _ if digits == 0 => "0".to_owned(),
        -3..=0 => format!("0.{}{significant}", "0".repeat(whole.unsigned_abs() as usize)),
        1..=7 => {
            with_point(&format!("{significant:0<width$}", width = whole as usize), whole as usize)
        }
        _ => format!("{}e{}", with_point(significant, 1), whole - 1),
    };
    if digits < 0 { format!("-{magnitude}") } else { magnitude }
}

fn with_point(digits: &str, whole: usize) -> String {
    match digits.split_at(whole) {
        (whole, "") => whole.to_owned(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    }
}
