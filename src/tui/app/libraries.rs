//! Tells the user what is wrong with their libraries or has changed in them, and takes the new text.

use std::time::{Duration, Instant};

use crate::tui::input::action::{Action, ShowAction};
use crate::tui::input::keymap::Keymap;
use crate::tui::state::{Editor, Message, Outbox};
use crate::tui::text::path::name_of;

/// A key press checks the libraries' files at most this often.
const LOOK_INTERVAL: Duration = Duration::from_secs(1);

/// What has been said, so that each thing is said once.
#[derive(Default)]
pub struct LibraryNotices {
    problems: Vec<String>,
    outdated: Option<String>,
    looked: Option<Instant>,
}

impl LibraryNotices {
    pub fn look_if_due(&mut self, editor: &mut Editor, outbox: &mut Outbox) {
        if self.looked.is_none_or(|looked| looked.elapsed() >= LOOK_INTERVAL) {
            self.look(editor, outbox);
        }
    }

    /// Reads the libraries again if one has changed. Even what the notebook does not use is taken
    /// only on request, since taking it runs every cell again.
    pub fn look(&mut self, editor: &mut Editor, outbox: &mut Outbox) {
        self.looked = Some(Instant::now());
        if let Some(changed) = editor.reread_libraries()
            && editor.notebook().with_new_library_text().is_some()
        {
            let name = name_of(&changed);
            outbox
                .say(format!("{name} has changed; \"Take the new text\" in the palette loads it"));
        }
    }

    pub fn announce(&mut self, editor: &Editor, keymap: &Keymap, outbox: &mut Outbox) {
        let portability = editor.notebook().portability();
        if editor.notebook().loading().is_some()
            || matches!(outbox.message(), Some(Message::Problem(_)))
        {
            return;
        }
        if self.problems != portability.problems {
            self.problems.clone_from(&portability.problems);
            outbox.complain_of_all(&self.problems);
        } else if self.outdated != portability.outdated {
            self.outdated.clone_from(&portability.outdated);
            if let Some(names) = &self.outdated {
                let key = keymap.key_or_palette(Action::Show(ShowAction::Definitions));
                outbox.say(format!(
                    "Your library has changed since: {key} offers the new text of {names}"
                ));
            }
        }
    }
}

/// One undo step.
pub fn take_new_text(editor: &mut Editor, outbox: &mut Outbox) {
    editor.reread_libraries();
    match editor.notebook().with_new_library_text() {
        Some(new) => {
            editor.change_settings(|settings| *settings = new);
            outbox.say("The notebook now uses your libraries as they are");
        }
        None => outbox.say("Your libraries have nothing new"),
    }
}
