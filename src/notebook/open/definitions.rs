//! The open notebook's definitions cell, and its libraries.

use std::path::{Path, PathBuf};

use bcnb_engine::FunctionInfo;
use bcnb_engine::unstable::analysis::Name;

use super::Notebook;
use crate::notebook::portable::{self, Catalog, Libraries, Subject, Usages};
use crate::notebook::storage::DiskFile;
use crate::notebook::{CellId, Definition, Document, Portability, Settings};

/// Maintains the definitions cell: its inputs, and its last computed content.
pub struct Keeper {
    libraries: Libraries,
    /// What ran before the first cell when the notebook was opened.
    opened: Catalog,
    /// What runs there instead, once the user has accepted the libraries' new text.
    taken: Option<Catalog>,
    usages: Usages,
    portability: Portability,
    /// Whether `portability` must be worked out again. Typing alone does not set this.
    pub is_stale: bool,
}

impl Keeper {
    /// `path` is the document's own file, which is not its library.
    pub fn new(document: &Document, path: Option<&Path>, libraries: &[PathBuf]) -> Self {
        let is_other =
            |library: &&PathBuf| path.is_none_or(|path| !DiskFile::new(path, None).is_at(library));
        let others: Vec<PathBuf> = libraries.iter().filter(is_other).cloned().collect();
        let (libraries, mut usages) =
            (Libraries::read(&others, document.settings.dialect), Usages::default());
        Self {
            opened: portable::on_opening(document, &libraries, &mut usages),
            taken: None,
            libraries,
            usages,
            portability: Portability::default(),
            is_stale: true,
        }
    }

    /// What runs before the first cell.
    pub fn catalog(&self) -> &Catalog {
        self.taken.as_ref().unwrap_or(&self.opened)
    }

    /// Starts again from a reloaded document. If the same definitions would run, they need not run
    /// again.
    pub fn reopen(&mut self, document: &Document) {
        let opened = portable::on_opening(document, &self.libraries, &mut self.usages);
        let running = self.taken.take().unwrap_or_else(|| std::mem::take(&mut self.opened));
        self.opened = if running.has_same_code(&opened) { running } else { opened };
        self.is_stale = true;
    }

    pub fn follow(&mut self, settings: &Settings) {
        let taken = settings.taken_definitions.as_ref();
        self.taken = taken.map(|taken| Catalog::new(taken, settings.dialect));
        self.is_stale = true;
    }
}

impl Notebook {
    /// The definitions cell, and what keeps the file from running in GNU bc, as of the last poll.
    /// A cell that is being typed may not count until it is run or saved.
    pub fn portability(&self) -> &Portability {
        &self.keeper.portability
    }

    /// The definition that is running before the first cell.
    pub fn loading(&self) -> Option<&Definition> {
        self.runner.prelude().running()
    }

    /// The definition whose text has this source.
    pub fn definition(&self, id: CellId) -> Option<&Definition> {
        self.runner.prelude().definitions().iter().find(|definition| definition.id == id)
    }

    /// The functions that are defined before the first cell.
    pub fn loaded_functions(&self) -> Vec<FunctionInfo> {
        self.runner.prelude().snapshot.functions()
    }

    /// The names that the user's libraries and the definitions cell share with the cells.
    pub fn loaded_names(&self) -> impl Iterator<Item = &Name> {
        self.keeper.catalog().personal_names()
    }

    pub fn is_library(&self, path: &Path) -> bool {
        self.keeper.libraries.has(path)
    }

    pub(super) fn library_paths(&self) -> Vec<PathBuf> {
        self.keeper.libraries.paths()
    }

    /// Reads the libraries again if one has changed on disk, and returns that one. What runs stays
    /// as it is.
    pub fn reread_libraries(&mut self) -> Option<PathBuf> {
        let changed = self.keeper.libraries.changed()?.to_owned();
        self.keeper.libraries = Libraries::read(&self.library_paths(), self.settings().dialect);
        self.keep_definitions();
        Some(changed)
    }

    /// The settings under which the libraries' present text runs. `None` if it already runs.
    pub fn with_new_library_text(&self) -> Option<Settings> {
        let running = self.keeper.catalog();
        let new = portable::with_new_text(running, &self.keeper.libraries, self.settings());
        (!new.has_same_code(running)).then(|| Settings {
            taken_definitions: Some(new.definitions()),
            ..self.settings().clone()
        })
    }

    pub(super) fn keep_definitions_if_stale(&mut self) {
        if self.keeper.is_stale {
            self.keep_definitions();
        }
    }

    pub(super) fn keep_definitions(&mut self) {
        self.keeper.usages.refresh(&self.document.cells, self.document.settings.dialect);
        self.keeper.portability = Portability::of(&Subject {
            document: &self.document,
            flags: &self.flags,
            is_modified: self.is_modified,
            runner: &self.runner,
            catalog: self.keeper.catalog(),
            libraries: &self.keeper.libraries,
            usages: &self.keeper.usages,
        });
        self.keeper.is_stale = false;
    }
}
