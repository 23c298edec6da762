//! A session at one moment, to look into or to go back to.

use std::fmt;
use std::sync::Arc;

use crate::bytecode::Function;
use crate::diagnostic::{Location, SourceId};
use crate::library;
use crate::runtime::{Contents, Elements, Footprint, Slot, Value};

/// A [`Session`](crate::Session) at one moment. It is cheap to take, to clone and to keep.
#[derive(Clone)]
pub struct Snapshot(pub(super) Arc<Contents>);

/// An array in a session or a snapshot. `==` is quick for the parts that two arrays share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ArrayView<'a>(pub(super) Elements<'a>);

/// A function that the program defined.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FunctionInfo {
    /// Its name.
    pub name: String,
    /// As written: `x`, `a[]`, `*a[]`.
    pub parameters: Vec<String>,
    /// Whether it gives no value.
    pub is_void: bool,
    /// From `define` to the closing brace.
    pub location: Location,
}

impl Snapshot {
    /// `scale`.
    pub fn scale(&self) -> u32 {
        self.0.state.settings.scale
    }

    /// `ibase`.
    pub fn input_base(&self) -> u32 {
        self.0.state.settings.input_base.into()
    }

    /// `obase`.
    pub fn output_base(&self) -> u32 {
        self.0.state.settings.output_base
    }

    /// `last`.
    pub fn last(&self) -> Value {
        Value::Number(self.0.state.last.clone())
    }

    /// The variables that have been set, in the order of their first mention.
    pub fn variables(&self) -> Vec<(&str, Value)> {
        let set = self.0.variables().filter(|(_, slot)| **slot != Slot::Unset);
        set.map(|(name, slot)| (name, slot.to_value())).collect()
    }

    /// The arrays that have elements, in the order of their first mention.
    pub fn arrays(&self) -> Vec<(&str, ArrayView<'_>)> {
        let views = self.0.arrays().map(|(name, array)| (name, ArrayView(array)));
        // The notation keeps a list of arguments in an array of its own.
        views.filter(|(name, view)| !view.is_empty() && !name.starts_with("bcnb_list")).collect()
    }

    /// The program's own functions, in the order of their first mention.
    pub fn functions(&self) -> Vec<FunctionInfo> {
        let describe = |function: &Function| FunctionInfo {
            name: function.name.clone(),
            parameters: function.parameter_names.clone(),
            is_void: function.is_void,
            location: function.source.locate(function.span),
        };
        let is_solver = |function: &&Function| {
            *function.name == *library::EQUATION
                || function.source.locate(function.span).source == SourceId::LIBRARY
        };
        self.0.functions().filter(|function| !is_solver(function)).map(describe).collect()
    }

    /// A fingerprint of every branch taken so far, and of every `length` and `scale` asked of a
    /// number. Two runs of the same texts with equal paths took the same branches. It is kept only
    /// with [`Options::watch`](crate::Options::watch), and may change from one release to the next.
    #[deprecated(note = "`Session::prove` says which digits are true")]
    pub fn path(&self) -> u64 {
        self.0.state.path
    }
}

/// An estimate of the memory that the snapshot takes.
pub fn footprint(snapshot: &Snapshot) -> Footprint {
    snapshot.0.footprint
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = self.variables();
        formatter.debug_struct("Snapshot").field("variables", &variables).finish_non_exhaustive()
    }
}

impl ArrayView<'_> {
    /// One past the highest index that was set.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether no element was set.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// An element; 0 if it was never set.
    pub fn get(&self, index: usize) -> Value {
        self.0.get(index).to_value()
    }

    /// The elements below [`Self::len`].
    pub fn iter(&self) -> impl Iterator<Item = Value> {
        (0..self.len()).map(|index| self.get(index))
    }
}
