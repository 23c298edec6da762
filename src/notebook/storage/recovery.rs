//! Recovery files: each instance keeps its unsaved work in one, and holds a lock on it while it
//! lives. A file whose lock is free is an orphan, which the next launch offers back.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bcnb_engine::Options;
use serde::{Deserialize, Serialize};

use super::{DiskFile, Lock, Privacy, Storage, write_atomically};
use crate::notebook::document::{Encoding, LineEnd};
use crate::notebook::{Cell, Document, format};

pub const FOLDER: &str = "recovery";
const EXTENSION: &str = "toml";
const VERSION: u32 = 1;

pub struct UnsavedWork {
    pub document: Document,
    pub file: Option<DiskFile>,
    /// How many of the cells had run.
    pub cells_run: usize,
}

/// The content of a recovery file.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct RecoveryFile {
    version: u32,
    /// Seconds since 1970.
    time: u64,
    path: Option<String>,
    /// The hash of the file that the work started from.
    sha256: Option<String>,
    cells_run: usize,
    line_end: LineEnd,
    /// The document, in the notebook file format.
    notebook: String,
    encoding: Encoding,
}

impl RecoveryFile {
    fn of(work: &UnsavedWork) -> Self {
        let path = work.file.as_ref().and_then(|file| std::path::absolute(&file.path).ok());
        Self {
            version: VERSION,
            time: SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs(),
            path: path.and_then(|path| path.into_os_string().into_string().ok()),
            sha256: work.file.as_ref().and_then(|file| file.hash.clone()),
            cells_run: work.cells_run,
            line_end: work.document.style.line_end,
            notebook: format::write(&work.document),
            encoding: work.document.style.encoding,
        }
    }

    fn read(path: &Path) -> Option<(UnsavedWork, SystemTime)> {
        let stored: Self = toml::from_str(&fs::read_to_string(path).ok()?).ok()?;
        if stored.version != VERSION {
            return None;
        }
        let mut document = Document::parse(stored.notebook.as_bytes(), &Options::default()).ok()?;
        (document.style.encoding, document.style.line_end) = (stored.encoding, stored.line_end);
        document.original = None;
        let file = stored.path.map(|path| DiskFile::new(Path::new(&path), stored.sha256));
        let time = UNIX_EPOCH.checked_add(Duration::from_secs(stored.time))?;
        Some((UnsavedWork { document, file, cells_run: stored.cells_run }, time))
    }
}

/// A lock on a recovery file, which keeps other instances from taking it.
pub struct Claim {
    path: PathBuf,
    _lock: Lock,
}

impl Claim {
    /// Claims a new name in the folder.
    pub fn new(folder: &Path) -> io::Result<Self> {
        let name = format!("{:016x}.{EXTENSION}", RandomState::new().hash_one(std::process::id()));
        let path = folder.join(name);
        Ok(Self { _lock: Lock::wait_for(&path)?, path })
    }

    pub fn write(&self, work: &UnsavedWork) -> io::Result<()> {
        let text = toml::to_string(&RecoveryFile::of(work)).map_err(io::Error::other)?;
        write_atomically(&self.path, text.as_bytes(), Privacy::Private)
    }

    pub fn remove(self) -> io::Result<()> {
        let removed = fs::remove_file(&self.path);
        let _ = fs::remove_file(Lock::path(&self.path));
        removed.or_else(
            |error| {
                if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) }
            },
        )
    }
}

/// The unsaved work of an instance that has ended. If this is dropped, the next launch offers it
/// again.
pub struct Orphan {
    pub(super) claim: Claim,
    work: UnsavedWork,
    time: SystemTime,
}

impl Orphan {
    /// The notebook's name, if it had one.
    pub fn path(&self) -> Option<&Path> {
        self.work.file.as_ref().map(|file| file.path.as_path())
    }

    pub fn time(&self) -> SystemTime {
        self.time
    }

    pub fn cells(&self) -> &[Cell] {
        &self.work.document.cells
    }

    pub(in crate::notebook) fn work(&self) -> &UnsavedWork {
        &self.work
    }

    /// Removes the recovery file. If that fails, the next launch offers it again.
    pub fn discard(self) {
        let _ = self.claim.remove();
    }
}

impl Storage {
    /// The orphans, newest first. Each is hidden from other instances until it is dropped. Files in
    /// an unknown format are left alone.
    pub fn orphans(&self) -> Vec<Orphan> {
        let entries = self.path(FOLDER).and_then(|folder| fs::read_dir(folder).ok());
        let mut orphans: Vec<Orphan> = (entries.into_iter().flatten())
            .filter_map(|entry| Some(entry.ok()?.path()))
            .filter(|path| path.extension().is_some_and(|extension| extension == EXTENSION))
            .filter_map(|path| {
                let claim = Claim { _lock: Lock::try_for(&path)?, path };
                let (work, time) = RecoveryFile::read(&claim.path)?;
                Some(Orphan { claim, work, time })
            })
            .collect();
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.time));
        orphans
    }
}
