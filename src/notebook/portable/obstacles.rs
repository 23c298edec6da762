//! The reasons why GNU `bc -l` would not print from the saved file what the screen shows.

use std::collections::HashSet;

use bcnb_engine::unstable::Mistake;
use bcnb_engine::unstable::analysis::{Name, heads};
use bcnb_engine::{Diagnostic, DiagnosticKind, Options, library_definition};

use super::built_in::PORTABLE;
use super::needs::{Needs, User};
use super::usage::Usage;
use super::{Subject, built_in};
use crate::notebook::document::{Encoding, LineEnd};
use crate::notebook::runner::Mishap;
use crate::notebook::{CellId, Definition, Origin, Status};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub site: Site,
    pub reason: String,
}

/// Where an obstacle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// In the settings, the definitions or the form of the file.
    Notebook,
    /// In an unedited file. Saving the file again would remove the obstacle.
    OldFile,
    Cell(CellId),
}

impl Obstacle {
    fn new(site: Site, reason: impl Into<String>) -> Self {
        Self { site, reason: reason.into() }
    }
}

/// Those of the whole notebook come first, and then those of the cells from the top.
pub fn find(subject: &Subject<'_>, needs: &Needs<'_>, carried: &[Definition]) -> Vec<Obstacle> {
    let general = |reason| Obstacle::new(Site::Notebook, reason);
    let mut obstacles: Vec<Obstacle> =
        in_settings(subject, needs, carried).into_iter().map(general).collect();
    // In another dialect nearly anything may differ, so there is no use in listing more.
    if subject.document.settings.dialect == PORTABLE {
        obstacles.extend(in_encoding(subject).map(|reason| Obstacle::new(Site::Notebook, reason)));
        obstacles.extend(in_old_file(subject, carried));
        obstacles.extend(in_definitions(subject, carried).into_iter().map(general));
        obstacles.extend(in_cells(subject, needs, carried));
        obstacles.extend(in_calls(subject, needs));
    }
    let position = |site: Site| match site {
        Site::Cell(cell) => subject.runner.position(cell),
        Site::Notebook | Site::OldFile => None,
    };
    obstacles.sort_by_cached_key(|obstacle| (position(obstacle.site), obstacle.reason.clone()));
    obstacles.dedup();
    obstacles
}

fn in_settings(subject: &Subject<'_>, needs: &Needs<'_>, carried: &[Definition]) -> Vec<String> {
    let (document, settings) = (subject.document, &subject.document.settings);
    let mut reasons = Vec::new();
    if settings.dialect != PORTABLE {
        reasons.push(format!("the dialect is {}", settings.dialect));
    }
    if settings.exact {
        reasons.push("GNU bc does not have the exact library's digits".to_owned());
    }
    // A program does not say how to run it, so it is taken to be run as it was opened.
    let differs_under_the_library = || {
        let mut calls = needs.outside_calls.iter();
        needs.reads_first_scale
            || !carried.is_empty()
            || calls.any(|(name, _)| built_in::is_standard(name))
    };
    if !settings.math_library && !document.style.is_plain && differs_under_the_library() {
        reasons.push("the math library is off: run the file with `bc`, not `bc -l`".to_owned());
    }
    let mut plain = Options::default();
    plain.limits = subject.flags.limits;
    if document.options(subject.flags) != settings.applied_to(plain) {
        reasons.push("it was opened with flags that its file cannot hold".to_owned());
    }
    reasons
}

fn in_encoding(subject: &Subject<'_>) -> Option<&'static str> {
    let style = &subject.document.style;
    let is_unedited = subject.document.original.is_some() && !subject.is_modified;
    Some(match (style.encoding, style.line_end) {
        (Encoding::Utf16 { .. }, _) => "GNU bc cannot read a file in UTF-16",
        (_, LineEnd::CrLf) => "GNU bc refuses the file's CRLF line ends",
        (_, LineEnd::Cr) if is_unedited => "GNU bc refuses the file's CR line ends",
        // With a header, the mark only makes GNU bc skip that comment line.
        (Encoding::MarkedUtf8, _) if style.lacks_header => "GNU bc refuses the byte-order mark",
        _ => return None,
    })
}

/// The obstacles that saving as a notebook would remove, in a file that is left unchanged or saved
/// as a plain program.
fn in_old_file(subject: &Subject<'_>, carried: &[Definition]) -> Vec<Obstacle> {
    let document = subject.document;
    let (site, file) = match &document.original {
        Some(file) if document.style.is_plain => (Site::Notebook, file),
        Some(file) if !subject.is_modified => (Site::OldFile, file),
        _ => return Vec::new(),
    };
    let held: HashSet<&str> = document.definitions.iter().map(|own| &*own.text).collect();
    let mut reasons = Vec::new();
    if carried.iter().any(|needed| !held.contains(&*needed.text)) {
        reasons.push("the file lacks definitions that it uses");
    }
    let mut cells = subject.usages.iter();
    if cells.any(|(cell, usage)| usage.has_syntax_error && !file.quoted.contains(&cell)) {
        reasons.push("the file does not quote its syntax errors");
    }
    reasons.into_iter().map(|reason| Obstacle::new(site, reason)).collect()
}

fn in_definitions(subject: &Subject<'_>, carried: &[Definition]) -> Vec<String> {
    let mut reasons = Vec::new();
    for definition in carried.iter().filter(|definition| definition.origin != Origin::BuiltIn) {
        let mishap = match subject.runner.prelude().mishaps.get(&definition.id) {
            Some(Mishap::Printed) => Some("GNU bc shows what it prints, and the notebook does not"),
            Some(Mishap::Stopped) => Some("it was stopped, and GNU bc would run it"),
            Some(Mishap::Failed(_)) | None => None,
        };
        let usage = Usage::of(&definition.text, subject.document.settings.dialect);
        let found = usage.extensions.into_iter().chain(mishap);
        reasons.extend(found.map(|reason| format!("{}: {reason}", definition.place(1))));
    }
    reasons
}

fn in_cells(subject: &Subject<'_>, needs: &Needs<'_>, carried: &[Definition]) -> Vec<Obstacle> {
    let mut obstacles = Vec::new();
    for ((cell, usage), status) in subject.usages.iter().zip(subject.runner.statuses()) {
        let errors = || subject.runner.view(&subject.document.cells, cell).diagnostics;
        let has = |kind: DiagnosticKind| errors().iter().any(|found| found.kind == kind);
        let ending = match status {
            Status::Unreached => continue,
            Status::Interrupted => Some("it was interrupted, and GNU bc would run it"),
            Status::Failed if has(DiagnosticKind::Limit) => {
                Some("it passed a limit that GNU bc does not have")
            }
            Status::Failed if has(DiagnosticKind::Internal) => Some("it met a fault in bcnb"),
            Status::Failed if clears_globals(subject, cell, errors(), carried) => {
                Some("at a call with the wrong arguments, GNU bc also clears variables")
            }
            _ => None,
        };
        let is_built_in = |name: &Name| needs.is_needed(name) && !subject.catalog.has(name);
        let void = (usage.void_values.iter().any(is_built_in))
            .then_some("GNU bc refuses the whole line that uses a void function's value");
        let reasons = usage.extensions.iter().copied().chain(ending).chain(void);
        obstacles.extend(reasons.map(|reason| Obstacle::new(Site::Cell(cell), reason)));
    }
    obstacles
}

/// Whether the cell called one of bcnb's functions with the wrong arguments. In GNU bc that is a
/// definition, so the call would drop the globals that are named like its parameters.
fn clears_globals(
    subject: &Subject<'_>,
    cell: CellId,
    errors: &[Diagnostic],
    carried: &[Definition],
) -> bool {
    let is_global = |parameter: &String| {
        let below = subject.runner.position(cell).map_or(0, |index| index + 1);
        let (state, _) = subject.runner.snapshot_before(below);
        match parameter.trim_start_matches('*').strip_suffix("[]") {
            Some(array) => state.arrays().iter().any(|(name, _)| *name == array),
            None => state.variables().iter().any(|(name, _)| name == parameter),
        }
    };
    let built_in = carried.iter().filter(|definition| definition.origin == Origin::BuiltIn);
    built_in.flat_map(|definition| heads(&definition.text, PORTABLE)).any(|head| {
        let mistake = Some(Mistake::WrongArguments(head.name.to_owned()));
        errors.iter().any(|error| error.mistake == mistake) && head.parameters.iter().any(is_global)
    })
}

fn in_calls(subject: &Subject<'_>, needs: &Needs<'_>) -> Vec<Obstacle> {
    let settings = &subject.document.settings;
    let lacking: Vec<_> = (needs.names.iter().map(|(name, _)| *name))
        .filter(|name| built_in::find(name, settings).is_some() && !built_in::is_standard(name))
        .filter(|name| library_definition(&name.word).is_none())
        .collect();
    let calls = needs.outside_calls.iter().filter(|(name, _)| lacking.contains(name));
    let calls = calls.map(|(name, user)| {
        let site = if let User::Cell(cell) = *user { Site::Cell(cell) } else { Site::Notebook };
        Obstacle::new(site, format!("{name}() cannot be written for GNU bc"))
    });
    let undefined = needs.undefined.iter().map(|&(name, cell)| {
        Obstacle::new(
            Site::Cell(cell),
            format!("GNU bc would keep the earlier {name}(), despite the syntax error"),
        )
    });
    calls.chain(undefined).collect()
}
