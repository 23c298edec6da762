//! Copies a file's metadata to the new file that replaces it.

use std::fs::File;
use std::io;

/// Copies the owner, group, permissions, access control list and extended attributes. It fails if
/// anything but the owner could not be kept, since the new file might then be open to other people.
pub fn inherit(new: &File, old: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away; anyone may keep a group that they are in.
        let _ = fchown(new, Some(metadata.uid()), None);
        if new.metadata()?.gid() != metadata.gid() {
            fchown(new, None, Some(metadata.gid()))?;
        }
        copy_extended_attributes(new, old)?;
    }
    // FAT refuses to set permissions, but gives every file the same ones.
    if new.metadata()?.permissions() != metadata.permissions() {
        new.set_permissions(metadata.permissions())?;
    }
    Ok(())
}

/// Linux keeps a file's access control list among these.
#[cfg(unix)]
fn copy_extended_attributes(new: &File, old: &File) -> io::Result<()> {
    use xattr::FileExt;

    /// These attributes certify the old content, so they are not copied.
    const OF_THE_CONTENT: [&str; 3] = ["security.capability", "security.evm", "security.ima"];
    let names = |file: &File| match file.list_xattr() {
        Ok(names) => Ok(names.collect()),
        Err(error) if super::is_unsupported(&error) => Ok(Vec::new()),
        Err(error) => Err(error),
    };
    // The new file may have some from its folder, which the old one lacks.
    for name in [names(old)?, names(new)?].concat() {
        if OF_THE_CONTENT.iter().any(|&skipped| name == skipped) {
            continue;
        }
        match (old.get_xattr(&name)?, new.get_xattr(&name)?) {
            (wanted, present) if wanted == present => {}
            (Some(wanted), _) => new.set_xattr(&name, &wanted)?,
            (None, _) => new.remove_xattr(&name)?,
        }
    }
    Ok(())
}
