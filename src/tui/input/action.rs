//! Everything that a person can ask of the notebook. `commands` gives each a name and keys.

use crate::notebook::NumberFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Enter: runs, chooses or accepts, depending on the focus.
    Accept,
    /// Escape: leaves whatever has the focus.
    Back,
    Complete,
    Edit(Edit),
    Undo,
    Redo,
    /// Puts an input from the history in the cell.
    Recall(Direction),
    Run(RunAction),
    Cell(CellAction),
    Result(ResultAction),
    Show(ShowAction),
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
    /// Ctrl+D: deletes to the right. In an empty cell it quits, as it does in bc.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Backward,
    Forward,
}

impl Direction {
    pub fn sign(self) -> isize {
        match self {
            Self::Backward => -1,
            Self::Forward => 1,
        }
    }

    /// This direction if `way` is forward, and else its opposite.
    pub fn then(self, way: Self) -> Self {
        if self == way { Self::Forward } else { Self::Backward }
    }

    /// The neighbour of `index` among `count` items, wrapping around at both ends.
    pub fn cycle(self, index: usize, count: usize) -> usize {
        (index + count).wrapping_add_signed(self.sign()) % count
    }
}

impl Motion {
    pub fn direction(self) -> Direction {
        match self {
            Self::Left | Self::Up | Self::WordLeft | Self::LineStart | Self::PageUp | Self::Top => {
                Direction::Backward
            }
            _ => Direction::Forward,
        }
    }

    /// The row that this motion reaches from row `from`, in a list whose last row is `last`.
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
pub enum RunAction {
    Cell,
    CellAndAdvance,
    All,
    AskAgain,
    CheckFully,
    /// Runs everything again with the present text of the user's libraries.
    TakeLibraries,
    /// The first fix is 0. A text with two readings has a second.
    ApplyFix(usize),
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
    ToggleFold,
    ExternalEditor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultAction {
    Copy,
    Inspect,
    Trace,
    Plot,
    RemovePlots,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShowAction {
    Palette,
    CommandLine,
    Help,
    Reference,
    Find,
    Replace,
    Rename,
    History,
    Library,
    Definition,
    NextFailure,
    /// The definitions cell.
    Definitions,
    /// What keeps the file from running in GNU bc.
    Obstacles,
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
    ImportTable,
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
    AutomaticScale,
    /// Asks for the count of places or digits, and suggests this format's.
    NumberFormat(NumberFormat),
    Preference(Switch),
}

/// A preference of the user's that is on or off, and that an action can flip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    DigitCheck,
    DigitGrouping,
    DecimalComma,
    Autosave,
    Rewrite,
    ShowBc,
}

impl Switch {
    pub const ALL: [Self; 6] = [
        Self::DigitCheck,
        Self::DigitGrouping,
        Self::DecimalComma,
        Self::Autosave,
        Self::Rewrite,
        Self::ShowBc,
    ];

    /// Its key in config.toml.
    pub fn key(self) -> &'static str {
        match self {
            Self::DigitCheck => "digit_check",
            Self::DigitGrouping => "digit_grouping",
            Self::DecimalComma => "decimal_comma",
            Self::Autosave => "autosave",
            Self::Rewrite => "rewrite",
            Self::ShowBc => "show_bc",
        }
    }

    /// Its name at the start of a sentence.
    pub fn subject(self) -> &'static str {
        match self {
            Self::DigitCheck => "The digit check",
            Self::DigitGrouping => "Digit grouping",
            Self::DecimalComma => "The decimal comma",
            Self::Autosave => "Autosave",
            Self::Rewrite => "Translating everyday notation",
            Self::ShowBc => "Showing the bc of every cell",
        }
    }
}
