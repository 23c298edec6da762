//! A notebook and its file: opening, saving, and noticing that something else changed it.

use std::cell::Cell as Mutable;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use bcnb_engine::Options;
use sha2::{Digest, Sha256};

use super::export::{self, Format};
use super::format::Encoding;
use super::live::program;
use super::storage::{Privacy, write_atomically};
use super::text::hexadecimal;
use super::{Document, FormatError, Notebook, Orphan, SIZE_LIMIT, Saved, Unencodable, Waker};

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("cannot open {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error("cannot open {}: {source}", path.display())]
    Format { path: PathBuf, source: FormatError },
    #[error("the notebook has no file yet")]
    Unnamed,
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("the notebook has no name yet")]
    Unnamed,
    #[error("{} was changed by something else", .0.display())]
    ChangedOnDisk(PathBuf),
    #[error("{} already exists", .0.display())]
    Exists(PathBuf),
    #[error(transparent)]
    Unencodable(#[from] Unencodable),
    #[error("the notebook is larger than the limit of {} MiB, and could not be opened again", SIZE_LIMIT >> 20)]
    TooLarge,
    #[error("cannot write {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
}

/// Whether to replace what somebody else wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    Refuse,
    Allow,
}

/// Where a notebook is saved, and what we last saw there.
#[derive(Clone, Debug)]
pub(super) struct Home {
    pub path: PathBuf,
    /// `None` if there was no such file.
    pub hash: Option<String>,
    /// The last comparison, to answer from while the file's length and time stay the same.
    compared: Mutable<Option<(Stamp, bool)>>,
}

type Stamp = (u64, Option<SystemTime>);

impl Home {
    pub fn new(path: &Path, hash: Option<String>) -> Self {
        Self { path: path.to_owned(), hash, compared: Mutable::new(None) }
    }

    /// A file that is gone holds nothing to lose.
    fn has_other_content(&self) -> bool {
        match self.path.is_file().then(|| read_limited(&self.path)) {
            Some(Ok(bytes)) => Some(hash(&bytes)) != self.hash,
            Some(Err(_)) => true,
            None => false,
        }
    }
}

fn hash(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

fn read_limited(path: &Path) -> Result<Vec<u8>, OpenError> {
    let failed = |source: io::Error| OpenError::Io { path: path.to_owned(), source };
    let file = File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > SIZE_LIMIT as u64 {
        return Err(OpenError::Format { path: path.to_owned(), source: FormatError::TooLarge });
    }
    // A pipe or a device has no length to go by.
    let mut bytes = Vec::new();
    file.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

pub(super) fn read_document(path: &Path, flags: &Options) -> Result<(Document, Home), OpenError> {
    let bytes = read_limited(path)?;
    let document = Document::parse(&bytes, flags)
        .map_err(|source| OpenError::Format { path: path.to_owned(), source })?;
    Ok((document, Home::new(path, Some(hash(&bytes)))))
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    write_atomically(path, bytes, Privacy::Usual)
        .map_err(|source| SaveError::Io { path: path.to_owned(), source })
}

impl Notebook {
    /// Starts the replay. A name that does not exist yet is a new notebook.
    pub fn open(path: &Path, flags: &Options, waker: Waker) -> Result<Self, OpenError> {
        match Self::open_existing(path, flags, waker.clone()) {
            Err(OpenError::Io { source, .. }) if source.kind() == io::ErrorKind::NotFound => {
                let mut notebook = Self::new(flags, waker);
                notebook.home = Some(Home::new(path, None));
                Ok(notebook)
            }
            opened => opened,
        }
    }

    pub(super) fn open_existing(
        path: &Path,
        flags: &Options,
        waker: Waker,
    ) -> Result<Self, OpenError> {
        let (document, home) = read_document(path, flags)?;
        let mut notebook = Self::from_document(document, flags, waker);
        notebook.home = Some(home);
        Ok(notebook)
    }

    /// Modified, with the name it had. Only the cells that had run are run again: the next one may
    /// be half typed, or the very cause of the loss.
    pub fn recover(orphan: &Orphan, flags: &Options, waker: Waker) -> Self {
        let work = orphan.work();
        let mut notebook = Self::running_first(work.cells_run, work.document.clone(), flags, waker);
        (notebook.home, notebook.baseline) = (work.home.clone(), None);
        notebook.changed();
        notebook
    }

    /// Drops the work in the app for what is on disk. Every cell gets a new id.
    pub fn reload(&mut self) -> Result<(), OpenError> {
        let path = self.path().ok_or(OpenError::Unnamed)?;
        let mut reloaded = Self::open_existing(path, &self.flags, self.waker.clone())?;
        reloaded.set_digit_check(self.digit_check());
        *self = reloaded;
        Ok(())
    }

    pub fn path(&self) -> Option<&Path> {
        self.home.as_ref().map(|home| home.path.as_path())
    }

    /// What a person should know about how the file was read and will be saved.
    pub fn notice(&self) -> Option<&'static str> {
        let ignored = "the notebook ignores flags other than -l, -E, --exact and --dialect";
        let flags_notice = self.document.ignores_some(&self.flags).then_some(ignored);
        self.document.form.notice().or(flags_notice)
    }

    /// Whether the file holds something other than what we last read or wrote. It is read only
    /// when its length or time has changed.
    pub fn changed_on_disk(&self) -> bool {
        let Some(home) = &self.home else { return false };
        let Ok(metadata) = fs::metadata(&home.path) else {
            return false;
        };
        let stamp: Stamp = (metadata.len(), metadata.modified().ok());
        let has_changed = match home.compared.get() {
            Some((compared, has_changed)) if compared == stamp => has_changed,
            _ => home.has_other_content(),
        };
        home.compared.set(Some((stamp, has_changed)));
        has_changed
    }

    pub fn save(&mut self, overwrite: Overwrite) -> Result<(), SaveError> {
        let path = self.path().ok_or(SaveError::Unnamed)?.to_owned();
        self.save_as(&path, overwrite)
    }

    pub fn save_as(&mut self, path: &Path, overwrite: Overwrite) -> Result<(), SaveError> {
        if overwrite == Overwrite::Refuse {
            match self.home.as_ref().filter(|home| is_same_file(&home.path, path)) {
                Some(home) if home.has_other_content() => {
                    return Err(SaveError::ChangedOnDisk(path.to_owned()));
                }
                None if path.is_file() => return Err(SaveError::Exists(path.to_owned())),
                _ => {}
            }
        }
        let mut document = self.with_results();
        if document.unedited_bytes().is_none() {
            document.original = None;
        }
        let bytes = document.to_bytes()?;
        if bytes.len() > SIZE_LIMIT {
            return Err(SaveError::TooLarge);
        }
        write(path, &bytes)?;
        self.home = Some(Home::new(path, Some(hash(&bytes))));
        self.baseline = Some(document.clone());
        self.document = document;
        self.changed();
        Ok(())
    }

    /// The document with the results that a replay gives. A cell that has yet to run keeps the
    /// file's if nothing that leads to it has changed, and otherwise has none.
    pub(super) fn with_results(&self) -> Document {
        let mut document = self.document.clone();
        let baseline =
            self.baseline.as_ref().filter(|baseline| baseline.settings == document.settings);
        let mut unchanged = baseline.map(|baseline| program(&baseline.cells));
        let mut results = self.runner.results().fuse();
        for cell in &mut document.cells {
            let mut kept: Option<Saved> = None;
            if cell.is_runnable() {
                let earlier = unchanged.as_mut().and_then(Iterator::next);
                kept = earlier
                    .filter(|earlier| earlier.has_same_input(cell))
                    .map(|earlier| earlier.saved.clone());
                unchanged = unchanged.filter(|_| kept.is_some());
            }
            cell.saved = results.next().or(kept).unwrap_or_default();
        }
        document
    }

    /// The cure for [`SaveError::Unencodable`].
    pub fn convert_to_utf8(&mut self) {
        self.document.form.encoding = Encoding::Utf8;
        self.document.original = None;
    }

    /// Writes a report of the notebook as it stands.
    pub fn export(
        &self,
        format: Format,
        path: &Path,
        overwrite: Overwrite,
    ) -> Result<(), SaveError> {
        if overwrite == Overwrite::Refuse && path.is_file() {
            return Err(SaveError::Exists(path.to_owned()));
        }
        write(path, export::report(self, format).as_bytes())
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other
        || fs::canonicalize(one)
            .is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}
