//! What is kept between launches, in a folder that is private to the user and shared by all of
//! their running instances. See docs/saving.md.

mod atomic;
mod disk_file;
mod history;
mod recent;
mod recovery;
mod recovery_writer;

use std::fs::{DirBuilder, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use directories::ProjectDirs;

pub use atomic::{Privacy, write_atomically};
pub(super) use disk_file::{DiskFile, read_document, write_file};
pub use disk_file::{OpenError, SaveError};
pub use history::{History, HistoryEntry};
pub use recovery::Orphan;
pub(super) use recovery::UnsavedWork;
pub(super) use recovery_writer::RecoveryWriter;

#[derive(Clone, Debug)]
pub struct Storage {
    folder: Option<PathBuf>,
}

impl Storage {
    /// The platform's state folder. With no home folder, nothing is kept.
    pub fn for_user() -> Self {
        let folders = ProjectDirs::from("", "", "bcnb");
        Self {
            folder: folders
                .map(|folders| folders.state_dir().unwrap_or(folders.data_local_dir()).to_owned()),
        }
    }

    pub fn at(folder: &Path) -> Self {
        Self { folder: Some(folder.to_owned()) }
    }

    /// Keeps nothing, and touches no file.
    pub fn none() -> Self {
        Self { folder: None }
    }

    fn path(&self, name: &str) -> Option<PathBuf> {
        self.folder.as_ref().map(|folder| folder.join(name))
    }
}

/// Opens a file for reading and appending. If it or its folders are missing, they are created
/// private to the user.
fn open_private(path: &Path) -> io::Result<File> {
    let (mut folders, mut options) = (DirBuilder::new(), OpenOptions::new());
    #[cfg(unix)]
    {
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    if let Some(folder) = path.parent() {
        folders.recursive(true).create(folder)?;
    }
    options.read(true).append(true).create(true).open(path)
}

/// An exclusive lock on a file, which the system releases if its holder dies. The lock is taken on
/// a separate `.lock` file, because the guarded file gets replaced.
#[derive(Debug)]
struct Lock(File);

impl Lock {
    fn path(guarded: &Path) -> PathBuf {
        guarded.with_extension("lock")
    }

    fn wait_for(guarded: &Path) -> io::Result<Self> {
        let file = open_private(&Self::path(guarded))?;
        file.lock()?;
        Ok(Self(file))
    }

    fn try_for(guarded: &Path) -> Option<Self> {
        let file = open_private(&Self::path(guarded)).ok()?;
        file.try_lock().ok()?;
        Some(Self(file))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing would not release the lock while a newly forked child shares the descriptor.
        let _ = self.0.unlock();
    }
}
