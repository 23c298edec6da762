//! Everything about a notebook that needs no terminal: the document and its file format, the
//! runner, plots, reports, and what is kept between launches. [`Notebook`] is the front door.

mod cell;
pub mod commands;
mod document;
pub mod export;
mod file;
mod format;
mod live;
mod output;
mod plot;
mod runner;
mod saved;
mod storage;
mod task;
mod text;

pub use cell::{Cell, CellId, CellKind};
pub use document::{Document, Settings, tour};
pub use file::{OpenError, Overwrite, SaveError};
pub use format::{FormatError, SIZE_LIMIT, Unencodable};
pub use live::Notebook;
pub use output::{Output, Piece, Printed};
pub use plot::{Axis, Chart, InvalidPlot, Plot, Tick, sparkline};
pub use runner::{Answer, CellView, Doubt, Status};
pub use saved::Saved;
pub use storage::{History, HistoryEntry, Orphan, Recovery, Storage};
pub use task::Waker;
