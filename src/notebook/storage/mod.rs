//! What is kept between launches, in a folder that is private to the user and shared by all of
//! their running instances. See docs/saving.md.

mod atomic;
mod history;
mod recent;
mod recovery;

use std::fs::{DirBuilder, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use directories::ProjectDirs;

pub(super) use atomic::{Privacy, write_atomically};
pub use history::{History, HistoryEntry};
pub use recovery::{Orphan, Recovery};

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

/// Opens a file to read and append to. It and its folders are made, for the user alone, if need be.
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

/// The right to a file, which the system takes back when its holder dies. The lock is on a file
/// beside it, because the file itself gets replaced.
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
        // Closing is not enough while a child that is just starting shares the descriptor.
        let _ = self.0.unlock();
    }
}
