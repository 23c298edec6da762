//! Notices a call that changes its caller's loop counter or local, for want of an `auto`.

use rustc_hash::FxHashSet;

use crate::bytecode::{Code, Function, FunctionSlot, Instruction, Meaning, Register};
use crate::diagnostic::{Message, Severity};
use crate::syntax::Span;
use crate::vm::{Execution, is_library};

/// Whether the code at these addresses reads the variable, other than to update it.
fn uses(code: &Code, addresses: std::ops::Range<usize>, variable: Register) -> bool {
    code.instructions[addresses].iter().any(|&instruction| match instruction {
        Instruction::Call { site } => code.calls[site as usize].values.contains(&variable),
        _ => {
            instruction.target() != Some(variable)
                && instruction.sources().contains(&Some(variable))
        }
    })
}

impl<'a> Execution<'a> {
    /// Call it before the first call that a site makes.
    pub(in crate::vm) fn watch_call(&mut self, callee: FunctionSlot) {
        let (caller, code, address) = (self.function(), self.code, self.address - 1);
        if caller.is_some_and(is_library) {
            return;
        }
        let (source, variables) = (self.source_of(caller), &self.machine.storage.symbols.variables);
        let mut at_risk: Vec<(Register, String)> = Vec::new();
        for around in code.loops.iter().filter(|it| it.contains(address)) {
            let first = code.assignments.partition_point(|it| it.end as usize <= around.body);
            let within =
                code.assignments[first..].iter().take_while(|it| it.end as usize <= around.end);
            let counters = within.filter_map(|assignment| {
                let variable = variables.get(source.slice(assignment.place))?;
                let is_counter = assignment.end as usize > around.step
                    || uses(code, around.step..around.end, variable);
                is_counter.then(|| (variable, "the counter of a loop that calls it".to_owned()))
            });
            at_risk.extend(counters);
        }
        if let Some(caller) = caller {
            let role = format!("a local of its caller, {}", caller.name);
            at_risk.extend(caller.local_variables.iter().map(|&variable| (variable, role.clone())));
        }
        for (variable, role) in at_risk {
            // A function that overwrites its own variables gets the hint about recursion.
            if let Some((culprit, place)) = self.overwriter(callee, variable)
                && caller.is_none_or(|caller| !std::ptr::eq(caller, culprit))
                && self.run.hints.missing_autos.insert(culprit.source.position(place))
            {
                let (function, name) = (&culprit.name, culprit.source.word(place));
                let message =
                    Message::runtime(format!("{function} changes {name}, which is also {role}"))
                        .hint(format!("write auto {name} in {function}"))
                        .fix([culprit.auto_place.fix(&culprit.source, &name)]);
                self.host.report(&message.at(culprit.source.locate(place), Severity::Hint));
            }
        }
    }

    /// The function, `callee` or one that it calls, that assigns to the variable and uses it as if
    /// it were its own. One that only sets or updates it means to pass a result to its caller.
    fn overwriter(&self, callee: FunctionSlot, variable: Register) -> Option<(&'a Function, Span)> {
        let (mut waiting, mut followed) = (vec![callee], FxHashSet::default());
        let variables = &self.machine.storage.symbols.variables;
        while let Some(slot) = waiting.pop() {
            if let Meaning::Program(function) = self.functions.meaning(slot)
                && !is_library(function)
                && !function.local_variables.contains(&variable)
                && followed.insert(slot)
            {
                let Function { code, source, .. } = &**function;
                let mut places = code.assignments.iter().map(|assignment| assignment.place);
                let place =
                    places.find(|&place| variables.get(source.slice(place)) == Some(variable));
                if let Some(place) =
                    place.filter(|_| uses(code, 0..code.instructions.len(), variable))
                {
                    return Some((function, place));
                }
                waiting.extend(code.calls.iter().map(|site| site.function));
            }
        }
        None
    }
}
