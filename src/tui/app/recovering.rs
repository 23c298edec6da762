//! The unsaved work of earlier launches. It is offered in a line that does not take the focus.

use std::path::Path;

use super::next::Next;
use crate::notebook::{Notebook, Orphan, Storage};
use crate::tui::dialog::{LostWorkChoice, lost_work};
use crate::tui::state::Outbox;
use crate::tui::text::count;

pub struct LostWork {
    storage: Storage,
    offer: Option<String>,
    /// The work that the dialog lists. It is locked against other instances meanwhile.
    held: Vec<Orphan>,
}

impl LostWork {
    pub fn new(storage: Storage) -> Self {
        Self { storage, offer: None, held: Vec::new() }
    }

    pub fn offer(&self) -> Option<&str> {
        self.offer.as_deref()
    }

    /// Makes the offer, if there is any such work.
    pub fn look_for(&mut self, notebook: &Notebook) {
        self.offer = self.orphans(notebook).first().map(lost_work::offer);
    }

    /// Opens the dialog. The user has then seen the offer, so its line goes.
    pub fn ask(&mut self, notebook: &Notebook, outbox: &mut Outbox) -> Next {
        (self.offer, self.held) = (None, self.orphans(notebook));
        match &self.held[..] {
            [] => outbox.say("There is no unsaved work from an earlier launch"),
            [only] => return Next::open(lost_work::question(only, 0)),
            several => return Next::open(lost_work::list(several)),
        }
        Next::Nothing
    }

    pub fn choose(&mut self, choice: LostWorkChoice, outbox: &mut Outbox) -> Next {
        let discarded = match choice {
            LostWorkChoice::Consider(index) => {
                return Next::open(lost_work::question(&self.held[index], index));
            }
            LostWorkChoice::ConsiderDiscardingAll => {
                return Next::open(lost_work::discard_all(self.held.len()));
            }
            LostWorkChoice::Discard(index) => index..index + 1,
            LostWorkChoice::DiscardAll => 0..self.held.len(),
        };
        outbox.say(format!("Discarded the unsaved work of {}", count(discarded.len(), "notebook")));
        self.held.drain(discarded).for_each(Orphan::discard);
        if self.held.is_empty() { Next::Nothing } else { Next::open(lost_work::list(&self.held)) }
    }

    pub fn take(&mut self, index: usize) -> Option<Orphan> {
        std::mem::take(&mut self.held).into_iter().nth(index)
    }

    /// Leaves the work for another instance, or for the next launch.
    pub fn release(&mut self) {
        self.held.clear();
    }

    /// The work on this notebook's file comes first, and then the newest.
    fn orphans(&self, notebook: &Notebook) -> Vec<Orphan> {
        let absolute = |path: &Path| std::path::absolute(path).ok();
        let own = notebook.path().and_then(absolute);
        let mut orphans = self.storage.orphans();
        orphans.sort_by_key(|orphan| own.is_none() || orphan.path().and_then(absolute) != own);
        orphans
    }
}
