//! Running cells, interrupting them, and answering `read()`.

use super::{App, Focus};
use crate::notebook::{CellId, CellKind, HistoryEntry, Status};
use crate::tui::input::action::{Action, FileAction, Run};
use crate::tui::input::editor::Editor;

impl App {
    pub(super) fn run(&mut self, run: Run) {
        self.sheet.end_stroke();
        match run {
            Run::Cell => self.sheet.notebook.run(self.sheet.id()),
            Run::CellAndAdvance => self.run_and_advance(),
            Run::All => self.sheet.notebook.run_all(),
            Run::AskAgain => self.sheet.notebook.ask_afresh(self.sheet.subject().id),
            Run::Interrupt => match self.sheet.editor().selected_text() {
                // Stopping a computation must never be the second thing that the key does.
                Some(selected) if self.notebook().active().is_none() => {
                    self.copy(selected.to_owned());
                    self.say("Copied");
                }
                _ => self.interrupt(),
            },
        }
        self.follow_question(self.sheet.asking());
    }

    pub fn interrupt(&mut self) {
        if !self.sheet.notebook.interrupt() {
            self.say(format!(
                "Nothing is running. To quit, use {}",
                self.keymap().route(Action::File(FileAction::Quit))
            ));
        }
    }

    /// Moves on to the next code cell.
    pub(super) fn run_and_advance(&mut self) {
        if self.notebook().view(self.sheet.id()).status != Status::Inert {
            self.sheet.notebook.run(self.sheet.id());
        }
        let below = &self.notebook().cells()[self.sheet.index() + 1..];
        match below.iter().find(|cell| cell.kind == CellKind::Code) {
            Some(next) => self.sheet.select(next.id),
            None => self.sheet.select_end(),
        }
        self.go_to_question();
    }

    pub(super) fn go_to_question(&mut self) {
        if self.sheet.asking().is_some() {
            self.focus = Focus::Answer(Editor::default());
        }
    }

    /// Moves the focus to a question that has just come up, and away from one that is gone.
    pub(super) fn follow_question(&mut self, was_asking: Option<CellId>) {
        match self.sheet.asking() {
            None if matches!(self.focus, Focus::Answer(_)) => self.focus = Focus::Text(None),
            Some(asking) if was_asking.is_none() => {
                // Half of someone's line must not turn into an answer.
                if self.notebook().view(self.sheet.id()).status == Status::Edited
                    && matches!(self.focus, Focus::Text(_))
                {
                    self.say(format!("Cell {} is waiting for input", self.sheet.number(asking)));
                } else {
                    self.go_to_question();
                    self.drawn.viewport.follow_cursor();
                }
            }
            _ => {}
        }
    }

    pub(super) fn record(&mut self, runs: Vec<HistoryEntry>) {
        if let Err(error) = self.files.history.record(runs) {
            self.complain(format!("The history cannot be kept: {error}"));
        }
    }
}
