//! Turns cells into rows of styled text, without drawing them. The view paints those rows, and the
//! app measures them to move the cursor by a row or a page.

mod cell;
mod chart;
mod column;
mod context;
mod diagnostics;
mod fixes;
mod fold;
mod margin;
mod note;
mod output;
mod row;
mod table;

pub use cell::{CellLayout, SPINNER_STEP};
pub use chart::lines as chart_lines;
pub use column::{CellColumn, Viewport};
pub use context::Context;
pub use diagnostics::underlines;
pub use row::{Geometry, Row};
