//! Runs one execution block: every instruction in full, and the reporting of what goes wrong.

use std::io;

use super::call::Frame;
use super::fault::{Cause, Fallible, Fault, not_a_number};
use super::{Function, Functions, Machine, Slot};
use crate::compile::bytecode::{Code, Instruction, Register};
use crate::diagnostic::Message;
use crate::number::Inline;
use crate::syntax::tree::{Operator, Setting};
use crate::syntax::{Source, Span};
use crate::{Call, Diagnostic, DiagnosticKind, Host, Number, Severity};

/// How a block ended. An error has been reported.
#[derive(Debug)]
pub(crate) enum Ending {
    Finished,
    Error(DiagnosticKind),
    OutOfSteps,
    Interrupted,
    Halted,
    Io(io::Error),
}

pub(crate) struct Run<'a> {
    pub(super) machine: &'a mut Machine,
    pub(super) functions: &'a Functions,
    pub(super) host: &'a mut dyn Host,
    pub(super) block: &'a Code,
    block_source: &'a Source,
    /// The function being run, if any, and its code or the block's.
    pub(super) function: Option<&'a Function>,
    pub(super) code: &'a Code,
    /// The next instruction; the one being run is before it.
    pub(super) address: usize,
    /// The base that `code` reads its constants in.
    pub(super) base: u8,
    pub(super) frames: Vec<Frame<'a>>,
    /// The globals to clear once the calls are unwound, as written in a definition.
    pub(super) lost_globals: Vec<String>,
}

impl<'a> Run<'a> {
    pub fn new(
        machine: &'a mut Machine,
        functions: &'a Functions,
        host: &'a mut dyn Host,
        block: &'a Code,
        source: &'a Source,
    ) -> Self {
        if let Some(changes) = &mut machine.changes {
            changes.expect(block, functions);
        }
        let base = machine.state.settings.input_base;
        Self {
            machine,
            functions,
            host,
            block,
            block_source: source,
            function: None,
            code: block,
            address: 0,
            base,
            frames: Vec::new(),
            lost_globals: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Ending {
        let result = self.execute();
        let ending = result.map_or_else(|fault| self.report_fault(fault), |()| Ending::Finished);
        self.unwind();
        if !self.machine.state.watches {
            self.machine.watcher.forget();
        }
        ending
    }

    pub(super) fn execute(&mut self) -> Fallible {
        self.load_constants()?;
        loop {
            let code = self.code;
            let address = self.machine.run_fast(&code.instructions, self.address);
            self.address = address + 1;
            match code.instructions[address] {
                Instruction::Call { site } => self.call(&code.calls[site as usize])?,
                Instruction::Return { source } => self.return_value(source)?,
                Instruction::End => return Ok(()),
                instruction => self.step(instruction)?,
            }
        }
    }

    /// Runs an instruction that stays in the current code.
    #[inline(never)]
    fn step(&mut self, instruction: Instruction) -> Fallible {
        let result = self.perform(instruction);
        self.report_warnings();
        result
    }

    #[inline]
    pub(super) fn report_warnings(&mut self) {
        if !self.machine.warnings.is_empty() {
            for warning in std::mem::take(&mut self.machine.warnings) {
                self.report(warning, Severity::Warning);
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
            Instruction::LoadSetting { target, setting } => {
                machine.storage[target] = machine.state.get(setting).into()
            }
            Instruction::StoreSetting { setting, source } => {
                let value = machine.number(source)?.clone();
                machine.set(setting, value)?;
                self.follow(setting)?;
            }
            Instruction::StepSetting { setting, operator } => {
                machine.step_setting(setting, operator)?;
                self.follow(setting)?;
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
                machine.print(machine.storage[source].read(), style, self.host)?
            }
            Instruction::Watch { trap, left, right } => self.watch(trap, left, right),
            Instruction::Trace => machine.state.trace(self.address as u64),
            Instruction::Halt => return Err(Cause::Halt.into()),
            // `execute` runs these.
            Instruction::Call { .. } | Instruction::Return { .. } | Instruction::End => {}
        }
        Ok(())
    }

    fn jump_if(&mut self, is_taken: bool, to: u32) -> Fallible {
        if is_taken {
            self.machine.meter.tick()?;
            self.address = to as usize;
        }
        Ok(())
    }

    fn follow(&mut self, setting: Setting) -> Fallible {
        match setting {
            Setting::InputBase => self.resume_in_base(self.base)?,
            Setting::History => {
                self.host.set_history_length(self.machine.state.history.try_into().ok())
            }
            _ => {}
        }
        Ok(())
    }

    /// Goes on in the current code, which was reading its constants in `base`.
    #[inline(always)]
    pub(super) fn resume_in_base(&mut self, base: u8) -> Fallible {
        let state = &self.machine.state;
        let keeps_base = self.function.is_some() && state.rules.evaluation.constants_keep_call_base;
        self.base = if keeps_base { base } else { state.settings.input_base };
        self.load_constants()
    }

    #[inline(always)]
    pub(super) fn load_constants(&mut self) -> Fallible {
        if self.machine.storage[self.code.constants_base].word() == Some(self.base.into()) {
            return Ok(());
        }
        self.convert_constants()
    }

    fn convert_constants(&mut self) -> Fallible {
        let source = self.source_of(self.function);
        let Machine { storage, state, .. } = self.machine;
        storage.mark_constants(self.code, None);
        for constant in &self.code.constants {
            let literal = source.slice(constant.span);
            let slot = &mut storage[constant.register];
            if let Some(text) = constant.text {
                slot.set(Slot::Text(text.content(literal).into()));
            } else if let Some(value) = Inline::from_literal(literal, self.base) {
                slot.set_inline(value);
            } else {
                let digits = state.rules.evaluation.digits;
                slot.set(
                    Number::from_literal(literal, self.base, digits, &state.arithmetic)?.into(),
                );
            }
        }
        storage.mark_constants(self.code, Some(self.base));
        Ok(())
    }

    pub(super) fn source_of(&self, function: Option<&'a Function>) -> &'a Source {
        function.map_or(self.block_source, |function| &function.source)
    }

    /// The source of the instruction being run.
    pub(super) fn span(&self) -> Span {
        self.code.spans[self.address.saturating_sub(1)]
    }

    pub(super) fn diagnostic(&self, message: Message, severity: Severity) -> Diagnostic {
        /// The calls that are listed from each end of a deep stack.
        const LISTED: usize = 10;
        let mut diagnostic =
            message.at(self.source_of(self.function).locate(self.span()), severity);
        let depth = self.frames.len();
        let levels = (0..depth.min(LISTED)).chain(depth.saturating_sub(LISTED).max(LISTED)..depth);
        let call = |level: usize| {
            let frame = &self.frames[level];
            let code = frame.caller.map_or(self.block, |caller| &caller.code);
            let location =
                self.source_of(frame.caller).locate(code.spans[frame.address as usize - 1]);
            Call { function: frame.callee.name.clone(), location }
        };
        diagnostic.calls = levels.rev().map(call).collect();
        diagnostic
    }

    pub(super) fn report(&mut self, message: Message, severity: Severity) {
        let diagnostic = self.diagnostic(message, severity);
        self.host.report(&diagnostic);
    }

    #[cold]
    fn report_fault(&mut self, fault: Fault) -> Ending {
        let (message, ending) = match *fault.0 {
            Cause::Halt => return Ending::Halted,
            Cause::Io(error) => return Ending::Io(error),
            Cause::Error(message) => {
                let kind = message.kind;
                (message, Ending::Error(kind))
            }
            Cause::TooManyDigits => {
                let limit = self.machine.state.arithmetic.digit_limit;
                let cause = format!(
                    "number too large: the limit is {limit} digits, counting those after the point"
                );
                (Message::limit(cause), Ending::Error(DiagnosticKind::Limit))
            }
            Cause::OutOfSteps => {
                let limit = self.machine.meter.limits.steps;
                (
                    Message::limit(format!("too much work: the limit is {limit} steps")),
                    Ending::OutOfSteps,
                )
            }
            Cause::Interrupted => (Message::interrupted(), Ending::Interrupted),
        };
        self.report(message, Severity::Error);
        ending
    }
}

impl Machine {
    #[inline]
    pub(crate) fn number(&self, register: Register) -> Fallible<&Number> {
        self.storage[register].number().ok_or_else(not_a_number)
    }
}
