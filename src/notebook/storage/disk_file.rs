//! A notebook's file on disk: reading it, writing it, and noticing that something else changed it.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use bcnb_engine::Options;
use sha2::{Digest, Sha256};

use super::{Privacy, write_atomically};
use crate::notebook::text::hexadecimal;
use crate::notebook::{Document, FormatError, SIZE_LIMIT, Unencodable};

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
    #[error("{} is one of your libraries, which bcnb never writes to", .0.display())]
    Library(PathBuf),
    #[error(transparent)]
    Unencodable(#[from] Unencodable),
    #[error("the notebook is larger than the limit of {} MiB, and could not be opened again", SIZE_LIMIT >> 20)]
    TooLarge,
    #[error("cannot write {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
}

/// The path of a notebook's file, and what the file held when bcnb last read or wrote it.
#[derive(Clone, Debug)]
pub struct DiskFile {
    pub path: PathBuf,
    /// The SHA-256 of the content, or `None` if there was no such file.
    pub hash: Option<String>,
    /// The last result of `has_changed`, which holds while the stamp stays the same.
    compared: Cell<Option<(Stamp, bool)>>,
}

/// A file's length and modification time.
type Stamp = (u64, Option<SystemTime>);

impl DiskFile {
    pub fn new(path: &Path, hash: Option<String>) -> Self {
        Self { path: path.to_owned(), hash, compared: Cell::new(None) }
    }

    /// Writes the file atomically, and remembers its content.
    pub fn write(path: &Path, bytes: &[u8]) -> Result<Self, SaveError> {
        write_file(path, bytes)?;
        Ok(Self::new(path, Some(hash(bytes))))
    }

    /// Whether `path` names this file, perhaps through a link.
    pub fn is_at(&self, path: &Path) -> bool {
        self.path == path
            || fs::canonicalize(&self.path)
                .is_ok_and(|own| fs::canonicalize(path).is_ok_and(|other| own == other))
    }

    /// Like `has_other_content`, but reads the file only if its length or time has changed.
    pub fn has_changed(&self) -> bool {
        let Ok(metadata) = fs::metadata(&self.path) else {
            return false;
        };
        let stamp: Stamp = (metadata.len(), metadata.modified().ok());
        let has_changed = match self.compared.get() {
            Some((compared, has_changed)) if compared == stamp => has_changed,
            _ => self.has_other_content(),
        };
        self.compared.set(Some((stamp, has_changed)));
        has_changed
    }

    /// Whether saving would overwrite something that bcnb has not read. A missing file gives false.
    pub fn has_other_content(&self) -> bool {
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
    // A pipe or a device reports no length, so the read itself is limited too.
    let mut bytes = Vec::new();
    file.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

pub fn read_document(path: &Path, flags: &Options) -> Result<(Document, DiskFile), OpenError> {
    let bytes = read_limited(path)?;
    let document = Document::parse(&bytes, flags)
        .map_err(|source| OpenError::Format { path: path.to_owned(), source })?;
    Ok((document, DiskFile::new(path, Some(hash(&bytes)))))
}

pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    write_atomically(path, bytes, Privacy::Usual)
        .map_err(|source| SaveError::Io { path: path.to_owned(), source })
}
