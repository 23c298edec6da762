//! Replaces a file atomically: after any failure, it holds either the old content or the new.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The most symbolic links to follow, as in Linux.
const LINK_LIMIT: usize = 40;

/// Who may read a new file. An existing file keeps its permissions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Privacy {
    /// As the umask says.
    Usual,
    Private,
}

pub fn write_atomically(path: &Path, bytes: &[u8], privacy: Privacy) -> io::Result<()> {
    let target = follow_links(path)?;
    let existing = writable_metadata(&target)?;
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));

    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    if privacy == Privacy::Private || existing.is_some() {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    // `make_in` is used so that an error does not name the temporary file.
    let mut temporary = tempfile::Builder::new()
        .prefix(".bcnb-")
        .suffix(".tmp")
        .make_in(folder, |path| options.open(path))?;
    temporary.as_file_mut().write_all(bytes)?;
    if let Some(existing) = existing {
        inherit(temporary.as_file(), &existing)?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(&target).map_err(|failure| failure.error)?;
    // The new file is in place. Some systems cannot sync a folder, and that does not undo it.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Unlike `canonicalize`, this also finds a target that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..LINK_LIMIT {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Renaming would replace a device, or a file that the user may not write, so both are refused.
fn writable_metadata(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_dir() => Err(io::Error::other("it is a folder")),
        Ok(metadata) if !metadata.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Ok(metadata) => OpenOptions::new().write(true).open(path).map(|_| Some(metadata)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

fn inherit(file: &File, existing: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away; anyone may keep a group that they are in.
        let _ = fchown(file, Some(existing.uid()), Some(existing.gid()))
            .or_else(|_| fchown(file, None, Some(existing.gid())));
    }
    file.set_permissions(existing.permissions())
}
