//! Follows the notebook's file when another program changes it, unless that would lose edits.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::App;
use crate::notebook::{FileWatch, Keep, Merge, Notebook, OnDisk, OpenError, Waker};
use crate::tui::dialog::file_questions;
use crate::tui::input::action::{Action, FileAction};
use crate::tui::state::{Editor, Focus};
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
    /// It has a merge conflict at this line.
    Conflict(usize),
    Gone,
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

    /// A few words on the file, unless it is as the notebook left it.
    pub fn remark(&self) -> Option<&'static str> {
        match self.disk {
            Disk::Same => None,
            Disk::Changed | Disk::Unreadable => Some("changed on disk"),
            Disk::Conflict(_) => Some("merge conflict"),
            Disk::Gone => Some("gone from disk"),
        }
    }

    pub fn is_gone(&self) -> bool {
        self.disk == Disk::Gone
    }

    pub fn look_if_due(&mut self, notebook: &Notebook) {
        if self.looked.elapsed() >= LOOK_INTERVAL {
            self.look(notebook);
        }
    }

    pub fn look(&mut self, notebook: &Notebook) {
        self.looked = Instant::now();
        self.disk = match (notebook.look_at_file(), self.disk) {
            (OnDisk::Same, _) => Disk::Same,
            (OnDisk::Gone, _) => Disk::Gone,
            (OnDisk::Changed, Disk::Same | Disk::Gone) => Disk::Changed,
            (OnDisk::Changed, known) => known,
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
            if matches!(self.disk, Disk::Unreadable | Disk::Conflict(_)) {
                self.disk = Disk::Changed;
            }
            self.look(notebook);
        } else if self.disk != Disk::Same {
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

    /// What to tell the user for as long as the notebook cannot follow its file.
    pub(in crate::tui) fn disk_warning(&self) -> Option<String> {
        let key = |action: FileAction| self.keymap().key_or_palette(Action::File(action));
        Some(match self.following.disk {
            Disk::Changed if self.notebook().is_modified() => format!(
                "The file changed on disk; {} reloads it, dropping your changes",
                key(FileAction::Reload)
            ),
            Disk::Conflict(line) => format!(
                "Line {line} of the file has a merge conflict; {} offers either side or both",
                key(FileAction::Reload)
            ),
            Disk::Gone => {
                format!("The file is gone from disk; {} saves it again", key(FileAction::Save))
            }
            _ => return None,
        })
    }

    /// Asks about the next conflict, or opens the notebook once none is left.
    pub(super) fn resolve(&mut self, merge: &Merge, keep: Keep) {
        match self.files.resolve(merge, keep) {
            Ok(notebook) => {
                self.editor = Editor::new(notebook);
                self.start_notebook();
                let save = self.keymap().key_or_palette(Action::File(FileAction::Save));
                self.outbox.say(format!("Resolved here; the file keeps its markers until {save}"));
            }
            Err(OpenError::Conflict(next)) => {
                self.dialogs.open(file_questions::conflict(*next).into())
            }
            Err(error) => self.outbox.complain(error),
        }
    }

    /// Takes what the file holds now. The cursor and the view keep their places.
    pub(super) fn reload(&mut self) {
        let viewport = &mut self.last_frame.viewport;
        let top = self.editor.notebook().cells().get(viewport.top().0).map(|cell| cell.id);
        match self.editor.reload() {
            Ok(()) => self.following.disk = Disk::Same,
            Err(OpenError::Conflict(merge)) => {
                self.following.disk = Disk::Conflict(merge.line());
                return self.dialogs.open(file_questions::conflict(*merge).into());
            }
            Err(error) => {
                self.following.disk = Disk::Unreadable;
                return self.outbox.complain(format!("Not reloaded: {error}"));
            }
        }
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
