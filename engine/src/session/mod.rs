//! The public entry points: give a session source text, and its host gets output and diagnostics.

mod embedding;
mod interpreter;
mod proof;
mod snapshot;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use embedding::{Argument, Error};
pub use proof::{Proof, Truth, Unchecked, Verdict};
pub use snapshot::{ArrayView, FunctionInfo, Snapshot, footprint};

use crate::analysis::NameKind;
use crate::bytecode::Functions;
use crate::diagnostic::{Diagnostic, SourceId};
use crate::host::{Host, Outcome};
use crate::notation::{self, Scope, Surroundings};
use crate::options::{Limits, Options};
use crate::runtime::{Contents, Machine, State, Storage};
use crate::syntax::Reader;
use crate::vm::Vm;
use crate::{dc, library};
use interpreter::interpret;

/// A running bc: its variables, arrays, functions and settings.
///
/// It can be used again after any [`Outcome`].
pub struct Session {
    machine: Machine,
    functions: Functions,
    /// The next snapshot shares what has not changed since this one.
    last_snapshot: Option<Arc<Contents>>,
}

impl Session {
    /// A session in which nothing has run.
    pub fn new(options: &Options) -> Self {
        Self {
            machine: Machine::new(State::new(options), Storage::default(), options.limits),
            functions: Functions::new(&library::FOR_PROGRAMS),
            last_snapshot: None,
        }
    }

    /// A session as it was at `snapshot`, with the same options and no interrupt flag.
    pub fn resume(snapshot: &Snapshot) -> Self {
        let (machine, functions) = snapshot.0.restore();
        Self { machine, functions, last_snapshot: Some(Arc::clone(&snapshot.0)) }
    }

    /// The session as it is now. Numbers, arrays and functions are shared rather than copied.
    pub fn snapshot(&mut self) -> Snapshot {
        let earlier = self.last_snapshot.as_deref();
        let contents = Contents::new(&mut self.machine, &mut self.functions, earlier);
        Snapshot(Arc::clone(self.last_snapshot.insert(Arc::new(contents))))
    }

    /// Makes a run stop when `flag` is raised. It is checked in every loop, call and series, and
    /// with a [`Supervisor`](crate::Supervisor) also during one operation on huge numbers. The
    /// engine never clears it.
    pub fn set_interrupt(&mut self, flag: Arc<AtomicBool>) {
        self.machine.meter.interrupt = Some(flag);
    }

    /// Replaces the limits.
    pub fn set_limits(&mut self, limits: Limits) {
        self.machine.set_limits(limits);
    }

    /// [`Snapshot::path`], without taking a snapshot.
    #[deprecated(note = "`Session::prove` says which digits are true")]
    pub fn path(&self) -> u64 {
        self.machine.state.path
    }

    /// From here on, uses the exact library, and works with `guard_digits` more places wherever
    /// `scale` is above zero, to see which digits hold. The program still reads its own `scale`.
    /// With [`Options::watch`], `x / 1` still cuts to that, since it is how bc programs round.
    #[deprecated(note = "`Session::prove` says which digits are true")]
    pub fn refine(&mut self, guard_digits: u32) {
        self.machine.state.refine(guard_digits);
    }

    /// Checks text that a user typed, without running it, and returns hints with fixes.
    ///
    /// If it has everyday notation such as `15% of 80`, the first hint is of the kind
    /// [`Syntax`](crate::DiagnosticKind::Syntax), and its fix makes the text bc. That fix is
    /// [certain](crate::Fix::is_certain), unless the text has two readings and gets one for each.
    #[deprecated(note = "the notebook now keeps typed text, and no longer rewrites it")]
    pub fn review(
        &self,
        source: SourceId,
        text: &str,
        surroundings: Surroundings<'_>,
    ) -> Vec<Diagnostic> {
        let defines = |kind: NameKind, name: &str| {
            let is_known = match kind {
                NameKind::Variable => self.variable(name).is_some(),
                NameKind::Array => self.array(name).is_some(),
                NameKind::Function => self.functions.is_own(name.as_bytes()),
            };
            is_known || surroundings.defines.is_some_and(|defines| defines(kind, name))
        };
        let State { rules, settings, .. } = self.machine.state;
        let surroundings = Surroundings { defines: Some(&defines), ..surroundings };
        notation::review(source, text, Scope::of_settings(rules, settings), surroundings)
    }

    /// Runs `text` as bc would run a file. What is unfinished at its end is a syntax error.
    pub fn run(&mut self, source: SourceId, text: &[u8], host: &mut dyn Host) -> Outcome {
        interpret(
            Vm::start(&mut self.machine),
            &mut self.functions,
            Reader::of_text(source, text),
            host,
        )
    }

    /// Runs the program that [`Host::read_line`] gives, answering each line before asking for the
    /// next, in constant memory.
    pub fn run_input(&mut self, source: SourceId, host: &mut dyn Host) -> Outcome {
        interpret(Vm::start(&mut self.machine), &mut self.functions, Reader::of_host(source), host)
    }
}

/// GNU bc with no flags.
impl Default for Session {
    fn default() -> Self {
        Self::new(&Options::default())
    }
}

/// Compiles the program that [`Host::read_line`] gives, and writes one that GNU dc runs to the same
/// results. It compiles POSIX bc and most of GNU's extensions.
///
/// At something that dc cannot express, it reports that, writes nothing, and gives
/// [`Outcome::Failed`].
pub fn emit_dc(options: &Options, source: SourceId, host: &mut dyn Host) -> Outcome {
    dc::emit(options, &library::FOR_PROGRAMS, source, host)
}
