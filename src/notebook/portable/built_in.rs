//! Which of bcnb's own functions a notebook has, and their definitions in bc.

use bcnb_engine::unstable::ALIAS_PREFIX;
use bcnb_engine::unstable::analysis::Name;
use bcnb_engine::{Dialect, LibraryFunction, library, library_definition};

use super::catalog::Entry;
use crate::notebook::{Definition, Origin, Settings};

/// The dialect that a file must be in to run anywhere.
pub const PORTABLE: Dialect = Dialect::Gnu;

/// The functions of `bc -l`.
const STANDARD: [&str; 6] = ["s", "c", "a", "l", "e", "j"];

/// The function that `name` calls unless something defines it.
pub fn find(name: &Name, settings: &Settings) -> Option<&'static LibraryFunction> {
    let word = name.word.trim_start_matches(ALIAS_PREFIX);
    name.is_function()
        .then(|| library(settings.dialect).find(|function| function.name == word))?
        .filter(|function| settings.math_library || !function.needs_math_library)
}

/// Whether it is a private function of the library's. The bc for `solve` calls some of them.
pub fn is_helper(name: &Name) -> bool {
    name.is_function() && name.word.starts_with("bcnb_")
}

pub fn is_standard(name: &Name) -> bool {
    name.is_function() && STANDARD.contains(&&*name.word)
}

pub fn is_void(word: &str) -> bool {
    library_definition(word).is_some_and(|text| text.starts_with("define void"))
}

/// The definition of a function or of a helper. Other dialects reserve some of these names, and
/// their notebooks need bcnb in any case, so they get none.
pub fn definition(name: &Name, dialect: Dialect) -> Option<Entry> {
    let text =
        library_definition(&name.word).filter(|_| name.is_function() && dialect == PORTABLE)?;
    Some(Entry::new(Definition::new(Origin::BuiltIn, text.trim()), dialect))
}

/// Whether the entry is bcnb's own definition, unchanged, so that it need not run.
pub fn is_native(entry: &Entry, settings: &Settings) -> bool {
    let [name] = &entry.provides[..] else { return false };
    let is_helper = || library(settings.dialect).all(|function| function.name != &*name.word);
    library_definition(&name.word).is_some_and(|text| text.trim() == &*entry.definition.text)
        && (find(name, settings).is_some() || is_helper())
}
