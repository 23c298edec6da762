//! The definitions that a notebook's file must carry, and the summaries and notices about them.

use std::collections::{BTreeSet, HashSet};

use bcnb_engine::unstable::ALIAS_PREFIX;
use bcnb_engine::unstable::analysis::Name;
use bcnb_engine::{Session, Snapshot};

use super::catalog::Entry;
use super::needs::{Needs, User};
use super::{Catalog, Obstacle, Subject, built_in, obstacles};
use crate::notebook::format::definitions_text;
use crate::notebook::{Definition, Origin, Status};

#[derive(Default)]
pub struct Portability {
    /// The definitions that the cells need, in the order of the definitions cell.
    pub definitions: Vec<Definition>,
    /// That cell as one line, `uses ln, gross (mine.bc)`, unless it is empty.
    pub summary: Option<String>,
    /// The libraries' definitions that differ from those that the notebook uses.
    pub new_text: Vec<Definition>,
    /// The names that those are for, as `gross, rate (mine.bc)`.
    pub outdated: Option<String>,
    /// The libraries that could not be read, and their lines that failed.
    pub problems: Vec<String>,
    pub obstacles: Vec<Obstacle>,
}

impl Portability {
    pub(in crate::notebook) fn of(subject: &Subject<'_>) -> Self {
        let Subject { document, catalog, runner, .. } = subject;
        let mut needs = Needs::new(catalog);
        let changed_settings = changed_settings(subject);
        let by_hand = (catalog.entries.iter())
            .filter(|entry| entry.definition.origin == Origin::Notebook)
            .flat_map(|entry| &entry.provides)
            .filter(|name| !name.is_setting());
        let kept: Vec<&Name> = changed_settings.iter().chain(by_hand).collect();
        kept.iter().for_each(|name| needs.keep(name));
        for ((cell, usage), status) in subject.usages.iter().zip(runner.statuses()) {
            needs.add_cell(cell, usage, status == Status::Failed);
        }
        needs.finish();

        let names = || needs.names.iter().map(|(name, _)| *name);
        let mut definitions = built_in_definitions(subject, names());
        definitions.extend(providers(catalog, names()));
        let origin = |name: &Name| match catalog.providers(name).next() {
            Some(entry) => Some(entry.definition.origin.clone()),
            None => built_in::find(name, &document.settings)
                .and_then(|_| built_in::definition(name, document.settings.dialect))
                .map(|_| Origin::BuiltIn),
        };
        let used = (needs.names.iter())
            .filter(|(name, user)| *user != User::Definition || kept.contains(name))
            .filter_map(|(name, _)| Some((*name, origin(name)?)));

        let offered = &subject.libraries.catalog;
        let outdated: Vec<&Name> = names().filter(|name| differs(name, catalog, offered)).collect();
        let new_origin =
            |name: &Name| Some(offered.providers(name).next()?.definition.origin.clone());
        Self {
            summary: listed(used).map(|names| format!("uses {names}")),
            new_text: providers(offered, outdated.iter().copied()),
            outdated: listed(outdated.iter().filter_map(|name| Some((*name, new_origin(name)?)))),
            problems: subject
                .libraries
                .problems
                .iter()
                .cloned()
                .chain(runner.prelude().problems())
                .collect(),
            obstacles: obstacles::find(subject, &needs, &definitions),
            definitions,
        }
    }

    /// The text of the definitions cell.
    pub fn text(&self) -> String {
        definitions_text(&self.definitions)
    }

    /// The libraries' text for the outdated names, in the same form.
    pub fn offered_text(&self) -> String {
        definitions_text(&self.new_text)
    }
}

/// The settings that the definitions leave changed, which every cell depends on.
fn changed_settings(subject: &Subject<'_>) -> Vec<Name> {
    let values = |state: &Snapshot| [state.input_base(), state.output_base(), state.scale()];
    let prelude = subject.runner.prelude();
    let before = values(&Session::new(&subject.document.options(subject.flags)).snapshot());
    let settings = Name::SETTINGS.into_iter().zip(before).zip(values(&prelude.snapshot));
    settings
        .filter(|((_, before), after)| before != after || prelude.running().is_some())
        .map(|((word, _), _)| Name::variable(word))
        .collect()
}

/// The definitions of those names that are bcnb's own functions, and of the helpers that they call.
fn built_in_definitions<'a>(
    subject: &Subject<'_>,
    names: impl Iterator<Item = &'a Name>,
) -> Vec<Definition> {
    let settings = &subject.document.settings;
    let mut waiting: Vec<Name> = names
        .filter(|name| built_in::find(name, settings).is_some() || built_in::is_helper(name))
        .cloned()
        .collect();
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    while let Some(name) = waiting.pop() {
        if !subject.catalog.has(&name)
            && seen.insert(name.clone())
            && let Some(entry) = built_in::definition(&name, settings.dialect)
        {
            waiting.extend(entry.needs);
            found.push((name.word, entry.definition));
        }
    }
    // The order does not depend on the cells', so the file changes little from one save to the next.
    // GNU bc must know that a function is void before it compiles a call.
    found.sort_by_key(|(word, _)| (!built_in::is_void(word), word.clone()));
    found.into_iter().map(|(_, definition)| definition).collect()
}

/// The catalog's definitions for these names, in its own order.
fn providers<'a>(catalog: &Catalog, names: impl Iterator<Item = &'a Name>) -> Vec<Definition> {
    let indexes: BTreeSet<usize> = names.flat_map(|name| catalog.indexes(name)).copied().collect();
    indexes.into_iter().map(|index| catalog.entries[index].definition.clone()).collect()
}

/// Whether the libraries define the name differently from the notebook.
fn differs(name: &Name, running: &Catalog, offered: &Catalog) -> bool {
    let is_copy = |entry: &&Entry| entry.definition.origin != Origin::Notebook;
    let is_same = |(own, new): (&Entry, &Entry)| {
        own.definition.id == new.definition.id || own.code().eq(new.code())
    };
    let own = || running.providers(name).filter(is_copy);
    offered.has(name)
        && (own().count() != offered.indexes(name).len()
            || !own().zip(offered.providers(name)).all(is_same))
}

/// `ln, round, gross, rate (mine.bc)`: bcnb's own names first, then those of each library.
fn listed<'a>(names: impl Iterator<Item = (&'a Name, Origin)>) -> Option<String> {
    let mut groups: Vec<(Option<String>, Vec<String>)> = vec![(None, Vec::new())];
    for (name, origin) in names {
        let library =
            if let Origin::Library(file) = origin { Some(file.to_string()) } else { None };
        // An alias is the library's function, under a name that the person cannot have taken.
        let name = name.to_string().trim_start_matches(ALIAS_PREFIX).to_owned();
        match groups.iter_mut().find(|(group, _)| *group == library) {
            Some((_, names)) if names.contains(&name) => {}
            Some((_, names)) => names.push(name),
            None => groups.push((library, vec![name])),
        }
    }
    let parts =
        groups.into_iter().filter(|(_, names)| !names.is_empty()).map(|(library, names)| {
            names.join(", ") + &library.map(|file| format!(" ({file})")).unwrap_or_default()
        });
    Some(parts.collect::<Vec<String>>().join(", ")).filter(|list| !list.is_empty())
}
