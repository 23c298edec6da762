//! The open dialog, if there is one: passing input to it, and closing it when it replies.

use crate::tui::dialog::{Choice, Dialog, Reply};
use crate::tui::settings::Preferences;
use crate::tui::state::{Editor, Outbox};

#[derive(Default)]
pub struct Dialogs {
    current: Option<Dialog>,
}

impl Dialogs {
    pub fn current(&self) -> Option<&Dialog> {
        self.current.as_ref()
    }

    pub fn open(&mut self, dialog: Dialog) {
        self.current = Some(dialog);
    }

    /// Takes in what the dialog's background thread has found.
    pub fn poll(&mut self) {
        match &mut self.current {
            Some(Dialog::Inspector(inspector)) => inspector.poll(),
            Some(Dialog::Trace(tracer)) => tracer.trace.poll(),
            _ => {}
        }
    }

    /// Waits for that thread to end.
    pub fn settle(&mut self) {
        match &mut self.current {
            Some(Dialog::Inspector(inspector)) => inspector.settle(),
            Some(Dialog::Trace(tracer)) => tracer.trace.settle(),
            _ => {}
        }
    }

    /// Calls `input` with the open dialog and the clipboard. Returns what the user chose, if anything.
    pub fn send(
        &mut self,
        outbox: &mut Outbox,
        input: impl FnOnce(&mut Dialog, &mut String) -> Reply,
    ) -> Option<Choice> {
        match input(self.current.as_mut()?, outbox.clipboard()) {
            Reply::Stay => {}
            Reply::Copy(text) => outbox.copy_result(text, ""),
            Reply::Apply(choice) => return Some(choice),
            Reply::Close => self.current = None,
            Reply::Choose(choice) => {
                self.current = None;
                return Some(choice);
            }
        }
        None
    }

    /// Shows the dialog's current match or theme in the notebook behind it.
    pub fn preview(
        &mut self,
        editor: &mut Editor,
        preferences: &mut Preferences,
        outbox: &mut Outbox,
    ) {
        if let Some(Dialog::Find(find)) = &mut self.current {
            find.show_match(editor);
        }
        let problems = preferences.preview_theme(self.current().and_then(Dialog::theme));
        outbox.complain_of_all(&problems);
    }
}
