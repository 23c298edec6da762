//! Everything about a notebook that needs no terminal. [`Notebook`] is the main entry point.
//!
//! Each module imports only from those below it in this table.
//!
//! | module | holds |
//! |---|---|
//! | `commands` | `--replay`, `--check`, `--update`, `--export` and `-x` |
//! | `export` | reports in Markdown and HTML |
//! | `open` | the open notebook: a document, its runner and its file |
//! | `portable` | the definitions cell, the user's libraries, and what needs bcnb |
//! | `storage` | notebook files, history, recent files and recovery files |
//! | `runner` | running cells, the live result, verdicts, the scale, plots and the values in notes |
//! | `trace` | the steps of one cell's run |
//! | `note` | the `{{expressions}}` in a note |
//! | `data`, `table` | pasted columns and tables, and tab-separated output |
//! | `plot`, `task` | charts, and background threads |
//! | `display`, `output` | how a number is shown to a person, and what a cell printed |
//! | `format` | the file format |
//! | `document` | settings, cells, the bc that their text stands for, and stored results |
//! | `text` | escaping and shortening text |

pub mod commands;
mod data;
mod display;
mod document;
pub mod export;
mod format;
mod note;
mod open;
mod output;
mod plot;
mod portable;
mod runner;
mod storage;
mod table;
mod task;
mod text;
pub mod trace;

pub use data::{DataCell, Pasted, Reading, Totals, decode_table, read_pasted, totals_table};
pub use display::{
    Accuracy, Fraction, NumberStyle, Shown, Sign, copied_line, scientific, twos_complement,
};
pub use document::{
    Cell, CellId, CellKind, Definition, Document, InvalidPlot, NumberFormat, Origin, Pin, Plot,
    Settings, StoredResults, Translated,
};
pub use format::{FormatError, Keep, SIZE_LIMIT, Unencodable, tour};
pub use note::{NoteValues, expressions as note_expressions};
pub use open::{Notebook, Overwrite, Recovery, Remedy};
pub use output::{Expression, Output, Piece, Position, Printed};
pub use plot::{Axis, Chart, SERIES_LIMIT, Series, Tick, sparkline};
pub use portable::{Obstacle, Portability, Site};
pub use runner::{Answer, Assignment, CellView, Offer, Status, Verdicts};
pub use storage::{
    FileWatch, History, HistoryEntry, Merge, OnDisk, OpenError, Orphan, Privacy, SaveError,
    Storage, make_private_folder, read_limited, write_atomically,
};
pub use table::{Column, Field, Table};
pub use task::Waker;
pub(crate) use task::{Signal, Task, TaskContext};
