//! `--library` and `--set`: changes that the command line makes to a notebook before it runs.

use std::error::Error;
use std::ops::Range;
use std::path::{Path, PathBuf};

use bcnb_engine::unstable::analysis::{Access, Analysis, Item, Mention, Name, Statement};
use bcnb_engine::unstable::closest;
use bcnb_engine::{Dialect, NameKind, Options};

use crate::notebook::portable::{Catalog, Libraries, with_new_text};
use crate::notebook::storage::{DiskFile, read_document};
use crate::notebook::{Cell, CellKind, Definition, Document, Origin};

#[derive(Default)]
pub struct Changes {
    /// Files whose present text runs in place of the notebook's copies.
    pub libraries: Vec<PathBuf>,
    /// Names, each with the text of its new value.
    pub values: Vec<(String, String)>,
}

impl Changes {
    /// Reads the notebook, changes it, and translates any typed text.
    pub(super) fn read(
        &self,
        path: &Path,
        flags: &Options,
    ) -> Result<(Document, DiskFile), Box<dyn Error>> {
        let (mut document, file) = read_document(path, flags)?;
        if !self.libraries.is_empty() {
            use_libraries(&mut document, &self.libraries)?;
        }
        if !self.values.is_empty() {
            // Typed text that agrees with its saved bc must be known as such before anything changes.
            let scope = document.first_scope(&document.definitions, flags);
            document.translate(&scope, usize::MAX);
            for (name, value) in &self.values {
                let failed = |cause: String| format!("--set {name}={value}: {cause}");
                let index = set(&mut document, name, value).map_err(failed)?;
                document.translate(&scope, usize::MAX);
                fault(&document.cells[index], document.settings.dialect)
                    .map_or(Ok(()), |cause| Err(failed(cause)))?;
            }
        }
        Ok((document, file))
    }
}

fn use_libraries(document: &mut Document, paths: &[PathBuf]) -> Result<(), String> {
    let dialect = document.settings.dialect;
    let libraries = Libraries::read(paths, dialect);
    if let Some(problem) = libraries.problems.first() {
        return Err(problem.clone());
    }
    // A copy goes even if its library no longer has it. Only what was just read has a line.
    let is_old_copy = |definition: &Definition| match &definition.origin {
        Origin::Library(name) => {
            definition.line.is_none() && paths.iter().any(|path| path.ends_with(&**name))
        }
        Origin::BuiltIn | Origin::Notebook => false,
    };
    let carried = Catalog::new(&document.definitions, dialect);
    let new = with_new_text(&carried, &libraries, &document.settings).definitions();
    document.definitions = new.iter().filter(|it| !is_old_copy(it)).cloned().collect();
    Ok(())
}

/// Replaces the value in the first top-level assignment to the name, and returns its cell's index.
fn set(document: &mut Document, name: &str, value: &str) -> Result<usize, String> {
    let (wanted, mut others) = (Name::written(NameKind::Variable, name), Vec::new());
    let cells = document.cells.iter_mut().enumerate();
    for (index, cell) in cells.filter(|(_, cell)| cell.kind == CellKind::Code) {
        let analysis = Analysis::of_typed(&cell.text, document.settings.dialect);
        for (variable, old, joint) in analysis.statements().filter_map(assignment) {
            if variable.name != wanted {
                others.push(variable.name.word.clone());
                continue;
            }
            // The answers that the old value asked for must not go to the next `read()`.
            let answered =
                |end: usize| cell.text[..end].matches("read(").count().min(cell.answers.len());
            cell.answers.drain(answered(old.start)..answered(old.end));
            cell.text =
                [&cell.text[..old.start], joint, value, &cell.text[old.end..]].concat().into();
            return Ok(index);
        }
    }
    let nearest = closest(&wanted.word, others.iter().map(|name| &**name));
    Err(format!("the notebook does not assign {name}{}", offer(nearest)))
}

/// The variable that a statement such as `x = 5` or `rent: 5` sets, the text that a new value
/// replaces, and what goes before that value.
fn assignment(statement: &Statement) -> Option<(&Mention, Range<usize>, &'static str)> {
    let variable = statement.mentions.iter().find(|it| it.span.start == statement.span.start)?;
    let (old, joint) = match &statement.assignment {
        Some(assignment) => (assignment.value.clone(), ""),
        None => (variable.span.end..statement.span.end, ": "),
    };
    let is_set = variable.access == Access::Set && variable.name.kind == NameKind::Variable;
    is_set.then_some((variable, old, joint))
}

/// Why a cell cannot run.
fn fault(cell: &Cell, dialect: Dialect) -> Option<String> {
    if let Some(refusal) = cell.translation()?.refusal() {
        return Some(refusal.to_string());
    }
    Analysis::of_bc(cell.bc(), dialect).items.into_iter().find_map(|item| match item {
        Item::Fault(fault) => Some(fault.error.to_string()),
        Item::Statement(_) => None,
    })
}

pub(super) fn offer(nearest: Option<&str>) -> String {
    nearest.map(|nearest| format!("; did you mean {nearest}?")).unwrap_or_default()
}
