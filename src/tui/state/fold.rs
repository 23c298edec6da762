//! Which cells are shown as one line until they are opened.

use crate::notebook::{Cell, CellKind, DataCell};

/// A cell whose text bcnb wrote, and which is too long to be worth reading.
#[derive(Clone, Copy)]
pub enum Fold<'a> {
    Data(DataCell<'a>),
}

impl<'a> Fold<'a> {
    pub fn of(cell: &'a Cell) -> Option<Self> {
        DataCell::of(&cell.text).filter(|_| cell.kind == CellKind::Code).map(Self::Data)
    }
}
