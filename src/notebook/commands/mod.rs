//! A notebook without a screen: `--replay`, `--check`, `--update` and `--export`.

mod replay;

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use bcnb_engine::Options;
use similar::{Algorithm, ChangeTag, capture_diff_slices};

pub use replay::replay;

use super::export::{self, Format};
use super::text::visible;
use super::{Cell, CellId, CellKind, Notebook, OpenError, Overwrite, Saved, Waker};

/// As `diff` has them.
const DIFFERENT: u8 = 1;
const TROUBLE: u8 = 2;

/// Replays each file, and prints how its results differ from the saved ones.
pub fn check(paths: &[PathBuf], flags: &Options) -> ExitCode {
    worst(paths, |path| {
        let differences = differences(path, &replayed(path, flags, Purpose::Results)?);
        print(&visible(&differences))?;
        Ok(if differences.is_empty() { 0 } else { DIFFERENT })
    })
}

/// Replays each file, and stores its results. A file that has them already is left untouched.
pub fn update(paths: &[PathBuf], flags: &Options) -> ExitCode {
    worst(paths, |path| {
        let mut notebook = replayed(path, flags, Purpose::Results)?;
        if !differences(path, &notebook).is_empty() {
            notebook.document.original = None;
            notebook.save(Overwrite::Refuse)?;
        }
        Ok(0)
    })
}

/// Replays the file, and prints its report.
pub fn export(format: Format, path: &Path, flags: &Options) -> ExitCode {
    worst(&[path.to_owned()], |path| {
        print(&export::report(&replayed(path, flags, Purpose::Report)?, format))?;
        Ok(0)
    })
}

/// Does every file, whatever became of the others, and gives the highest status.
fn worst(
    paths: &[PathBuf],
    command: impl Fn(&Path) -> Result<u8, Box<dyn std::error::Error>>,
) -> ExitCode {
    let status = |path: &PathBuf| {
        command(path).unwrap_or_else(|error| {
            complain(&error);
            TROUBLE
        })
    };
    ExitCode::from(paths.iter().map(status).max().unwrap_or(0))
}

fn complain(error: &dyn Display) {
    crate::report::complain(format_args!("bcnb: {}", visible(&error.to_string())));
}

/// A reader that has seen enough, such as `head`, is no error.
fn print(text: &str) -> Result<(), String> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

#[derive(PartialEq)]
enum Purpose {
    Results,
    Report,
}

fn replayed(path: &Path, flags: &Options, purpose: Purpose) -> Result<Notebook, OpenError> {
    let mut notebook = Notebook::open_existing(path, flags, Waker::none())?;
    notebook.set_digit_check(purpose == Purpose::Report);
    notebook.settle_unattended();
    Ok(notebook)
}

/// For each cell whose results are not the saved ones: its place, its code, and both results.
fn differences(path: &Path, notebook: &Notebook) -> String {
    let first_lines: HashMap<CellId, usize> = notebook.document.first_lines().collect();
    let now = notebook.with_results().cells;
    let code = notebook.cells().iter().zip(&now).filter(|(cell, _)| cell.kind == CellKind::Code);
    let mut report = String::new();
    for (index, (cell, now)) in
        code.enumerate().filter(|(_, (cell, now))| !cell.saved.agrees_with(&now.saved))
    {
        if report.is_empty() {
            report = format!("--- {0} (saved)\n+++ {0} (now)\n", path.display());
        }
        let heading = format!(
            "@@ cell {}, line {} @@ {}",
            index + 1,
            first_lines.get(&cell.id).unwrap_or(&1),
            cell.title
        );
        report += &format!("{}\n{}", heading.trim_end(), cell_difference(cell, &now.saved));
    }
    report
}

fn cell_difference(cell: &Cell, now: &Saved) -> String {
    const CODE_LINES: usize = 5;
    let code: Vec<&str> = cell.text.lines().collect();
    let mut text: String = code[code.len().saturating_sub(CODE_LINES)..]
        .iter()
        .map(|line| format!(" {line}\n"))
        .collect();
    let (saved, now) = (super::format::result_lines(&cell.saved), super::format::result_lines(now));
    for operation in capture_diff_slices(Algorithm::Myers, &saved, &now) {
        for change in operation.iter_changes(&saved, &now) {
            let sign = match change.tag() {
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
                ChangeTag::Equal => ' ',
            };
            text += &format!("{sign}{}\n", change.value());
        }
    }
    text
}
