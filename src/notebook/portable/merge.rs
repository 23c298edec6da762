//! Chooses between the definitions that a file carries and those of the user's libraries.
//!
//! The file's own definitions take precedence. The libraries supply the rest, until the user
//! accepts their new text.

use std::collections::HashSet;

use bcnb_engine::unstable::analysis::Name;

use super::catalog::Entry;
use super::needs::Needs;
use super::{Catalog, Libraries, Usages, built_in};
use crate::notebook::document::runnable;
use crate::notebook::{Definition, Document, Origin, Settings};

/// What runs before the first cell of a document that has just been opened.
pub fn on_opening(document: &Document, libraries: &Libraries, usages: &mut Usages) -> Catalog {
    let settings = &document.settings;
    let carried = Catalog::new(&document.definitions, settings.dialect);
    let mut entries = carried.entries.clone();
    // If one built-in definition was changed, those that call it must run as bc too.
    let is_built_in = |entry: &Entry| entry.definition.origin == Origin::BuiltIn;
    if entries.iter().all(|entry| !is_built_in(entry) || built_in::is_native(entry, settings)) {
        entries.retain(|entry| !is_built_in(entry));
    }
    let offered = &libraries.catalog;
    if offered.entries.is_empty() {
        return Catalog::of(entries);
    }

    usages.refresh(&document.cells, settings.dialect);
    let mut needs = Needs::new(&carried);
    carried
        .entries
        .iter()
        .flat_map(|entry| &entry.provides)
        .filter(|name| name.is_setting())
        .for_each(|name| needs.keep(name));
    usages.iter().for_each(|(cell, usage)| needs.add_cell(cell, usage, false));
    needs.finish();
    // A program, or a notebook that calls a function which only a library has, depends on the
    // libraries.
    let lacks = |name: &Name| offered.has(name) && built_in::find(name, settings).is_none();
    let stands_alone = !document.style.lacks_header
        && runnable(&document.cells).next().is_some()
        && !needs.outside_calls.iter().any(|(name, _)| lacks(name));
    let carries_settings = Name::SETTINGS.iter().any(|word| carried.has(&Name::variable(word)));
    let is_settled = |name: &Name| match name.is_setting() {
        true => carries_settings,
        false if name.is_function() && carried.has(name) => true,
        false => needs.is_needed(name) && (stands_alone || carried.has(name)),
    };

    let mut merged = interleaved(entries, offered, is_settled);
    if stands_alone && !carries_settings {
        merged.extend(settings_restored(&merged, settings));
    }
    Catalog::of(merged)
}

/// Keeps the order of both lists, since an assignment can depend on the settings around it.
fn interleaved(
    carried: Vec<Entry>,
    offered: &Catalog,
    is_settled: impl Fn(&Name) -> bool,
) -> Vec<Entry> {
    let (mut merged, mut carried) = (Vec::new(), carried.into_iter());
    for entry in &offered.entries {
        if !entry.provides.iter().any(&is_settled) {
            merged.push(entry.clone());
        } else if let Some(own) =
            carried.as_slice().iter().position(|own| own.provides == entry.provides)
        {
            merged.extend(carried.by_ref().take(own + 1));
        }
    }
    merged.extend(carried);
    merged
}

/// Assignments that undo what the libraries do to the settings. `A` is ten in any base.
fn settings_restored(entries: &[Entry], settings: &Settings) -> Vec<Entry> {
    let scale = if settings.math_library { "20" } else { "0" };
    let changed: HashSet<&Name> = entries.iter().flat_map(|entry| &entry.provides).collect();
    let assignments = Name::SETTINGS.into_iter().zip(["A", "A", scale]);
    assignments
        .filter(|(word, _)| changed.contains(&Name::variable(word)))
        .map(|(word, value)| Definition::new(Origin::Notebook, &format!("{word} = {value}")))
        .map(|definition| Entry::new(definition, settings.dialect))
        .collect()
}

/// The libraries' definitions in place of any others for the same names, and bcnb's own in place of
/// changed ones.
pub fn with_new_text(running: &Catalog, libraries: &Libraries, settings: &Settings) -> Catalog {
    let offered = &libraries.catalog;
    let is_replaced = |entry: &Entry| match entry.definition.origin {
        Origin::BuiltIn => settings.math_library,
        // It was read from a library in this launch, so the library's version wins.
        _ if entry.definition.line.is_some() && !entry.is_function() => true,
        _ => entry.provides.iter().any(|name| offered.has(name)),
    };
    let first = running.entries.iter().position(is_replaced).unwrap_or(running.entries.len());
    let (before, after) = running.entries.split_at(first);
    let after = after.iter().filter(|entry| !is_replaced(entry));
    Catalog::of(before.iter().chain(&offered.entries).chain(after).cloned().collect())
}
