//! A notebook without a screen: `--replay`, `--check`, `--update`, `--export` and `-x`.

mod calculate;
mod changes;
mod difference;
mod replay;

use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bcnb_engine::Options;

pub use calculate::calculate;
pub use changes::Changes;
pub use replay::replay;

use super::export::{self, Code, Format};
use super::runner::Purpose;
use super::text::visible;
use super::{Notebook, Overwrite};
use crate::report::Status;
use difference::differences;

/// The exit statuses are those of `diff`.
const DIFFERENT: u8 = 1;
const TROUBLE: u8 = 2;

/// Replays each file, and prints how its results differ from the saved ones.
pub fn check(paths: &[PathBuf], changes: &Changes, flags: &Options) -> Status {
    for_each_file(paths, |path| {
        let differences = differences(path, &replayed(path, changes, flags, Purpose::Check)?);
        print(&visible(&differences))?;
        Ok(if differences.is_empty() { 0 } else { DIFFERENT })
    })
}

/// Replays each file, and stores its results. A file that has them and its bc already is left
/// untouched, unless libraries are named.
pub fn update(paths: &[PathBuf], changes: &Changes, flags: &Options) -> Status {
    for_each_file(paths, |path| {
        let mut notebook = replayed(path, changes, flags, Purpose::Update)?;
        let has_new_bc = notebook.document().unedited_bytes().is_none()
            || notebook.has_new_scale()
            || !changes.libraries.is_empty();
        if has_new_bc || !differences(path, &notebook).is_empty() {
            notebook.save_afresh_next();
            notebook.save(Overwrite::Refuse)?;
        }
        Ok(0)
    })
}

/// Replays the file, and prints its report.
pub fn export(
    format: Format,
    code: Code,
    path: &Path,
    changes: &Changes,
    flags: &Options,
) -> Status {
    for_each_file(&[path.to_owned()], |path| {
        print(&export::report(&replayed(path, changes, flags, Purpose::Report)?, format, code))?;
        Ok(0)
    })
}

/// Runs the command on every file, even after a failure, and returns the highest status.
fn for_each_file(
    paths: &[PathBuf],
    command: impl Fn(&Path) -> Result<u8, Box<dyn Error>>,
) -> Status {
    let status = |path: &PathBuf| {
        command(path).unwrap_or_else(|error| {
            complain(&error);
            TROUBLE
        })
    };
    Status(paths.iter().map(status).max().unwrap_or(0))
}

fn complain(error: &dyn Display) {
    crate::report::complain(format_args!("bcnb: {}", visible(&error.to_string())));
}

/// Writes to standard output. Returns false if a reader such as `head` has closed the pipe, which is
/// not an error.
fn print(text: &str) -> Result<bool, String> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        written => Ok(written.is_ok()),
    }
}

fn replayed(
    path: &Path,
    changes: &Changes,
    flags: &Options,
    purpose: Purpose,
) -> Result<Notebook, Box<dyn Error>> {
    let (document, file) = changes.read(path, flags)?;
    let mut notebook = Notebook::of_file(document, file, flags);
    for cell in notebook.cells() {
        if let Some(warning) = cell.translation().and_then(|translated| translated.mismatch()) {
            let line = notebook.document().first_line(cell.id).unwrap_or(1);
            complain(&format!("{} line {line}: warning: {warning}", path.display()));
        }
    }
    notebook.run_unattended(purpose);
    Ok(notebook)
}
