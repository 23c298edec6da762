//! Shows how a notebook's results differ from those in its file, in the style of a unified diff.

use std::path::Path;

use similar::{Algorithm, ChangeTag, capture_diff_slices};

use crate::notebook::format::result_lines;
use crate::notebook::{Cell, CellKind, Notebook, StoredResults};

/// For each cell whose results differ from the stored ones, shows its position, its code and both
/// results. The text is empty if none differ.
pub fn differences(path: &Path, notebook: &Notebook) -> String {
    let now = notebook.with_results().cells;
    let code = notebook.cells().iter().zip(&now).filter(|(cell, _)| cell.kind == CellKind::Code);
    let mut report = String::new();
    for (index, (cell, now)) in
        code.enumerate().filter(|(_, (cell, now))| !cell.stored.agrees_with(&now.stored))
    {
        if report.is_empty() {
            report = format!("--- {0} (saved)\n+++ {0} (now)\n", path.display());
        }
        let heading = format!(
            "@@ cell {}, line {} @@ {}",
            index + 1,
            notebook.document().first_line(cell.id).unwrap_or(1),
            cell.title
        );
        report += &format!("{}\n{}", heading.trim_end(), cell_difference(cell, &now.stored));
    }
    report
}

fn cell_difference(cell: &Cell, now: &StoredResults) -> String {
    const CODE_LINES: usize = 5;
    let code: Vec<&str> = cell.text.lines().collect();
    let mut text: String = code[code.len().saturating_sub(CODE_LINES)..]
        .iter()
        .map(|line| format!(" {line}\n"))
        .collect();
    let (saved, now) = (result_lines(&cell.stored), result_lines(now));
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
