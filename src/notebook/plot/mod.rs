//! Charts. `axis` scales values of any size, `chart` lays points out on two axes, and `svg` draws
//! a chart for reports. The runner finds the points.

mod axis;
mod chart;
pub(super) mod svg;

pub(super) use axis::Approximate;
pub use axis::{Axis, Tick};
pub use chart::{Chart, sparkline};
pub(super) use chart::{Point, spread};
