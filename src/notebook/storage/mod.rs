//! What is kept between launches, in a folder that is private to the user and shared by all of
//! their running instances. See docs/saving.md.

mod atomic;
mod attributes;
mod disk_file;
mod history;
mod lock;
mod recent;
mod recovery;
mod recovery_writer;
mod watch;

use std::fs::{DirBuilder, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use directories::ProjectDirs;

pub use atomic::{Privacy, write_atomically};
pub(super) use disk_file::{DiskFile, read_document, write_file};
pub use disk_file::{Merge, OnDisk, OpenError, SaveError, read_limited};
pub use history::{History, HistoryEntry};
use lock::Lock;
pub use recovery::Orphan;
pub(super) use recovery::UnsavedWork;
pub(super) use recovery_writer::RecoveryWriter;
pub use watch::FileWatch;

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

    /// Where the file of that name is kept.
    pub fn path(&self, name: &str) -> Option<PathBuf> {
        self.folder.as_ref().map(|folder| folder.join(name))
    }
}

/// Creates one of our own folders if it is missing, and makes it private to the user.
pub fn make_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
        builder.mode(0o700);
        if let Ok(mode) = folder.metadata().map(|metadata| metadata.permissions().mode())
            && folder.is_dir()
            && mode & 0o077 != 0
        {
            // Some file systems have no permissions to set.
            let _ = std::fs::set_permissions(folder, PermissionsExt::from_mode(mode & !0o077));
        }
    }
    builder.recursive(true).create(folder)
}

/// Opens a file for reading and appending. If it or its folders are missing, they are created
/// private to the user.
fn open_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    path.parent().map_or(Ok(()), make_private_folder)?;
    options.read(true).append(true).create(true).open(path)
}

/// Whether the error says that the file system lacks the operation, as FAT, CIFS and NFS may.
fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    {
        use nix::libc::{ENOLCK, ENOTSUP, ENOTTY};
        if matches!(error.raw_os_error(), Some(ENOLCK | ENOTSUP | ENOTTY)) {
            return true;
        }
    }
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
}
