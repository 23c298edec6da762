//! Editing a text in $VISUAL or $EDITOR.

use std::io::{self, Write};
use std::path::Path;
use std::process::Command;

use crate::notebook::CellKind;

/// Returns the edited text.
pub fn edit(text: &str, kind: CellKind) -> io::Result<String> {
    // The extension tells the editor how to colour the text.
    let extension = if kind == CellKind::Note { ".md" } else { ".bc" };
    let mut file = tempfile::Builder::new().prefix("cell-").suffix(extension).tempfile()?;
    writeln!(file, "{text}")?;
    let path = file.into_temp_path();

    let chosen = ["VISUAL", "EDITOR"].into_iter().filter_map(|name| std::env::var(name).ok());
    let fallback = if cfg!(windows) { "notepad" } else { "vi" };
    let editor = chosen
        .into_iter()
        .find(|editor| !editor.trim().is_empty())
        .unwrap_or_else(|| fallback.to_owned());
    let status = command(&editor, &path).status()?;
    match status.code() {
        Some(0) => {}
        Some(127) => {
            return Err(io::Error::other(format!("`{editor}` was not found; set EDITOR")));
        }
        _ => return Err(io::Error::other(format!("`{editor}` ended with {status}"))),
    }
    let edited = super::input::paste::as_lines(&std::fs::read_to_string(&path)?);
    Ok(edited.strip_suffix('\n').unwrap_or(&edited).to_owned())
}

/// `editor` is a command line such as `code --wait`, so a shell runs it, as in git.
fn command(editor: &str, path: &Path) -> Command {
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    if cfg!(windows) {
        command.args(["/C", editor]);
    } else {
        command.args(["-c", &format!("{editor} \"$1\""), "sh"]);
    }
    command.arg(path);
    command
}
