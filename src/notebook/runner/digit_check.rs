//! The digit check: replays the cells with guard digits and the exact library, and marks the
//! printed digits that change. See docs/trust.md.
//!
//! There are two such replays, one with twice the guard digits of the other. A better value is
//! believed only if both give it, which keeps `length(1/3)` and chaotic iterations unmarked.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bcnb_engine::{Dialect, Number, Session, Snapshot};

use super::evaluate::{Ending, unattended};
use super::worker::{Run, StateId};
use crate::notebook::task::{Link, Signal, Task};
use crate::notebook::{CellId, Output, Printed};

/// For both replays of one cell.
const BUDGET: Duration = Duration::from_secs(3);

/// Keeping both replays' states for every cell would triple a notebook's memory, and doing this
/// much again costs little.
const CHECKPOINT_INTERVAL: Duration = Duration::from_millis(10);

struct Replay {
    guard_digits: u32,
    /// So many nines after the last printed place are taken for a value just short of a round
    /// one: 599.999… is 600.
    nines: usize,
}

const REPLAYS: [Replay; 2] =
    [Replay { guard_digits: 40, nines: 10 }, Replay { guard_digits: 80, nines: 50 }];

/// A printed number that more digits would change: `594.00  ≈ 600.00 with more digits`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// The number's [`Printed::index`].
    pub number: usize,
    /// This many bytes at the start of its text stand.
    pub trusted: usize,
    /// At the same scale, in the same base.
    pub better: String,
}

/// What the replays of the next cell start from.
#[derive(Clone)]
pub enum Checkpoint {
    /// The notebook's own state, taken as exact.
    Afresh,
    /// The state of each replay.
    Replays([Snapshot; 2]),
}

pub struct Check {
    pub cell: CellId,
    /// The state after the run that was checked.
    pub state: StateId,
    pub doubts: Vec<Doubt>,
    pub checkpoint: Option<Checkpoint>,
}

impl Check {
    /// The replays went another way, or ran out of time.
    pub fn abandoned(run: &Run) -> Self {
        Self::new(run, Vec::new(), Some(Checkpoint::Afresh))
    }

    fn new(run: &Run, doubts: Vec<Doubt>, checkpoint: Option<Checkpoint>) -> Self {
        Self { cell: run.cell, state: run.after.id, doubts, checkpoint }
    }
}

/// Checks `runs` in order, and ends at one that runs out of time. `before` is the notebook's own
/// state at the checkpoint.
pub fn start(
    signal: &Arc<Signal>,
    dialect: Dialect,
    before: &Snapshot,
    checkpoint: &Checkpoint,
    runs: Vec<Arc<Run>>,
) -> Task<Check> {
    let states = match checkpoint {
        Checkpoint::Afresh => [before.clone(), before.clone()],
        Checkpoint::Replays(states) => states.clone(),
    };
    Task::spawn("digit check", signal, move |link| {
        let resume = |states: [&Snapshot; 2]| {
            let mut sessions = states.map(Session::resume);
            for (session, replay) in sessions.iter_mut().zip(REPLAYS) {
                session.refine(replay.guard_digits);
                session.set_interrupt(link.interrupt.clone());
            }
            sessions
        };
        let (mut sessions, mut last_checkpoint) = (resume(states.each_ref()), Instant::now());
        for (index, run) in runs.iter().enumerate() {
            let Some(doubts) = check(link, &mut sessions, run, dialect) else {
                if link.is_interrupted() {
                    return;
                }
                sessions = resume([&run.after.snapshot; 2]);
                link.send(Check::abandoned(run));
                continue;
            };
            let is_due = index + 1 == runs.len() || last_checkpoint.elapsed() > CHECKPOINT_INTERVAL;
            let checkpoint = is_due.then(|| {
                last_checkpoint = Instant::now();
                Checkpoint::Replays(sessions.each_mut().map(Session::snapshot))
            });
            link.send(Check::new(run, doubts, checkpoint));
        }
    })
}

fn check(
    link: &Link<Check>,
    sessions: &mut [Session; 2],
    run: &Run,
    dialect: Dialect,
) -> Option<Vec<Doubt>> {
    if run.elapsed > BUDGET / 2 {
        return None;
    }
    let answers = run.transcript.answer_texts();
    let replay = |session: &mut Session| -> Option<Output> {
        let (ending, transcript) = unattended(session, run.cell, &run.text, &answers, dialect);
        let went_the_same_way = ending != Ending::Interrupted
            && session.path() == run.after.snapshot.path()
            && transcript.output.numbers().len() == run.transcript.output.numbers().len()
            && transcript.first_error().map(|error| &error.location)
                == run.transcript.first_error().map(|error| &error.location);
        went_the_same_way.then_some(transcript.output)
    };
    link.within(BUDGET, || {
        let [coarse, fine] = sessions;
        let (coarse, fine) = (replay(coarse)?, replay(fine)?);
        let doubts = (run.transcript.output.numbers())
            .zip(coarse.numbers().zip(fine.numbers()))
            .take_while(|_| !link.is_interrupted())
            .filter_map(|(printed, (coarse, fine))| doubt(printed, coarse.number, fine.number))
            .collect();
        (!link.is_interrupted()).then_some(doubts)
    })
}

fn doubt(printed: Printed, coarse: &Number, fine: &Number) -> Option<Doubt> {
    if fine == printed.number {
        return None;
    }
    let scale = printed.number.scale() as usize;
    let better = cut(fine, scale, REPLAYS[1].nines)?;
    if better == *printed.number || better != cut(coarse, scale, REPLAYS[0].nines)? {
        return None;
    }
    // Howard's scientific and engineering notations have no place-by-place comparison.
    let better = (printed.base >= 2).then(|| better.to_base(printed.base))?;
    let unpadded = |text: &str| {
        text.replacen("0.", ".", usize::from(text.trim_start_matches('-').starts_with("0.")))
    };
    let shown = unpadded(printed.text);
    if shown == better || (shown == "-0" && better == "0") {
        return None;
    }
    let same =
        shown.bytes().zip(better.bytes()).take_while(|(shown, better)| shown == better).count();
    let trusted = match shown.find('.') == better.find('.') && shown.len() == better.len() {
        true => same + printed.text.len() - shown.len(),
        false => 0,
    };
    Some(Doubt { number: printed.index, trusted, better })
}

/// The number truncated to `scale` places as bc would, unless a run of nines follows.
fn cut(number: &Number, scale: usize, nines: usize) -> Option<Number> {
    let text = number.to_string();
    let (sign, magnitude) =
        text.strip_prefix('-').map_or(("", &text[..]), |magnitude| ("-", magnitude));
    let (whole, fraction) = magnitude.split_once('.').unwrap_or((magnitude, ""));
    let mut places = fraction.bytes().chain(std::iter::repeat(b'0'));
    // The leading zero takes a carry.
    let mut digits: Vec<u8> =
        b"0".iter().copied().chain(whole.bytes()).chain(places.by_ref().take(scale)).collect();
    if places.take(nines).all(|digit| digit == b'9') {
        let carried = digits.iter().rposition(|&digit| digit != b'9')?;
        digits[carried] += 1;
        digits[carried + 1..].fill(b'0');
    }
    let sign = if digits.iter().all(|&digit| digit == b'0') { "" } else { sign };
    if scale > 0 {
        digits.insert(digits.len() - scale, b'.');
    }
    format!("{sign}{}", str::from_utf8(&digits).ok()?).parse().ok()
}
