//! Reads the user's own libraries. Nothing here, or anywhere else, writes to one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bcnb_engine::unstable::analysis::cuts_after_error;
use bcnb_engine::{Dialect, Options};

use super::Catalog;
use crate::notebook::document::runnable;
use crate::notebook::format::{Split, split};
use crate::notebook::storage::{DiskFile, OnDisk, read_document};
use crate::notebook::text::{one_line, visible};
use crate::notebook::{Definition, Document, OpenError, Origin};

/// The libraries as they were when they were read.
#[derive(Clone, Default)]
pub struct Libraries {
    files: Vec<DiskFile>,
    pub(in crate::notebook) catalog: Catalog,
    /// The files that could not be read, and the lines with a syntax error.
    pub(in crate::notebook) problems: Vec<String>,
}

impl Libraries {
    /// Reads the files in order. A file that is named twice is read once.
    pub(in crate::notebook) fn read(paths: &[PathBuf], dialect: Dialect) -> Self {
        let mut flags = Options::default();
        flags.dialect = dialect;
        let (mut libraries, mut definitions) = (Self::default(), Vec::new());
        for path in paths {
            if libraries.has(path) {
                continue;
            }
            let file = match read_document(path, &flags) {
                Ok((mut document, file)) => {
                    document.translate_alone(&flags);
                    definitions.extend(libraries.definitions_of(&document, path, dialect));
                    file
                }
                Err(error) => {
                    libraries.problems.push(unreadable(path, &error));
                    DiskFile::new(path, None)
                }
            };
            libraries.files.push(file);
        }
        libraries.catalog = Catalog::new(&definitions, dialect);
        libraries
    }

    pub(in crate::notebook) fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| file.path.clone()).collect()
    }

    pub(in crate::notebook) fn has(&self, path: &Path) -> bool {
        self.files.iter().any(|file| file.is_at(path))
    }

    /// The first library that something has changed since it was read.
    pub(in crate::notebook) fn changed(&self) -> Option<&Path> {
        let changed = self.files.iter().find(|file| file.look() == OnDisk::Changed);
        changed.map(|file| file.path.as_path())
    }

    /// A library can be any bc program, or a notebook.
    fn definitions_of(
        &mut self,
        library: &Document,
        path: &Path,
        dialect: Dialect,
    ) -> Vec<Definition> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let name: Arc<str> = visible(&one_line(&name)).into();
        let origin = Origin::Library(name.clone());
        let carried =
            library.definitions.iter().filter(|carried| carried.origin != Origin::BuiltIn);
        let texts = (carried.map(|carried| (carried.id, &carried.text)))
            .chain(runnable(&library.cells).map(|cell| (cell.id, cell.bc())));
        let mut all = Vec::new();
        let parts = texts.flat_map(|(id, text)| {
            let lines_above = library.first_line(id).map_or(0, |first| first - 1);
            parts(text, dialect).into_iter().map(move |(lines, part)| (lines_above + lines, part))
        });
        for (lines_above, text) in parts {
            let Split { definitions, errors, .. } = split(text, origin.clone(), dialect);
            self.problems.extend(errors.iter().map(|error| {
                format!("{name} line {}: {}", lines_above + error.location.line, error.cause)
            }));
            all.extend(definitions.into_iter().map(|definition| Definition {
                origin: origin.clone(),
                line: definition.line.map(|line| lines_above + line),
                ..definition
            }));
        }
        all
    }
}

/// The parts of a text that work whatever errors the others have, each with the number of lines above it.
fn parts(text: &str, dialect: Dialect) -> Vec<(usize, &str)> {
    let cuts = [vec![0], cuts_after_error(text, dialect), vec![text.len()]].concat();
    let mut lines = 0;
    let part = |ends: &[usize]| {
        let (lines_above, part) = (lines, &text[ends[0]..ends[1]]);
        lines += part.matches('\n').count();
        (lines_above, part)
    };
    cuts.windows(2).map(part).collect()
}

fn unreadable(path: &Path, error: &OpenError) -> String {
    let cause = match error {
        OpenError::Io { source, .. } if source.kind() == std::io::ErrorKind::NotFound => {
            "there is no such file".to_owned()
        }
        OpenError::Io { source, .. } => source.to_string(),
        OpenError::Format { source, .. } => source.to_string(),
        OpenError::Conflict(merge) => format!("line {} has a merge conflict", merge.line()),
        OpenError::Unnamed => error.to_string(),
    };
    format!("Cannot read the library {}: {cause}", path.display())
}
