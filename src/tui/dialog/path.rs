//! File names as people type them and like to read them.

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

/// Adds `extension` to a new name that has none. The `.5` of `loan-4.5` is not one.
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

/// A half-typed path's folder, with its separator, and the start of a name in it.
pub fn split(typed: &str) -> (&str, &str) {
    typed.split_at(typed.rfind(is_separator).map_or(0, |separator| separator + 1))
}

/// The names in `folder`, in order. Those of folders end with a separator.
pub fn listing(folder: &Path, with_hidden: bool) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let named = entries.filter_map(|entry| {
        let mut name = entry
            .file_name()
            .into_string()
            .ok()
            .filter(|name| with_hidden || !name.starts_with('.'))?;
        name.extend(entry.path().is_dir().then_some(MAIN_SEPARATOR));
        Some(name)
    });
    let mut names: Vec<String> = named.collect();
    names.sort();
    names
}
