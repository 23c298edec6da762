//! The library as bc source that GNU bc runs. A *calculator* function is defined by this source. A
//! *twin* is the bc source of a function that also has a native body.
//!
//! The text is copied into notebooks, and may run under any settings and beside any program. So:
//!
//! - Every constant is one digit, which is the same in any `ibase`: `A` is ten and `F` is fifteen.
//! - A function that changes `scale` or `obase` restores it, and raises any error before it makes
//!   the change.
//! - It calls only itself, the private helpers `bcnb_*`, and `s c a l e`, which GNU bc binds when it
//!   reads a call. So a program may go on to define any public name for itself.
//! - It refuses an argument by calling `bcnb_error_needs_this_or_that()`, which is never defined.
//!   That is an error in any bc, and names its cause.
//! - A proof follows the text of a function that has no [enclosure](super::enclosures), and takes
//!   what it would give with no cuts for the truth. So an approximation must be steered by `scale`,
//!   which makes it "not checked", and never by a fixed count or tolerance. A helper `bcnb_NAME`
//!   has the enclosure of the function `NAME`, and one named `bcnb_search*` only makes a guess.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub(super) const HELPER_PREFIX: &str = "bcnb_";
/// What the second name of a library function starts with.
pub const ALIAS_PREFIX: &str = "bcnb_lib_";
const ERROR_PREFIX: &str = "bcnb_error_";

/// The function that the bc for `solve` defines, and that the search for a root calls.
pub(crate) const EQUATION: &str = "bcnb_equation";

const SOLVER: &str = include_str!("bc/solve.bc");
const FILES: [&str; 9] = [
    include_str!("bc/builtin.bc"),
    include_str!("bc/extended.bc"),
    include_str!("bc/integers.bc"),
    include_str!("bc/bits.bc"),
    include_str!("bc/output.bc"),
    include_str!("bc/calculator.bc"),
    include_str!("bc/statistics.bc"),
    include_str!("bc/finance.bc"),
    SOLVER,
];

/// The text `define name(...) {...}` that gives GNU `bc -l` a function of the library, with the same
/// digits, or one of the private helpers `bcnb_*` that such a text calls.
///
/// It is `None` for what GNU bc already has, and for what it cannot express, such as `rand`. A call
/// of `bcnb_error_*` is meant to have no definition: it is how the text refuses an argument.
///
/// The definitions work in any order, but must come before a program's own `s`, `c`, `a`, `l` or
/// `e`. A session that is given them unchanged goes on using its native code.
pub fn library_definition(name: &str) -> Option<&'static str> {
    static BY_NAME: LazyLock<FxHashMap<&str, &str>> =
        LazyLock::new(|| FILES.into_iter().flat_map(definitions_in).collect());
    static BY_ALIAS: LazyLock<FxHashMap<&str, String>> =
        LazyLock::new(|| BY_NAME.iter().map(|(name, text)| (*name, renamed(name, text))).collect());
    match name.strip_prefix(ALIAS_PREFIX) {
        Some(name) => BY_ALIAS.get(name).map(String::as_str),
        None => BY_NAME.get(name).copied(),
    }
}

/// A second name for the function, which stays the library's when a program takes the first.
pub(crate) fn alias(name: &str) -> Option<String> {
    library_definition(name).map(|_| format!("{ALIAS_PREFIX}{name}"))
}

/// The name that `alias` is the second name for.
pub(super) fn aliased(alias: &[u8]) -> Option<&[u8]> {
    alias.strip_prefix(ALIAS_PREFIX.as_bytes())
}

/// The definition under its alias, by which it also calls itself.
fn renamed(name: &str, text: &str) -> String {
    let is_in_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let rename = |part: &str| match part.strip_suffix('(') == Some(name) {
        true => format!("{ALIAS_PREFIX}{part}"),
        false => part.to_owned(),
    };
    text.split_inclusive(|it: char| !is_in_word(it)).map(rename).collect()
}

/// The helpers that search for a root, and those that guard an equation.
pub(super) fn solver() -> impl Iterator<Item = &'static str> {
    definitions_in(SOLVER).map(|(name, _)| name)
}

/// Names and texts. Each definition is a paragraph of its file.
fn definitions_in(file: &str) -> impl Iterator<Item = (&str, &str)> {
    file.split("\n\n").filter_map(|paragraph| {
        let (head, _) = paragraph.strip_prefix("define ")?.split_once('(')?;
        Some((head.trim_start_matches("void "), paragraph.trim_end()))
    })
}

pub(super) fn is_own_definition(name: &str, text: &[u8]) -> bool {
    // The cheap tests come first, so that most programs never build the index.
    (is_helper(name) || super::row_of(name.as_bytes()).is_some())
        && library_definition(name).is_some_and(|own| own.as_bytes() == text)
}

pub(crate) fn is_helper(name: &str) -> bool {
    name.starts_with(HELPER_PREFIX)
}

/// Whether it is a helper whose result is only a guess, such as the search for a root.
pub(crate) fn is_search(name: &str) -> bool {
    name.starts_with("bcnb_search")
}

/// If `name` is `bcnb_error_MESSAGE`, returns the message, with `_` between its words.
pub(crate) fn complaint(name: &[u8]) -> Option<&[u8]> {
    name.strip_prefix(ERROR_PREFIX.as_bytes())
}

/// The native function that does a helper's job, for those whose speed matters.
pub(super) fn native_helper(name: &[u8]) -> Option<&'static [u8]> {
    match name {
        b"bcnb_factorial" => Some(b"f"),
        b"bcnb_gcd" => Some(b"gcd"),
        b"bcnb_modexp" => Some(b"modexp"),
        _ => None,
    }
}
