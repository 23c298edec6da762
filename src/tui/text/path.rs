//! Reads the paths that users type, and shortens paths for display.

use std::path::{MAIN_SEPARATOR, Path, PathBuf, is_separator};

/// Expands `~`, and drops the quotes that a file manager puts around a dragged file.
pub fn resolve(typed: &str, folder: &Path) -> PathBuf {
    let typed = typed.trim();
    let unquoted =
        ['\'', '"'].iter().find_map(|&quote| typed.strip_prefix(quote)?.strip_suffix(quote));
    let path = Path::new(unquoted.unwrap_or(typed));
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => folder.join(path),
    }
}

/// Adds `extension` to a new file's name if it has none. The `.5` of `loan-4.5` does not count.
pub fn with_extension(path: PathBuf, extension: &str) -> PathBuf {
    let has_one = path
        .extension()
        .is_some_and(|own| own.as_encoded_bytes().first().is_some_and(u8::is_ascii_alphabetic));
    if has_one || path.is_file() {
        return path;
    }
    let mut name = path.into_os_string();
    name.push(format!(".{extension}"));
    name.into()
}

/// The shortest way to write `path` that `resolve` reads back.
pub fn shortened(path: &Path, folder: &Path) -> String {
    let in_home = || Some(Path::new("~").join(path.strip_prefix(std::env::home_dir()?).ok()?));
    let short = path.strip_prefix(folder).map(Path::to_owned).ok().or_else(in_home);
    short.as_deref().unwrap_or(path).display().to_string()
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).display().to_string()
}

/// Splits a partly typed path after its last separator.
pub fn split(typed: &str) -> (&str, &str) {
    typed.split_at(typed.rfind(is_separator).map_or(0, |separator| separator + 1))
}

/// A file or a folder within a folder.
pub struct FolderEntry {
    /// A folder's name ends with a separator.
    pub name: String,
    pub is_folder: bool,
}

impl FolderEntry {
    pub fn folder(name: &str) -> Self {
        Self { name: format!("{name}{MAIN_SEPARATOR}"), is_folder: true }
    }
}

/// The entries of `folder`, sorted by name. Hidden ones are listed only if `typed` starts with a dot.
pub fn listing(folder: &Path, typed: &str) -> Vec<FolderEntry> {
    let files = folder.read_dir().into_iter().flatten().flatten();
    let entries = files.filter_map(|file| {
        let name = file.file_name().into_string().ok()?;
        let is_listed = typed.starts_with('.') || !name.starts_with('.');
        is_listed.then(|| match file.path().is_dir() {
            true => FolderEntry::folder(&name),
            false => FolderEntry { name, is_folder: false },
        })
    });
    let mut entries: Vec<FolderEntry> = entries.collect();
    entries.sort_by(|one, other| one.name.cmp(&other.name));
    entries
}
