//! Running the open notebook's cells, and collecting their results from the background.

use super::Notebook;
use crate::notebook::runner::{CellOutcome, Demand, EndedRun, Purpose};
use crate::notebook::text::one_line;
use crate::notebook::trace::Trace;
use crate::notebook::{CellId, CellKind, HistoryEntry, Status, Waker};

impl Notebook {
    /// Runs the out-of-date cells above this one, then the cell, then those below up to a slow one.
    pub fn run(&mut self, id: CellId) {
        let Some(index) = self.index_of(id) else {
            return;
        };
        self.translate_for_a_key(index);
        self.runner.demand(0..index, Demand::Needed);
        self.runner.demand([index], Demand::Asked);
        self.runner.demand(index..self.cells().len(), Demand::Follow);
        self.changed();
    }

    /// Runs every cell that is not current, slow and interrupted ones too.
    pub fn run_all(&mut self) {
        self.translate();
        for index in 0..self.cells().len() {
            let was_interrupted = self.view(self.cells()[index].id).status == Status::Interrupted;
            self.runner
                .demand([index], if was_interrupted { Demand::Asked } else { Demand::Needed });
        }
        self.changed();
    }

    /// Marks the running cell `Interrupted` and restores the state from before it, without waiting
    /// for the worker. Returns false if nothing was running.
    pub fn interrupt(&mut self) -> bool {
        self.poll_runner();
        if let Some(ended) = self.runner.interrupt(&self.document.cells) {
            self.record(vec![ended]);
        } else if !self.runner.interrupt_prelude() && !self.runner.interrupt_check() {
            return false;
        }
        self.keeper.is_stale = true;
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
        self.edit_cells(|cells, index| cells[index].answers.clear(), id);
        self.run(id);
    }

    /// Runs the cell again, to see its steps. `None` unless it has run from the present state.
    pub fn trace(&self, id: CellId, waker: Waker) -> Option<Trace> {
        let (index, status) = (self.index_of(id)?, self.view(id).status);
        let (definitions, before) = (self.runner.prelude().definitions(), self.state_before(id));
        (status.is_current() || status == Status::Interrupted).then(|| {
            let before = (before.clone(), self.runner.proof_for_trace(index));
            Trace::start(
                (self.cells(), index),
                definitions.clone(),
                before,
                self.settings().dialect,
                waker,
            )
        })
    }

    /// Starts computing the live result of the cell's text. It appears in [`CellView::preview`].
    pub fn preview(&mut self, id: CellId) {
        if let Some(index) = self.index_of(id) {
            let scope = self.document.translate(&self.scope, index);
            self.runner.start_preview(index, &self.document.cells, scope);
        }
    }

    pub fn set_digit_check(&mut self, on: bool) {
        self.runner.show_verdicts(on);
        self.runner.update(&self.document.cells);
    }

    /// Checks what was not checked for want of time, however long that takes.
    pub fn check_fully(&mut self) {
        self.runner.check_fully();
        self.runner.update(&self.document.cells);
    }

    /// Collects the results of the background threads, and returns the new history entries.
    pub fn poll(&mut self) -> Vec<HistoryEntry> {
        self.poll_runner();
        self.keep_definitions_if_stale();
        std::mem::take(&mut self.log)
    }

    /// Whether the background threads were idle at the last poll. A cell may still be `Asking`.
    pub fn is_settled(&self) -> bool {
        self.runner.is_settled()
    }

    /// Polls until `is_settled`.
    pub fn settle(&mut self) -> Vec<HistoryEntry> {
        self.poll_runner();
        while !self.is_settled() {
            self.runner.wait();
            self.poll_runner();
        }
        self.keep_definitions_if_stale();
        std::mem::take(&mut self.log)
    }

    /// Runs to the end without a user. A `read()` with no kept answer gets the end of input.
    pub(in crate::notebook) fn run_unattended(&mut self, purpose: Purpose) {
        self.runner.purpose = purpose;
        self.run_all();
        self.settle();
        while self.runner.answer(None).is_some() {
            self.settle();
        }
    }

    pub(super) fn poll_runner(&mut self) {
        let was_loading = self.loading().is_some();
        let ended = self.runner.poll(&self.document.cells);
        // The definitions cell is affected only by a run that failed, or that replaces a failed
        // one.
        let went_wrong = |ended: &EndedRun| {
            let mut runs = ended.earlier.iter().chain([&ended.run]);
            runs.any(|run| {
                run.outcome != CellOutcome::Finished || run.transcript.first_error().is_some()
            })
        };
        self.keeper.is_stale |=
            ended.iter().any(went_wrong) || was_loading && self.loading().is_none();
        let mut has_dropped_answers = false;
        for EndedRun { index, run, earlier, was_asked_for } in &ended {
            // Drop the answers to any `read()` that an edit removed. A run that failed keeps them,
            // as it may have stopped before using them.
            let (cell, used) = (&mut self.document.cells[*index], run.transcript.answers.len());
            let was_edited = earlier.as_ref().is_some_and(|earlier| earlier.text != run.text);
            let ran_to_end =
                run.outcome == CellOutcome::Finished && run.transcript.first_error().is_none();
            if *was_asked_for && was_edited && ran_to_end && cell.answers.len() > used {
                cell.answers.truncate(used);
                has_dropped_answers = true;
            }
        }
        self.record(ended);
        self.translate_for_a_poll();
        match has_dropped_answers {
            true => self.changed(),
            false => self.runner.update(&self.document.cells),
        }
    }

    /// Logs the runs that the user asked for, and those that replace a different result.
    fn record(&mut self, ended: Vec<EndedRun>) {
        let (mut counted, mut number) = (0, 0);
        for EndedRun { index, run, earlier, was_asked_for } in ended {
            let has_changed = earlier
                .is_some_and(|earlier| earlier.stored != run.stored || earlier.text != run.text);
            if was_asked_for || has_changed {
                let passed = self.cells().get(counted..=index).unwrap_or_default();
                number += passed.iter().filter(|cell| cell.kind == CellKind::Code).count();
                counted = index + 1;
                self.log.push(HistoryEntry::of(number, &run));
            }
        }
    }
}
