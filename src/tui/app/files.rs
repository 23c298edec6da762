//! Saving, opening, exporting and recovering notebooks, with the questions that protect unsaved work.

use std::path::{Path, PathBuf};

use super::environment::Environment;
use super::next::Next;
use super::recovering::LostWork;
use crate::notebook::export::Format;
use crate::notebook::{
    self, Document, Keep, Merge, Notebook, OnDisk, OpenError, Overwrite, Recovery, SaveError,
};
use crate::tui::dialog::open_file::OpenFile;
use crate::tui::dialog::prompt::{Prompt, Purpose};
use crate::tui::dialog::{Choice, Destination, Dialog, Form, SaveRequest, file_questions};
use crate::tui::input::action::FileAction;
use crate::tui::state::{Editor, Effect, Outbox};
use crate::tui::text::path::{name_of, shortened};

pub struct Files {
    environment: Environment,
    /// The user's libraries, which every notebook is opened with.
    libraries: Vec<PathBuf>,
    recovery: Recovery,
    pub lost_work: LostWork,
}

impl Files {
    pub fn new(environment: Environment, libraries: Vec<PathBuf>) -> Self {
        Self {
            recovery: Recovery::start(&environment.storage, environment.waker()),
            lost_work: LostWork::new(environment.storage.clone()),
            environment,
            libraries,
        }
    }

    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    pub fn open(&self, path: &Path) -> Result<Notebook, OpenError> {
        let Environment { options, working_folder, .. } = &self.environment;
        // A relative path would lead nowhere once the working folder is removed and made again.
        let (path, waker) = (working_folder.join(path), || self.environment.waker());
        match Notebook::open(&path, &self.libraries, options, waker()) {
            // The notebook starts empty, and following its file asks about the conflict.
            Err(OpenError::Conflict(_)) => {
                Ok(Notebook::named(&path, &self.libraries, options, waker()))
            }
            opened => opened,
        }
    }

    pub fn resolve(&self, merge: &Merge, keep: Keep) -> Result<Notebook, OpenError> {
        let (options, waker) = (&self.environment.options, self.environment.waker());
        Notebook::resolve(merge, keep, &self.libraries, options, waker)
    }

    pub fn new_notebook(&self) -> Notebook {
        let Environment { options, .. } = &self.environment;
        Notebook::with_libraries(
            Document::new(options),
            &self.libraries,
            options,
            self.environment.waker(),
        )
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
            FileAction::Recover => self.lost_work.ask(notebook, outbox),
            FileAction::ImportTable => {
                let folder = self.environment.working_folder.clone();
                Next::open(Prompt::new(Purpose::Import { folder }, ""))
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
            Destination::New => self.new_notebook(),
            Destination::Tour => Notebook::from_document(notebook::tour(), options, waker),
            Destination::File(path) => {
                self.open(path).map_err(|error| outbox.complain(error)).ok()?
            }
            Destination::Recovered(index) => {
                let orphan = self.lost_work.take(*index)?;
                let notebook = Notebook::recover(&orphan, &self.libraries, options, waker);
                self.recovery.adopt(orphan, &notebook);
                notebook
            }
        };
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
        Next::open(Prompt::new(Purpose::SaveAs { then, form: None, folder }, &name))
    }

    /// Asks for the name of a new notebook beside the open program, and suggests one that is free.
    pub fn ask_new_name(&self, then: Option<Destination>, notebook: &Notebook) -> Next {
        let program = notebook.path().unwrap_or(Path::new(""));
        let stem = program.file_stem().unwrap_or_default().display();
        let suffixes =
            std::iter::once(String::new()).chain((2..).map(|number| format!("-{number}")));
        let mut names =
            suffixes.map(|suffix| program.with_file_name(format!("{stem}-notebook{suffix}.bc")));
        let name = self.shortened(&names.find(|name| !name.exists()).unwrap_or_default());
        let folder = self.environment.working_folder.clone();
        Next::open(Prompt::new(
            Purpose::SaveAs { then, form: Some(Form::NewNotebook), folder },
            &name,
        ))
    }

    /// Saves what was added to a program as a new notebook, and goes on in that.
    fn save_additions(
        &mut self,
        path: &Path,
        request: &SaveRequest,
        notebook: &Notebook,
        outbox: &mut Outbox,
    ) -> Next {
        match notebook.save_additions(path, request.overwrite) {
            Ok(()) => {
                self.libraries.extend(notebook.path().map(Path::to_owned));
                self.add_recent(path);
                let program = notebook.path().map(name_of).unwrap_or_default();
                outbox.say(format!("Saved {}, which uses {program}", self.shortened(path)));
                Next::Go(request.then.clone().unwrap_or_else(|| Destination::File(path.to_owned())))
            }
            Err(SaveError::Exists(path)) => {
                let another_name = Choice::AskNewName(request.then.clone());
                let replace = Choice::Save(request.clone().overwriting());
                Next::open(file_questions::exists(&path, replace, another_name))
            }
            Err(error) => {
                outbox.complain(format!("Not saved. {error}"));
                Next::Nothing
            }
        }
    }

    pub fn save(&mut self, request: SaveRequest, editor: &mut Editor, outbox: &mut Outbox) -> Next {
        let notebook = editor.notebook();
        match (request.form, request.path.as_deref().or(notebook.path())) {
            (None, Some(path)) if notebook.would_convert_program(path) => {
                return Next::open(file_questions::program(path, request.clone()));
            }
            (Some(Form::NewNotebook), Some(path)) => {
                return self.save_additions(path, &request, notebook, outbox);
            }
            (Some(Form::Program), _) => editor.keep_plain(),
            _ => {}
        }
        match editor.save(request.path.as_deref(), request.overwrite) {
            Ok(()) => {
                let path = editor.notebook().path().unwrap_or(Path::new(""));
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

    pub fn update_recovery(&mut self, notebook: &Notebook, outbox: &mut Outbox) {
        self.recovery.keep(notebook);
        if let Some(error) = self.recovery.take_error() {
            outbox.complain(format!("Unsaved work cannot be kept for recovery: {error}"));
        }
    }

    pub fn is_recovery_off(&self) -> bool {
        self.recovery.is_off()
    }
}

/// Asks about unsaved changes first. An unnamed notebook can be quit without a question, like bc.
pub fn leave(destination: Destination, notebook: &Notebook) -> Next {
    let is_scratch = notebook.path().is_none() && destination == Destination::Exit;
    let is_gone = notebook.look_at_file() == OnDisk::Gone;
    if notebook.is_unsaved() && !is_scratch {
        Next::open(file_questions::unsaved(notebook.path(), is_gone, destination))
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
        Some(_) => return Next::Reload,
    }
    Next::Nothing
}
