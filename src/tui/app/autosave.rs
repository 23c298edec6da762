//! Saves a named notebook shortly after the last edit, if the user has turned that on.

use std::time::{Duration, Instant};

use crate::notebook::Overwrite;
use crate::tui::state::{Editor, Outbox};

const PAUSE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Autosave {
    /// The revision of the notebook that last started the timer.
    revision: u64,
    due: Option<Instant>,
}

impl Autosave {
    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn tick(&mut self, is_on: bool, editor: &mut Editor, outbox: &mut Outbox) {
        let (notebook, now) = (editor.notebook(), Instant::now());
        // A plain program waits for the user to say how it is to be saved.
        let has_place =
            || notebook.path().is_some_and(|path| !notebook.would_convert_program(path));
        if !is_on || !notebook.is_modified() || !has_place() {
            self.due = None;
        } else if self.revision != notebook.revision() {
            (self.revision, self.due) = (notebook.revision(), Some(now + PAUSE));
        } else if self.due.take_if(|due| *due <= now).is_some()
            && let Err(error) = editor.save(None, Overwrite::Refuse)
        {
            outbox.complain(format!("Not autosaved. {error}"));
        }
    }
}
