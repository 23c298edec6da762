//! A notebook's file on disk: reading it, writing it, and noticing that something else changed it.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use bcnb_engine::Options;
use sha2::{Digest, Sha256};

use super::{Privacy, write_atomically};
use crate::notebook::format::{Conflict, Keep};
use crate::notebook::text::hexadecimal;
use crate::notebook::{Document, FormatError, SIZE_LIMIT, Unencodable};

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("cannot open {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error("cannot open {}: {source}", path.display())]
    Format { path: PathBuf, source: FormatError },
    #[error("cannot open {}: line {} has a merge conflict", .0.path().display(), .0.line())]
    Conflict(Box<Merge>),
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
    /// The last result of `look`, which holds while the stamp stays the same.
    compared: Cell<Option<(Option<Stamp>, OnDisk)>>,
}

/// How a file compares with what bcnb last read or wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnDisk {
    Same,
    Changed,
    /// It was there, and has been removed or renamed.
    Gone,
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

    /// Reads the file only if its length or time has changed.
    pub fn look(&self) -> OnDisk {
        let metadata = fs::metadata(&self.path);
        let stamp = metadata.ok().map(|metadata| (metadata.len(), metadata.modified().ok()));
        let on_disk = match self.compared.get() {
            Some((compared, on_disk)) if compared == stamp => on_disk,
            _ if stamp.is_none() && self.hash.is_some() => OnDisk::Gone,
            _ if self.has_other_content() => OnDisk::Changed,
            _ => OnDisk::Same,
        };
        self.compared.set(Some((stamp, on_disk)));
        on_disk
    }

    /// Whether the last `look` found the file gone.
    pub fn was_gone(&self) -> bool {
        matches!(self.compared.get(), Some((_, OnDisk::Gone)))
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

pub fn read_limited(path: &Path) -> Result<Vec<u8>, OpenError> {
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
    parse(DiskFile::new(path, Some(hash(&bytes))), bytes, flags)
}

fn parse(
    file: DiskFile,
    bytes: Vec<u8>,
    flags: &Options,
) -> Result<(Document, DiskFile), OpenError> {
    if let Some(conflict) = Conflict::find(&bytes) {
        let DiskFile { path, hash, .. } = file;
        return Err(OpenError::Conflict(Box::new(Merge { path, hash, bytes, conflict })));
    }
    match Document::parse(&bytes, flags) {
        Ok(document) => Ok((document, file)),
        Err(source) => Err(OpenError::Format { path: file.path, source }),
    }
}

/// A file that has merge conflicts, with the choices made so far. The file itself is not changed.
#[derive(Clone, Debug)]
pub struct Merge {
    path: PathBuf,
    /// The hash of what is on disk.
    hash: Option<String>,
    bytes: Vec<u8>,
    conflict: Conflict,
}

impl Merge {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line at which the next conflict starts.
    pub fn line(&self) -> usize {
        self.conflict.line
    }

    /// The next conflict, with its markers.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes[self.conflict.whole.clone()]).into_owned()
    }

    /// False for a marker that stands alone.
    pub fn has_sides(&self) -> bool {
        self.conflict.sides.is_some()
    }

    /// Resolves the next conflict, and reads the result, which may have another.
    pub(in crate::notebook) fn resolve(
        &self,
        keep: Keep,
        flags: &Options,
    ) -> Result<(Document, DiskFile), OpenError> {
        let file = DiskFile::new(&self.path, self.hash.clone());
        parse(file, self.conflict.resolved(&self.bytes, keep), flags)
    }
}

pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    write_atomically(path, bytes, Privacy::Usual)
        .map_err(|source| SaveError::Io { path: path.to_owned(), source })
}
