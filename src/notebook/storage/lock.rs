//! An exclusive lock on a file, which ends if its holder dies.

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{is_unsupported, open_private};
use crate::system;

/// The lock is taken on a separate `.lock` file, because the guarded file gets replaced.
#[derive(Debug)]
pub enum Lock {
    /// The system keeps others out.
    Held(File),
    /// The file system has no locks, so the `.lock` file identifies this process. That tells
    /// [`try_for`](Self::try_for) that the holder lives, but makes nobody wait.
    Signed(File),
}

impl Lock {
    pub fn path(guarded: &Path) -> PathBuf {
        guarded.with_extension("lock")
    }

    pub fn wait_for(guarded: &Path) -> io::Result<Self> {
        let file = open_private(&Self::path(guarded))?;
        match file.lock() {
            Ok(()) => Ok(Self::Held(file)),
            Err(error) if is_unsupported(&error) => Self::sign(file),
            Err(error) => Err(error),
        }
    }

    pub fn try_for(guarded: &Path) -> Option<Self> {
        let file = open_private(&Self::path(guarded)).ok()?;
        match file.try_lock() {
            Ok(()) => Some(Self::Held(file)),
            Err(TryLockError::Error(error)) if is_unsupported(&error) => {
                let holder = io::read_to_string(&file).unwrap_or_default();
                if system::is_running(&holder) { None } else { Self::sign(file).ok() }
            }
            Err(_) => None,
        }
    }

    fn sign(mut file: File) -> io::Result<Self> {
        file.set_len(0)?;
        file.write_all(system::this_process().as_bytes())?;
        Ok(Self::Signed(file))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = match self {
            // Closing would not release the lock while a newly forked child shares the descriptor.
            Self::Held(file) => file.unlock(),
            Self::Signed(file) => file.set_len(0),
        };
    }
}
