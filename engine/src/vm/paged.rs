//! A list in shared pages, so that a thousand snapshots of a thousand variables do not hold a million.

use rpds::VectorSync;

const PAGE_LENGTH: usize = 32;

#[derive(Clone)]
pub(super) struct Paged<T> {
    pages: VectorSync<Box<[T]>>,
    length: usize,
}

impl<T> Default for Paged<T> {
    fn default() -> Self {
        Self { pages: VectorSync::new_sync(), length: 0 }
    }
}

impl<T: Clone> Paged<T> {
    /// The list of `length` items that `item` gives. As far as this one goes, they differ from it
    /// at most at the `suspects`.
    pub fn updated(
        &self,
        length: usize,
        suspects: impl Iterator<Item = usize>,
        mut item: impl FnMut(usize) -> T,
        is_same: fn(&T, &T) -> bool,
    ) -> Self {
        let mut pages = self.pages.clone();
        while pages.len() > length.div_ceil(PAGE_LENGTH) {
            pages.drop_last_mut();
        }
        let common = self.length.min(length);
        let mut changed: Vec<usize> = suspects
            .filter(|&index| index < common && !is_same(self.get(index), &item(index)))
            .map(|index| index / PAGE_LENGTH)
            .collect();
        if length != self.length {
            changed.extend(common / PAGE_LENGTH..length.div_ceil(PAGE_LENGTH));
        }
        changed.sort_unstable();
        changed.dedup();
        for number in changed {
            let start = number * PAGE_LENGTH;
            let page = (start..length.min(start + PAGE_LENGTH)).map(&mut item).collect();
            if number < pages.len() {
                pages.set_mut(number, page);
            } else {
                pages.push_back_mut(page);
            }
        }
        Self { pages, length }
    }

    pub fn get(&self, index: usize) -> &T {
        &self.pages[index / PAGE_LENGTH][index % PAGE_LENGTH]
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.pages.iter().flatten()
    }

    pub fn to_vec(&self) -> Vec<T> {
        self.iter().cloned().collect()
    }
}
