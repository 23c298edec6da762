//! Opening and saving a notebook.

use std::io;
use std::path::{Path, PathBuf};

use bcnb_engine::Options;

use super::Notebook;
use crate::notebook::document::{Encoding, runnable};
use crate::notebook::storage::{DiskFile, read_document};
use crate::notebook::{
    Document, Keep, Merge, OnDisk, OpenError, Orphan, SIZE_LIMIT, SaveError, StoredResults, Waker,
};

/// Whether to overwrite a file that something else created or changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    Refuse,
    Allow,
}

impl Notebook {
    /// Opens the file and starts running it. If it does not exist, this is a new notebook with that
    /// name.
    pub fn open(
        path: &Path,
        libraries: &[PathBuf],
        flags: &Options,
        waker: Waker,
    ) -> Result<Self, OpenError> {
        let (document, file) = match read_document(path, flags) {
            Err(OpenError::Io { source, .. }) if source.kind() == io::ErrorKind::NotFound => {
                return Ok(Self::named(path, libraries, flags, waker));
            }
            read => read?,
        };
        Ok(Self::start(document, Some(file), usize::MAX, libraries, flags, waker))
    }

    /// A new notebook with this name. Whatever is on disk under the name counts as a change there.
    pub fn named(path: &Path, libraries: &[PathBuf], flags: &Options, waker: Waker) -> Self {
        Self::start(
            Document::new(flags),
            Some(DiskFile::new(path, None)),
            0,
            libraries,
            flags,
            waker,
        )
    }

    /// Resolves the merge's next conflict. If that was the last, the result is an unsaved notebook.
    pub fn resolve(
        merge: &Merge,
        keep: Keep,
        libraries: &[PathBuf],
        flags: &Options,
        waker: Waker,
    ) -> Result<Self, OpenError> {
        let (mut document, file) = merge.resolve(keep, flags)?;
        // A program stays a program. A notebook's saved results are those of neither side now.
        document.style.stays_plain = document.style.is_plain;
        document.original.take_if(|_| !document.style.is_plain);
        let mut notebook = Self::start(document, Some(file), usize::MAX, libraries, flags, waker);
        notebook.baseline = None;
        notebook.changed();
        Ok(notebook)
    }

    /// A document that has been read, with no libraries and no screen. No cell runs until
    /// `run_unattended` has said what for.
    pub(in crate::notebook) fn of_file(
        document: Document,
        file: DiskFile,
        flags: &Options,
    ) -> Self {
        Self::start(document, Some(file), 0, &[], flags, Waker::none())
    }

    /// Opens recovered work as a modified notebook with its old name. Only the cells that had run
    /// are run again, since the next may be half typed or may have caused the crash.
    pub fn recover(orphan: &Orphan, libraries: &[PathBuf], flags: &Options, waker: Waker) -> Self {
        let work = orphan.work();
        let (document, file) = (work.document.clone(), work.file.clone());
        let mut notebook = Self::start(document, file, work.cells_run, libraries, flags, waker);
        notebook.baseline = None;
        notebook.recall_program();
        notebook.changed();
        notebook
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    /// Whether `path` leads to the notebook's own file.
    pub fn is_at(&self, path: &Path) -> bool {
        self.file.as_ref().is_some_and(|file| file.is_at(path))
    }

    /// A message for the user about the file's encoding or line ends, or about ignored flags.
    pub fn notice(&self) -> Option<&'static str> {
        let ignored = "the notebook ignores flags other than -l, -E, --exact and --dialect";
        let flags_notice = self.document.ignores_some_flags(&self.flags).then_some(ignored);
        self.document.style.notice().or(flags_notice)
    }

    /// What has become of the file since bcnb last read or wrote it.
    pub fn look_at_file(&self) -> OnDisk {
        self.file.as_ref().map_or(OnDisk::Same, DiskFile::look)
    }

    /// Whether this is the only copy: it is modified, or its file was gone at the last look.
    pub fn is_unsaved(&self) -> bool {
        self.is_modified || self.file.as_ref().is_some_and(DiskFile::was_gone)
    }

    pub fn save(&mut self, overwrite: Overwrite) -> Result<(), SaveError> {
        let path = self.path().ok_or(SaveError::Unnamed)?.to_owned();
        self.save_as(&path, overwrite)
    }

    pub fn save_as(&mut self, path: &Path, overwrite: Overwrite) -> Result<(), SaveError> {
        if self.is_library(path) {
            return Err(SaveError::Library(path.to_owned()));
        }
        if overwrite == Overwrite::Refuse {
            match self.file.as_ref().filter(|file| file.is_at(path)) {
                Some(file) if file.has_other_content() => {
                    return Err(SaveError::ChangedOnDisk(path.to_owned()));
                }
                None if path.is_file() => return Err(SaveError::Exists(path.to_owned())),
                _ => {}
            }
        }
        let (document, bytes) = self.prepare_save(path)?;
        self.file = Some(DiskFile::write(path, &bytes)?);
        self.baseline = Some(document.clone());
        self.document = document;
        self.keeper.is_stale = true;
        self.changed();
        Ok(())
    }

    /// Writes the notebook to another file. Its own file and its unsaved changes stay as they are.
    pub fn save_copy(&mut self, path: &Path, overwrite: Overwrite) -> Result<(), SaveError> {
        if overwrite == Overwrite::Refuse && path.is_file() {
            return Err(SaveError::Exists(path.to_owned()));
        }
        DiskFile::write(path, &self.prepare_save(path)?.1).map(drop)
    }

    fn prepare_save(&mut self, path: &Path) -> Result<(Document, Vec<u8>), SaveError> {
        if self.is_library(path) {
            return Err(SaveError::Library(path.to_owned()));
        }
        self.translate();
        self.runner.update(&self.document.cells);
        self.keep_definitions();
        let mut document = self.with_results();
        if document.unedited_bytes().is_none() && !document.style.stays_plain {
            (document.original, document.style.is_plain) = (None, false);
        } else {
            document.definitions.clone_from(&self.document.definitions);
        }
        let bytes = document.to_bytes()?;
        if bytes.len() > SIZE_LIMIT {
            return Err(SaveError::TooLarge);
        }
        Ok((document, bytes))
    }

    /// The document with its definitions and each cell's current results. A cell that has not run yet
    /// keeps the file's results if neither it nor any code above has changed.
    pub(in crate::notebook) fn with_results(&self) -> Document {
        let mut document = self.document.clone();
        document.definitions.clone_from(&self.portability().definitions);
        document.scale = self.runner.scale().unwrap_or(document.scale);
        let baseline = self.baseline.as_ref().filter(|baseline| {
            baseline.settings.runs_like(&document.settings) && baseline.scale == document.scale
        });
        let mut unchanged = baseline.map(|baseline| runnable(&baseline.cells));
        let mut results = self.runner.results().fuse();
        for cell in &mut document.cells {
            let mut kept: Option<StoredResults> = None;
            if cell.is_runnable() {
                let earlier = unchanged.as_mut().and_then(Iterator::next);
                kept = earlier
                    .filter(|earlier| earlier.has_same_input(cell))
                    .map(|earlier| earlier.stored.clone());
                unchanged = unchanged.filter(|_| kept.is_some());
            }
            cell.stored = results.next().or(kept).unwrap_or_default();
        }
        document
    }

    /// Whether the notebook has chosen another scale than its file has.
    pub(in crate::notebook) fn has_new_scale(&self) -> bool {
        self.runner.scale().is_some_and(|scale| scale != self.document.scale)
    }

    /// Makes the next save write the results and the definitions even if nothing was edited, when
    /// it would leave the file as it is.
    pub fn save_afresh_next(&mut self) {
        self.document.original = None;
    }

    /// Makes the next save write UTF-8, which resolves [`SaveError::Unencodable`].
    pub fn convert_to_utf8(&mut self) {
        self.document.style.encoding = Encoding::Utf8;
        self.document.original = None;
    }
}
