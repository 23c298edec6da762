//! Runs code one full instruction at a time, for a proof or a trace, and tells the host of each step
//! if the run is traced.

use super::proof::Prover;
use super::{Execution, is_library};
use crate::bytecode::{Instruction, Loop};
use crate::runtime::{Fallible, Slot};
use crate::step::{Event, Step};
use crate::syntax::Span;

/// A loop that is under way.
pub(super) struct Turn<'a> {
    of: &'a Loop,
    /// How many calls are active around it.
    depth: usize,
    /// From 1.
    number: u64,
}

impl Execution<'_> {
    pub(super) fn follow(&mut self, mut prover: Option<&mut Prover>) -> Fallible {
        if prover.as_deref_mut().is_some_and(Prover::skips_block) {
            return Ok(());
        }
        self.convert_constants()?;
        loop {
            let is_traced = self.machine.state.is_traced;
            match prover.as_deref().is_some_and(Prover::is_astray) && !is_traced {
                true => self.run_inner_loop(),
                false => self.address += 1,
            }
            let (instruction, next, depth) = (self.instruction(), self.address, self.calls.depth());
            match instruction {
                Instruction::End => return Ok(()),
                Instruction::Return { source } if is_traced => {
                    let has_value = self.function().is_some_and(|function| !function.is_void);
                    let value = has_value.then(|| self.machine.storage[source].to_value());
                    self.tell(depth, self.span(), Event::Return(value))?;
                }
                _ => {}
            }
            match prover.as_deref_mut() {
                Some(prover) => self.prove(instruction, prover)?,
                None => self.run(instruction)?,
            }
            match instruction {
                Instruction::Jump { .. }
                | Instruction::JumpIf { .. }
                | Instruction::JumpOn { .. } => self.follow_jump(next)?,
                _ if !is_traced => {}
                _ if self.calls.depth() > depth => self.tell_call(depth)?,
                _ => self.tell_assignment(prover.as_deref())?,
            }
            let depth = self.calls.depth();
            while self.turns.pop_if(|turn| turn.depth > depth).is_some() {}
        }
    }

    /// Each turn of a loop begins with a jump backwards, to its body.
    fn follow_jump(&mut self, next: usize) -> Fallible {
        let (depth, address) = (self.calls.depth(), self.address);
        while let Some(ended) =
            self.turns.pop_if(|it| it.depth == depth && !it.of.contains(address))
        {
            self.tell(depth, ended.of.head, Event::LoopEnd)?;
        }
        if address >= next {
            return Ok(());
        }
        let last = self.turns.pop_if(|it| it.depth == depth && it.of.body == address);
        let (of, number) = match last {
            Some(last) => (Some(last.of), last.number + 1),
            None => (self.code.loops.iter().find(|it| it.body == address), 1),
        };
        let Some(of) = of else { return Ok(()) };
        self.turns.push(Turn { of, depth, number });
        self.tell(depth, of.head, Event::Turn)
    }

    /// The turn of the innermost loop around the instruction that is under way at `depth`. A loop's
    /// step and test belong to the turn that they lead to.
    pub(super) fn turn_at(&self, depth: usize) -> Option<u64> {
        let (code, address) = self.place_at(depth);
        let around = code.loops.iter().find(|it| it.contains(address))?;
        let turn = self.turns.iter().rfind(|it| it.depth == depth && it.of.body == around.body);
        Some(turn.map_or(0, |turn| turn.number) + u64::from(address >= around.step))
    }

    /// `span` is in the code that runs at `depth`. What the library does inside is not told.
    fn tell(&mut self, depth: usize, span: Span, event: Event) -> Fallible {
        let function = self.function_at(depth);
        if !self.machine.state.is_traced || self.function().is_some_and(is_library) {
            return Ok(());
        }
        Ok(self.host.step(Step {
            location: self.source_of(function).locate(span),
            depth,
            event,
        })?)
    }

    fn tell_call(&mut self, depth: usize) -> Fallible {
        let (Some(callee), (code, address)) = (self.function(), self.place_at(depth)) else {
            return Ok(());
        };
        let value = |register| self.machine.storage[register].to_value();
        let locals = callee.locals().map(|(name, it)| (name.to_owned(), it.map(value))).collect();
        let (function, parameters) = (callee.name.clone(), callee.parameters.len());
        self.tell(depth, code.spans[address], Event::Call { function, locals, parameters })
    }

    /// Tells of the assignment that the last instruction completed, if there is one.
    fn tell_assignment(&mut self, prover: Option<&Prover>) -> Fallible {
        let assignments = &self.code.assignments;
        let Ok(index) = assignments.binary_search_by_key(&self.address, |it| it.end as usize)
        else {
            return Ok(());
        };
        let (assignment, instruction) = (assignments[index], self.instruction());
        let mut name = self.source_of(self.function()).word(assignment.place);
        let machine = &mut *self.machine;
        let slot: Slot = match instruction {
            Instruction::StoreElement { array, index, .. }
            | Instruction::UpdateElement { array, index, .. } => {
                let index = machine.subscript(array, index)?;
                name =
                    format!("{}[{index}]", name.split('[').next().unwrap_or_default().trim_end());
                machine.storage.arrays[array].get(index).into_owned()
            }
            Instruction::StoreSetting { setting, .. }
            | Instruction::StepSetting { setting, .. } => machine.state.get(setting).into(),
            _ => match machine.storage.symbols.variables.get(name.as_bytes()) {
                Some(register) => machine.storage[register].read(),
                None => return Ok(()),
            },
        };
        let proved =
            if prover.is_some_and(Prover::is_astray) { Some(0) } else { slot.proved_digits() };
        let event = Event::Assign { name, value: slot.to_value(), proved };
        self.tell(self.calls.depth(), assignment.span, event)
    }
}
