//! The one table of actions. The key map, the palette, the help and docs/keys.md are all made from it.

use super::action::{
    Action, CellAction, Direction, Edit, FileAction, Motion, ResultAction, RunAction, Setting,
    ShowAction, Switch,
};
use crate::notebook::NumberFormat;

pub struct Command {
    pub action: Action,
    /// Its name in config.toml. Users store these names, so they must never change.
    pub name: &'static str,
    pub summary: &'static str,
    /// The default keys. One that is a plain character works only outside a text.
    pub keys: &'static [&'static str],
}

pub struct Group {
    pub title: &'static str,
    /// False for keys that are no use in the palette, such as cursor motions.
    pub in_palette: bool,
    pub commands: &'static [Command],
}

const fn command(
    action: Action,
    name: &'static str,
    summary: &'static str,
    keys: &'static [&'static str],
) -> Command {
    Command { action, name, summary, keys }
}

pub fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|group| group.commands)
}

// Avoid binding Alt with a letter that cell mode uses: see `Key::after_escape`.
#[rustfmt::skip]
pub const GROUPS: &[Group] = &[
    Group { title: "Basics", in_palette: false, commands: &[
        command(Action::Accept,              "accept",   "Run a finished cell, else start a new line; edit; choose", &["enter"]),
        command(Action::Edit(Edit::NewLine), "new-line", "New line",                                   &["alt+enter", "ctrl+j"]),
        command(Action::Complete,            "complete", "Complete a name; indent; apply a fix",       &["tab"]),
        command(Action::Back,                "back",     "Leave the text for cell mode; close",        &["esc"]),
        command(show(ShowAction::Palette),   "palette",  "Command palette",                            &["ctrl+p"]),
        command(show(ShowAction::CommandLine), "command-line", "The palette, with vi's :w, :q, :wq and :q!", &[":"]),
    ] },
    Group { title: "Running", in_palette: true, commands: &[
        command(Action::Run(RunAction::Cell),           "run-cell",        "Run this cell",                       &["f5", "ctrl+enter"]),
        command(Action::Run(RunAction::CellAndAdvance), "run-and-advance", "Run this cell and move on",           &["shift+enter"]),
        command(Action::Run(RunAction::All),            "run-all",         "Run all cells, slow ones too",        &["f9", "R"]),
        command(Action::Run(RunAction::ApplyFix(0)),    "apply-fix",       "Apply the fix that is offered",       &["f", "alt+;"]),
        command(Action::Run(RunAction::ApplyFix(1)),    "apply-other-fix", "Apply the second of two fixes",       &["F"]),
        command(Action::Run(RunAction::AskAgain),       "ask-again",       "Run with fresh answers to read()",    &["alt+r", "r"]),
        command(Action::Run(RunAction::CheckFully), "check-fully", "Prove results, however long it takes", &[]),
        command(Action::Run(RunAction::TakeLibraries),  "take-libraries",  "Take the new text of your libraries", &[]),
        command(Action::Run(RunAction::Interrupt),      "interrupt",       "Interrupt; with a selection, copy",   &["ctrl+c"]),
    ] },
    Group { title: "Results", in_palette: true, commands: &[
        command(Action::Result(ResultAction::Copy),        "copy-result",  "Copy the result",                      &["f4", "alt+w"]),
        command(Action::Result(ResultAction::Inspect),     "inspect",      "Inspect the result: all digits, hex",  &["f3", "alt+i", "i"]),
        command(Action::Result(ResultAction::Trace),       "trace",        "Trace the cell: see each step",        &["alt+t", "T"]),
        command(Action::Result(ResultAction::Plot),        "plot",         "Plot an array, output or function",    &["f7", "p"]),
        command(Action::Result(ResultAction::RemovePlots), "remove-plots", "Remove this cell's plots",             &["P"]),
    ] },
    Group { title: "Files", in_palette: true, commands: &[
        command(Action::File(FileAction::Save),           "save",            "Save",                         &["ctrl+s"]),
        command(Action::File(FileAction::SaveAs),         "save-as",         "Save as",                      &[]),
        command(Action::File(FileAction::Open),           "open",            "Open",                         &["ctrl+o"]),
        command(Action::File(FileAction::New),            "new",             "New notebook",                 &["ctrl+n"]),
        command(Action::File(FileAction::Reload),         "reload",          "Reload from disk",             &["alt+o"]),
        command(Action::File(FileAction::Recover),        "recover",         "Recover unsaved work",         &["alt+q"]),
        command(Action::File(FileAction::ImportTable),    "import-table",    "Import a table",               &[]),
        command(Action::File(FileAction::ExportHtml),     "export-html",     "Export as HTML",               &[]),
        command(Action::File(FileAction::ExportMarkdown), "export-markdown", "Export as Markdown",           &[]),
        command(Action::File(FileAction::Suspend),        "suspend",         "Suspend to the shell",         &[]),
        command(Action::File(FileAction::Quit),           "quit",            "Quit",                         &["ctrl+q"]),
    ] },
    Group { title: "Cells", in_palette: true, commands: &[
        command(Action::Undo,                             "undo",            "Undo",                         &["ctrl+z", "z", "u"]),
        command(Action::Redo,                             "redo",            "Redo",                         &["ctrl+y", "Z"]),
        command(Action::Cell(CellAction::InsertAbove),    "insert-above",    "Insert a cell above",          &["a"]),
        command(Action::Cell(CellAction::InsertBelow),    "insert-below",    "Insert a cell below",          &["b"]),
        command(Action::Cell(CellAction::Delete),         "delete-cell",     "Delete the cell",              &["d d"]),
        command(Action::Cell(CellAction::ToNote),         "to-note",         "Make it a Markdown note",      &["m"]),
        command(Action::Cell(CellAction::ToCode),         "to-code",         "Make it code",                 &["y"]),
        command(Action::Cell(CellAction::Cut),            "cut-cell",        "Cut the cell",                 &["x"]),
        command(Action::Cell(CellAction::Copy),           "copy-cell",       "Copy the cell",                &["c"]),
        command(Action::Cell(CellAction::Paste),          "paste-cell",      "Paste the cell below",         &["v"]),
        command(Action::Cell(CellAction::MoveUp),         "move-cell-up",    "Move the cell up",             &["alt+up", "K"]),
        command(Action::Cell(CellAction::MoveDown),       "move-cell-down",  "Move the cell down",           &["alt+down", "J"]),
        command(Action::Cell(CellAction::Split),          "split-cell",      "Split the cell at the cursor", &["alt+s"]),
        command(Action::Cell(CellAction::Merge),          "merge-cells",     "Merge with the cell below",    &["M"]),
        command(Action::Cell(CellAction::Rename),         "title-cell",      "Give the cell a title",        &["t"]),
        command(Action::Cell(CellAction::ToggleFold),     "toggle-fold",     "Open or close a folded cell",  &["o"]),
        command(Action::Cell(CellAction::ExternalEditor), "external-editor", "Edit the cell in $EDITOR",     &["ctrl+g", "e"]),
    ] },
    Group { title: "Finding things", in_palette: true, commands: &[
        command(show(ShowAction::Help),            "help",           "Help: keys",                    &["f1", "?"]),
        command(show(ShowAction::Reference),       "reference",      "Help: bc on one page",          &[]),
        command(Action::File(FileAction::Tour),    "tour",           "Take the guided tour",          &["ctrl+t"]),
        command(show(ShowAction::Find),            "find",           "Find in the notebook",          &["ctrl+f", "/"]),
        command(show(ShowAction::Replace),         "replace",        "Find and replace",              &["s"]),
        command(show(ShowAction::Rename),          "rename",         "Rename a variable or function", &["shift+f2", "S"]),
        command(show(ShowAction::History),         "history",        "Search history",                &["ctrl+r"]),
        command(Action::Recall(Direction::Backward), "recall",       "Recall an earlier input",       &["ctrl+up", "alt+,"]),
        command(Action::Recall(Direction::Forward),  "recall-later", "Recall a later input",          &["ctrl+down"]),
        command(show(ShowAction::NextFailure),     "next-failure",   "Go to the next failed cell",    &["alt+n", "!"]),
        command(show(ShowAction::Library),         "library",        "Browse the library",            &["alt+l", "l"]),
        command(show(ShowAction::Definition),      "definition",     "Go to a function's definition", &["f12", "alt+.", "D"]),
        command(show(ShowAction::Definitions),     "used-definitions", "Open the definitions cell",   &["f10", "U"]),
        command(show(ShowAction::Obstacles),       "needs-bcnb",     "What GNU bc cannot run here",   &["alt+=", "N"]),
        command(show(ShowAction::NextPanel),       "next-panel",     "Focus the next panel",          &["f6"]),
        command(show(ShowAction::PreviousPanel),   "previous-panel", "Focus the previous panel",      &["shift+f6"]),
        command(show(ShowAction::TogglePanels),    "toggle-panels",  "Show or hide the panels",       &["f2"]),
        command(show(ShowAction::Redraw),          "redraw",         "Redraw the screen",             &["ctrl+l"]),
    ] },
    Group { title: "Showing results", in_palette: true, commands: &[
        command(results(NumberFormat::Places(2)),         "show-places",      "Show results to N places",             &[]),
        command(results(NumberFormat::Significant(6)),    "show-significant", "Show results to N significant digits", &[]),
        command(results(NumberFormat::Scientific(None)),  "show-scientific",  "Show results in scientific form",      &[]),
        command(results(NumberFormat::Engineering(None)), "show-engineering", "Show results in engineering form",     &[]),
        command(results(NumberFormat::EveryDigit),        "show-every-digit", "Show every digit, or 15 if scale=auto",&[]),
    ] },
    Group { title: "Settings", in_palette: true, commands: &[
        command(Action::Set(Setting::Theme),         "theme",          "Theme: try and choose",          &[]),
        command(Action::Set(Setting::Dialect),       "dialect",        "Dialect of this notebook",       &[]),
        command(Action::Set(Setting::MathLibrary),   "math-library",   "Math library (-l) on or off",    &["f8"]),
        command(Action::Set(Setting::Exact),         "exact",          "Exact library digits on or off", &[]),
        command(Action::Set(Setting::AutomaticScale), "automatic-scale", "Automatic scale on or off",    &[]),
        command(flip(Switch::DigitCheck),            "digit-check",    "Digit check on or off",          &[]),
        command(flip(Switch::DigitGrouping),         "digit-grouping", "Digit grouping on or off",       &[]),
        command(flip(Switch::DecimalComma),          "decimal-comma",  "Decimal comma on or off",        &[]),
        command(flip(Switch::Rewrite),               "rewrite",        "Translating notation on or off", &[]),
        command(flip(Switch::ShowBc),                "show-bc",        "Show the bc of every cell",      &["alt+c", "B"]),
        command(flip(Switch::Autosave),              "autosave",       "Autosave on or off",             &[]),
    ] },
    Group { title: "Moving", in_palette: false, commands: &[
        command(go(Motion::Up),        "up",         "Up, across cells",      &["up", "k"]),
        command(go(Motion::Down),      "down",       "Down, across cells",    &["down", "j"]),
        command(go(Motion::Left),      "left",       "Left",                  &["left", "ctrl+b"]),
        command(go(Motion::Right),     "right",      "Right",                 &["right"]),
        command(go(Motion::WordLeft),  "word-left",  "A word left",           &["alt+b", "ctrl+left", "alt+left"]),
        command(go(Motion::WordRight), "word-right", "A word right",          &["alt+f", "ctrl+right", "alt+right"]),
        command(go(Motion::LineStart), "line-start", "Start of the line",     &["ctrl+a", "home"]),
        command(go(Motion::LineEnd),   "line-end",   "End of the line",       &["ctrl+e", "end"]),
        command(go(Motion::PageUp),    "page-up",    "A page up",             &["pageup"]),
        command(go(Motion::PageDown),  "page-down",  "A page down",           &["pagedown"]),
        command(go(Motion::Top),       "top",        "Top of the notebook",   &["ctrl+home", "alt+<", "g"]),
        command(go(Motion::Bottom),    "bottom",     "End of the notebook",   &["ctrl+end", "alt+>", "G"]),
    ] },
    Group { title: "Selecting", in_palette: false, commands: &[
        command(select(Motion::Left),          "select-left",       "Select left",                &["shift+left"]),
        command(select(Motion::Right),         "select-right",      "Select right",               &["shift+right"]),
        command(select(Motion::Up),            "select-up",         "Select up",                  &["shift+up"]),
        command(select(Motion::Down),          "select-down",       "Select down",                &["shift+down"]),
        command(select(Motion::WordLeft),      "select-word-left",  "Select a word left",         &["ctrl+shift+left"]),
        command(select(Motion::WordRight),     "select-word-right", "Select a word right",        &["ctrl+shift+right"]),
        command(select(Motion::LineStart),     "select-line-start", "Select to the line's start", &["shift+home"]),
        command(select(Motion::LineEnd),       "select-line-end",   "Select to the line's end",   &["shift+end"]),
        command(Action::Edit(Edit::SelectAll), "select-all",        "Select the cell's text",     &["alt+h"]),
    ] },
    Group { title: "Deleting and pasting", in_palette: false, commands: &[
        command(Action::Edit(Edit::Delete(Motion::Left)),  "delete-left",     "Delete left; remove an empty cell",   &["backspace", "ctrl+h", "shift+backspace"]),
        command(Action::Edit(Edit::Delete(Motion::Right)), "delete-right",    "Delete right",                        &["delete"]),
        command(Action::Edit(Edit::DeleteOrQuit),          "delete-or-quit",  "Delete right; quit in an empty cell", &["ctrl+d"]),
        command(kill(Motion::WordLeft),                    "cut-word-left",   "Cut a word left",                     &["ctrl+w", "alt+backspace", "ctrl+backspace"]),
        command(kill(Motion::WordRight),                   "cut-word-right",  "Cut a word right",                    &["ctrl+delete", "alt+delete"]),
        command(kill(Motion::LineStart),                   "cut-line-start",  "Cut to the line's start",             &["ctrl+u"]),
        command(kill(Motion::LineEnd),                     "cut-line-end",    "Cut to the line's end",               &["ctrl+k"]),
        command(Action::Edit(Edit::Cut),                   "cut",             "Cut the selection",                   &["ctrl+x"]),
        command(Action::Edit(Edit::Paste),                 "paste",           "Paste what was last cut or copied",   &["ctrl+v"]),
        command(Action::Edit(Edit::Dedent),                "dedent",          "Indent less",                         &["shift+tab"]),
    ] },
];

const fn go(motion: Motion) -> Action {
    Action::Edit(Edit::Move(motion))
}

const fn select(motion: Motion) -> Action {
    Action::Edit(Edit::Select(motion))
}

const fn kill(motion: Motion) -> Action {
    Action::Edit(Edit::Kill(motion))
}

const fn show(action: ShowAction) -> Action {
    Action::Show(action)
}

const fn results(format: NumberFormat) -> Action {
    Action::Set(Setting::NumberFormat(format))
}

const fn flip(switch: Switch) -> Action {
    Action::Set(Setting::Preference(switch))
}
