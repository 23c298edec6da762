//! The virtual machine. It runs one execution block, and gives each error its location.
//!
//! `inner_loop` is the fast path. This file is the slow path, which can run any instruction.
//! `steps` runs the slow path alone, for a trace or for `proof`, which keeps true values beside bc's.

mod call;
mod cursor;
mod hints;
mod inner_loop;
mod proof;
mod read;
mod steps;

use std::io;

use crate::bytecode::{
    Binding, Code, Constant, Function, Functions, Instruction, Origin, PrintStyle,
};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Message, Severity, SourceId};
use crate::dialect::Setting;
use crate::host::Host;
use crate::library;
use crate::number::{Inline, Number};
use crate::runtime::{Cause, Fallible, Fault, Machine, Slot, State};
use crate::supervisor::supervised;
use crate::syntax::{Operator, Source, Span};
use call::stack::CallStack;
use cursor::Cursor;
pub(crate) use proof::{Aim, Prover};

/// Why a block stopped before its end. An error has not been reported yet.
pub(crate) enum Failure {
    Error(Box<Diagnostic>),
    /// An error that ends the whole run.
    OutOfSteps(Box<Diagnostic>),
    Halted,
    Io(io::Error),
}

/// The code of an execution block, and the text that it was compiled from.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub code: &'a Code,
    pub source: &'a Source,
}

/// One run of a text: the machine, and the state that is kept from one execution block to the next.
pub(crate) struct Vm<'a> {
    pub machine: &'a mut Machine,
    run: RunState,
    prover: Option<&'a mut Prover>,
}

#[derive(Default)]
struct RunState {
    hints: hints::Hints,
    unread: read::Unread,
}

impl<'a> Vm<'a> {
    pub fn start(machine: &'a mut Machine) -> Self {
        machine.meter.steps_left = machine.meter.limits.steps;
        Self { machine, run: RunState::default(), prover: None }
    }

    pub fn proving(self, prover: &'a mut Prover) -> Self {
        Self { prover: Some(prover), ..self }
    }

    pub fn execute(
        &mut self,
        block: Block<'_>,
        functions: &Functions,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        let interrupt = self.machine.meter.interrupt.clone();
        let mut execution = Execution::new(self.machine, &mut self.run, functions, host, block);
        let run = || match &mut self.prover {
            Some(prover) => execution.follow(Some(prover)),
            None if execution.machine.state.is_traced => execution.follow(None),
            None => execution.execute(),
        };
        let result = supervised(interrupt.as_ref(), run)
            .unwrap_or_else(|stop| Err(stop.into()))
            .map_err(|fault| execution.explain_fault(fault));
        execution.unwind();
        if let Some(prover) = &mut self.prover {
            prover.end_block(block.code, functions, &mut self.machine.storage);
        }
        if !self.machine.state.watches {
            self.run.hints.given.clear();
        }
        result
    }

    /// Reports the hints that had to wait for the end of the run.
    pub fn finish(self, host: &mut dyn Host) {
        self.run.hints.report_unset_variables(&self.machine.storage, host);
        self.machine.end_run();
    }
}

/// The state of one execution block while it runs.
struct Execution<'a> {
    machine: &'a mut Machine,
    run: &'a mut RunState,
    functions: &'a Functions,
    host: &'a mut dyn Host,
    block: Block<'a>,
    /// The code of the function being run, or else the block's.
    code: &'a Code,
    /// The address of the instruction after the one being run.
    address: usize,
    /// As in [`Cursor`].
    first_link: usize,
    /// The base that `code` reads its constants in.
    base: u8,
    calls: CallStack<'a>,
    /// The loops under way, outermost first. Only `steps` keeps them.
    turns: Vec<steps::Turn<'a>>,
    /// The globals to clear once the calls are unwound. See `call::mismatch`.
    lost_globals: Vec<Binding>,
}

impl<'a> Execution<'a> {
    fn new(
        machine: &'a mut Machine,
        run: &'a mut RunState,
        functions: &'a Functions,
        host: &'a mut dyn Host,
        block: Block<'a>,
    ) -> Self {
        machine.storage.catch_up();
        if let Some(changes) = &mut machine.changes {
            changes.expect(block.code, functions);
        }
        let base = machine.state.settings.input_base;
        Self {
            machine,
            run,
            functions,
            host,
            block,
            code: block.code,
            address: 0,
            first_link: 0,
            base,
            calls: CallStack::new(),
            turns: Vec::new(),
            lost_globals: Vec::new(),
        }
    }

    fn execute(&mut self) -> Fallible {
        self.convert_constants()?;
        loop {
            self.run_inner_loop();
            match self.instruction() {
                Instruction::End => return Ok(()),
                instruction => self.run(instruction)?,
            }
        }
    }

    /// The instruction being run.
    #[inline(always)]
    fn instruction(&self) -> Instruction {
        self.code.instructions[self.address - 1]
    }

    /// Runs any instruction other than the end.
    #[inline(always)]
    fn run(&mut self, instruction: Instruction) -> Fallible {
        match instruction {
            Instruction::Call { site } => self.call(site as usize),
            Instruction::Return { source } => self.return_value(source),
            instruction => self.step(instruction),
        }
    }

    #[inline(always)]
    fn cursor(&self) -> Cursor<'a> {
        Cursor::new(self.code, self.address, self.first_link)
    }

    #[inline(always)]
    fn move_to(&mut self, cursor: &Cursor<'a>) {
        (self.code, self.address, self.first_link) =
            (cursor.code, cursor.address(), cursor.first_link);
    }

    /// The function being run, if any.
    fn function(&self) -> Option<&'a Function> {
        self.calls.innermost().map(|link| link.callee)
    }

    /// The function that runs when `depth` calls are active. There is none at 0.
    fn function_at(&self, depth: usize) -> Option<&'a Function> {
        self.calls.active(depth.checked_sub(1)?).map(|link| link.callee)
    }

    /// The code that runs at `depth`, and the address of its instruction that is under way.
    fn place_at(&self, depth: usize) -> (&'a Code, usize) {
        let (code, next) = match self.calls.active(depth) {
            Some(link) => (link.resume.code, link.resume.address()),
            None => (self.code, self.address),
        };
        (code, next.saturating_sub(1))
    }

    /// Runs any instruction other than a call, a return or the end.
    #[inline(never)]
    fn step(&mut self, instruction: Instruction) -> Fallible {
        let result = self.perform(instruction);
        self.report_warnings();
        result
    }

    fn report_warnings(&mut self) {
        if !self.machine.warnings.is_empty() {
            for warning in std::mem::take(&mut self.machine.warnings) {
                self.report(self.with_power_fix(warning), Severity::Warning);
            }
        }
    }

    #[inline(always)]
    fn perform(&mut self, instruction: Instruction) -> Fallible {
        let machine = &mut *self.machine;
        match instruction {
            Instruction::Move { target, source } => {
                machine.storage[target] = machine.storage[source].read()
            }
            Instruction::Add(operands) => machine.binary(Operator::Add, operands)?,
            Instruction::Subtract(operands) => machine.binary(Operator::Subtract, operands)?,
            Instruction::Multiply(operands) => machine.binary(Operator::Multiply, operands)?,
            Instruction::Divide(operands) => machine.binary(Operator::Divide, operands)?,
            Instruction::Remainder(operands) => machine.binary(Operator::Remainder, operands)?,
            Instruction::Binary(operator, operands) => machine.binary(operator, operands)?,
            Instruction::Unary { operator, target, source } => {
                machine.unary(operator, target, source)?
            }
            Instruction::LoadElement { target, array, index } => {
                machine.load_element(target, array, index)?
            }
            Instruction::StoreElement { array, index, source } => {
                machine.store_element(array, index, source)?
            }
            Instruction::UpdateElement { operator, array, index, operand } => {
                machine.update_element(operator, array, index, operand)?
            }
            Instruction::CheckSubscript { array, index } => {
                machine.subscript(array, index)?;
            }
            Instruction::LoadSetting { target, setting } => {
                machine.storage[target] = machine.state.get(setting).into()
            }
            Instruction::StoreSetting { setting, source } => {
                let value = machine.number(source)?.clone();
                machine.set(setting, value)?;
                self.setting_changed(setting)?;
            }
            Instruction::StepSetting { setting, operator } => {
                machine.step_setting(setting, operator)?;
                self.setting_changed(setting)?;
            }
            Instruction::Jump { to } => self.jump_if(true, to)?,
            Instruction::JumpIf { relation, left, right, to } => {
                let holds = relation.holds(machine.number(left)?.compare(machine.number(right)?));
                self.jump_if(holds, to)?;
            }
            Instruction::JumpOn { truth, source, to } => {
                let is_zero = machine.number(source)?.is_zero();
                self.jump_if(is_zero != truth, to)?;
            }
            Instruction::Read { target, live } => self.machine.storage[target] = self.read(live)?,
            Instruction::Print { source, style } => {
                let value = machine.storage[source].read();
                self.print(value, style)?
            }
            Instruction::Watch { pitfall, left, right } => self.watch(pitfall, left, right),
            Instruction::Trace => machine.state.trace(self.address as u64),
            Instruction::Halt => return Err(Cause::Halt.into()),
            // `execute` and `run` take these.
            Instruction::Call { .. } | Instruction::Return { .. } | Instruction::End => {}
        }
        Ok(())
    }

    fn print(&mut self, value: Slot, style: PrintStyle) -> Fallible {
        self.announce_printing();
        self.machine.print(value, style, self.host)
    }

    fn announce_printing(&mut self) {
        if self.machine.state.watches {
            self.host.will_print(&self.source_of(self.function()).locate(self.span()));
        }
    }

    fn jump_if(&mut self, is_taken: bool, to: u32) -> Fallible {
        if is_taken {
            self.machine.meter.tick()?;
            self.address = to as usize;
        }
        Ok(())
    }

    fn setting_changed(&mut self, setting: Setting) -> Fallible {
        match setting {
            Setting::InputBase => self.resume_in_base(self.base)?,
            Setting::History => {
                self.host.set_history_length(self.machine.state.history.try_into().ok())
            }
            _ => {}
        }
        Ok(())
    }

    /// Resumes the current code, whose constants were read in `base`.
    #[inline(always)]
    fn resume_in_base(&mut self, base: u8) -> Fallible {
        let state = &self.machine.state;
        if base != state.settings.input_base {
            self.calls.start_epoch();
        }
        let keeps_base = self.calls.depth() > 0 && state.rules.evaluation.constants_keep_call_base;
        self.base = if keeps_base { base } else { state.settings.input_base };
        self.load_constants()
    }

    #[inline(always)]
    fn load_constants(&mut self) -> Fallible {
        if self.machine.storage[self.code.constants_base].word() == Some(self.base.into()) {
            return Ok(());
        }
        self.convert_constants()
    }

    fn convert_constants(&mut self) -> Fallible {
        let source = self.source_of(self.function());
        let Machine { storage, state, .. } = self.machine;
        storage.mark_constants(self.code, None);
        for constant in &self.code.constants {
            let literal = source.slice(constant.span);
            let slot = &mut storage[constant.register];
            match Inline::from_literal(literal, self.base) {
                Some(value) => slot.set_inline(value),
                None => slot.set(long_constant(constant, literal, self.base, state)?),
            }
        }
        storage.mark_constants(self.code, Some(self.base));
        Ok(())
    }

    fn source_of(&self, function: Option<&'a Function>) -> &'a Source {
        function.map_or(self.block.source, |function| &function.source)
    }

    /// The source of the instruction being run.
    fn span(&self) -> Span {
        self.code.spans[self.address.saturating_sub(1)]
    }

    fn diagnostic(&self, message: Message, severity: Severity) -> Diagnostic {
        let mut diagnostic =
            message.at(self.source_of(self.function()).locate(self.span()), severity);
        diagnostic.calls = self.list_calls(severity == Severity::Error);
        let is_in_equation = diagnostic.calls.iter().any(|call| call.function == library::EQUATION);
        if is_in_equation && diagnostic.kind == DiagnosticKind::Math {
            let hint = "solve tried a number that this cannot take; add `from A to B`";
            diagnostic.hint.get_or_insert_with(|| hint.to_owned());
        }
        // No one can see the library's text, so an error in it is put at the call that led there.
        diagnostic.calls.retain(|call| call.location.source != SourceId::LIBRARY);
        if diagnostic.location.source == SourceId::LIBRARY && !diagnostic.calls.is_empty() {
            diagnostic.location = diagnostic.calls.remove(0).location;
        }
        diagnostic
    }

    fn report(&mut self, message: Message, severity: Severity) {
        let diagnostic = self.diagnostic(message, severity);
        self.host.report(&diagnostic);
    }

    #[cold]
    fn explain_fault(&self, fault: Fault) -> Failure {
        let locate = |message: Message| Box::new(self.diagnostic(message, Severity::Error));
        Failure::Error(locate(match *fault.0 {
            Cause::Halt => return Failure::Halted,
            Cause::Io(error) => return Failure::Io(error),
            Cause::Error(message) => self.with_power_fix(message),
            Cause::Interrupted => Message::interrupted(),
            Cause::TooManyDigits => {
                let limit = self.machine.state.arithmetic.digit_limit;
                let rule = format!("the limit is {limit} digits, counting those after the point");
                Message::limit(format!("number too large: {rule}"))
            }
            Cause::OutOfSteps => {
                let limit = self.machine.meter.limits.steps;
                let cause = format!("too much work: the limit is {limit} steps");
                return Failure::OutOfSteps(locate(Message::limit(cause)));
            }
        }))
    }
}

/// Whether a function is the library's. A helper counts even if it is an earlier release's.
fn is_library(function: &Function) -> bool {
    function.origin != Origin::Program || library::is_helper(&function.name)
}

/// The value of a string, or of a numeral that is not short and decimal.
#[inline(never)]
fn long_constant(constant: &Constant, literal: &[u8], base: u8, state: &State) -> Fallible<Slot> {
    if let Some(text) = constant.text {
        return Ok(Slot::Text(text.content(literal).into()));
    }
    let digits = state.rules.evaluation.digits;
    Ok(Number::from_literal(literal, base, digits, &state.arithmetic)?.into())
}
