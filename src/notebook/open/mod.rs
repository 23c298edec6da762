//! The open notebook: a document that is being edited, with a runner that keeps its results up to
//! date. Only `settle` waits for a computation.

mod definitions;
mod fixing;
mod program;
mod recovery;
mod reload;
mod running;
mod saving;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bcnb_engine::unstable::Scope;
use bcnb_engine::{Options, Snapshot};

pub use fixing::Remedy;
pub use recovery::Recovery;
pub use saving::Overwrite;

use super::document::{Pin, runnable};
use super::runner::{Demand, Runner};
use super::storage::DiskFile;
use super::task::Signal;
use super::text::one_line;
use super::{
    Cell, CellId, CellKind, CellView, Document, HistoryEntry, NoteValues, NumberStyle, Plot,
    Settings, Status, Verdicts, Waker,
};
use definitions::Keeper;

/// These take about two milliseconds to translate.
const CELLS_IN_A_FRAME: usize = 64;

pub struct Notebook {
    document: Document,
    runner: Runner,
    keeper: Keeper,
    /// What the libraries and the settings mean for the first cell's text.
    scope: Arc<Scope>,
    /// Whether what is typed is translated. If not, that is only offered.
    translates: bool,
    flags: Options,
    file: Option<DiskFile>,
    /// The document as it was last opened or saved. Recovered work has none.
    baseline: Option<Document>,
    is_modified: bool,
    revision: u64,
    /// The revision at the last poll.
    polled_revision: u64,
    /// History entries for the next poll to return.
    log: Vec<HistoryEntry>,
}

impl Notebook {
    /// An unnamed notebook with no cells.
    pub fn new(flags: &Options, waker: Waker) -> Self {
        Self::from_document(Document::new(flags), flags, waker)
    }

    /// An unnamed, unmodified notebook, which starts running at once.
    pub fn from_document(document: Document, flags: &Options, waker: Waker) -> Self {
        Self::with_libraries(document, &[], flags, waker)
    }

    /// Like `from_document`, with these files as libraries.
    pub fn with_libraries(
        document: Document,
        libraries: &[PathBuf],
        flags: &Options,
        waker: Waker,
    ) -> Self {
        Self::start(document, None, usize::MAX, libraries, flags, waker)
    }

    /// Opens `document`, and starts running its first `count` cells.
    fn start(
        mut document: Document,
        file: Option<DiskFile>,
        count: usize,
        libraries: &[PathBuf],
        flags: &Options,
        waker: Waker,
    ) -> Self {
        document.ensure_seed();
        let keeper = Keeper::new(&document, file.as_ref().map(|file| &*file.path), libraries);
        // A new notebook leaves the scale to a library that has something to say about it.
        let is_new = document.original.is_none() && document.cells.is_empty();
        document.settings.automatic_scale &=
            !(is_new && keeper.catalog().sets_scale_or_input_base());
        let definitions = keeper.catalog().definitions();
        let scope = document.first_scope(&definitions, flags);
        document.translate(&scope, usize::MAX);
        let mut runner = Runner::new(Signal::new(waker), definitions, &document, flags);
        runner.demand(0..count.min(document.cells.len()), Demand::Needed);
        let mut notebook = Self {
            baseline: Some(document.clone()),
            document,
            runner,
            keeper,
            scope,
            translates: true,
            flags: flags.clone(),
            file,
            is_modified: false,
            revision: 0,
            polled_revision: 0,
            log: Vec::new(),
        };
        notebook.changed();
        notebook.keep_definitions();
        notebook
    }

    pub(super) fn document(&self) -> &Document {
        &self.document
    }

    pub fn cells(&self) -> &[Cell] {
        &self.document.cells
    }

    pub fn index_of(&self, id: CellId) -> Option<usize> {
        self.runner.position(id)
    }

    pub fn cell(&self, id: CellId) -> Option<&Cell> {
        self.cells().get(self.index_of(id)?)
    }

    pub fn settings(&self) -> &Settings {
        &self.document.settings
    }

    /// How reports show numbers. The screen adds the user's preferences.
    pub fn number_style(&self) -> NumberStyle {
        self.runner.number_style()
    }

    pub fn view(&self, id: CellId) -> CellView<'_> {
        self.runner.view(self.cells(), id)
    }

    /// The values of the `{{expressions}}` in a note, for [`NoteValues::fill`].
    pub fn note_values(&self, id: CellId) -> Option<&NoteValues> {
        self.runner.note_values(id)
    }

    /// Makes sure of the states before and after this cell. Any other may have been dropped to save
    /// memory, and until it is worked out again an earlier one stands in for it.
    pub fn look_at(&mut self, id: CellId) {
        self.runner.in_view.cell = Some(id);
        self.runner.keep_in_view();
    }

    /// The session after the last current cell above this one. See [`look_at`](Self::look_at).
    pub fn state_before(&self, id: CellId) -> &Snapshot {
        self.runner.snapshot_before(self.index_of(id).unwrap_or(0)).0
    }

    /// The session after the cell ran. If the cell is not current, this is `state_before`.
    pub fn state_after(&self, id: CellId) -> &Snapshot {
        self.runner.snapshot_before(self.index_of(id).map_or(0, |index| index + 1)).0
    }

    /// The cell that left the session which `state_after` gives.
    pub fn source_of_state(&self, id: CellId) -> Option<CellId> {
        self.runner.snapshot_before(self.index_of(id)? + 1).1
    }

    /// The verdicts on the variables and arrays of `state_after`.
    pub fn verdicts_after(&self, id: CellId) -> Verdicts {
        self.runner.verdicts_after(self.source_of_state(id))
    }

    /// The indexes of the cells whose current run has an error.
    pub fn failures(&self) -> impl Iterator<Item = usize> {
        self.runner.failures()
    }

    /// The cell that is running or asking.
    pub fn active(&self) -> Option<CellId> {
        self.runner.active()
    }

    /// A number that grows whenever the document changes. No two notebooks share a revision.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether there are unsaved changes. Empty cells at the end do not count.
    pub fn is_modified(&self) -> bool {
        self.is_modified
    }

    /// Changes the text without running it. The cell is `Edited` and those below are `Stale` until
    /// it is run, or until its text is changed back.
    pub fn set_text(&mut self, id: CellId, text: &str) {
        if let Some(index) = self.index_of(id)
            && *self.document.cells[index].text != *text
        {
            let cell = &mut self.document.cells[index];
            cell.text = text.into();
            if !self.translates {
                cell.set_pin(Some(Pin::plain(&cell.text)));
            }
            self.runner.withdraw(index);
            let was_modified = self.is_modified;
            self.changed();
            // Text that is being typed waits until it is run, so that a key costs no translation.
            if self.view(id).status != Status::Edited {
                self.translate_for_a_key(index);
                self.changed();
            }
            self.keeper.is_stale |= self.is_modified != was_modified;
        }
    }

    pub fn set_title(&mut self, id: CellId, title: &str) {
        self.edit_cells(|cells, index| cells[index].title = one_line(title), id);
    }

    pub fn set_kind(&mut self, id: CellId, kind: CellKind) {
        self.edit_cells(|cells, index| cells[index].kind = kind, id);
    }

    /// Replaces the cell's plots, which are sampled in the background whenever the cell is current.
    pub fn set_plots(&mut self, id: CellId, plots: Vec<Plot>) {
        self.edit_cells(|cells, index| cells[index].plots = plots, id);
    }

    /// Inserts the cell and returns its id. It gets a new id if its own is already in use.
    pub fn insert(&mut self, index: usize, cell: Cell) -> CellId {
        let mut cells = self.document.cells.clone();
        let index = index.min(cells.len());
        cells.insert(index, if self.index_of(cell.id).is_some() { cell.duplicate() } else { cell });
        self.replace_cells(cells);
        self.cells()[index].id
    }

    pub fn remove(&mut self, id: CellId) -> Option<Cell> {
        self.edit_cells(Vec::remove, id)
    }

    pub fn move_to(&mut self, id: CellId, destination: usize) {
        let shift = |cells: &mut Vec<Cell>, index: usize| {
            let cell = cells.remove(index);
            cells.insert(destination.min(cells.len()), cell);
        };
        self.edit_cells(shift, id);
    }

    fn edit_cells<T>(
        &mut self,
        change: impl FnOnce(&mut Vec<Cell>, usize) -> T,
        id: CellId,
    ) -> Option<T> {
        let index = self.index_of(id)?;
        let mut cells = self.document.cells.clone();
        let result = change(&mut cells, index);
        self.replace_cells(cells);
        Some(result)
    }

    /// Replaces all the cells. If the code changed, it runs again from the first change up to the
    /// first slow cell.
    pub fn replace_cells(&mut self, mut cells: Vec<Cell>) {
        let mut ids = HashSet::new();
        for cell in cells.iter_mut().filter(|cell| !ids.insert(cell.id)) {
            *cell = cell.duplicate();
        }
        self.translate();
        let old = std::mem::replace(&mut self.document.cells, cells);
        self.translate();
        self.runner.rearrange(&self.document.cells);
        if !is_same_program(&old, self.cells()) {
            self.runner.demand(0..self.cells().len(), Demand::Follow);
        }
        self.changed();
    }

    /// Changes the settings, and if results depend on them, runs every cell up to a slow one.
    pub fn set_settings(&mut self, settings: Settings) {
        if settings != self.document.settings {
            let runs_the_same = settings.runs_like(&self.document.settings);
            self.document.settings = settings;
            self.document.ensure_seed();
            if !runs_the_same {
                self.keeper.follow(&self.document.settings);
                self.follow_settings();
                self.runner.demand(0..self.cells().len(), Demand::Follow);
            }
            self.runner.set_format(self.document.settings.format);
            self.changed();
        }
    }

    /// Call this after the settings or the definitions have changed.
    fn follow_settings(&mut self) {
        let definitions = self.keeper.catalog().definitions();
        self.scope = self.document.first_scope(&definitions, &self.flags);
        self.translate();
        self.runner.follow(definitions, &self.document, &self.flags);
    }

    /// Call this before cells are run or saved.
    fn translate(&mut self) {
        self.translate_in_part(usize::MAX, 0);
    }

    /// Translates down to this cell. In a long notebook, the polls that follow do the rest.
    fn translate_for_a_key(&mut self, index: usize) {
        let is_short = self.cells().len() <= CELLS_IN_A_FRAME;
        self.translate_in_part(index + 1, if is_short { usize::MAX } else { 0 });
    }

    /// Goes on with the rest, but not in a frame that has to show a change.
    fn translate_for_a_poll(&mut self) {
        let has_changed =
            std::mem::replace(&mut self.polled_revision, self.revision) != self.revision;
        if self.runner.awaits_translation() {
            // Each poll passes over all the cells, so a longer notebook takes larger shares.
            let share = CELLS_IN_A_FRAME.max(self.cells().len() / 32);
            self.translate_in_part(0, if has_changed { 0 } else { share });
        }
    }

    fn translate_in_part(&mut self, count: usize, more: usize) {
        let rest = self.document.translate_in_part(&self.scope, count, more);
        self.runner.hold_from(rest);
        self.keeper.is_stale |= rest.is_none();
    }

    fn changed(&mut self) {
        static NEXT_REVISION: AtomicU64 = AtomicU64::new(1);
        self.revision = NEXT_REVISION.fetch_add(1, Ordering::Relaxed);
        self.is_modified = self
            .baseline
            .as_ref()
            .is_none_or(|saved| !self.document.has_content(&saved.settings, &saved.cells));
        self.runner.update(&self.document.cells);
    }
}

fn is_same_program(old: &[Cell], new: &[Cell]) -> bool {
    let is_same = |old: &Cell, new: &Cell| {
        old.id == new.id && old.has_same_input(new) && old.translation() == new.translation()
    };
    let mut new = runnable(new);
    runnable(old).all(|old| new.next().is_some_and(|new| is_same(old, new))) && new.next().is_none()
}
