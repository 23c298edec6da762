//! A plain bc program that has been edited as a notebook, and the ways to save it.

use std::collections::HashMap;
use std::path::Path;

use super::{Notebook, Overwrite};
use crate::notebook::document::FileStyle;
use crate::notebook::storage::{DiskFile, read_document};
use crate::notebook::{Cell, Document, SaveError, Waker};

impl Notebook {
    /// Whether saving to `path` would turn a plain program into a notebook.
    pub fn would_convert_program(&self, path: &Path) -> bool {
        self.is_modified
            && !self.document.style.stays_plain
            && !self.program_cells().is_empty()
            && self.file.as_ref().is_some_and(|file| file.is_at(path))
    }

    /// Makes later saves write the cells' text alone, with no markers and no results.
    pub fn keep_plain(&mut self) {
        self.document.style.stays_plain = true;
    }

    /// Writes a new notebook of the cells that the program lacks, with the program as its library.
    /// This notebook and its file stay as they are.
    pub fn save_additions(&self, path: &Path, overwrite: Overwrite) -> Result<(), SaveError> {
        let mut libraries = self.library_paths();
        libraries.extend(self.path().map(Path::to_owned));
        if self.is_library(path) || self.file.as_ref().is_some_and(|file| file.is_at(path)) {
            return Err(SaveError::Library(path.to_owned()));
        }
        if overwrite == Overwrite::Refuse && path.is_file() {
            return Err(SaveError::Exists(path.to_owned()));
        }
        let mut document = self.with_results();
        let mut unmatched: HashMap<&str, usize> = HashMap::new();
        for cell in self.program_cells() {
            *unmatched.entry(&cell.text).or_default() += 1;
        }
        document.cells.retain(|cell| {
            let count = unmatched.get_mut(&*cell.text).filter(|count| **count > 0);
            count.map(|count| *count -= 1).is_none()
        });
        let generated_seed = document.style.generated_seed.take();
        document.style = FileStyle { generated_seed, lacks_header: true, ..FileStyle::default() };
        (document.original, document.definitions) = (None, Vec::new());
        document.settings.taken_definitions = None;

        let new = Self::start(document.clone(), None, 0, &libraries, &self.flags, Waker::none());
        document.definitions.clone_from(&new.portability().definitions);
        DiskFile::write(path, &document.to_bytes()?).map(drop)
    }

    /// The cells that the file held, if it is a plain program.
    fn program_cells(&self) -> &[Cell] {
        let program = self.document.original.as_ref().filter(|_| self.document.style.is_plain);
        program.map_or(&[], |program| &program.cells)
    }

    /// A recovery file holds a notebook, so only the file on disk tells that it was a plain program.
    pub(super) fn recall_program(&mut self) {
        let Some(Ok((Document { style, original, .. }, _))) =
            self.path().map(|path| read_document(path, &self.flags))
        else {
            return;
        };
        if style.is_plain {
            (self.document.style.is_plain, self.document.original) = (true, original);
        }
    }
}
