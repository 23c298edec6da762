//! Everything that a person can ask of the notebook. `commands` gives each a name and keys.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Enter: run, choose or accept, as the focus suggests.
    Accept,
    /// Escape: out of whatever has the focus.
    Back,
    Complete,
    Edit(Edit),
    Undo,
    Redo,
    Run(Run),
    Cell(CellAction),
    Result(ResultAction),
    Show(Show),
    File(FileAction),
    Set(Setting),
}

/// What can be done to any text that has a cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Move(Motion),
    Select(Motion),
    SelectAll,
    /// Deletes the selection, or as far as the motion goes.
    Delete(Motion),
    /// Deletes, and keeps the text for `Paste`.
    Kill(Motion),
    /// Ctrl+D, which in an empty cell is the end of input, as in bc.
    DeleteOrQuit,
    Cut,
    Paste,
    NewLine,
    Dedent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Up,
    Down,
    WordLeft,
    WordRight,
    LineStart,
    LineEnd,
    PageUp,
    PageDown,
    Top,
    Bottom,
}

impl Motion {
    /// Where this leads from row `from` of a list that ends at row `last`.
    pub fn step_in_list(self, from: usize, last: usize, page: usize) -> usize {
        let to = match self {
            Self::Up => from.saturating_sub(1),
            Self::Down => from + 1,
            Self::PageUp => from.saturating_sub(page),
            Self::PageDown => from + page,
            Self::Top | Self::LineStart => 0,
            Self::Bottom | Self::LineEnd => last,
            Self::Left | Self::Right | Self::WordLeft | Self::WordRight => from,
        };
        to.min(last)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    Cell,
    CellAndAdvance,
    All,
    AskAgain,
    Interrupt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellAction {
    InsertAbove,
    InsertBelow,
    Delete,
    ToNote,
    ToCode,
    Cut,
    Copy,
    Paste,
    MoveUp,
    MoveDown,
    Split,
    Merge,
    Rename,
    ExternalEditor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultAction {
    Copy,
    Inspect,
    Plot,
    RemovePlots,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Show {
    Palette,
    Help,
    Reference,
    Find,
    History,
    Library,
    Definition,
    NextPanel,
    PreviousPanel,
    TogglePanels,
    Redraw,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileAction {
    Save,
    SaveAs,
    Open,
    New,
    Reload,
    Recover,
    ExportMarkdown,
    ExportHtml,
    Tour,
    Suspend,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Theme,
    Dialect,
    MathLibrary,
    Exact,
    DigitCheck,
    DigitGrouping,
    Autosave,
}
