//! Saving, opening, exporting and recovering notebooks, with the questions that protect unsaved work.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::environment::Environment;
use super::next::Next;
use crate::notebook::export::Format;
use crate::notebook::{self, Notebook, Orphan, Overwrite, Recovery, SaveError};
use crate::tui::dialog::open_file::OpenFile;
use crate::tui::dialog::prompt::{Prompt, Purpose};
use crate::tui::dialog::{Choice, Destination, Dialog, SaveRequest, file_questions};
use crate::tui::input::action::{Action, FileAction};
use crate::tui::input::keymap::Keymap;
use crate::tui::state::{Editor, Effect, Outbox};
use crate::tui::text::path::{name_of, shortened};

const DISK_CHECK_INTERVAL: Duration = Duration::from_secs(1);

pub struct Files {
    environment: Environment,
    recovery: Recovery,
    /// Unsaved work from an earlier launch, held while a dialog offers it.
    offered: Option<Orphan>,
    has_changed_on_disk: bool,
    disk_checked: Instant,
}

impl Files {
    pub fn new(environment: Environment) -> Self {
        Self {
            recovery: Recovery::start(&environment.storage, environment.waker()),
            environment,
            offered: None,
            has_changed_on_disk: false,
            disk_checked: Instant::now(),
        }
    }

    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    pub fn update(&mut self, action: FileAction, editor: &mut Editor, outbox: &mut Outbox) -> Next {
        let notebook = editor.notebook();
        match action {
            FileAction::Save => self.save(SaveRequest::to_own_file(None), editor, outbox),
            FileAction::SaveAs => self.ask_name(None, notebook),
            FileAction::Open => {
                let Environment { working_folder, storage, .. } = &self.environment;
                let dialog = OpenFile::new(working_folder.clone(), storage.recent_files());
                Next::open(Dialog::OpenFile(dialog))
            }
            FileAction::New => leave(Destination::New, notebook),
            FileAction::Reload => reload(notebook, outbox),
            FileAction::Recover => {
                let offer = self.offer_recovery(notebook);
                if self.offered.is_none() {
                    outbox.say("There is no unsaved work from an earlier launch");
                }
                offer
            }
            FileAction::ExportMarkdown => self.start_export(Format::Markdown, notebook),
            FileAction::ExportHtml => self.start_export(Format::Html, notebook),
            FileAction::Tour => leave(Destination::Tour, notebook),
            FileAction::Suspend => {
                outbox.request(Effect::Suspend);
                Next::Nothing
            }
            FileAction::Quit => leave(Destination::Exit, notebook),
        }
    }

    /// Loads the notebook that replaces the present one. `None` on exit, or if it cannot be read.
    pub fn go(&mut self, destination: &Destination, outbox: &mut Outbox) -> Option<Notebook> {
        let (options, waker) = (&self.environment.options, self.environment.waker());
        let notebook = match destination {
            Destination::Exit => {
                self.recovery.discard();
                outbox.request(Effect::Quit);
                return None;
            }
            Destination::New => Notebook::new(options, waker),
            Destination::Tour => Notebook::from_document(notebook::tour(), options, waker),
            Destination::File(path) => {
                Notebook::open(path, options, waker).map_err(|error| outbox.complain(error)).ok()?
            }
            Destination::Recovered => {
                let orphan = self.offered.take()?;
                let notebook = Notebook::recover(&orphan, options, waker);
                self.recovery.adopt(orphan, &notebook);
                notebook
            }
        };
        self.has_changed_on_disk = false;
        Some(notebook)
    }

    /// Adds a newly opened notebook to the recent files, and shows any notice about its file.
    pub fn announce(&self, notebook: &Notebook, outbox: &mut Outbox) {
        match notebook.path() {
            Some(path) if path.exists() => self.add_recent(path),
            Some(path) => outbox.say(format!("{} is a new notebook", name_of(path))),
            None => {}
        }
        if let Some(notice) = notebook.notice() {
            let name = notebook.path().map_or_else(|| "untitled".to_owned(), name_of);
            outbox.say(format!("{name}: {notice}"));
        }
    }

    fn add_recent(&self, path: &Path) {
        // The list is only a convenience, so a failure to write it is not reported.
        let _ = self.environment.storage.add_recent_file(path);
    }

    fn shortened(&self, path: &Path) -> String {
        shortened(path, &self.environment.working_folder)
    }

    /// Asks for a name to save under. `then` is where to go after saving.
    pub fn ask_name(&self, then: Option<Destination>, notebook: &Notebook) -> Next {
        let name = notebook.path().map(|path| self.shortened(path)).unwrap_or_default();
        let folder = self.environment.working_folder.clone();
        Next::open(Prompt::new(Purpose::SaveAs { then, folder }, &name))
    }

    pub fn save(&mut self, request: SaveRequest, editor: &mut Editor, outbox: &mut Outbox) -> Next {
        match editor.save(request.path.as_deref(), request.overwrite) {
            Ok(()) => {
                let path = editor.notebook().path().unwrap_or(Path::new(""));
                self.has_changed_on_disk = false;
                self.add_recent(path);
                outbox.say(format!("Saved {}", self.shortened(path)));
                request.then.map_or(Next::Nothing, Next::Go)
            }
            Err(SaveError::Unnamed) => self.ask_name(request.then, editor.notebook()),
            Err(SaveError::ChangedOnDisk(path)) => {
                Next::open(file_questions::changed_on_disk(&path, request))
            }
            Err(SaveError::Exists(path)) => {
                let another_name = Choice::AskName(request.then.clone());
                let replace = Choice::Save(request.overwriting());
                Next::open(file_questions::exists(&path, replace, another_name))
            }
            Err(error @ SaveError::Unencodable(_)) => {
                Next::open(file_questions::unencodable(&error, request))
            }
            Err(error) => {
                outbox.complain(format!("Not saved. {error}"));
                Next::Nothing
            }
        }
    }

    fn start_export(&self, format: Format, notebook: &Notebook) -> Next {
        let path = notebook.path().unwrap_or(Path::new("notebook"));
        self.ask_export_name(format, &path.with_extension(format.extension()))
    }

    pub fn ask_export_name(&self, format: Format, suggestion: &Path) -> Next {
        let folder = self.environment.working_folder.clone();
        Next::open(Prompt::new(Purpose::Export { format, folder }, &self.shortened(suggestion)))
    }

    pub fn export(
        &self,
        format: Format,
        path: PathBuf,
        overwrite: Overwrite,
        notebook: &Notebook,
        outbox: &mut Outbox,
    ) -> Next {
        match notebook.export(format, &path, overwrite) {
            Ok(()) => outbox.say(format!("Exported {}", self.shortened(&path))),
            Err(SaveError::Exists(existing)) => {
                let another_name = Choice::AskExportName(format, path.clone());
                let replace = Choice::Export(format, path, Overwrite::Allow);
                return Next::open(file_questions::exists(&existing, replace, another_name));
            }
            Err(error) => outbox.complain(format!("Not exported. {error}")),
        }
        Next::Nothing
    }

    /// Offers the unsaved work on this notebook's file if there is any, and else the newest work.
    pub fn offer_recovery(&mut self, notebook: &Notebook) -> Next {
        let mut orphans = self.environment.storage.orphans();
        let absolute = |path: Option<&Path>| path.and_then(|path| std::path::absolute(path).ok());
        orphans.sort_by_key(|orphan| absolute(orphan.path()) != absolute(notebook.path()));
        let others = orphans.len().saturating_sub(1);
        self.offered = orphans.into_iter().next();
        match &self.offered {
            Some(orphan) => Next::open(file_questions::recover(orphan, others)),
            None => Next::Nothing,
        }
    }

    /// Deletes the offered work, and offers the next.
    pub fn discard_offer(&mut self, notebook: &Notebook) -> Next {
        if let Some(orphan) = self.offered.take() {
            orphan.discard();
        }
        self.offer_recovery(notebook)
    }

    /// Leaves the offered work for another instance, or for the next launch.
    pub fn release_offer(&mut self) {
        self.offered = None;
    }

    pub fn update_recovery(&mut self, notebook: &Notebook, outbox: &mut Outbox) {
        self.recovery.keep(notebook);
        if let Some(error) = self.recovery.take_error() {
            outbox.complain(format!("Unsaved work cannot be kept for recovery: {error}"));
        }
    }

    pub fn is_recovery_off(&self) -> bool {
        self.recovery.is_off()
    }

    pub fn has_changed_on_disk(&self) -> bool {
        self.has_changed_on_disk
    }

    pub fn is_disk_check_due(&self) -> bool {
        self.disk_checked.elapsed() >= DISK_CHECK_INTERVAL
    }

    /// Checks whether another program has changed the file, and says so once.
    pub fn check_disk(&mut self, notebook: &Notebook, keymap: &Keymap, outbox: &mut Outbox) {
        self.disk_checked = Instant::now();
        let has_changed = notebook.changed_on_disk();
        if has_changed && !self.has_changed_on_disk {
            let reload = keymap.key_or_palette(Action::File(FileAction::Reload));
            outbox.say(format!("The file changed on disk; {reload} reloads it"));
        }
        self.has_changed_on_disk = has_changed;
    }
}

/// Asks about unsaved changes first. An unnamed notebook can be quit without a question, like bc.
pub fn leave(destination: Destination, notebook: &Notebook) -> Next {
    let is_scratch = notebook.path().is_none() && destination == Destination::Exit;
    if notebook.is_modified() && !is_scratch {
        Next::open(file_questions::unsaved(notebook.path(), destination))
    } else {
        Next::Go(destination)
    }
}

fn reload(notebook: &Notebook, outbox: &mut Outbox) -> Next {
    match notebook.path() {
        None => outbox.say("This notebook has no file yet"),
        Some(path) if !path.exists() => {
            outbox.complain(format!("{} is not on disk", name_of(path)))
        }
        Some(path) if notebook.is_modified() => return Next::open(file_questions::reload(path)),
        Some(path) => return Next::Go(Destination::File(path.to_owned())),
    }
    Next::Nothing
}
