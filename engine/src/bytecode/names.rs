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

    /// A bounded sample of the names, for spelling suggestions. Searching all of them on every
    /// error would take quadratic time.
    pub fn sample(&self) -> impl Iterator<Item = (&str, T)> {
        self.iter().take(1000)
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, T)> {
        let letters =
            LETTERS.chunks(1).zip(self.letters).filter_map(|(name, slot)| Some((name, slot?)));
        let words = self.words.iter().map(|(name, slot)| (&**name, *slot));
        letters.chain(words).filter_map(|(name, slot)| Some((str::from_utf8(name).ok()?, slot)))
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn closest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let allowed = match name.len() {
        0..=2 | 65.. => return None,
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
