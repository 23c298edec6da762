//! Charts. `axis` scales values of any size, `chart` lays points out on two axes, and `svg` draws
//! a chart for reports. `columns` finds the points of a cell's output, and the runner all others.

mod axis;
mod chart;
mod columns;
pub(super) mod svg;

pub use axis::{Axis, Tick};
pub use chart::{Chart, SERIES_LIMIT, Series, sparkline};
pub(super) use chart::{Point, Samples, spread};
pub(super) use columns::columns;
