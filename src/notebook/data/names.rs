//! Names the arrays after their headings, without taking a name that is in use.

use std::collections::HashSet;

use bcnb_engine::unstable::analysis::check_name;
use bcnb_engine::{Dialect, Snapshot, keywords};

const UNNAMED: &str = "data";
const LONGEST: usize = 40;

pub struct Names {
    dialect: Dialect,
    arrays: HashSet<String>,
    variables: HashSet<String>,
}

/// An array, and the variable that holds its count.
pub struct Name {
    pub array: String,
    pub count: String,
}

impl Names {
    pub fn new(state: &Snapshot, dialect: Dialect) -> Self {
        Self {
            dialect,
            arrays: state.arrays().into_iter().map(|(name, _)| name.to_owned()).collect(),
            variables: state.variables().into_iter().map(|(name, _)| name.to_owned()).collect(),
        }
    }

    /// `None` if no name is left, which can happen only where a name is one letter.
    pub fn take(&mut self, heading: &str) -> Option<Name> {
        let word = self.word(heading);
        let is_free = |name: &Name| {
            !self.arrays.contains(&name.array) && !self.variables.contains(&name.count)
        };
        let name = if check_name(UNNAMED, self.dialect).is_err() {
            let letters = word.chars().take(1).chain('a'..='z');
            letters.map(|letter| Name { array: letter.into(), count: letter.into() }).find(is_free)
        } else {
            let gap = if word.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
            let numbered = (2..).map(|number| format!("{word}{gap}{number}"));
            let arrays = std::iter::once(word.clone()).chain(numbered);
            arrays.map(|array| Name { count: count_of(&array), array }).find(is_free)
        }?;
        self.arrays.insert(name.array.clone());
        Some(name)
    }

    /// `Größe (cm)` gives `grosse_cm`.
    fn word(&self, heading: &str) -> String {
        let plain: String = (heading.to_lowercase().replace('ß', "ss").chars())
            .filter(|character| !matches!(character, '\u{300}'..='\u{36f}' | '\'' | '’'))
            .map(nucleo_matcher::chars::normalize)
            .collect();
        let parts = plain.split(|character: char| !character.is_ascii_alphanumeric());
        let mut word = parts.filter(|part| !part.is_empty()).collect::<Vec<&str>>().join("_");
        word.make_ascii_lowercase();
        word.truncate(LONGEST);
        let mut reserved = keywords(self.dialect).chain(keywords(Dialect::default()));
        match word.chars().next() {
            None => UNNAMED.to_owned(),
            Some('0'..='9') => format!("{UNNAMED}_{word}"),
            _ if reserved.any(|keyword| keyword == word) => format!("{word}_{UNNAMED}"),
            _ => word,
        }
    }
}

pub fn count_of(array: &str) -> String {
    format!("{array}_count")
}
