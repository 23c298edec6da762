//! The front door: give a session source text, and its host gets output and diagnostics.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::compile::bytecode::{Argument, CallSite, Code, Instruction, Usage};
use crate::interpreter::interpret;
use crate::syntax::{Abort, Reader, Source, Span};
use crate::vm::{Ending, Frozen, Functions, Machine, Run, Slot, State, Storage};
use crate::{DiagnosticKind, Host, Limits, Number, Options, Snapshot, SourceId};

/// How a run ended.
#[derive(Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// The text ran to its end. Errors on the way went to [`Host::report`].
    Finished,
    /// `quit` was read.
    Quit,
    /// `halt` was run.
    Halted,
    /// The interrupt flag was raised. The rest of the text was not run.
    Interrupted,
    /// It stopped at an error, which has been reported. See [`Options::on_error`].
    Failed(DiagnosticKind),
    /// The host returned this error.
    Io(io::Error),
}

impl From<Abort> for Outcome {
    fn from(abort: Abort) -> Self {
        match abort {
            Abort::Quit => Self::Quit,
            Abort::Io(error) if error.kind() == io::ErrorKind::Interrupted => Self::Interrupted,
            Abort::Io(error) => Self::Io(error),
        }
    }
}

/// A running bc: its variables, arrays, functions and settings.
///
/// It can be used again after any [`Outcome`].
pub struct Session {
    machine: Machine,
    functions: Functions,
    /// The next snapshot shares what has not changed since this one.
    last_snapshot: Option<Arc<Frozen>>,
}

impl Session {
    /// A session in which nothing has run.
    pub fn new(options: &Options) -> Self {
        Self {
            machine: Machine::new(State::new(options), Storage::default(), options.limits),
            functions: Functions::new(options.math_library),
            last_snapshot: None,
        }
    }

    /// A session as it was at `snapshot`, with the same options and no interrupt flag.
    pub fn resume(snapshot: &Snapshot) -> Self {
        let (machine, functions) = snapshot.0.thaw();
        Self { machine, functions, last_snapshot: Some(Arc::clone(&snapshot.0)) }
    }

    /// The session as it is now. Numbers, arrays and functions are shared rather than copied.
    pub fn snapshot(&mut self) -> Snapshot {
        let earlier = self.last_snapshot.as_deref();
        let frozen = Frozen::new(&mut self.machine, &mut self.functions, earlier);
        Snapshot(Arc::clone(self.last_snapshot.insert(Arc::new(frozen))))
    }

    /// Makes a run stop when `flag` is raised. It is looked at in every loop, call and series, but
    /// not inside one operation on huge numbers. The engine never lowers it.
    pub fn set_interrupt(&mut self, flag: Arc<AtomicBool>) {
        self.machine.meter.interrupt = Some(flag);
    }

    /// Replaces the limits.
    pub fn set_limits(&mut self, limits: Limits) {
        self.machine.set_limits(limits);
    }

    /// [`Snapshot::path`], without taking a snapshot.
    pub fn path(&self) -> u64 {
        self.machine.state.path
    }

    /// From here on, uses the exact library, and works with `guard_digits` more places wherever
    /// `scale` is above zero, to see which digits hold. The program still reads its own `scale`.
    /// With [`Options::watch`], `x / 1` still cuts to that, since it is how bc programs round.
    pub fn refine(&mut self, guard_digits: u32) {
        self.machine.state.refine(guard_digits);
    }

    /// Runs `text` as bc would run a file. What is unfinished at its end is a syntax error.
    pub fn run(&mut self, source: SourceId, text: &[u8], host: &mut dyn Host) -> Outcome {
        self.run_reader(Reader::of_text(source, text), host)
    }

    /// Runs the program that [`Host::read_line`] gives, answering each line before asking for the
    /// next, in constant memory.
    pub fn run_input(&mut self, source: SourceId, host: &mut dyn Host) -> Outcome {
        self.run_reader(Reader::of_host(source), host)
    }

    /// Calls a function of the program or the library. `None` if it gave no number, or failed,
    /// which is reported.
    pub fn call(
        &mut self,
        function: &str,
        arguments: &[Number],
        host: &mut dyn Host,
    ) -> Option<Number> {
        let source = Source::detached(function.as_bytes());
        let name = Span::new(0, function.len());
        let slot = self.functions.slot(function.as_bytes(), &self.machine.state.rules);
        let storage = &mut self.machine.storage;
        let result = storage.temporary(0);
        let mut pass = |(argument, depth): (&Number, u32)| {
            let register = storage.temporary(depth);
            storage[register] = argument.clone().into();
            Argument::Value(register)
        };
        let arguments = arguments.iter().zip(1..).map(&mut pass).collect();
        let usage = if self.functions.is_declared_void(slot) {
            Usage::Discard
        } else {
            Usage::Store(result)
        };
        let mut code = Code::new(storage.allocate());
        let call = code.add_call(CallSite {
            function: slot,
            arguments,
            passes_arrays: false,
            usage,
            live: 0,
            name,
        });
        code.push(call, name);
        code.push(Instruction::End, name);

        self.machine.begin_run();
        let ending = Run::new(&mut self.machine, &self.functions, host, &code, &source).finish();
        let value = self.machine.storage[result].clone();
        self.machine.storage.release_code(&code);
        self.machine.end_run(host);
        match (ending, usage, value) {
            (Ending::Finished, Usage::Store(_), Slot::Number(number)) => Some(number),
            _ => None,
        }
    }

    fn run_reader(&mut self, reader: Reader<'_>, host: &mut dyn Host) -> Outcome {
        self.machine.begin_run();
        let outcome = interpret(&mut self.machine, &mut self.functions, reader, host);
        self.machine.end_run(host);
        outcome
    }
}
