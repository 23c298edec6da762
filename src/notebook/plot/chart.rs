//! Points laid out on axes, ready for the screen or a report to draw.

use bcnb_engine::{ArrayView, Value};

use super::axis::{Approximate, Axis};

const POINT_LIMIT: usize = 1_000;
/// More series than this cannot be told apart.
pub const SERIES_LIMIT: usize = 8;

/// Coordinates are fractions of the axes: 0 is left or bottom, and 1 is right or top.
#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub title: String,
    /// At least one, and at most [`SERIES_LIMIT`]. Several need a legend.
    pub series: Vec<Series>,
    pub x: Axis,
    pub y: Axis,
    /// A caption, such as "3 of 201 points failed: Divide by zero" or "logarithmic scale".
    pub remark: Option<String>,
}

/// One array, function or column of output.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    /// Runs of points to join, with a break wherever points failed.
    pub lines: Vec<Vec<(f64, f64)>>,
}

pub struct Point {
    pub x: Approximate,
    /// The value, or the reason why there is none.
    pub y: Result<Approximate, String>,
}

/// A series before it is placed on axes.
pub struct Samples {
    pub name: String,
    /// The points, or the reason why there are none.
    pub points: Result<Vec<Point>, String>,
}

impl Samples {
    /// The points, if at least one has a value.
    fn usable(&self) -> Result<&[Point], String> {
        let points = self.points.as_ref()?;
        match points.first().map(|point| &point.y) {
            _ if points.iter().any(|point| point.y.is_ok()) => Ok(points),
            Some(Err(cause)) => Err(format!("every point failed: {cause}")),
            _ => Err("it has no numbers".into()),
        }
    }
}

impl Chart {
    /// A series that has no points gets a remark. It is an error if none has any.
    pub(in crate::notebook) fn new(title: String, samples: &[Samples]) -> Result<Self, String> {
        let (mut usable, mut remarks) = (Vec::new(), Vec::new());
        for series in samples.iter().take(SERIES_LIMIT) {
            let name = if samples.len() == 1 { &title } else { &series.name };
            match series.usable() {
                Ok(points) => {
                    let subject = if samples.len() == 1 { "" } else { &format!("{name}: ") };
                    remarks.extend(failures(points).map(|remark| format!("{subject}{remark}")));
                    usable.push((&series.name, points));
                }
                Err(cause) => remarks.push(format!("cannot plot {name}: {cause}")),
            }
        }
        if usable.is_empty() {
            return Err(remarks.join("; "));
        }
        let points = || usable.iter().flat_map(|(_, points)| *points);
        let values = points().filter_map(|point| point.y.as_ref().ok().copied());
        let x = Axis::linear(&points().map(|point| point.x).collect::<Vec<Approximate>>());
        let y = Axis::vertical(&values.collect::<Vec<Approximate>>());
        if y.is_logarithmic() {
            remarks.insert(0, "logarithmic scale".into());
        }
        if samples.len() > SERIES_LIMIT {
            remarks.push(format!("the first {SERIES_LIMIT} of {} series", samples.len()));
        }
        let series = (usable.iter())
            .map(|&(name, points)| Series { name: name.clone(), lines: lines(points, &x, &y) })
            .collect();
        Ok(Self { title, series, x, y, remark: (!remarks.is_empty()).then(|| remarks.join("; ")) })
    }

    /// The series that a legend names. One alone needs none.
    pub fn legend(&self) -> &[Series] {
        if self.series.len() > 1 { &self.series } else { &[] }
    }
}

fn failures(points: &[Point]) -> Option<String> {
    let mut causes = points.iter().filter_map(|point| point.y.as_ref().err());
    let cause = causes.next()?;
    Some(format!("{} of {} points failed: {cause}", 1 + causes.count(), points.len()))
}

fn lines(points: &[Point], x: &Axis, y: &Axis) -> Vec<Vec<(f64, f64)>> {
    let bucket = points.iter().filter(|point| point.y.is_ok()).count().div_ceil(POINT_LIMIT / 2);
    let place = |point: &Point| Some((x.position(point.x), y.position(*point.y.as_ref().ok()?)));
    (points.split(|point| point.y.is_err()).filter(|line| !line.is_empty()))
        .map(|line| thinned(&line.iter().filter_map(place).collect::<Vec<(f64, f64)>>(), bucket))
        .collect()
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
