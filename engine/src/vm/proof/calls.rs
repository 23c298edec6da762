//! The true value of a call.
//!
//! A program's own function is followed, whatever its name. A library function runs unwatched, and
//! its enclosure gives the true value. That goes for a notebook's unchanged copy of one too. One
//! that has no enclosure, but is written in bc, is followed as library text.

use super::Proving;
use super::derivation::{Loss, Step};
use super::operators::cut;
use crate::bytecode::{Argument, CallSite, Function, Meaning, Origin, Register, Usage};
use crate::library::{self, Enclosure, Formula};
use crate::number::Number;
use crate::runtime::{Fallible, HIGHEST_INDEX, Level, Reason, Shadow, Slot};
use crate::syntax::Operator;
use crate::vm::call::in_bc;
use crate::vm::is_library;

impl<'a> Proving<'_, 'a> {
    pub(super) fn call(&mut self, index: usize) -> Fallible {
        let (execution, site) = (&*self.execution, &self.execution.code.calls[index]);
        let is_in_library = self.is_in_library();
        self.prover.library_chose_scale &= is_in_library;
        let (name, entry) = match execution.functions.meaning(site.function) {
            &Meaning::Library(entry) => (library::function(entry).name, Some(entry)),
            Meaning::Program(function) if library::is_search(&function.name) => {
                return self.search(index, function);
            }
            Meaning::Program(function) if self.prover.library_call.is_some() => {
                (&*function.name, None)
            }
            Meaning::Program(function)
                if function.origin != Origin::Program
                    && execution.calls_only_the_library(function) =>
            {
                (
                    &*function.name,
                    if let Origin::TwinOf(entry) = function.origin { Some(entry) } else { None },
                )
            }
            Meaning::Registered(_) => return self.call_without_enclosure(index),
            _ => return self.execution.call(index),
        };
        let function = entry.map(library::function).filter(|it| it.accepts(&site.arguments));
        match (library::enclosure(name), entry.zip(function)) {
            (Some(enclosure), _) => self.call_enclosed(index, enclosure),
            (None, Some((entry, function))) if function.is_written_in_bc() => {
                let (first, call) = (self.prover.printed_count(), self.doubt(Reason::NoEnclosure));
                // If the library finds the value without running the text, it is not checked.
                let (mut shadow, prover) = (Some(Shadow::unknown(call.clone())), &mut *self.prover);
                self.execution.machine.meter.tick()?;
                prover.library_call = Some(call);
                self.execution.call_library_by(entry, site, |name, call| {
                    let value = in_bc::call_by(name, call, &mut |execution| {
                        execution.follow(Some(prover))
                    })?;
                    shadow = value.shadow().cloned();
                    Ok(value)
                })?;
                self.prover.library_call = None;
                if function.is_void() { Ok(()) } else { self.deliver(site, first, shadow) }
            }
            (None, Some(_)) => self.call_without_enclosure(index),
            (None, None) => self.execution.call(index),
        }
    }

    pub(super) fn return_value(&mut self, source: Register, shadow: Option<Shadow>) -> Fallible {
        let first = self.prover.printed_count();
        let call = self.execution.calls.innermost().map(|call| (call.site, call.callee));
        let is_number = self.slot(source).number().is_some();
        self.execution.return_value(source)?;
        let Some((site, callee)) = call else { return Ok(()) };
        // A function that the program defines may set `scale` for the library text that called it.
        self.prover.library_chose_scale &= is_library(callee) || self.prover.library_call.is_some();
        let is_delivered =
            !callee.is_void || self.execution.machine.state.rules.evaluation.void_is_static;
        if is_number && is_delivered { self.deliver(site, first, shadow) } else { Ok(()) }
    }

    /// Gives a shadow to the result of a call, which has been stored or printed.
    fn deliver(&mut self, site: &CallSite, first: usize, shadow: Option<Shadow>) -> Fallible {
        match site.usage {
            Usage::Store(target) => return self.shade(target, shadow),
            Usage::Print(style) => self.shade_result(first, style, shadow),
            Usage::Discard => {}
        }
        Ok(())
    }

    /// Makes a call and runs it to its end, with no shadows. It also gives the result, if the call
    /// succeeded and has one that is used.
    fn call_unwatched(&mut self, index: usize) -> (Fallible, Option<Number>) {
        let execution = &mut *self.execution;
        let (site, depth) = (&execution.code.calls[index], execution.calls.depth());
        let scale = execution.machine.state.settings.scale;
        let mut outcome = execution.call(index);
        // The inner loop must leave the return from this call to the full instruction.
        execution.calls.start_epoch();
        while outcome.is_ok() && execution.calls.depth() > depth {
            execution.run_inner_loop();
            outcome = execution.run(execution.instruction());
        }
        self.prover.library_chose_scale &= execution.machine.state.settings.scale == scale;
        let result = match site.usage {
            Usage::Store(target) => self.result(&outcome, target),
            Usage::Print(_) => outcome.is_ok().then(|| self.execution.machine.state.last.clone()),
            Usage::Discard => None,
        };
        (outcome, result)
    }

    /// The library's search for a root. Its result is a guess, which is taken as it is.
    fn search(&mut self, index: usize, function: &Function) -> Fallible {
        let (site, first) = (&self.execution.code.calls[index], self.prover.printed_count());
        let doubt = self.doubt(Reason::NoEnclosure);
        if let (Err(fault), _) = self.call_unwatched(index) {
            self.prover.shade_printed(first, Some(&Shadow::unknown(doubt.clone())));
            self.go_astray(doubt);
            return Err(fault);
        }
        self.distrust_call(function, doubt, first);
        if let Usage::Store(target) = site.usage { self.shade(target, None) } else { Ok(()) }
    }

    fn call_without_enclosure(&mut self, index: usize) -> Fallible {
        let (site, first) = (&self.execution.code.calls[index], self.prover.printed_count());
        self.call_unwatched(index).0?;
        let shadow = Some(self.lose(Reason::NoEnclosure, true));
        self.finish_call(site, first, shadow)
    }

    fn call_enclosed(&mut self, index: usize, enclosure: Enclosure) -> Fallible {
        let (site, first) = (&self.execution.code.calls[index], self.prover.printed_count());
        let operands = self.operands(site, enclosure);
        let is_whole_arithmetic = self.means_every_cut();
        let (outcome, result) = self.call_unwatched(index);
        let (operands, result) = (&operands[..], result.as_ref());
        let first_shadow = operands.iter().find_map(Slot::shadow);
        let shadow = match enclosure {
            _ if operands.iter().any(|operand| operand.number().is_none()) => None,
            Enclosure::Uncut(_) if first_shadow.is_none() => None,
            Enclosure::Uncut(formula) => self
                .by_formula(formula, Step { operands, result, loss: Loss::Jump(Reason::Decided) }),
            Enclosure::Cut(formula) => {
                self.by_formula(formula, Step { operands, result, loss: Loss::Cut })
            }
            Enclosure::SquareRoot if is_whole_arithmetic && first_shadow.is_none() => None,
            Enclosure::SquareRoot => {
                let places = result.map(Number::scale).filter(|_| is_whole_arithmetic);
                let formula = Formula::Unary(|at, x| at.square_root(x));
                self.derive(Step { operands, result, loss: Loss::Cut }, |at, reals, meter| {
                    cut(formula.enclose(at, reals, meter)?, places)
                })
            }
            Enclosure::QuotientAndRemainder => {
                self.divide_with_remainder(site, operands, &outcome)?
            }
            Enclosure::DigitCount => self.digit_count(site, operands),
            Enclosure::Shows if operands.iter().skip(1).all(|it| it.shadow().is_none()) => {
                first_shadow.cloned()
            }
            Enclosure::Shows | Enclosure::Whole => {
                first_shadow.map(|shadow| match shadow.is_unknown() {
                    true => shadow.clone(),
                    false => self.lose(Reason::CutArgument, outcome.is_ok()),
                })
            }
        };
        self.check_failure(&outcome, operands, shadow.as_ref());
        outcome?;
        self.finish_call(site, first, shadow)
    }

    /// Gives one shadow to the result of a library function, and to all that it printed.
    fn finish_call(&mut self, site: &CallSite, first: usize, shadow: Option<Shadow>) -> Fallible {
        if self.prover.shade_printed(first, shadow.as_ref()) {
            self.prover.last = shadow.clone();
        }
        self.deliver(site, first, shadow)
    }

    /// The values that the true result depends on.
    fn operands(&self, site: &CallSite, enclosure: Enclosure) -> Vec<Slot> {
        let arity = match enclosure {
            Enclosure::Cut(formula) | Enclosure::Uncut(formula) => formula.arity(),
            _ => Some(usize::MAX),
        };
        let values = site.values.iter().map(|&register| self.slot(register).clone());
        let array = site.arguments.first().and_then(Argument::array);
        let Some(array) = array.map(|slot| &self.execution.machine.storage.arrays[slot]) else {
            return values.take(arity.unwrap_or(0)).collect();
        };
        let unknown = |doubt| {
            let mut slot = Slot::ZERO;
            slot.shade(Some(Shadow::unknown(doubt)));
            vec![slot]
        };
        let count = values.clone().next();
        match (&array.doubt, count.as_ref().and_then(Slot::shadow)) {
            (Some(doubt), _) => unknown(doubt.clone()),
            (_, Some(shadow)) => unknown(shadow.doubt.clone()),
            _ if matches!(enclosure, Enclosure::DigitCount) => Vec::new(),
            _ if (0..array.len()).all(|index| array.get(index).shadow().is_none()) => Vec::new(),
            _ => {
                let count = count.and_then(|count| usize::try_from(count.number()?).ok());
                let count = count.unwrap_or(array.len()).min(HIGHEST_INDEX + 1);
                (0..count).map(|index| array.get(index).into_owned()).collect()
            }
        }
    }

    fn by_formula(&mut self, formula: Formula, step: Step<'_>) -> Option<Shadow> {
        let mut shadow = self.derive(step, |at, reals, meter| formula.enclose(at, reals, meter))?;
        // The interval of a root is as wide as its search left it, however many places there are.
        if matches!(formula, Formula::Crossing) {
            shadow.level = Level::MAX;
        }
        Some(shadow)
    }

    fn digit_count(&mut self, site: &CallSite, operands: &[Slot]) -> Option<Shadow> {
        let operand = operands.first()?;
        if site.values.is_empty() {
            return operand.shadow().cloned();
        }
        let is_whole = operand.shadow().is_none() && operand.number()?.scale() == 0;
        (self.is_in_library() && !is_whole).then(|| self.working_places())
    }

    /// Gives `r[0]` its shadow, and returns that of the quotient.
    fn divide_with_remainder(
        &mut self,
        site: &CallSite,
        operands: &[Slot],
        outcome: &Fallible,
    ) -> Fallible<Option<Shadow>> {
        let (Ok(operands), Some(array)) =
            (<&[Slot; 2]>::try_from(operands), site.arguments.last().and_then(Argument::array))
        else {
            return Ok(None);
        };
        let machine = &*self.execution.machine;
        let (dividend, divisor) = (operands[0].number(), operands[1].number());
        let quotient =
            dividend.zip(divisor).and_then(|(a, b)| machine.state.arithmetic.divide(a, b).ok());
        if outcome.is_ok() {
            let mut rest = machine.storage.arrays[array].get(0).into_owned();
            let shadow = self.operation(Operator::Remainder, operands, false, rest.number());
            rest.shade(shadow);
            self.execution.machine.set_element(array, 0, rest)?;
        }
        Ok(self.operation(Operator::Divide, operands, false, quotient.as_ref()))
    }
}
