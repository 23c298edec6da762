//! An open notebook: a document that is being edited and kept running. No method waits for a
//! computation, `settle` aside.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};

use bcnb_engine::{Options, Snapshot};

use super::file::Home;
use super::runner::{Demand, Ended, Ending, Runner};
use super::task::Signal;
use super::text::one_line;
use super::{
    Cell, CellId, CellKind, CellView, Document, HistoryEntry, Plot, Settings, Status, Waker,
};

pub struct Notebook {
    pub(super) document: Document,
    pub(super) runner: Runner,
    pub(super) flags: Options,
    pub(super) waker: Waker,
    pub(super) home: Option<Home>,
    /// The document as it was last opened or saved. Recovered work has none.
    pub(super) baseline: Option<Document>,
    is_modified: bool,
    revision: u64,
    /// Runs that the next poll hands to the history.
    log: Vec<HistoryEntry>,
}

impl Notebook {
    /// Unnamed, and with no cells.
    pub fn new(flags: &Options, waker: Waker) -> Self {
        Self::from_document(Document::new(flags), flags, waker)
    }

    /// Unnamed and unmodified. It starts running.
    pub fn from_document(document: Document, flags: &Options, waker: Waker) -> Self {
        let all = document.cells.len();
        Self::running_first(all, document, flags, waker)
    }

    pub(super) fn running_first(
        count: usize,
        mut document: Document,
        flags: &Options,
        waker: Waker,
    ) -> Self {
        document.ensure_seed();
        let mut runner =
            Runner::new(Signal::new(waker.clone()), &document.cells, document.options(flags));
        runner.demand(0..count.min(document.cells.len()), Demand::Needed);
        let mut notebook = Self {
            baseline: Some(document.clone()),
            document,
            runner,
            flags: flags.clone(),
            waker,
            home: None,
            is_modified: false,
            revision: 0,
            log: Vec::new(),
        };
        notebook.changed();
        notebook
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

    pub fn view(&self, id: CellId) -> CellView<'_> {
        self.runner.view(self.cells(), id)
    }

    /// The session after the last current cell above this one.
    pub fn state_before(&self, id: CellId) -> &Snapshot {
        self.runner.snapshot_before(self.index_of(id).unwrap_or(0))
    }

    /// The session as the cell left it; if the cell is not current, as `state_before`.
    pub fn state_after(&self, id: CellId) -> &Snapshot {
        self.runner.snapshot_after(self.index_of(id).unwrap_or(usize::MAX))
    }

    /// The cell that is running or asking.
    pub fn active(&self) -> Option<CellId> {
        self.runner.active()
    }

    /// Grows whenever the document changes. No two notebooks have the same.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether there is work that the file lacks. Empty cells at the end are no work.
    pub fn is_modified(&self) -> bool {
        self.is_modified
    }

    /// Runs nothing: the cell turns `Edited` and those below `Stale`, until it is run or the text
    /// comes back to what ran.
    pub fn set_text(&mut self, id: CellId, text: &str) {
        if let Some(index) = self.index_of(id)
            && *self.document.cells[index].text != *text
        {
            self.document.cells[index].text = text.into();
            self.runner.withdraw(index);
            self.changed();
        }
    }

    pub fn set_title(&mut self, id: CellId, title: &str) {
        self.restructure(|cells, index| cells[index].title = one_line(title), id);
    }

    pub fn set_kind(&mut self, id: CellId, kind: CellKind) {
        self.restructure(|cells, index| cells[index].kind = kind, id);
    }

    /// They are sampled in the background whenever the cell is current.
    pub fn set_plots(&mut self, id: CellId, plots: Vec<Plot>) {
        self.restructure(|cells, index| cells[index].plots = plots, id);
    }

    /// Gives the cell's id, which is a new one if its own is taken.
    pub fn insert(&mut self, index: usize, cell: Cell) -> CellId {
        let mut cells = self.document.cells.clone();
        let index = index.min(cells.len());
        cells.insert(index, if self.index_of(cell.id).is_some() { cell.duplicate() } else { cell });
        self.replace_cells(cells);
        self.cells()[index].id
    }

    pub fn remove(&mut self, id: CellId) -> Option<Cell> {
        self.restructure(Vec::remove, id)
    }

    pub fn move_to(&mut self, id: CellId, destination: usize) {
        let shift = |cells: &mut Vec<Cell>, index: usize| {
            let cell = cells.remove(index);
            cells.insert(destination.min(cells.len()), cell);
        };
        self.restructure(shift, id);
    }

    fn restructure<T>(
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

    /// If that changes the program, it runs again from there down, up to the first slow cell.
    pub fn replace_cells(&mut self, mut cells: Vec<Cell>) {
        let mut ids = HashSet::new();
        for cell in cells.iter_mut().filter(|cell| !ids.insert(cell.id)) {
            *cell = cell.duplicate();
        }
        let (mut old, mut new) = (program(self.cells()), program(&cells));
        let is_same_program = old
            .by_ref()
            .all(|old| new.next().is_some_and(|new| old.id == new.id && old.has_same_input(new)))
            && new.next().is_none();
        drop((old, new));
        self.document.cells = cells;
        self.runner.rearrange(&self.document.cells);
        if !is_same_program {
            self.runner.demand(0..self.cells().len(), Demand::Follow);
        }
        self.changed();
    }

    /// Everything runs again, up to the first slow cell.
    pub fn set_settings(&mut self, settings: Settings) {
        if settings != self.document.settings {
            self.document.settings = settings;
            self.document.ensure_seed();
            self.runner.set_options(self.document.options(&self.flags));
            self.runner.demand(0..self.cells().len(), Demand::Follow);
            self.changed();
        }
    }

    /// Runs whatever is not current above the cell, the cell, and all below up to a slow one.
    pub fn run(&mut self, id: CellId) {
        let Some(index) = self.index_of(id) else {
            return;
        };
        self.runner.demand(0..index, Demand::Needed);
        self.runner.demand([index], Demand::Asked);
        self.runner.demand(index..self.cells().len(), Demand::Follow);
        self.runner.update(&self.document.cells);
    }

    /// Runs every cell that is not current, slow and interrupted ones too.
    pub fn run_all(&mut self) {
        for index in 0..self.cells().len() {
            let was_interrupted = self.view(self.cells()[index].id).status == Status::Interrupted;
            self.runner
                .demand([index], if was_interrupted { Demand::Asked } else { Demand::Needed });
        }
        self.runner.update(&self.document.cells);
    }

    /// Returns at once, with the cell `Interrupted` and the state from before it. False if
    /// nothing was running.
    pub fn interrupt(&mut self) -> bool {
        self.take_in();
        let Some(ended) = self.runner.interrupt(&self.document.cells) else {
            return false;
        };
        self.record(vec![ended]);
        self.runner.update(&self.document.cells);
        true
    }

    /// Answers the cell that is `Asking`, and keeps the line with that cell.
    pub fn answer(&mut self, line: &str) {
        let line = one_line(line);
        if let Some(index) = self.runner.answer(Some(&line)).and_then(|id| self.index_of(id)) {
            self.document.cells[index].answers.push(line);
            self.changed();
        }
    }

    /// Forgets the cell's answers, and runs it.
    pub fn ask_afresh(&mut self, id: CellId) {
        self.restructure(|cells, index| cells[index].answers.clear(), id);
        self.run(id);
    }

    /// Starts the live result of the cell's present text, which turns up in its view.
    pub fn preview(&mut self, id: CellId) {
        if let Some(index) = self.index_of(id) {
            self.runner.start_preview(index, &self.document.cells[index]);
        }
    }

    pub fn set_digit_check(&mut self, on: bool) {
        self.runner.set_digit_check(on);
        self.runner.update(&self.document.cells);
    }

    pub fn digit_check(&self) -> bool {
        self.runner.digit_check()
    }

    /// Takes in what the background has done, and gives the runs that belong in the history.
    pub fn poll(&mut self) -> Vec<HistoryEntry> {
        self.take_in();
        std::mem::take(&mut self.log)
    }

    /// As of the last poll, nothing is at work in the background; a cell may be `Asking`.
    pub fn is_settled(&self) -> bool {
        self.runner.is_settled()
    }

    /// Polls until `is_settled`.
    pub fn settle(&mut self) -> Vec<HistoryEntry> {
        self.take_in();
        while !self.is_settled() {
            self.runner.wait();
            self.take_in();
        }
        std::mem::take(&mut self.log)
    }

    /// Runs to the end with nobody there: a `read()` with no kept answer meets the end of input.
    pub(super) fn settle_unattended(&mut self) {
        self.settle();
        while self.runner.answer(None).is_some() {
            self.settle();
        }
    }

    fn take_in(&mut self) {
        let ended = self.runner.take(&self.document.cells);
        let mut has_forgotten = false;
        for Ended { index, run, earlier, was_asked_for } in &ended {
            // Answers to a `read()` that was edited away. A run that failed may not have got to them.
            let (cell, used) = (&mut self.document.cells[*index], run.transcript.answers.len());
            let was_edited = earlier.as_ref().is_some_and(|earlier| earlier.text != run.text);
            let is_whole = run.ending == Ending::Finished && run.transcript.first_error().is_none();
            if *was_asked_for && was_edited && is_whole && cell.answers.len() > used {
                cell.answers.truncate(used);
                has_forgotten = true;
            }
        }
        self.record(ended);
        match has_forgotten {
            true => self.changed(),
            false => self.runner.update(&self.document.cells),
        }
    }

    /// Logs the runs that the user asked for, and those that replace a different result.
    fn record(&mut self, ended: Vec<Ended>) {
        let (mut counted, mut number) = (0, 0);
        for Ended { index, run, earlier, was_asked_for } in ended {
            let is_news = earlier
                .is_some_and(|earlier| earlier.saved != run.saved || earlier.text != run.text);
            if was_asked_for || is_news {
                let passed = self.cells().get(counted..=index).unwrap_or_default();
                number += passed.iter().filter(|cell| cell.kind == CellKind::Code).count();
                counted = index + 1;
                self.log.push(HistoryEntry::of(number, &run));
            }
        }
    }

    pub(super) fn changed(&mut self) {
        static NEXT_REVISION: AtomicU64 = AtomicU64::new(1);
        self.revision = NEXT_REVISION.fetch_add(1, Ordering::Relaxed);
        self.is_modified = self
            .baseline
            .as_ref()
            .is_none_or(|saved| !self.document.has_content(&saved.settings, &saved.cells));
        self.runner.update(&self.document.cells);
    }
}

pub(super) fn program(cells: &[Cell]) -> impl Iterator<Item = &Cell> {
    cells.iter().filter(|cell| cell.is_runnable())
}
