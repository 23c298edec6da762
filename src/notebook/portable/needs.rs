//! Walks the cells from the top, and finds the names that must be defined before the first cell.

use bcnb_engine::unstable::analysis::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::usage::{Step, Usage};
use super::{Catalog, built_in};
use crate::notebook::CellId;

/// What uses a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum User {
    Cell(CellId),
    Definition,
}

pub struct Needs<'a> {
    catalog: &'a Catalog,
    /// The functions that the cells have defined so far: where, and what their bodies read.
    functions: FxHashMap<&'a Name, (CellId, &'a [Name])>,
    /// The same functions, in the order of their definitions.
    defined: Vec<&'a Name>,
    /// The variables that the cells have set so far.
    set: FxHashSet<&'a Name>,
    /// The functions of the cells whose bodies have been followed.
    followed: FxHashSet<&'a Name>,
    needed: FxHashSet<&'a Name>,
    /// Whether something depends on `scale` before a cell has set it.
    pub reads_first_scale: bool,
    /// The needed names in the order of first use, each with its first user.
    pub names: Vec<(&'a Name, User)>,
    /// Every call of a function that neither the cells nor the catalog define.
    pub outside_calls: Vec<(&'a Name, User)>,
    /// The functions that had a meaning until a definition with a syntax error, and its cell.
    pub undefined: Vec<(&'a Name, CellId)>,
}

impl<'a> Needs<'a> {
    pub fn new(catalog: &'a Catalog) -> Self {
        Self {
            catalog,
            functions: FxHashMap::default(),
            defined: Vec::new(),
            set: FxHashSet::default(),
            followed: FxHashSet::default(),
            needed: FxHashSet::default(),
            reads_first_scale: false,
            names: Vec::new(),
            outside_calls: Vec::new(),
            undefined: Vec::new(),
        }
    }

    /// Takes the next cell. One that failed may have stopped before its assignments.
    pub fn add_cell(&mut self, cell: CellId, usage: &'a Usage, has_failed: bool) {
        for step in &usage.steps {
            match step {
                Step::Read(name) => self.need(name, User::Cell(cell)),
                Step::Set(name) => self.set.extend((!has_failed).then_some(name)),
                Step::Define(name, body) => self.define(name, cell, body),
                Step::Undefine(name) => self.undefine(name, cell),
            }
        }
    }

    /// Follows the functions that no cell calls, which should work for whoever calls them later.
    pub fn finish(&mut self) {
        for name in std::mem::take(&mut self.defined) {
            self.need(name, User::Definition);
        }
    }

    /// Marks a name as needed before the first cell.
    pub fn keep(&mut self, name: &'a Name) {
        self.need_from_outside(name, User::Definition, &mut Vec::new());
    }

    pub fn is_needed(&self, name: &Name) -> bool {
        self.needed.contains(name)
    }

    /// A function's body is followed at its first call, when more may have been defined and set.
    fn define(&mut self, name: &'a Name, cell: CellId, body: &'a [Name]) {
        self.functions.insert(name, (cell, body));
        self.defined.push(name);
        // Its callers have been followed already, and will not lead here again.
        if self.followed.remove(name) || self.is_needed(name) {
            self.need(name, User::Cell(cell));
        }
    }

    /// bcnb's own function of that name is gone, so it is not carried. Any other may be gone or not.
    fn undefine(&mut self, name: &'a Name, cell: CellId) {
        let has_meaning = self.functions.contains_key(name) || self.catalog.has(name);
        if has_meaning || built_in::is_standard(name) || self.is_needed(name) {
            self.undefined.push((name, cell));
        } else {
            self.define(name, cell, &[]);
        }
    }

    fn need(&mut self, name: &'a Name, user: User) {
        let (mut first, mut waiting) = (Some((name, user)), Vec::new());
        while let Some((name, user)) = first.take().or_else(|| waiting.pop()) {
            if let Some(&(cell, body)) = self.functions.get(name) {
                if self.followed.insert(name) {
                    waiting.extend(body.iter().rev().map(|name| (name, User::Cell(cell))));
                }
            } else if name.is_setting() {
                self.reads_first_scale |= &*name.word == "scale" && !self.set.contains(name);
            } else if !self.set.contains(name) {
                self.need_from_outside(name, user, &mut waiting);
            }
        }
    }

    /// A library's statements run before any cell, so what they read is needed whatever the cells
    /// define. Its functions run later, and may reach the cells' own.
    fn need_from_outside(&mut self, name: &'a Name, user: User, later: &mut Vec<(&'a Name, User)>) {
        let (mut first, mut waiting) = (Some((name, user)), Vec::new());
        while let Some((name, user)) = first.take().or_else(|| waiting.pop()) {
            if name.is_function() && !self.catalog.has(name) {
                self.outside_calls.push((name, user));
            }
            if !self.needed.insert(name) {
                continue;
            }
            self.names.push((name, user));
            for needed in self.catalog.providers(name).flat_map(|entry| &entry.needs) {
                waiting.push((needed, User::Definition));
                if self.functions.contains_key(needed) {
                    later.push((needed, User::Definition));
                }
            }
        }
    }
}
