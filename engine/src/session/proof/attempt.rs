//! One run of one text with shadows, and the state that it leaves.

use std::cell::RefCell;
use std::io;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::truth::{Truth, Verdict};
use super::{Text, Unchecked};
use crate::bytecode::Binding;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Severity};
use crate::host::{Host, Outcome, Reading, Transcript};
use crate::number::Number;
use crate::options::Limits;
use crate::runtime::{Doubt, Level, Shadow, Slot};
use crate::session::interpreter::interpret;
use crate::session::{Session, Snapshot};
use crate::step::Step;
use crate::syntax::Reader;
use crate::vm::{Aim, Prover, Vm};

/// The most memory for the numbers and shadows of one run.
const RUN_BYTES: usize = 256 << 20;
/// The most numbers that one run may print.
const MOST_PRINTED: usize = 500_000;

/// Takes the steps of a traced run, and may end it.
pub(super) type Watcher<'a> = &'a mut dyn FnMut(Step) -> ControlFlow<()>;

/// A session whose numbers have shadows.
pub(super) struct State {
    pub snapshot: Snapshot,
    /// The session itself, until a run takes it, as resuming costs time for every variable.
    pub session: Option<Box<Session>>,
    /// The shadow of `last`.
    pub last: Option<Shadow>,
    /// The lowest level of all the runs that made its intervals.
    pub level: Level,
}

/// What a run found.
#[derive(Default)]
pub(super) struct Findings {
    pub printed: Vec<Slot>,
    pub doubts: Vec<Doubt>,
    pub lacks_places: bool,
    pub error: Option<Box<Diagnostic>>,
}

pub(super) struct Attempt {
    pub findings: Findings,
    pub state: State,
    /// The lowest level of the intervals that were too wide for something.
    pub undecided: Option<Level>,
}

impl State {
    /// Its numbers are taken as exact.
    pub fn exact(snapshot: Snapshot) -> Self {
        Self { snapshot, session: None, last: None, level: Level::MAX }
    }

    /// A copy to run from, which takes the session along.
    pub fn take(&mut self) -> Self {
        let (snapshot, last) = (self.snapshot.clone(), self.last.clone());
        Self { snapshot, session: self.session.take(), last, ..*self }
    }

    /// The session, with no hints and with no more memory than a proof may take.
    fn resume(&mut self) -> Box<Session> {
        let mut session =
            self.session.take().unwrap_or_else(|| Box::new(Session::resume(&self.snapshot)));
        let limits = session.machine.meter.limits;
        session.set_limits(Limits { memory: limits.memory.min(RUN_BYTES), ..limits });
        session.machine.state.watches = false;
        session
    }

    pub fn run(
        mut self,
        text: &Text,
        aim: Aim,
        stop: &Arc<AtomicBool>,
    ) -> Result<Attempt, Unchecked> {
        let mut session = self.resume();
        let is_numeral = |answer: &String| answer.trim().parse::<Number>().is_ok();
        if session.machine.state.rules.evaluation.reads_expressions
            && !text.answers.iter().all(is_numeral)
        {
            return Err(Unchecked::ReadsExpression);
        }
        session.set_interrupt(Arc::clone(stop));
        let mut prover = Prover::new(aim, self.last.take());
        let mut witness = Witness::new(&prover, text);
        match session.run_proving(text, &mut prover, &mut witness) {
            Outcome::Interrupted => return Err(Unchecked::Interrupted),
            Outcome::Io(_) => return Err(Unchecked::OutOfMemory),
            _ if witness.has_met_limit => return Err(Unchecked::OutOfMemory),
            _ => {}
        }
        let (machine, printed) = (&session.machine, prover.printed.take());
        let written = machine.changes.iter().flat_map(|changes| &changes.registers);
        let shown = printed.iter().chain(written.map(|&register| &machine.storage[register]));
        let undecided = shown.filter_map(|slot| too_wide(slot, aim)).chain(prover.undecided).min();
        let state = Self {
            snapshot: session.snapshot(),
            session: Some(session),
            last: prover.last,
            level: if prover.used_intervals { self.level.min(aim.level) } else { self.level },
        };
        let doubts = prover.doubts.iter().map(|doubt| Doubt::clone(doubt)).collect();
        let findings =
            Findings { printed, doubts, lacks_places: prover.lacks_places, error: witness.error };
        Ok(Attempt { findings, state, undecided })
    }

    /// Runs a text only for its steps, and gives its first error.
    pub fn trace(
        mut self,
        text: &Text,
        aim: Aim,
        stop: &Arc<AtomicBool>,
        each: Watcher<'_>,
    ) -> Option<Diagnostic> {
        let mut session = Session::resume(&self.snapshot);
        (session.machine.state.watches, session.machine.state.is_traced) = (false, true);
        session.set_interrupt(Arc::clone(stop));
        let mut prover = Prover::new(aim, self.last.take());
        let mut witness = Witness { watcher: Some(each), ..Witness::new(&prover, text) };
        session.run_proving(text, &mut prover, &mut witness);
        witness.error.map(|error| *error)
    }

    /// The state `after` a text that is not run. All that the text could have written is unknown,
    /// and the rest keeps its shadows.
    pub fn skip(mut self, text: &Text, after: &Snapshot, why: Unchecked) -> Self {
        let doubt = triomphe::Arc::new(text.doubt(why.reason()));
        let (mut marked, mut prover) =
            (self.resume(), Prover::new(Aim::default(), self.last.take()));
        prover.skipping = Some(doubt.clone());
        marked.run_proving(text, &mut prover, &mut Transcript::default());
        let (marked, mut session) = (&mut marked.machine.storage, Session::resume(after));
        let symbols = session.machine.storage.symbols.clone();
        for (name, register) in symbols.variables.iter() {
            let old = marked
                .symbols
                .variables
                .get(name.as_bytes())
                .map_or(&Slot::Unset, |it| &marked[it]);
            let slot = &mut session.machine.storage[register];
            let is_unchanged = old.number() == slot.number();
            let shadow = if is_unchanged {
                old.shadow().cloned()
            } else {
                Some(Shadow::unknown(doubt.clone()))
            };
            slot.shade(shadow);
            session.prepare_to_write(Binding::Variable(register));
        }
        for (name, slot) in symbols.arrays.iter() {
            let old = marked.symbols.arrays.get(name.as_bytes()).map(|it| &mut marked.arrays[it]);
            let array = &mut session.machine.storage.arrays[slot];
            match old {
                Some(old) if old.doubt.is_none() => *array = std::mem::take(old),
                old => array.doubt = old.and_then(|old| old.doubt.take()).or(Some(doubt.clone())),
            }
            session.prepare_to_write(Binding::Array(slot));
        }
        Self { snapshot: session.snapshot(), session: None, last: prover.last, ..self }
    }
}

impl Session {
    fn run_proving(&mut self, text: &Text, prover: &mut Prover, host: &mut dyn Host) -> Outcome {
        let vm = Vm::start(&mut self.machine).proving(prover);
        interpret(vm, &mut self.functions, Reader::of_text(text.source, text.text.as_bytes()), host)
    }
}

/// The level of a number's interval, if a higher one might tell more of the digits that bc has.
fn too_wide(slot: &Slot, aim: Aim) -> Option<Level> {
    let shadow = slot.shadow().filter(|shadow| shadow.level < Aim::HIGHEST_LEVEL)?;
    let truth = Truth { number: slot.number()?.clone(), shadow: Some(shadow.clone()) };
    let is_decided = aim.is_met(&shadow.real()?, &truth.number)
        && matches!(
            truth.verdict(&truth.number, truth.number.scale().into()),
            Verdict::Proved | Verdict::Off { .. }
        );
    (!is_decided).then_some(shadow.level)
}

/// The host of a proof. It keeps the numbers that are printed, and gives the answers to `read()`.
struct Witness<'a> {
    printed: Rc<RefCell<Vec<Slot>>>,
    answers: std::slice::Iter<'a, String>,
    error: Option<Box<Diagnostic>>,
    has_met_limit: bool,
    /// If there is one, no numbers are kept.
    watcher: Option<Watcher<'a>>,
}

impl<'a> Witness<'a> {
    fn new(prover: &Prover, text: &'a Text) -> Self {
        let (printed, answers) = (Rc::clone(&prover.printed), text.answers.iter());
        Self { printed, answers, error: None, has_met_limit: false, watcher: None }
    }
}

impl Host for Witness<'_> {
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn write_number(&mut self, number: &Number, _: u32, _: &[u8]) -> io::Result<()> {
        let mut printed = self.printed.borrow_mut();
        printed.extend(self.watcher.is_none().then(|| number.clone().into()));
        if printed.len() > MOST_PRINTED { Err(io::ErrorKind::OutOfMemory.into()) } else { Ok(()) }
    }

    fn step(&mut self, step: Step) -> io::Result<()> {
        let is_enough = self.watcher.as_mut().is_some_and(|watcher| watcher(step).is_break());
        if is_enough { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(()) }
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        if diagnostic.severity == Severity::Error {
            self.has_met_limit |= diagnostic.kind == DiagnosticKind::Limit;
            self.error.get_or_insert_with(|| Box::new(diagnostic.clone()));
        }
    }

    fn read_line(&mut self, _: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        line.extend(
            self.answers.next().into_iter().flat_map(|answer| answer.bytes().chain([b'\n'])),
        );
        Ok(())
    }
}
