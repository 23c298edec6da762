//! Proves the digits of a series of texts, such as the cells of a notebook. See docs/trust.md.
//!
//! A proof remembers the texts before it. So it can run them again with more places when a later
//! text needs that, and can give up old states to stay within its memory.

mod attempt;
mod fixes;
mod truth;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use truth::{Truth, Verdict};

use super::{Error, Session, Snapshot};
use crate::diagnostic::{Diagnostic, Location, Message, Severity, SourceId};
use crate::number::Number;
use crate::runtime::{Doubt, Level, Reason, Shadow, Slot};
use crate::vm::Aim;
use attempt::{Findings, State, Watcher};

/// The most memory for the states before the latest. The older ones are given up.
const KEPT_BYTES: usize = 32 << 20;
/// The older states are counted when one adds this much, and at each landmark.
const HEAVY_BYTES: usize = 1 << 20;
/// One state in so many is a landmark, which is never given up, so that none is far from one.
const LANDMARK_INTERVAL: usize = 512;
/// A trace is never repeated, so it starts with enough places to outlast bc's.
const TRACE_LEVEL: Level = 3;
/// The significant digits that [`Session::prove`] gives of a number that bc cuts to nothing.
const SIGNIFICANT: u32 = 15;

/// The true values of all that a series of texts has left, and of what the last of them printed.
/// It is cheap to clone.
#[derive(Clone)]
pub struct Proof(Arc<Link>);

struct Link {
    before: Option<Proof>,
    /// How many proofs are before it.
    position: usize,
    text: Text,
    /// For a text that was skipped: the state that it really left, and why.
    skipped: Option<(Snapshot, Unchecked)>,
    aim: Aim,
    findings: Findings,
    /// `None` once it has been given up.
    state: Mutex<Option<Box<State>>>,
}

#[derive(Default)]
struct Text {
    source: SourceId,
    text: Box<str>,
    /// The lines that `read()` is given.
    answers: Box<[String]>,
}

/// Why a text was not proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unchecked {
    /// The flag was raised.
    Interrupted,
    /// It needs more memory than a proof may take, or passes another limit.
    OutOfMemory,
    /// `read()` was given an expression, which Howard's bc works out with no shadows.
    ReadsExpression,
}

impl Unchecked {
    /// Whether the doubt is that a text was skipped for this reason.
    pub fn explains(self, doubt: &Doubt) -> bool {
        doubt.reason == self.reason() && doubt.text.is_empty()
    }

    fn reason(self) -> Reason {
        match self {
            Self::Interrupted => Reason::Interrupted,
            Self::OutOfMemory => Reason::OutOfMemory,
            Self::ReadsExpression => Reason::NoEnclosure,
        }
    }
}

impl Text {
    fn failure(&self, why: Unchecked) -> Diagnostic {
        let doubt = self.doubt(why.reason());
        let message = match why {
            Unchecked::Interrupted => Message::interrupted(),
            _ => Message::limit(doubt.to_string()),
        };
        message.at(doubt.location, Severity::Error)
    }

    /// A doubt about the whole of it.
    fn doubt(&self, reason: Reason) -> Doubt {
        let location = Location { source: self.source, span: 0..self.text.len(), line: 1 };
        Doubt { location, turn: None, text: String::new(), reason }
    }
}

impl Proof {
    /// A proof that takes the numbers in `snapshot` as exact. It will work out at least
    /// `significant` digits of each true value.
    pub fn start(snapshot: &Snapshot, significant: u32) -> Self {
        Self(Arc::new(Link {
            before: None,
            position: 0,
            text: Text::default(),
            skipped: None,
            aim: Aim { significant, level: 0 },
            findings: Findings::default(),
            state: Mutex::new(Some(State::exact(snapshot.clone()).into())),
        }))
    }

    /// Proves one more text. It is repeated with more places while that may decide more, and until
    /// `stop` is raised. Only the first run must finish.
    pub fn then(
        &self,
        source: SourceId,
        text: &str,
        answers: &[String],
        stop: &Arc<AtomicBool>,
    ) -> Result<Self, Unchecked> {
        let text = Text { source, text: text.into(), answers: answers.into() };
        // The level of this text's intervals, and the least that those of earlier texts must have.
        let (mut aim, mut inherited) = (Aim { level: 0, ..self.0.aim }, 0);
        let mut best = self.state_at(inherited, stop)?.run(&text, aim, stop)?;
        while let Some(coarsest @ ..Aim::HIGHEST_LEVEL) = best.undecided {
            let is_inherited = coarsest < aim.level && inherited < aim.level;
            if !is_inherited && aim.level == Aim::HIGHEST_LEVEL {
                break;
            }
            aim.level += Level::from(!is_inherited);
            if is_inherited || inherited > 0 {
                inherited = aim.level;
            }
            match self.state_at(inherited, stop).and_then(|state| state.run(&text, aim, stop)) {
                Ok(attempt) => best = attempt,
                Err(_) => break,
            }
        }
        Ok(self.followed_by(text, None, aim, best.findings, Some(best.state)))
    }

    /// Goes past a text without proving it. `after` is the state that it left when it really ran.
    /// Only what it printed or could have written is then not checked.
    pub fn skip(&self, source: SourceId, text: &str, after: &Snapshot, why: Unchecked) -> Self {
        let text = Text { source, text: text.into(), answers: Box::default() };
        let state = self.take_state().map(|state| state.skip(&text, after, why));
        self.followed_by(text, Some((after.clone(), why)), self.0.aim, Findings::default(), state)
    }

    /// Runs one more text, and gives `each` its steps until that breaks off. The result is the
    /// text's first error, or the interrupt.
    pub fn trace(
        &self,
        source: SourceId,
        text: &str,
        answers: &[String],
        stop: &Arc<AtomicBool>,
        each: Watcher<'_>,
    ) -> Option<Diagnostic> {
        let text = Text { source, text: text.into(), answers: answers.into() };
        match self.state_at(0, stop) {
            Ok(state) => state.trace(&text, Aim { level: TRACE_LEVEL, ..self.0.aim }, stop, each),
            Err(why) => Some(text.failure(why)),
        }
    }

    fn followed_by(
        &self,
        text: Text,
        skipped: Option<(Snapshot, Unchecked)>,
        aim: Aim,
        findings: Findings,
        state: Option<State>,
    ) -> Self {
        let (before, position, state) =
            (Some(self.clone()), self.0.position + 1, Mutex::new(state.map(Box::new)));
        let proof = Self(Arc::new(Link { before, position, text, skipped, aim, findings, state }));
        proof.keep_to_budget();
        proof
    }

    /// Of a number that the last text printed, counted from 0. Here and below, `number` is what
    /// the real run gave.
    pub fn printed(&self, index: usize, number: &Number) -> Truth {
        self.truth(self.0.findings.printed.get(index), number)
    }

    /// Of a variable.
    pub fn variable(&self, name: &str, number: &Number) -> Truth {
        let Some(snapshot) = self.snapshot() else {
            return self.unknown(Reason::OutOfMemory, number);
        };
        self.truth(snapshot.0.variable(name), number)
    }

    /// Of an element of an array, which is named without `[]`.
    pub fn element(&self, name: &str, index: usize, number: &Number) -> Truth {
        let Some(snapshot) = self.snapshot() else {
            return self.unknown(Reason::OutOfMemory, number);
        };
        let array = snapshot.0.array(name);
        match array.and_then(|array| array.doubt()) {
            Some(doubt) => {
                Truth { number: number.clone(), shadow: Some(Shadow::unknown(doubt.clone())) }
            }
            None => self.truth(array.map(|array| array.get(index)).as_deref(), number),
        }
    }

    /// The steps of the last text at which a true value or the true path was lost, in order.
    pub fn doubts(&self) -> &[Doubt] {
        &self.0.findings.doubts
    }

    /// Whether the last text met an error that the true values do not lead to, such as a divisor
    /// that is zero only for want of places.
    pub fn lacks_places(&self) -> bool {
        self.0.findings.lacks_places
    }

    fn truth(&self, slot: Option<&Slot>, number: &Number) -> Truth {
        match (slot, &self.0.skipped) {
            (Some(slot), _) if slot.number() == Some(number) => {
                Truth { number: number.clone(), shadow: slot.shadow().cloned() }
            }
            (_, Some((_, why))) => self.unknown(why.reason(), number),
            (_, None) => self.unknown(Reason::OtherRun, number),
        }
    }

    fn unknown(&self, reason: Reason, number: &Number) -> Truth {
        let shadow = Shadow::unknown(self.0.text.doubt(reason).into());
        Truth { number: number.clone(), shadow: Some(shadow) }
    }

    fn state(&self) -> MutexGuard<'_, Option<Box<State>>> {
        self.0.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take_state(&self) -> Option<State> {
        self.state().as_deref_mut().map(State::take)
    }

    fn snapshot(&self) -> Option<Snapshot> {
        self.state().as_ref().map(|state| state.snapshot.clone())
    }

    /// This proof and those before it, latest first.
    fn history(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |proof| proof.0.before.as_ref())
    }

    /// The state, with no interval below `level`. Texts are run again as far back as that needs.
    fn state_at(&self, level: Level, stop: &Arc<AtomicBool>) -> Result<State, Unchecked> {
        let is_stale = |proof: &&Self| proof.state().as_ref().is_none_or(|it| it.level < level);
        let stale: Vec<&Self> = self.history().take_while(is_stale).collect();
        for proof in stale.into_iter().rev() {
            let Link { before, text, skipped, aim, .. } = &*proof.0;
            let before =
                before.as_ref().and_then(Self::take_state).ok_or(Unchecked::OutOfMemory)?;
            let state = match skipped {
                Some((after, why)) => before.skip(text, after, *why),
                None => before.run(text, Aim { level: level.max(aim.level), ..*aim }, stop)?.state,
            };
            *proof.state() = Some(state.into());
            proof.keep_to_budget();
        }
        self.take_state().ok_or(Unchecked::OutOfMemory)
    }

    /// Gives up the earlier states, from the one that passes the budget on.
    fn keep_to_budget(&self) {
        let bytes = |proof: &Self| proof.snapshot().map_or(0, |it| it.0.footprint.added);
        let is_landmark = |proof: &Self| proof.0.position.is_multiple_of(LANDMARK_INTERVAL);
        if bytes(self) < HEAVY_BYTES && !is_landmark(self) {
            return;
        }
        let mut total = 0;
        for proof in self.history().skip(1) {
            total += bytes(proof);
            if total > KEPT_BYTES && !is_landmark(proof) {
                *proof.state() = None;
            }
        }
    }
}

/// A long history is dropped link by link, as recursion would overflow the stack.
impl Drop for Link {
    fn drop(&mut self) {
        let mut before = self.before.take();
        while let Some(mut link) = before.and_then(|proof| Arc::into_inner(proof.0)) {
            before = link.before.take();
        }
    }
}

impl Session {
    /// Runs `program` on a copy of the session, and gives each number that it prints with the
    /// verdict on its digits. The numbers that the session already holds are taken as exact.
    ///
    /// ```
    /// use bcnb_engine::{Session, Verdict};
    ///
    /// let numbers = Session::default().prove("scale = 2; 1 / 4; 2 / 3; 900 * (2 / 3)")?;
    /// assert_eq!(numbers[0].1, Verdict::Exact);
    /// assert_eq!(numbers[1].1, Verdict::Proved);
    /// assert_eq!(numbers[2].0.to_string(), "594.00");
    /// assert!(matches!(&numbers[2].1, Verdict::Off { value, .. } if value.to_string() == "600.00"));
    /// # Ok::<(), bcnb_engine::Error>(())
    /// ```
    ///
    /// It takes several times as long as a run, and heeds [`Self::set_interrupt`]. It fails with
    /// the program's first error, or if it needs more than 256 MiB.
    pub fn prove(&mut self, program: &str) -> Result<Vec<(Number, Verdict)>, Error> {
        let stop = self.machine.meter.interrupt.clone().unwrap_or_default();
        let start = Proof::start(&self.snapshot(), SIGNIFICANT);
        let proof = start.then(SourceId::default(), program, &[], &stop);
        let proof = proof.map_err(|why| Error::Failed(start.0.text.failure(why).into()))?;
        let Findings { printed, error, .. } = &proof.0.findings;
        let judge = |(index, number): (usize, &Number)| {
            (number.clone(), proof.printed(index, number).verdict(number, number.scale().into()))
        };
        match error {
            Some(error) => Err(Error::Failed(error.clone())),
            None => Ok(printed.iter().filter_map(Slot::number).enumerate().map(judge).collect()),
        }
    }
}
