//! Replaces a file atomically: after any failure, it holds either the old content or the new. A file
//! that cannot be replaced is written in place, as carefully as that can be done.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{attributes, is_unsupported};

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
    let existing = open_existing(&target)?;
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));

    let privacy = if existing.is_some() { Privacy::Private } else { privacy };
    let mut temporary = match (create_temporary(folder, privacy), &existing) {
        (Err(_), Some(file)) if is_mounted_in(folder, file) => {
            return overwrite(&target, file, bytes);
        }
        (temporary, _) => temporary?,
    };
    temporary.as_file_mut().write_all(bytes)?;
    let unlike =
        existing.as_ref().filter(|old| attributes::inherit(temporary.as_file(), old).is_err());
    sync(temporary.as_file())?;
    // While a file is written in place, the temporary one stays as a whole copy of the new content.
    if let Some(file) = unlike {
        return overwrite(&target, file, bytes);
    }
    if let Err(failure) = temporary.persist(&target) {
        use io::ErrorKind::{CrossesDevices, PermissionDenied, ResourceBusy};
        // The file is a mount point, or is someone else's in a folder such as /tmp.
        let is_fixed =
            matches!(failure.error.kind(), ResourceBusy | CrossesDevices | PermissionDenied);
        return match &existing {
            Some(file) if is_fixed => overwrite(&target, file, bytes),
            _ => Err(failure.error),
        };
    }
    // The new file is in place. Some systems cannot sync a folder, and that does not undo it.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

fn create_temporary(folder: &Path, privacy: Privacy) -> io::Result<NamedTempFile> {
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    if privacy == Privacy::Private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    // `make_in` is used so that an error does not name the temporary file.
    tempfile::Builder::new()
        .prefix(".bcnb-")
        .suffix(".tmp")
        .make_in(folder, |path| options.open(path))
}

/// Writes over the file's content, and puts the old content back if that fails.
fn overwrite(path: &Path, mut file: &File, bytes: &[u8]) -> io::Result<()> {
    let old = fs::read(path)?;
    let mut write = |content: &[u8]| {
        // The part that makes the file longer goes first, so a full disk fails before any harm.
        let (over, beyond) = content.split_at(content.len().min(old.len()));
        for (start, part) in [(over.len(), beyond), (0, over)] {
            file.seek(SeekFrom::Start(start as u64))?;
            file.write_all(part)?;
        }
        file.set_len(content.len() as u64)?;
        sync(file)
    };
    write(bytes).inspect_err(|_| drop(write(&old)))
}

fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Whether the file comes from another file system than its folder, as one given to a container does.
#[cfg(unix)]
fn is_mounted_in(folder: &Path, file: &File) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((folder.metadata(), file.metadata()), (Ok(folder), Ok(file)) if folder.dev() != file.dev())
}

#[cfg(not(unix))]
fn is_mounted_in(_: &Path, _: &File) -> bool {
    false
}

/// Unlike `canonicalize`, this also finds a target that does not exist yet.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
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
fn open_existing(path: &Path) -> io::Result<Option<File>> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_dir() => Err(io::Error::other("it is a folder")),
        Ok(metadata) if !metadata.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Ok(_) => OpenOptions::new().write(true).open(path).map(Some),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}
