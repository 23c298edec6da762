//! Runs the definitions that come before the first cell, in the background: a library can be slow.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use bcnb_engine::unstable::Proof;
use bcnb_engine::{Dialect, Session, Snapshot};

use super::recorder::{CellOutcome, run_unobserved};
use crate::notebook::CellId;
use crate::notebook::document::Definition;
use crate::notebook::task::{Signal, Task, TaskContext};

/// The time that one statement of a library gets. What the notebook's file says has no limit.
const BUDGET: Duration = Duration::from_secs(5);
/// The time allowed to prove one. The first cell waits for that.
const PROOF_BUDGET: Duration = Duration::from_secs(1);

/// Why a definition did not run normally.
pub enum Mishap {
    /// It had an error, which the message names with its place.
    Failed(String),
    /// It was stopped, so it had no effect.
    Stopped,
    Printed,
}

pub struct Prelude {
    definitions: Arc<[Definition]>,
    dialect: Dialect,
    /// How many of the definitions `snapshot` includes.
    done: usize,
    pub snapshot: Snapshot,
    pub proof: Proof,
    pub mishaps: HashMap<CellId, Mishap>,
    task: Option<Task<(Snapshot, Proof, Option<Mishap>)>>,
}

impl Prelude {
    pub fn start(
        signal: &Arc<Signal>,
        before: &Snapshot,
        definitions: Arc<[Definition]>,
        dialect: Dialect,
        digits: u32,
    ) -> Self {
        let proof = Proof::start(before, digits);
        let (snapshot, mishaps) = (before.clone(), HashMap::new());
        let mut prelude =
            Self { definitions, dialect, done: 0, snapshot, proof, mishaps, task: None };
        prelude.resume(signal);
        prelude
    }

    pub fn definitions(&self) -> &Arc<[Definition]> {
        &self.definitions
    }

    /// The definition under way.
    pub fn running(&self) -> Option<&Definition> {
        self.definitions.get(self.done)
    }

    /// The definitions that failed or were stopped, each as a message.
    pub fn problems(&self) -> impl Iterator<Item = String> {
        self.definitions.iter().filter_map(|definition| match self.mishaps.get(&definition.id)? {
            Mishap::Failed(message) => Some(message.clone()),
            Mishap::Stopped => Some(format!(
                "{}: it did not run to its end, and was left out",
                definition.place(1)
            )),
            Mishap::Printed => None,
        })
    }

    pub fn poll(&mut self, signal: &Arc<Signal>) {
        let Some(task) = &mut self.task else { return };
        for (snapshot, proof, mishap) in task.take() {
            self.mishaps.extend(mishap.map(|mishap| (self.definitions[self.done].id, mishap)));
            (self.snapshot, self.proof, self.done) = (snapshot, proof, self.done + 1);
        }
        if task.has_ended() {
            self.skip(signal);
        }
    }

    /// Gives up the definition under way, and goes on with the next.
    pub fn skip(&mut self, signal: &Arc<Signal>) {
        if let Some(definition) = self.running() {
            self.mishaps.insert(definition.id, Mishap::Stopped);
            self.done += 1;
        }
        self.resume(signal);
    }

    fn resume(&mut self, signal: &Arc<Signal>) {
        let (snapshot, definitions) = (self.snapshot.clone(), self.definitions.clone());
        let (done, dialect, mut proof) = (self.done, self.dialect, self.proof.clone());
        self.task = self.running().map(|_| {
            Task::spawn("definitions", signal, move |context| {
                let mut session = context.resume(&snapshot);
                for definition in &definitions[done..] {
                    let mishap = run(context, &mut session, definition, dialect);
                    if matches!(mishap, Some(Mishap::Stopped)) {
                        return;
                    }
                    let (source, text, after) =
                        (definition.id.into(), &definition.text, session.snapshot());
                    proof = (proof.then(source, text, &[], &context.deadline(PROOF_BUDGET).stop))
                        .unwrap_or_else(|why| proof.skip(source, text, &after, why));
                    context.send((after, proof.clone(), mishap));
                }
            })
        });
    }
}

fn run<T>(
    context: &TaskContext<T>,
    session: &mut Session,
    definition: &Definition,
    dialect: Dialect,
) -> Option<Mishap> {
    let mut run = || run_unobserved(session, definition.id, &definition.text, &[], dialect);
    let (outcome, transcript) =
        if definition.line.is_some() { context.within(BUDGET, run) } else { run() };
    if outcome != CellOutcome::Finished {
        return Some(Mishap::Stopped);
    }
    let Some(error) = transcript.first_error() else {
        return (!transcript.output.is_empty()).then_some(Mishap::Printed);
    };
    Some(Mishap::Failed(definition.failure(error)))
}
