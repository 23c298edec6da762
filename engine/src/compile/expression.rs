//! Compiles expressions.
//!
//! An operand is read where it lives, in its variable's or constant's register, unless something
//! evaluated before its operator could change it. Only then is it copied to a temporary.

use super::Compiler;
use super::bytecode::{Argument, ArraySlot, CallSite, Instruction, Operands, Register, Usage};
use crate::diagnostic::void_expression;
use crate::nesting::descend;
use crate::syntax::Span;
use crate::syntax::tree::{Assignment, Call, Expression, ExpressionKind, Operator, Setting, Step};

type Link = (Operator, Expression);

/// Something that can be assigned to, with its index already worked out.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(Register),
    Setting(Setting),
    Element(ArraySlot, Register),
}

impl Place {
    pub fn loading(self, target: Register) -> Instruction {
        match self {
            Self::Variable(source) => Instruction::Move { target, source },
            Self::Setting(setting) => Instruction::LoadSetting { target, setting },
            Self::Element(array, index) => Instruction::LoadElement { target, array, index },
        }
    }

    pub fn storing(self, source: Register) -> Instruction {
        match self {
            Self::Variable(target) => Instruction::Move { target, source },
            Self::Setting(setting) => Instruction::StoreSetting { setting, source },
            Self::Element(array, index) => Instruction::StoreElement { array, index, source },
        }
    }
}

impl Compiler<'_> {
    /// The register that holds the value. It may take one temporary.
    pub(super) fn value(&mut self, expression: &Expression) -> Register {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Number => self.numeral(span),
            ExpressionKind::Text(text) => self.constant(span, Some(*text)),
            ExpressionKind::Variable | ExpressionKind::Array => {
                let register = self.target.storage.variable(self.text(span));
                self.watch_variable(register, span);
                register
            }
            ExpressionKind::Parenthesized(inner) => descend(|| self.value(inner)),
            _ => {
                let result = self.free_temporary();
                self.value_into(expression, result);
                self.take_temporary()
            }
        }
    }

    pub(super) fn numeral(&mut self, span: Span) -> Register {
        let register = self.constant(span, None);
        self.watch_numeral(register, span);
        register
    }

    /// Writes the value to `target`, which is not touched before every operand has been read.
    pub(super) fn value_into(&mut self, expression: &Expression, target: Register) {
        descend(|| self.scoped(|compiler| compiler.compute(expression, target)));
    }

    fn compute(&mut self, expression: &Expression, target: Register) {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Number | ExpressionKind::Text(_) | ExpressionKind::Variable => {
                let source = self.value(expression);
                // Also from a variable to itself, which sets it.
                self.emit(Instruction::Move { target, source }, span);
            }
            ExpressionKind::Array => self.fail(span, "a whole array is not a value"),
            ExpressionKind::Setting(_) | ExpressionKind::Element(_) => {
                let place = self.place(expression, false);
                self.emit(place.loading(target), span);
            }
            ExpressionKind::Parenthesized(inner) => self.value_into(inner, target),
            ExpressionKind::Unary(operator, inner) => {
                let source = self.value(inner);
                self.emit(Instruction::Unary { operator: *operator, target, source }, span);
            }
            ExpressionKind::Chain(chain) => self.chain_into(&chain.first, &chain.links, target),
            ExpressionKind::Assignment(assignment) => {
                self.assignment(assignment, Usage::Store(target), span)
            }
            ExpressionKind::Step(step, place) => {
                self.step(*step, place, Usage::Store(target), span)
            }
            ExpressionKind::Call(call) => self.valued_call(call, Usage::Store(target), span),
            ExpressionKind::Read => self.emit(Instruction::Read { target, live: self.live }, span),
        }
    }

    /// Evaluates it for its effects.
    pub(super) fn discard(&mut self, expression: &Expression) {
        let span = expression.span;
        self.scoped(|compiler| match &expression.kind {
            ExpressionKind::Assignment(assignment) => {
                compiler.assignment(assignment, Usage::Discard, span)
            }
            ExpressionKind::Step(step, place) => compiler.step(*step, place, Usage::Discard, span),
            ExpressionKind::Call(call) => compiler.valued_call(call, Usage::Discard, span),
            _ => {
                compiler.value(expression);
            }
        });
    }

    /// As `value`, for a value that must outlast effects.
    fn lasting_value(&mut self, mut expression: &Expression) -> Register {
        while let ExpressionKind::Parenthesized(inner) = &expression.kind {
            expression = inner;
        }
        if self.target.rules.evaluation.reads_operands_late
            && matches!(expression.kind, ExpressionKind::Variable)
        {
            return self.value(expression);
        }
        let result = self.free_temporary();
        self.value_into(expression, result);
        self.take_temporary()
    }

    /// The operands of a chain's last operator: the value of all before it, and `last`.
    pub(super) fn operands(
        &mut self,
        first: &Expression,
        head: &[Link],
        last: &Expression,
    ) -> (Register, Register) {
        let left = match head {
            [] if last.has_effects() => self.lasting_value(first),
            [] => self.value(first),
            _ => {
                let result = self.free_temporary();
                self.chain_into(first, head, result);
                self.take_temporary()
            }
        };
        (left, self.value(last))
    }

    pub(super) fn chain_into(&mut self, first: &Expression, links: &[Link], target: Register) {
        let live = self.live;
        let accumulator = self.free_temporary();
        let mut left = match links.first() {
            Some((_, second)) if second.has_effects() => self.lasting_value(first),
            _ => self.value(first),
        };
        for (index, (operator, operand)) in links.iter().enumerate() {
            let span = first.span.to(operand.span);
            let result = if index + 1 == links.len() { target } else { accumulator };
            if matches!(operator, Operator::And | Operator::Or)
                && self.target.rules.evaluation.short_circuits
            {
                self.live = live;
                self.short_circuit(*operator, left, operand, accumulator);
                self.deliver(accumulator, Usage::Store(result), span);
            } else {
                let right = self.value(operand);
                self.watch_operator(*operator, first, index == 0, (left, right), span);
                self.emit(
                    Instruction::binary(*operator, Operands { target: result, left, right }),
                    span,
                );
                self.watch_cut(*operator, operand, result);
            }
            (left, self.live) = (accumulator, live + 1);
        }
        self.live = live;
    }

    fn place(&mut self, place: &Expression, must_outlast_effects: bool) -> Place {
        match &place.kind {
            ExpressionKind::Setting(setting) => Place::Setting(*setting),
            ExpressionKind::Element(element) => {
                let array = self.target.storage.arrays.slot(self.text(element.array));
                if !must_outlast_effects {
                    return Place::Element(array, self.value(&element.index));
                }
                let index = self.free_temporary();
                self.value_into(&element.index, index);
                Place::Element(array, self.take_temporary())
            }
            _ => Place::Variable(self.target.storage.variable(self.text(place.span))),
        }
    }

    /// Its value now, in a temporary.
    fn copy_of(&mut self, place: Place, span: Span) -> Register {
        let copy = self.take_temporary();
        self.emit(place.loading(copy), span);
        copy
    }

    fn store(&mut self, place: Place, source: Register, span: Span) {
        if !matches!(place, Place::Variable(target) if target == source) {
            self.emit(place.storing(source), span);
        }
    }

    fn assignment(&mut self, assignment: &Assignment, usage: Usage, span: Span) {
        let Assignment { place, operator, value } = assignment;
        let has_effects = value.has_effects();
        let place = self.place(place, has_effects);
        let result = match (*operator, place) {
            (None, Place::Variable(variable)) => {
                self.value_into(value, variable);
                variable
            }
            // Setting `ibase` rereads the constants, and this may be one.
            (None, Place::Setting(setting)) => {
                let result = self.lasting_value(value);
                self.watch_setting(setting, value, result);
                result
            }
            (None, Place::Element(..)) => self.value(value),
            (Some(operator), _) => {
                let reads_early = has_effects && !self.target.rules.evaluation.reads_operands_late;
                let early = (reads_early || !has_effects && !matches!(place, Place::Variable(_)))
                    .then(|| self.copy_of(place, span));
                let right = self.value(value);
                let (target, left) = match (place, early) {
                    (Place::Variable(variable), _) => (variable, early.unwrap_or(variable)),
                    (_, Some(copy)) => (copy, copy),
                    (_, None) => {
                        let copy = self.copy_of(place, span);
                        (copy, copy)
                    }
                };
                self.watch_operator(operator, value, false, (left, right), span);
                self.emit(Instruction::binary(operator, Operands { target, left, right }), span);
                self.watch_cut(operator, value, target);
                target
            }
        };
        self.store(place, result, span);
        self.deliver(result, usage, span);
    }

    fn step(&mut self, step: Step, place: &Expression, usage: Usage, span: Span) {
        let place = self.place(place, false);
        let is_used = !matches!(usage, Usage::Discard);
        let before = (is_used && !step.is_prefix).then(|| self.copy_of(place, span));
        if let Place::Setting(setting) = place {
            self.emit(Instruction::StepSetting { setting, operator: step.operator }, span);
        } else {
            let left = if let Place::Variable(variable) = place {
                variable
            } else {
                self.copy_of(place, span)
            };
            self.emit(
                Instruction::binary(
                    step.operator,
                    Operands { target: left, left, right: Register::ONE },
                ),
                span,
            );
            self.store(place, left, span);
        }
        match (before, usage) {
            (Some(before), _) => self.deliver(before, usage, span),
            (None, Usage::Store(target)) => self.emit(place.loading(target), span),
            (None, _) => {}
        }
    }

    /// Whether the dialect settles now that the call gives no value.
    pub(super) fn is_known_void(&mut self, call: &Call) -> bool {
        let rules = self.target.rules;
        let slot = self.target.functions.slot(self.text(call.name), rules);
        rules.evaluation.void_is_static && self.target.functions.is_declared_void(slot)
    }

    fn valued_call(&mut self, call: &Call, usage: Usage, span: Span) {
        if self.is_known_void(call) {
            let name = self.target.source.excerpt(call.name);
            self.fail(span, void_expression(&name));
        }
        self.call(call, usage, span);
    }

    pub(super) fn call(&mut self, call: &Call, usage: Usage, span: Span) {
        let live = self.live;
        let last_with_effects =
            call.arguments.iter().skip(1).rposition(Expression::has_effects).map_or(0, |at| at + 1);
        let argument = |(index, argument): (usize, &Expression)| match argument.kind {
            ExpressionKind::Array => {
                Argument::Array(self.target.storage.arrays.slot(self.text(argument.span)))
            }
            _ if index < last_with_effects => Argument::Value(self.lasting_value(argument)),
            _ => Argument::Value(self.value(argument)),
        };
        let arguments: Vec<Argument> = call.arguments.iter().enumerate().map(argument).collect();
        let function = self.target.functions.slot(self.text(call.name), self.target.rules);
        let passes_arrays = arguments.iter().any(|argument| matches!(argument, Argument::Array(_)));
        let instruction = self.code.add_call(CallSite {
            function,
            arguments,
            passes_arrays,
            usage,
            live,
            name: call.name,
        });
        self.emit(instruction, span);
        self.live = live;
    }
}
