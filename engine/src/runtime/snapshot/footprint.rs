//! An estimate of the memory that a snapshot takes, kept up to date as it is made.

/// The nodes that a persistent vector or map copies in order to change one entry.
const PATH_BYTES: usize = 1_500;
/// A register's share of those nodes, and its name.
const ENTRY_BYTES: usize = 100;

/// The memory that a snapshot takes, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    /// If it shared nothing.
    pub total: usize,
    /// What it does not share with the snapshot before it.
    pub added: usize,
}

impl Footprint {
    /// The start of the next snapshot's footprint, which has `fixed` bytes of its own.
    pub(super) fn next(self, fixed: usize) -> Self {
        Self { total: self.total.max(fixed), added: fixed }
    }

    /// Counts an entry of `new` bytes, which takes the place of one of `old` bytes if there was one.
    pub(super) fn replace(&mut self, old: Option<usize>, new: usize) {
        self.total =
            (self.total + new + old.map_or(ENTRY_BYTES, |_| 0)).saturating_sub(old.unwrap_or(0));
        self.added += new + PATH_BYTES;
    }
}
