//! Definitions in the order in which they run, indexed by the names that they give a meaning to.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use bcnb_engine::Dialect;
use bcnb_engine::unstable::analysis::{self, Analysis, Name};

use crate::notebook::{Definition, Origin};

#[derive(Clone)]
pub struct Entry {
    pub definition: Definition,
    /// The function that it defines, or the variables and arrays that it changes when it runs.
    pub provides: Vec<Name>,
    pub needs: Vec<Name>,
    /// The variables and arrays that a call of its function changes.
    effects: Vec<Name>,
}

impl Entry {
    pub fn new(definition: Definition, dialect: Dialect) -> Self {
        let (mut provides, mut needs, mut effects) = (Vec::new(), Vec::new(), Vec::new());
        for statement in Analysis::of_bc(&definition.text, dialect).statements() {
            needs = distinct(statement.reads().cloned());
            let writes = distinct(statement.writes().cloned());
            match statement.defines() {
                Some(function) => {
                    (provides, effects) = (vec![function.clone()], writes);
                    // A call takes the settings of its caller.
                    needs.retain(|name| !name.is_setting());
                }
                None => {
                    provides = writes;
                    needs.extend(Name::SETTINGS.map(Name::variable));
                }
            }
        }
        Self { definition, provides, needs, effects }
    }

    pub fn is_function(&self) -> bool {
        self.provides.first().is_some_and(Name::is_function)
    }

    /// The tokens, so that a change to comments or layout is no change.
    pub fn code(&self) -> impl Iterator<Item = &str> {
        analysis::code(&self.definition.text, Dialect::default())
    }
}

/// The names in order, each once.
pub fn distinct(names: impl IntoIterator<Item = Name>) -> Vec<Name> {
    let mut seen = HashSet::new();
    names.into_iter().filter(|name| seen.insert(name.clone())).collect()
}

#[derive(Clone, Default)]
pub struct Catalog {
    pub(super) entries: Vec<Entry>,
    providers: HashMap<Name, Vec<usize>>,
}

impl Catalog {
    pub fn new(definitions: &[Definition], dialect: Dialect) -> Self {
        let entries = definitions.iter().map(|definition| Entry::new(definition.clone(), dialect));
        let functions = Self::of(entries.collect());
        let with_effects = |entry: &Entry| {
            let mut entry = entry.clone();
            if !entry.is_function() {
                let effects = functions.effects_of_calls(&entry);
                entry.provides = distinct(entry.provides.into_iter().chain(effects));
            }
            entry
        };
        Self::of(functions.entries.iter().map(with_effects).collect())
    }

    pub(super) fn of(entries: Vec<Entry>) -> Self {
        let mut providers: HashMap<Name, Vec<usize>> = HashMap::new();
        for (index, entry) in entries.iter().enumerate() {
            for name in &entry.provides {
                providers.entry(name.clone()).or_default().push(index);
            }
        }
        Self { entries, providers }
    }

    pub fn definitions(&self) -> Arc<[Definition]> {
        self.entries.iter().map(|entry| entry.definition.clone()).collect()
    }

    /// The global names that the user's definitions define, read or change.
    pub fn personal_names(&self) -> impl Iterator<Item = &Name> {
        let entries =
            self.entries.iter().filter(|entry| entry.definition.origin != Origin::BuiltIn);
        entries.flat_map(|entry| entry.provides.iter().chain(&entry.needs).chain(&entry.effects))
    }

    pub fn sets_scale_or_input_base(&self) -> bool {
        ["scale", "ibase"].iter().any(|word| self.has(&Name::variable(word)))
    }

    pub fn has_same_code(&self, other: &Self) -> bool {
        self.entries.iter().flat_map(Entry::code).eq(other.entries.iter().flat_map(Entry::code))
    }

    pub(super) fn has(&self, name: &Name) -> bool {
        self.providers.contains_key(name)
    }

    /// The indexes of the entries that provide the name.
    pub(super) fn indexes(&self, name: &Name) -> &[usize] {
        self.providers.get(name).map_or(&[], Vec::as_slice)
    }

    pub(super) fn providers(&self, name: &Name) -> impl DoubleEndedIterator<Item = &Entry> {
        self.indexes(name).iter().map(|&index| &self.entries[index])
    }

    /// What a statement changes through the functions that it calls, such as a table's `init()`.
    fn effects_of_calls(&self, statement: &Entry) -> Vec<Name> {
        let (mut effects, mut seen) = (Vec::new(), HashSet::new());
        let mut waiting: Vec<&Name> = statement.needs.iter().collect();
        while let Some(name) = waiting.pop() {
            if name.is_function() && seen.insert(name) {
                for function in self.providers(name) {
                    effects.extend_from_slice(&function.effects);
                    waiting.extend(&function.needs);
                }
            }
        }
        effects
    }
}
