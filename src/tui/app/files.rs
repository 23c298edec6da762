//! Saving, opening, exporting and leaving, with the questions that keep work from being lost.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::sheet::Sheet;
use super::{App, Effect, Focus};
use crate::notebook::export::Format;
use crate::notebook::{
    self, CellKind, History, Notebook, Orphan, Overwrite, Recovery, SaveError, Storage,
};
use crate::tui::dialog::path::{name_of, shortened};
use crate::tui::dialog::prompt::{Prompt, Purpose};
use crate::tui::dialog::{Choice, Destination, Dialog, SaveRequest, open::Open, questions};
use crate::tui::input::action::{Action, FileAction, Run};
use crate::tui::view::cells::Viewport;

const AUTOSAVE_PAUSE: Duration = Duration::from_secs(1);
const DISK_CHECK_INTERVAL: Duration = Duration::from_secs(1);

pub struct Files {
    pub history: History,
    pub changed_on_disk: bool,
    /// Another instance's unsaved work, held while the user decides about it.
    pub offered: Option<Orphan>,
    recovery: Recovery,
    disk_checked: Instant,
    /// The revision that autosave last saw, and when it is to be saved.
    autosave: (u64, Option<Instant>),
}

impl Files {
    pub fn new(storage: &Storage) -> Self {
        Self {
            history: History::load(storage),
            changed_on_disk: false,
            offered: None,
            recovery: Recovery::start(storage),
            disk_checked: Instant::now(),
            autosave: (0, None),
        }
    }

    pub fn autosave_due(&self) -> Option<Instant> {
        self.autosave.1
    }
}

impl App {
    pub(super) fn update_file(&mut self, action: FileAction) {
        match action {
            FileAction::Save => self.save(SaveRequest::then(None)),
            FileAction::SaveAs => self.ask_name(None),
            FileAction::Open => {
                let recent = self.surroundings.storage.recent_files();
                self.dialog =
                    Some(Dialog::Open(Open::new(self.surroundings.working_folder.clone(), recent)));
            }
            FileAction::New => self.leave(Destination::New),
            FileAction::Reload => match self.notebook().path().map(Path::to_owned) {
                Some(path) if !path.exists() => {
                    self.complain(format!("{} is not on disk", name_of(&path)))
                }
                Some(path) if self.notebook().is_modified() => {
                    self.dialog = Some(questions::reload(&path).into())
                }
                Some(path) => self.go(Destination::File(path)),
                None => self.say("This notebook has no file yet"),
            },
            FileAction::Recover => {
                self.offer_recovery();
                if self.dialog.is_none() {
                    self.say("There is no unsaved work from an earlier launch");
                }
            }
            FileAction::ExportMarkdown => self.ask_export_name(Format::Markdown),
            FileAction::ExportHtml => self.ask_export_name(Format::Html),
            FileAction::Tour => self.leave(Destination::Tour),
            FileAction::Suspend => self.effects.push(Effect::Suspend),
            FileAction::Quit => self.quit(),
        }
    }

    pub(super) fn quit(&mut self) {
        self.leave(Destination::Exit);
    }

    /// Asks first about unsaved changes. Quitting a nameless scratch pad, as one quits bc, needs no question.
    pub(super) fn leave(&mut self, destination: Destination) {
        let is_scratch = self.notebook().path().is_none() && destination == Destination::Exit;
        if self.notebook().is_modified() && !is_scratch {
            self.dialog = Some(questions::unsaved(self.notebook().path(), destination).into());
        } else {
            self.go(destination);
        }
    }

    pub(super) fn go(&mut self, destination: Destination) {
        let (options, waker) = (&self.surroundings.options, self.surroundings.waker());
        let notebook = match &destination {
            Destination::Exit => {
                self.files.recovery.discard();
                return self.effects.push(Effect::Quit);
            }
            Destination::New => Notebook::new(options, waker),
            Destination::Tour => Notebook::from_document(notebook::tour(), options, waker),
            Destination::File(path) => match Notebook::open(path, options, waker) {
                Ok(notebook) => notebook,
                Err(error) => return self.complain(error),
            },
            Destination::Recovered => {
                let Some(orphan) = self.files.offered.take() else {
                    return;
                };
                let notebook = Notebook::recover(&orphan, options, waker);
                self.files.recovery.adopt(orphan, &notebook);
                notebook
            }
        };
        self.sheet = Sheet::new(notebook);
        self.focus = Focus::Text(None);
        self.drawn.viewport = Viewport::default();
        self.files.changed_on_disk = false;
        self.greet_notebook();
        if destination == Destination::Recovered {
            let run_all = self.keymap().route(Action::Run(Run::All));
            self.say(format!("Recovered, and not yet saved. {run_all} runs whatever is stale"));
        } else if destination == Destination::Tour {
            let first_code =
                self.notebook().cells().iter().position(|cell| cell.kind == CellKind::Code);
            self.sheet.select_index(first_code.unwrap_or(0));
        }
    }

    /// What every notebook gets on coming to the screen.
    pub(super) fn greet_notebook(&mut self) {
        self.sheet.notebook.set_digit_check(self.preferences.config.digit_check);
        let path = self.notebook().path().map(Path::to_owned);
        match &path {
            Some(path) if path.exists() => self.note_recent(path),
            Some(path) => self.say(format!("{} is a new notebook", name_of(path))),
            None => {}
        }
        if let Some(notice) = self.notebook().notice() {
            let name = path.as_deref().map_or_else(|| "untitled".to_owned(), name_of);
            self.say(format!("{name}: {notice}"));
        }
    }

    fn note_recent(&self, path: &Path) {
        // A list that cannot be kept is no reason to trouble anyone.
        let _ = self.surroundings.storage.add_recent_file(path);
    }

    pub(super) fn ask_name(&mut self, then: Option<Destination>) {
        let folder = self.surroundings.working_folder.clone();
        let name = self.notebook().path().map(|path| shortened(path, &folder)).unwrap_or_default();
        self.dialog = Some(Prompt::new(Purpose::SaveAs(then, folder), &name).into());
    }

    pub(super) fn save(&mut self, request: SaveRequest) {
        let outcome = match &request.path {
            Some(path) => self.sheet.notebook.save_as(path, request.overwrite),
            None => self.sheet.notebook.save(request.overwrite),
        };
        match outcome {
            Ok(()) => {
                let path = self.notebook().path().map(Path::to_owned).unwrap_or_default();
                self.files.changed_on_disk = false;
                self.note_recent(&path);
                self.say(format!("Saved {}", shortened(&path, &self.surroundings.working_folder)));
                if let Some(destination) = request.then {
                    self.go(destination);
                }
            }
            Err(SaveError::Unnamed) => self.ask_name(request.then),
            Err(SaveError::ChangedOnDisk(path)) => {
                self.dialog = Some(questions::changed_on_disk(&path, request).into())
            }
            Err(SaveError::Exists(path)) => {
                let another_name = Choice::AskName(request.then.clone());
                let replace = Choice::Save(SaveRequest { overwrite: Overwrite::Allow, ..request });
                self.dialog = Some(questions::exists(&path, replace, another_name).into());
            }
            Err(error @ SaveError::Unencodable(_)) => {
                self.dialog = Some(questions::unencodable(&error, request).into())
            }
            Err(error) => self.complain(format!("Not saved. {error}")),
        }
    }

    fn ask_export_name(&mut self, format: Format) {
        let path = self
            .notebook()
            .path()
            .unwrap_or(Path::new("notebook"))
            .with_extension(format.extension());
        let folder = self.surroundings.working_folder.clone();
        let name = shortened(&path, &folder);
        self.dialog = Some(Prompt::new(Purpose::Export(format, folder), &name).into());
    }

    pub(super) fn export(&mut self, format: Format, path: PathBuf, overwrite: Overwrite) {
        let name = shortened(&path, &self.surroundings.working_folder);
        match self.notebook().export(format, &path, overwrite) {
            Ok(()) => self.say(format!("Exported {name}")),
            Err(SaveError::Exists(existing)) => {
                let replace = Choice::Export(format, path, Overwrite::Allow);
                self.dialog = Some(
                    questions::exists(&existing, replace, Choice::AskExportName(format, name))
                        .into(),
                );
            }
            Err(error) => self.complain(format!("Not exported. {error}")),
        }
    }

    /// Offers this file's lost work if there is any, else the newest.
    pub(super) fn offer_recovery(&mut self) {
        let mut orphans = self.surroundings.storage.orphans();
        let absolute = |path: Option<&Path>| path.and_then(|path| std::path::absolute(path).ok());
        orphans.sort_by_key(|orphan| absolute(orphan.path()) != absolute(self.notebook().path()));
        let others = orphans.len().saturating_sub(1);
        self.files.offered = orphans.into_iter().next();
        self.dialog =
            self.files.offered.as_ref().map(|orphan| questions::recover(orphan, others).into());
    }

    pub(super) fn discard_recovered(&mut self) {
        if let Some(orphan) = self.files.offered.take() {
            orphan.discard();
        }
        self.offer_recovery();
    }

    /// Autosaves after a pause, and keeps the recovery file current.
    pub(super) fn protect_work(&mut self) {
        let (notebook, now) = (&self.sheet.notebook, Instant::now());
        let wanted =
            self.preferences.config.autosave && notebook.path().is_some() && notebook.is_modified();
        let (seen, due) = &mut self.files.autosave;
        if !wanted {
            *due = None;
        } else if *seen != notebook.revision() {
            (*seen, *due) = (notebook.revision(), Some(now + AUTOSAVE_PAUSE));
        } else if due.take_if(|due| *due <= now).is_some()
            && let Err(error) = self.sheet.notebook.save(Overwrite::Refuse)
        {
            self.complain(format!("Not autosaved. {error}"));
        }
        self.files.recovery.keep(&self.sheet.notebook);
        if let Some(error) = self.files.recovery.take_error() {
            self.complain(format!("Unsaved work cannot be kept for recovery: {error}"));
        }
    }

    pub(super) fn look_at_disk_now_and_then(&mut self) {
        if self.files.disk_checked.elapsed() >= DISK_CHECK_INTERVAL {
            self.look_at_disk();
        }
    }

    pub(super) fn look_at_disk(&mut self) {
        self.files.disk_checked = Instant::now();
        let changed = self.notebook().changed_on_disk();
        if changed && !self.files.changed_on_disk {
            self.say(format!(
                "The file changed on disk; {} reloads it",
                self.keymap().route(Action::File(FileAction::Reload))
            ));
        }
        self.files.changed_on_disk = changed;
    }
}
