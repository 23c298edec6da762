//! What a handler asks the app to do once it has finished.

use crate::tui::dialog::{Destination, Dialog};

#[must_use]
pub enum Next {
    Nothing,
    Open(Box<Dialog>),
    /// Leave the notebook without further questions.
    Go(Destination),
    /// Read the file again, without further questions.
    Reload,
}

impl Next {
    pub fn open(dialog: impl Into<Dialog>) -> Self {
        Self::Open(Box::new(dialog.into()))
    }
}
