//! Keeps the cells' results equal to a run from the top.
//!
//! Each run records the text that it ran and the state that it started from. After any change,
//! [`Runner::update`] follows this chain from the first cell, and resumes work at the first cell
//! whose run no longer matches. No other code marks a result as out of date.

mod assignments;
mod background;
mod batch;
mod cell_run;
mod check;
mod checking;
mod evaluate;
mod notes;
mod origin;
mod prelude;
mod preview;
mod prover;
mod recorder;
mod restate;
mod route;
mod sample;
mod scale;
mod schedule;
mod sequence;
mod snapshots;
mod verdicts;
mod view;
mod worker;

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use bcnb_engine::unstable::Scope;
use bcnb_engine::{Diagnostic, DiagnosticKind, Options, Snapshot};

pub use assignments::Assignment;
pub(super) use cell_run::CellRun;
pub(super) use prelude::{Mishap, Prelude};
pub use recorder::Answer;
pub(super) use recorder::{CellOutcome, Observer};
pub(super) use sequence::Sequence;
pub use verdicts::Verdicts;
pub use view::{CellView, Offer, Status};

use super::display::AUTOMATIC_DIGITS;
use super::document::Definition;
use super::task::{Signal, lock};
use super::{Cell, CellId, Document, NumberFormat, NumberStyle, Output, StoredResults};
use background::Background;
use cell_run::{State, StateId};
use origin::Origin;
use preview::Preview;
use recorder::CellTranscript;
use worker::Worker;

/// The condition under which a cell should run. A later variant overrides an earlier one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Demand {
    #[default]
    None,
    /// Run it if it is out of date and not slow.
    Follow,
    /// Run it if it is out of date.
    Needed,
    /// Run it in any case, because the user ran this cell.
    Asked,
}

/// What the cells are run for, which decides what else is worked out and kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Screen,
    Report,
    /// Only what the file stores, at the scale that it has.
    Check,
    /// The same, at a scale that is settled again.
    Update,
}

/// What the runner knows of one cell.
#[derive(Default)]
struct Slot {
    run: Option<Arc<CellRun>>,
    /// The state after that run, unless it was dropped or never wanted.
    snapshot: Option<Snapshot>,
    /// The text and output that the file held. They are shown until the cell has run.
    from_file: Option<Box<(Arc<str>, Output)>>,
    /// Where an interrupted run was, and in which calls.
    interruption: Option<Diagnostic>,
    demand: Demand,
    status: Status,
    /// The nearest current cell above.
    previous: Option<usize>,
    checked: Option<checking::Checked>,
    charts: Option<sample::Charts>,
    note: Option<Box<notes::Note>>,
}

impl Slot {
    fn current_run(&self) -> Option<&Arc<CellRun>> {
        self.run.as_ref().filter(|_| self.status.is_current())
    }

    fn take_run(
        &mut self,
        index: usize,
        run: Arc<CellRun>,
        snapshot: Option<Snapshot>,
    ) -> EndedRun {
        let was_asked_for = self.demand == Demand::Asked;
        self.demand = self.demand.min(Demand::Needed);
        (self.from_file, self.snapshot) = (None, snapshot);
        EndedRun { index, earlier: self.run.replace(run.clone()), run, was_asked_for }
    }
}

/// A run that has just ended.
pub(super) struct EndedRun {
    pub index: usize,
    pub run: Arc<CellRun>,
    /// The run that it replaces.
    pub earlier: Option<Arc<CellRun>>,
    pub was_asked_for: bool,
}

pub(super) struct Runner {
    signal: Arc<Signal>,
    options: Options,
    /// The significant digits that true values are worked out to.
    digits: u32,
    prelude: Prelude,
    origin: Origin,
    /// The state before the first cell. No cell runs until the prelude has ended.
    start: State,
    /// One for each cell, in the same order.
    slots: Vec<Slot>,
    positions: HashMap<CellId, usize>,
    /// The first cell whose result is out of date.
    first_stale: Option<usize>,
    /// See [`Self::hold_from`].
    untranslated_from: Option<usize>,
    cells_run: usize,
    has_new_snapshots: bool,
    worker: Option<Worker>,
    /// The transcript of the cell last interrupted, until its thread has noted where it was.
    stopping: Option<(CellId, Arc<Mutex<CellTranscript>>)>,
    preview: Option<Preview>,
    pub purpose: Purpose,
    pub in_view: snapshots::InView,
    background: Background,
    checking: checking::Checking,
}

impl Runner {
    pub fn new(
        signal: Arc<Signal>,
        definitions: Arc<[Definition]>,
        document: &Document,
        flags: &Options,
    ) -> Self {
        let (cells, options, digits) = (&document.cells, document.options(flags), digits(document));
        let state = State::initial(StateId::of(()), &options);
        let prelude =
            Prelude::start(&signal, &state.snapshot, definitions, options.dialect, digits);
        let origin = Origin::new(state, &prelude, document);
        let mut runner = Self {
            signal,
            options,
            digits,
            prelude,
            start: origin.first_state(),
            origin,
            slots: Vec::new(),
            positions: HashMap::new(),
            first_stale: None,
            untranslated_from: None,
            cells_run: 0,
            has_new_snapshots: false,
            worker: None,
            stopping: None,
            preview: None,
            purpose: Purpose::Screen,
            in_view: snapshots::InView::default(),
            background: Background::default(),
            checking: checking::Checking::default(),
        };
        runner.rearrange(cells);
        for (slot, cell) in runner.slots.iter_mut().zip(cells) {
            let mut output = Output::new();
            output.push_text(&cell.stored.unsplit());
            slot.from_file = Some(Box::new((cell.text.clone(), output)));
        }
        runner
    }

    /// Takes on the document's settings. Most of them, and other definitions, make every result out
    /// of date. Call `update` next.
    pub fn follow(&mut self, definitions: Arc<[Definition]>, document: &Document, flags: &Options) {
        let (options, digits, settings) =
            (document.options(flags), digits(document), &document.settings);
        if (&options, digits, &definitions)
            != (&self.options, self.digits, self.prelude.definitions())
            || settings.automatic_scale != self.origin.scale.is_some()
        {
            let state = State::initial(StateId::of(self.origin.state.id), &options);
            self.prelude =
                Prelude::start(&self.signal, &state.snapshot, definitions, options.dialect, digits);
            self.origin = Origin::new(state, &self.prelude, document);
            (self.start, self.options, self.digits) = (self.origin.first_state(), options, digits);
        }
        self.set_format(settings.format);
    }

    /// Only the digits that are shown are judged, so another format needs other verdicts.
    pub fn set_format(&mut self, format: NumberFormat) {
        if std::mem::replace(&mut self.origin.format, format) != format {
            self.check_again(0);
        }
    }

    /// The scale that the notebook has chosen, if it does that.
    pub fn scale(&self) -> Option<u32> {
        self.origin.scale
    }

    pub fn number_style(&self) -> NumberStyle {
        self.origin.style(false)
    }

    pub fn statuses(&self) -> impl Iterator<Item = Status> {
        self.slots.iter().map(|slot| slot.status)
    }

    pub fn prelude(&self) -> &Prelude {
        &self.prelude
    }

    /// Stops the definition that is running before the first cell, if one is. Call `update` next.
    pub fn interrupt_prelude(&mut self) -> bool {
        self.advance_prelude(Prelude::skip)
    }

    /// Returns false if the prelude had already ended.
    fn advance_prelude(&mut self, advance: fn(&mut Prelude, &Arc<Signal>)) -> bool {
        if self.prelude.running().is_none() {
            return false;
        }
        advance(&mut self.prelude, &self.signal);
        self.origin.follow(&self.prelude);
        self.start = self.origin.first_state();
        true
    }

    /// Matches the slots to the cells. Call it after cells are added, removed or moved.
    pub fn rearrange(&mut self, cells: &[Cell]) {
        let mut old = std::mem::take(&mut self.slots);
        let mut slot_of =
            |id: CellId| self.position(id).map(|index| std::mem::take(&mut old[index]));
        self.slots = cells.iter().map(|cell| slot_of(cell.id).unwrap_or_default()).collect();
        self.positions = cells.iter().enumerate().map(|(index, cell)| (cell.id, index)).collect();
    }

    pub fn position(&self, id: CellId) -> Option<usize> {
        self.positions.get(&id).copied()
    }

    /// How many cells at the top have run to their end, or have nothing to run.
    pub fn cells_run(&self) -> usize {
        self.cells_run
    }

    pub fn demand(&mut self, indexes: impl IntoIterator<Item = usize>, demand: Demand) {
        for index in indexes {
            self.slots[index].demand = self.slots[index].demand.max(demand);
        }
    }

    /// Cancels the demand for a cell, so that half-typed text does not run when a cell above ends.
    pub fn withdraw(&mut self, index: usize) {
        self.slots[index].demand = Demand::None;
    }

    /// Collects the results of the background threads. Call `update` next.
    pub fn poll(&mut self, cells: &[Cell]) -> Vec<EndedRun> {
        self.signal.lower();
        self.advance_prelude(Prelude::poll);
        if let Some(preview) = &mut self.preview {
            preview.poll();
        }
        self.poll_background();
        self.poll_stopping();
        let mut ended = self.poll_checking(cells);
        for news in self.worker.as_mut().map(Worker::poll).unwrap_or_default() {
            match news {
                worker::News::Ran(ran) => ended.extend(self.accept(ran, cells)),
                worker::News::Settled(trial) => ended.extend(self.adopt(trial, cells)),
            }
        }
        self.has_new_snapshots |= !ended.is_empty();
        ended
    }

    fn accept(&mut self, (run, snapshot, check): worker::Ran, cells: &[Cell]) -> Option<EndedRun> {
        let index = self.position(run.cell)?;
        let run = self.restated(*run, cells);
        // Ignore the run if the cell was edited after the worker started.
        if self.slots[index].demand == Demand::None || !run.is_of(&cells[index]) {
            return None;
        }
        if let Some(check) = check {
            self.accept_check(&run, *check, cells);
        }
        self.slots[index].interruption = None;
        Some(self.slots[index].take_run(index, run, snapshot))
    }

    fn restated(&self, mut run: CellRun, cells: &[Cell]) -> Arc<CellRun> {
        run.restate(|id| Some(&cells[self.position(id)?]));
        Arc::new(run)
    }

    /// Abandons the worker, and whatever was queued. Call `update` next.
    pub fn interrupt(&mut self, cells: &[Cell]) -> Option<EndedRun> {
        let worker = self.worker.take()?;
        self.stopping = worker.cell().zip(worker.shared.clone());
        let run = worker.interrupt()?;
        let ended = self.accept((run, None, None), cells);
        self.slots.iter_mut().for_each(|slot| slot.demand = Demand::None);
        ended
    }

    fn poll_stopping(&mut self) -> Option<()> {
        let (cell, transcript) = self.stopping.as_ref()?;
        let is_interruption = |found: &&Diagnostic| found.kind == DiagnosticKind::Interrupted;
        let interruption = lock(transcript).diagnostics.iter().find(is_interruption)?.clone();
        let index = self.position(*cell)?;
        (self.slots[index].interruption, self.stopping) = (Some(interruption), None);
        Some(())
    }

    /// See [`Worker::answer`].
    pub fn answer(&mut self, line: Option<&str>) -> Option<CellId> {
        self.worker.as_mut()?.answer(line)
    }

    pub fn start_preview(&mut self, index: usize, cells: &[Cell], scope: Arc<Scope>) {
        let (cell, before) = (&cells[index], self.id_before(index));
        if self.preview.as_ref().is_some_and(|preview| preview.is_of(cell, before)) {
            return;
        }
        let can_run = self.first_stale == Some(index) && self.slots[index].status == Status::Edited;
        self.preview = can_run.then(|| {
            Preview::start(&self.signal, self.route_before(index), cell, scope, self.judging(index))
        });
    }

    pub fn failures(&self) -> impl Iterator<Item = usize> {
        (0..self.slots.len()).filter(|&index| self.slots[index].status == Status::Failed)
    }

    pub fn active(&self) -> Option<CellId> {
        self.worker.as_ref()?.cell()
    }

    /// Whether all background work is done, or is waiting for the user.
    pub fn is_settled(&self) -> bool {
        self.prelude.running().is_none()
            && !self.awaits_translation()
            && self.worker.as_ref().is_none_or(|worker| worker.status() == Status::Asking)
            && !self.preview.as_ref().is_some_and(Preview::is_working)
            && !self.background.is_working()
            && !self.checking.is_working()
    }

    pub fn wait(&self) {
        self.signal.wait();
    }

    fn current_run(&self, index: usize) -> Option<&Arc<CellRun>> {
        self.slots.get(index)?.current_run()
    }

    /// The results to store, from the first cell up to the first one that is not current.
    pub fn results(&self) -> impl Iterator<Item = StoredResults> {
        (0..self.slots.len()).map_while(|index| match self.slots[index].status {
            Status::Inert | Status::Unreached => Some(StoredResults::default()),
            _ => self.current_run(index).map(|run| run.stored.clone()),
        })
    }
}

fn digits(document: &Document) -> u32 {
    document.settings.digits().unwrap_or(0).max(AUTOMATIC_DIGITS)
}
