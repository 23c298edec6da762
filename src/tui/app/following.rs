//! Follows the notebook's file when another program changes it, unless that would lose edits.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::App;
use crate::notebook::{FileWatch, Notebook, Waker};
use crate::tui::input::action::{Action, FileAction};
use crate::tui::state::Focus;
use crate::tui::text::path::name_of;

/// A save is often several steps, so the file is read once it has been left alone for this long.
const QUIET: Duration = Duration::from_millis(100);
/// A file that is never left alone is read after this long.
const LONGEST_WAIT: Duration = Duration::from_millis(600);
/// A key press checks the file at most this often, because some network drives report no changes.
const LOOK_INTERVAL: Duration = Duration::from_secs(1);

/// How the file compares with what the notebook last read or wrote.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Disk {
    Same,
    Changed,
    /// It has changed into something that cannot be opened.
    Unreadable,
}

pub struct Following {
    waker: Waker,
    path: Option<PathBuf>,
    watch: Option<FileWatch>,
    /// When the file was first and last touched since the last look.
    touched: Option<(Instant, Instant)>,
    looked: Instant,
    disk: Disk,
}

impl Following {
    pub fn new(waker: Waker) -> Self {
        let looked = Instant::now();
        Self { waker, path: None, watch: None, touched: None, looked, disk: Disk::Same }
    }

    pub fn due(&self) -> Option<Instant> {
        self.touched.map(|(first, last)| (last + QUIET).min(first + LONGEST_WAIT))
    }

    pub fn has_changed(&self) -> bool {
        self.disk != Disk::Same
    }

    pub fn look_if_due(&mut self, notebook: &Notebook) {
        if self.looked.elapsed() >= LOOK_INTERVAL {
            self.look(notebook);
        }
    }

    pub fn look(&mut self, notebook: &Notebook) {
        self.looked = Instant::now();
        self.disk = match (notebook.changed_on_disk(), self.disk) {
            (false, _) => Disk::Same,
            (true, Disk::Same) => Disk::Changed,
            (true, known) => known,
        };
    }

    fn poll(&mut self, notebook: &Notebook) {
        let now = Instant::now();
        if self.watch.as_ref().is_some_and(FileWatch::take_changed) {
            self.touched = Some((self.touched.map_or(now, |(first, _)| first), now));
        }
        if self.path.as_deref() != notebook.path() || self.due().is_some_and(|due| due <= now) {
            // The watch starts afresh, since a link may lead elsewhere now.
            self.path = notebook.path().map(Path::to_owned);
            self.watch =
                notebook.path().and_then(|path| FileWatch::start(path, self.waker.clone()));
            self.touched = None;
            if self.disk == Disk::Unreadable {
                self.disk = Disk::Changed;
            }
            self.look(notebook);
        } else if self.has_changed() {
            // A save or a reload may have ended the difference.
            self.look(notebook);
        }
    }
}

impl App {
    /// Reloads a changed file, or else says that it has changed. A dialog puts the reload off, as
    /// it may be about the cells as they are.
    pub(super) fn follow_file(&mut self) {
        self.following.poll(self.editor.notebook());
        let is_behind = self.following.disk == Disk::Changed && self.following.touched.is_none();
        if is_behind && !self.notebook().is_modified() && !self.has_dialog() {
            self.reload();
        }
    }

    /// What to tell the user for as long as unsaved edits keep the notebook from following its file.
    pub(in crate::tui) fn disk_warning(&self) -> Option<String> {
        (self.following.disk == Disk::Changed && self.notebook().is_modified()).then(|| {
            let reload = self.keymap().key_or_palette(Action::File(FileAction::Reload));
            format!("The file changed on disk; {reload} reloads it, dropping your changes")
        })
    }

    /// Takes what the file holds now. The cursor and the view keep their places.
    pub(super) fn reload(&mut self) {
        let viewport = &mut self.last_frame.viewport;
        let top = self.editor.notebook().cells().get(viewport.top().0).map(|cell| cell.id);
        if let Err(error) = self.editor.reload() {
            self.following.disk = Disk::Unreadable;
            return self.outbox.complain(format!("Not reloaded: {error}"));
        }
        self.following.disk = Disk::Same;
        let notebook = self.editor.notebook();
        if let Some(index) = top.and_then(|id| notebook.index_of(id)) {
            viewport.renumber_top(index);
        }
        if let Focus::Text(completion) = &mut self.focus {
            *completion = None;
        }
        self.outbox.say(format!("Reloaded {}", notebook.path().map(name_of).unwrap_or_default()));
        self.follow_in_vi();
    }
}
