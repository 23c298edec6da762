//! The units and constants that Tab offers.

use bcnb_engine::unstable::{Term, constant_terms, unit_terms};

/// Each word that starts with `prefix`, and its summary. Units are offered only where one can stand,
/// which is judged from the text `before` the word.
pub fn completions(before: &str, prefix: &str) -> Vec<(String, String)> {
    let before = before.trim_end_matches(' ');
    let last_word =
        before.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or_default();
    let takes_unit = last_word.starts_with(|first: char| first.is_ascii_digit())
        || matches!(last_word, "to" | "in" | "as");
    let terms: Vec<Term> =
        if takes_unit { unit_terms().collect() } else { constant_terms().collect() };
    let completion = |term: Term| {
        let word = std::iter::once(term.symbol.clone())
            .chain(term.full_names())
            .find(|it| it.starts_with(prefix))?;
        Some((word, term.summary()))
    };
    terms.into_iter().filter(|_| !prefix.is_empty()).filter_map(completion).collect()
}
