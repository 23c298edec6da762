//! Parses, compiles and runs one input, an execution block at a time.

use crate::bytecode::{Functions, Register};
use crate::compile::{Program, Target, Unit};
use crate::diagnostic::DiagnosticKind;
use crate::host::{Host, Outcome};
use crate::library;
use crate::runtime::{Machine, Slot, Storage};
use crate::syntax::{Parser, Reader};
use crate::vm::{Block, Failure, Vm};

pub(super) fn interpret<'a>(
    mut vm: Vm<'_>,
    functions: &mut Functions,
    reader: Reader<'a>,
    host: &'a mut dyn Host,
) -> Outcome {
    let parser = Parser::new(reader, host, vm.machine.state.rules.grammar);
    let mut program = Program::new(parser, &mut vm.machine.storage.symbols);
    let outcome = loop {
        if let Err(outcome) = take_unit(&mut program, functions, &mut vm) {
            break outcome;
        }
    };
    // A block that never ran, as in `x; quit`, may have named variables that have no storage yet.
    vm.machine.storage.catch_up();
    vm.machine.storage.symbols.release(&program.block);
    vm.finish(program.parser.host);
    outcome
}

/// `Err` when the run is over.
fn take_unit(
    program: &mut Program<'_>,
    functions: &mut Functions,
    vm: &mut Vm<'_>,
) -> Result<(), Outcome> {
    let Machine { state, storage: Storage { symbols, registers, .. }, .. } = vm.machine;
    let is_set = |variable: Register| {
        registers.get(variable.index()).is_some_and(|slot| *slot != Slot::Unset)
    };
    let hints = state.watches.then_some(&is_set as _);
    let target = &mut Target { rules: &state.rules, symbols, functions, hints };
    let unit = program.next(target);
    if let Ok(Some(Unit::Definition(definition))) = &unit
        && program.parser.reader.source.slice(definition.name) == library::EQUATION.as_bytes()
    {
        library::define_solver(target);
    }
    let parser = &mut program.parser;
    while let Some(notice) = parser.notices.pop_front() {
        parser.host.write(notice.as_bytes()).map_err(Outcome::of_host_error)?;
    }
    let Some(Unit::Block) = unit? else {
        vm.machine.storage.catch_up();
        return Ok(());
    };
    let block = Block { code: &program.block, source: &parser.reader.source };
    let result = vm.execute(block, functions, parser.host);
    let (error, ends_run) = match result {
        Ok(()) => return Ok(()),
        Err(Failure::Halted) => return Err(Outcome::Halted),
        Err(Failure::Io(error)) => return Err(Outcome::Io(error)),
        Err(Failure::OutOfSteps(error)) => (error, true),
        Err(Failure::Error(error)) => (error, vm.machine.state.rules.stops_at_error),
    };
    parser.host.report(&error);
    if vm.machine.state.rules.evaluation.runs_each_statement {
        parser.abandon_block();
    }
    match error.kind {
        DiagnosticKind::Interrupted => Err(Outcome::Interrupted),
        kind if ends_run => Err(Outcome::Failed(kind)),
        _ => Ok(()),
    }
}
