//! Points laid out on axes, ready for the screen or a report to draw.

use bcnb_engine::{ArrayView, Value};

use super::axis::{Approximate, Axis};

const POINT_LIMIT: usize = 1_000;

/// Coordinates are fractions of the axes: 0 is left or bottom, and 1 is right or top.
#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub title: String,
    /// Runs of points to join, with a break wherever points failed.
    pub lines: Vec<Vec<(f64, f64)>>,
    pub x: Axis,
    pub y: Axis,
    /// A caption, such as "3 of 201 points failed: Divide by zero" or "logarithmic scale".
    pub remark: Option<String>,
}

pub struct Point {
    pub x: Approximate,
    /// The value, or the reason why there is none.
    pub y: Result<Approximate, String>,
}

impl Chart {
    pub(in crate::notebook) fn new(title: String, points: &[Point]) -> Result<Self, String> {
        let values: Vec<Approximate> =
            points.iter().filter_map(|point| point.y.as_ref().ok().copied()).collect();
        let cause = points.iter().find_map(|point| point.y.as_ref().err());
        if values.is_empty() {
            return Err(cause.map_or("it has no numbers".into(), |cause| {
                format!("every point failed: {cause}")
            }));
        }
        let x = Axis::linear(&points.iter().map(|point| point.x).collect::<Vec<Approximate>>());
        let y = Axis::vertical(&values);
        let bucket = values.len().div_ceil(POINT_LIMIT / 2);
        let lines = (points.split(|point| point.y.is_err()).filter(|line| !line.is_empty()))
            .map(|line| {
                let place = |point: &Point| {
                    Some((x.position(point.x), y.position(*point.y.as_ref().ok()?)))
                };
                thinned(&line.iter().filter_map(place).collect::<Vec<(f64, f64)>>(), bucket)
            })
            .collect();
        let failures = cause.map(|cause| {
            format!("{} of {} points failed: {cause}", points.len() - values.len(), points.len())
        });
        let remarks: Vec<String> = y
            .is_logarithmic()
            .then(|| "logarithmic scale".into())
            .into_iter()
            .chain(failures)
            .collect();
        Ok(Self { title, lines, x, y, remark: (!remarks.is_empty()).then(|| remarks.join("; ")) })
    }
}

/// Drops points from a long line. It keeps both ends, and the lowest and highest of every `bucket`
/// points, so that no spike is lost.
fn thinned(line: &[(f64, f64)], bucket: usize) -> Vec<(f64, f64)> {
    let by_height = |one: &usize, other: &usize| line[*one].1.total_cmp(&line[*other].1);
    let mut kept = vec![0, line.len() - 1];
    for start in (0..line.len()).step_by(bucket) {
        let indexes = start..line.len().min(start + bucket);
        kept.extend(indexes.clone().min_by(by_height));
        kept.extend(indexes.max_by(by_height));
    }
    kept.sort_unstable();
    kept.dedup();
    kept.into_iter().map(|index| line[index]).collect()
}

/// At most `most` indexes below `length`, evenly spread, with both ends among them.
pub fn spread(length: usize, most: usize) -> impl Iterator<Item = usize> {
    let count = length.min(most);
    (0..count)
        .map(move |step| (step as u64 * (length - 1) as u64 / (count - 1).max(1) as u64) as usize)
}

/// Draws the array as at most `width` bars. It reads only that many elements.
pub fn sparkline(array: ArrayView<'_>, width: usize) -> String {
    const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let number = |index: usize| match array.get(index) {
        Value::Number(number) => Approximate::from(&number),
        _ => Approximate::from(0),
    };
    let values: Vec<Approximate> = spread(array.len(), width).map(number).collect();
    let axis = Axis::linear(&values);
    values
        .iter()
        .map(|&value| BARS[(axis.position(value) * (BARS.len() - 1) as f64).round() as usize])
        .collect()
}
