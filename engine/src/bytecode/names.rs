//! A persistent map from names to slots, so that snapshots share the names they have in common.

use rpds::HashTrieMapSync;
use rustc_hash::FxBuildHasher;

#[derive(Clone)]
pub(crate) struct Names<T> {
    /// Most names in bc are one letter, and these are found without hashing.
    letters: [Option<T>; 26],
    words: HashTrieMapSync<Box<[u8]>, T, FxBuildHasher>,
}

const LETTERS: &[u8; 26] = b"abcdefghijklmnopqrstuvwxyz";
const SAMPLE: usize = 250;
/// A longer name gets no suggestion.
const LONGEST_SUGGESTED: usize = 64;

impl<T: Copy> Default for Names<T> {
    fn default() -> Self {
        Self {
            letters: [None; 26],
            words: HashTrieMapSync::new_with_hasher_and_ptr_kind(FxBuildHasher),
        }
    }
}

impl<T: Copy> Names<T> {
    pub fn get(&self, name: &[u8]) -> Option<T> {
        match name {
            [letter @ b'a'..=b'z'] => self.letters[usize::from(letter - b'a')],
            _ => self.words.get(name).copied(),
        }
    }

    pub fn insert(&mut self, name: &[u8], slot: T) -> T {
        match name {
            [letter @ b'a'..=b'z'] => self.letters[usize::from(letter - b'a')] = Some(slot),
            _ => self.words.insert_mut(name.into(), slot),
        }
        slot
    }

    /// The names of the wanted slots that `name` may be a misspelling of: all that are one slip away,
    /// or else a sample. Searching all names on every error would take quadratic time.
    pub fn resembling(&self, name: &str, is_wanted: impl Fn(T) -> bool) -> Vec<String> {
        let mut found = Vec::new();
        for_each_slip(name.as_bytes(), |slip| {
            if self.get(slip).is_some_and(&is_wanted) {
                found.push(String::from_utf8_lossy(slip).into_owned());
            }
        });
        if found.is_empty() {
            let sample = self.iter().take(SAMPLE).filter(|(_, slot)| is_wanted(*slot));
            found.extend(sample.map(|(name, _)| name.to_owned()));
        }
        found
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, T)> {
        let letters =
            LETTERS.chunks(1).zip(self.letters).filter_map(|(name, slot)| Some((name, slot?)));
        let words = self.words.iter().map(|(name, slot)| (&**name, *slot));
        letters.chain(words).filter_map(|(name, slot)| Some((str::from_utf8(name).ok()?, slot)))
    }
}

/// Visits `name` with each character left out, changed, added, or swapped with the next.
fn for_each_slip(name: &[u8], mut visit: impl FnMut(&[u8])) {
    let mut slip = Vec::new();
    for at in (0..=name.len()).filter(|_| name.len() <= LONGEST_SUGGESTED) {
        let mut replace = |count: usize, with: &[u8]| {
            if let Some(rest) = name.get(at + count..) {
                slip.clear();
                [&name[..at], with, rest].iter().for_each(|part| slip.extend_from_slice(part));
                visit(&slip);
            }
        };
        replace(1, &[]);
        if let [first, second, ..] = name[at..] {
            replace(2, &[second, first]);
        }
        for &character in LETTERS.iter().chain(b"0123456789_") {
            replace(0, &[character]);
            replace(1, &[character]);
        }
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = match name.len() {
        length if length <= 2 || length > LONGEST_SUGGESTED => return None,
        3..=5 => 1,
        _ => 2,
    };
    candidates
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(name, candidate), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
