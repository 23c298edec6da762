//! How a dialog answers the app.

use std::path::PathBuf;
use std::sync::Arc;

use bcnb_engine::Dialect;

use crate::notebook::export::Format;
use crate::notebook::{CellId, Keep, Merge, NumberFormat, Overwrite, Plot, Reading};
use crate::tui::code::rename::Rename;
use crate::tui::code::search::Search;
use crate::tui::input::action::Action;
use crate::tui::input::ex::ExCommand;

/// What should happen to a dialog after an input.
pub enum Reply {
    Stay,
    /// Stay, and put this on the clipboard.
    Copy(String),
    /// Stay, and carry this out.
    Apply(Choice),
    Close,
    Choose(Choice),
}

/// What the user chose. The app closes the dialog and carries it out.
#[derive(Clone)]
pub enum Choice {
    Nothing,
    /// Say why there is nothing to do.
    Say(&'static str),
    Act(Action),
    Ex(ExCommand),
    Insert(String),
    /// Read the selected cell's text as pasted data, in this way.
    ReadAsData(Reading),
    /// Read this file as pasted data, in a cell of its own.
    Import(PathBuf),
    /// Put the text in place of every match.
    ReplaceAll(Search, String),
    Rename(Rename),
    Select(CellId),
    Title(String),
    Theme(String),
    Dialect(Dialect),
    NumberFormat(NumberFormat),
    Plot(Plot),
    /// Ask for the range over which to plot the named function.
    AskRange(String),
    /// Leave the notebook, but first ask about unsaved changes.
    Leave(Destination),
    /// Leave the notebook, and drop unsaved changes.
    LeaveUnsaved(Destination),
    /// Ask for a name to save under, and go to the destination after saving.
    AskName(Option<Destination>),
    /// Like `AskName`, for a new notebook that uses the open program.
    AskNewName(Option<Destination>),
    Save(SaveRequest),
    /// Save even if nothing was edited.
    SaveAfresh,
    SaveAsUtf8(SaveRequest),
    AskExportName(Format, PathBuf),
    Export(Format, PathBuf, Overwrite),
    /// Read the notebook's file again, and drop unsaved changes.
    Reload,
    /// Keep this of the next conflict in the file.
    Resolve(Arc<Merge>, Keep),
    LostWork(LostWorkChoice),
}

/// What to do about the unsaved work of earlier launches. An index is into the list of that work.
#[derive(Clone, Copy)]
pub enum LostWorkChoice {
    Consider(usize),
    ConsiderDiscardingAll,
    Discard(usize),
    DiscardAll,
}

/// Where the user goes on leaving the present notebook.
#[derive(Clone, PartialEq, Eq)]
pub enum Destination {
    Exit,
    New,
    Tour,
    File(PathBuf),
    /// This one in the list of unsaved work.
    Recovered(usize),
}

/// A request to save, with the answers that the user has given so far.
#[derive(Clone)]
pub struct SaveRequest {
    /// `None` means the notebook's own file.
    pub path: Option<PathBuf>,
    pub overwrite: Overwrite,
    /// How to save a plain program that has been edited, once the user has said.
    pub form: Option<Form>,
    /// Where to go after a successful save.
    pub then: Option<Destination>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// The program stays as it is on disk, and a new notebook uses it.
    NewNotebook,
    Program,
    Notebook,
}

impl SaveRequest {
    pub fn to_own_file(then: Option<Destination>) -> Self {
        Self { path: None, overwrite: Overwrite::Refuse, form: None, then }
    }

    pub fn overwriting(self) -> Self {
        Self { overwrite: Overwrite::Allow, ..self }
    }
}
