//! Compiles expressions.
//!
//! An operand is read directly from its variable's or constant's register. It is copied to a
//! temporary only if a side effect could change it before its operator runs.

use super::{Compiler, Link};
use crate::bytecode::{
    Argument, ArraySlot, Assigned, CallSite, Instruction, Operands, Register, Usage,
};
use crate::diagnostic::void_expression;
use crate::dialect::Setting;
use crate::nesting::descend;
use crate::syntax::tree::{Assignment, Call, Expression, ExpressionId, ExpressionKind, Step};
use crate::syntax::{Operator, Span};

/// Something that can be assigned to, with its index already worked out.
#[derive(Clone, Copy)]
enum Place {
    Variable(Register),
    Setting(Setting),
    Element(ArraySlot, Register),
}

impl Place {
    fn loading(self, target: Register) -> Instruction {
        match self {
            Self::Variable(source) => Instruction::Move { target, source },
            Self::Setting(setting) => Instruction::LoadSetting { target, setting },
            Self::Element(array, index) => Instruction::LoadElement { target, array, index },
        }
    }

    fn storing(self, source: Register) -> Instruction {
        match self {
            Self::Variable(target) => Instruction::Move { target, source },
            Self::Setting(setting) => Instruction::StoreSetting { setting, source },
            Self::Element(array, index) => Instruction::StoreElement { array, index, source },
        }
    }
}

impl<'a> Compiler<'a, '_> {
    /// Returns the register that holds the value. It may take one temporary.
    pub(super) fn value(&mut self, expression: &Expression) -> Register {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Number => self.numeral(span),
            ExpressionKind::Text(text) => self.constant(span, Some(text)),
            ExpressionKind::Variable | ExpressionKind::Array => {
                let register = self.target.symbols.variable(self.text(span));
                self.watch_variable(register, span);
                register
            }
            ExpressionKind::Parenthesized(inner) => descend(|| self.value(self.node(inner))),
            _ => self.temporary_value(expression),
        }
    }

    fn temporary_value(&mut self, expression: &Expression) -> Register {
        let result = self.free_temporary();
        self.value_into(expression, result);
        self.take_temporary()
    }

    fn numeral(&mut self, span: Span) -> Register {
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
        match expression.kind {
            ExpressionKind::Number | ExpressionKind::Text(_) | ExpressionKind::Variable => {
                let source = self.value(expression);
                // `x = x` is emitted too, as it makes an unset `x` set.
                self.emit(Instruction::Move { target, source }, span);
            }
            ExpressionKind::Array => self.fail(span, "a whole array is not a value"),
            ExpressionKind::Everyday(..) => self.fail(span, "everyday notation is not bc"),
            ExpressionKind::Setting(_) | ExpressionKind::Element { .. } => {
                let place = self.place(expression, false);
                self.emit(place.loading(target), span);
            }
            ExpressionKind::Parenthesized(inner) => self.value_into(self.node(inner), target),
            ExpressionKind::Unary(operator, inner) => {
                let source = self.value(self.node(inner));
                self.emit(Instruction::Unary { operator, target, source }, span);
            }
            ExpressionKind::Chain(first) => {
                if let Some(last) = self.chain_head(first) {
                    self.operation(&last, target)
                }
            }
            ExpressionKind::Assignment(assignment) => {
                self.assignment(assignment, Usage::Store(target), span)
            }
            ExpressionKind::Step(step, place) => {
                self.step(step, self.node(place), Usage::Store(target), span)
            }
            ExpressionKind::Call(call) => self.call_for_value(call, Usage::Store(target), span),
            ExpressionKind::Read => self.emit(Instruction::Read { target, live: self.live }, span),
        }
    }

    /// Evaluates it for its effects.
    pub(super) fn discard(&mut self, expression: &Expression) {
        let span = expression.span;
        self.scoped(|compiler| match expression.kind {
            ExpressionKind::Assignment(assignment) => {
                compiler.assignment(assignment, Usage::Discard, span)
            }
            ExpressionKind::Step(step, place) => {
                compiler.step(step, compiler.node(place), Usage::Discard, span)
            }
            ExpressionKind::Call(call) => compiler.call_for_value(call, Usage::Discard, span),
            _ => {
                compiler.value(expression);
            }
        });
    }

    fn without_parentheses(&self, mut expression: &'a Expression) -> &'a Expression {
        while let ExpressionKind::Parenthesized(inner) = expression.kind {
            expression = self.node(inner);
        }
        expression
    }

    /// As `value`, but copies a variable, so that later side effects cannot change the value.
    fn stable_value(&mut self, expression: &'a Expression) -> Register {
        let expression = self.without_parentheses(expression);
        if self.target.rules.evaluation.reads_operands_late
            && matches!(expression.kind, ExpressionKind::Variable)
        {
            return self.value(expression);
        }
        self.temporary_value(expression)
    }

    /// Whether evaluating `later` could change the value of `earlier`. In `n * f(n - 1)` within `f`
    /// it cannot, as the inner call has an `n` of its own.
    #[inline(always)]
    fn may_change(&mut self, later: &Expression, earlier: &Expression) -> bool {
        later.has_effects && !(self.is_plain_self_call(later) && self.is_local(earlier))
    }

    /// Whether it is a call of the function being compiled, and its arguments have no effects.
    fn is_plain_self_call(&self, expression: &Expression) -> bool {
        let ExpressionKind::Call(call) = expression.kind else { return false };
        self.function_name == self.text(call.name)
            && self.tree.expressions.iter(call.arguments).all(|argument| !argument.has_effects)
    }

    fn is_local(&mut self, expression: &Expression) -> bool {
        matches!(expression.kind, ExpressionKind::Variable)
            && self
                .locals
                .binary_search(&self.target.symbols.variable(self.text(expression.span)))
                .is_ok()
    }

    /// Compiles all of a chain but its last operation, which it returns.
    #[inline(always)]
    pub(super) fn chain_head(&mut self, first: ExpressionId) -> Option<Link<'a>> {
        let (live, mut links, first) = (self.live, self.tree.links(first), self.node(first));
        let (operator, right) = links.next()?;
        let left = if self.may_change(right, first) {
            self.stable_value(first)
        } else {
            self.value(first)
        };
        let span = first.span.to(right.span);
        let mut link = Link { left, left_node: Some(first), operator, right, span, live };
        for (operator, right) in links {
            let left = self.target.symbols.temporary(live);
            self.operation(&link, left);
            self.live = live + 1;
            link = Link { left, left_node: None, operator, right, span: span.to(right.span), live };
        }
        Some(link)
    }

    fn operation(&mut self, link: &Link<'_>, target: Register) {
        let &Link { left, operator, span, .. } = link;
        if matches!(operator, Operator::And | Operator::Or)
            && self.target.rules.evaluation.short_circuits
        {
            self.live = link.live;
            let result = self.free_temporary();
            self.short_circuit(link, result);
            return self.deliver(result, Usage::Store(target), span);
        }
        let right = self.value(link.right);
        self.watch_operator(link, right);
        self.emit(Instruction::binary(operator, Operands { target, left, right }), span);
        self.watch_cut(operator, link.right, target);
    }

    fn place(&mut self, place: &Expression, must_outlast_effects: bool) -> Place {
        match place.kind {
            ExpressionKind::Setting(setting) => Place::Setting(setting),
            ExpressionKind::Element { array, index } => {
                let (array, index) =
                    (self.target.symbols.array(self.text(array)), self.node(index));
                let value = if must_outlast_effects { Self::temporary_value } else { Self::value };
                Place::Element(array, value(self, index))
            }
            _ => Place::Variable(self.target.symbols.variable(self.text(place.span))),
        }
    }

    /// Copies the value of `place` to a temporary.
    fn copy_of(&mut self, place: Place, span: Span) -> Register {
        let copy = self.take_temporary();
        self.emit(place.loading(copy), span);
        copy
    }

    /// A variable's own register, or a copy of anything else.
    fn register_for(&mut self, place: Place, span: Span) -> Register {
        if let Place::Variable(variable) = place { variable } else { self.copy_of(place, span) }
    }

    fn store(&mut self, place: Place, source: Register, span: Span) {
        if !matches!(place, Place::Variable(target) if target == source) {
            self.emit(place.storing(source), span);
        }
    }

    fn assignment(&mut self, assignment: Assignment, usage: Usage, span: Span) {
        let value = self.node(assignment.value);
        let has_effects = value.has_effects;
        let written = self.node(assignment.place);
        let place = self.place(written, has_effects);
        let result = match (assignment.operator, place) {
            (None, Place::Variable(variable)) => {
                self.value_into(value, variable);
                variable
            }
            // Setting `ibase` converts the constants again, so a constant must be copied first.
            (None, Place::Setting(setting)) => {
                let result = self.stable_value(value);
                self.watch_setting(setting, value, result);
                result
            }
            (None, Place::Element(..)) => self.value(value),
            (
                Some(operator @ (Operator::Add | Operator::Subtract | Operator::Multiply)),
                Place::Element(array, index),
            ) if !has_effects && matches!(usage, Usage::Discard) => {
                self.update_element(operator, array, index, value, span);
                return self.note_assignment(written, span);
            }
            (Some(operator), _) => {
                let reads_early = has_effects && !self.target.rules.evaluation.reads_operands_late;
                let early = (reads_early || !has_effects && !matches!(place, Place::Variable(_)))
                    .then(|| self.copy_of(place, span));
                let right = self.value(value);
                let left = early.unwrap_or_else(|| self.register_for(place, span));
                let target = if let Place::Variable(variable) = place { variable } else { left };
                let link = Link { left, left_node: None, operator, right: value, span, live: 0 };
                self.watch_operator(&link, right);
                self.emit(Instruction::binary(operator, Operands { target, left, right }), span);
                self.watch_cut(operator, value, target);
                target
            }
        };
        self.store(place, result, span);
        self.note_assignment(written, span);
        self.deliver(result, usage, span);
    }

    fn note_assignment(&mut self, place: &Expression, span: Span) {
        self.code.assignments.push(Assigned { end: self.here(), span, place: place.span });
    }

    /// `array[index] operator= operand`, where `operand` has no effects.
    fn update_element(
        &mut self,
        operator: Operator,
        array: ArraySlot,
        index: Register,
        operand: &Expression,
        span: Span,
    ) {
        // GNU bc reports a bad subscript before it works out the operand.
        let check = Instruction::CheckSubscript { array, index };
        let operand = match operand.kind {
            // With nothing between the three instructions, the inner loop takes them as one.
            ExpressionKind::Element { index, .. } if self.is_simple(self.node(index)) => {
                let other = self.place(operand, false);
                self.emit(check, span);
                self.copy_of(other, operand.span)
            }
            _ if self.is_simple(operand) => self.value(operand),
            _ => {
                self.emit(check, span);
                self.value(operand)
            }
        };
        self.emit(Instruction::UpdateElement { operator, array, index, operand }, span);
    }

    /// Whether it only adds, subtracts or multiplies numerals and variables, which GNU bc does
    /// without any message.
    fn is_simple(&self, expression: &Expression) -> bool {
        use Operator::{Add, Multiply, Subtract};
        let is_bare =
            |it: &Expression| matches!(it.kind, ExpressionKind::Number | ExpressionKind::Variable);
        let ExpressionKind::Chain(first) = expression.kind else { return is_bare(expression) };
        is_bare(self.node(first))
            && self
                .tree
                .links(first)
                .all(|link| matches!(link, (Add | Subtract | Multiply, it) if is_bare(it)))
    }

    fn step(&mut self, step: Step, written: &Expression, usage: Usage, span: Span) {
        let place = self.place(written, false);
        let is_used = !matches!(usage, Usage::Discard);
        let before = (is_used && !step.is_prefix).then(|| self.copy_of(place, span));
        if let Place::Setting(setting) = place {
            self.emit(Instruction::StepSetting { setting, operator: step.operator }, span);
        } else {
            let left = self.register_for(place, span);
            let operands = Operands { target: left, left, right: Register::ONE };
            self.emit(Instruction::binary(step.operator, operands), span);
            self.store(place, left, span);
        }
        self.note_assignment(written, span);
        match (before, usage) {
            (Some(before), _) => self.deliver(before, usage, span),
            (None, Usage::Store(target)) => self.emit(place.loading(target), span),
            (None, _) => {}
        }
    }

    /// Whether the function is void, in a dialect that decides this while compiling.
    pub(super) fn is_known_void(&mut self, call: Call) -> bool {
        let rules = self.target.rules;
        let slot = self.target.functions.slot(self.text(call.name), rules);
        rules.evaluation.void_is_static && self.target.functions.is_declared_void(slot)
    }

    fn call_for_value(&mut self, call: Call, usage: Usage, span: Span) {
        if self.is_known_void(call) {
            let name = self.source.excerpt(call.name);
            self.fail(span, void_expression(&name));
        }
        self.call(call, usage, span);
    }

    pub(super) fn call(&mut self, call: Call, usage: Usage, span: Span) {
        let live = self.live;
        let given = self.tree.expressions.iter(call.arguments).enumerate();
        let last_with_effects =
            given.clone().filter(|(_, it)| it.has_effects).last().map_or(0, |(index, _)| index);
        let is_assertion = self.text(call.name) == b"assert";
        let argument = |(index, argument): (usize, &'a Expression)| match argument.kind {
            ExpressionKind::Array => {
                Argument::Array(self.target.symbols.array(self.text(argument.span)))
            }
            // The result gets a register of its own, so that a failure can show both operands.
            _ if is_assertion => {
                let result = self.take_temporary();
                self.value_into(argument, result);
                Argument::Value(result)
            }
            _ if index < last_with_effects => Argument::Value(self.stable_value(argument)),
            _ => Argument::Value(self.value(argument)),
        };
        let mut arguments: Vec<Argument> = given.clone().map(argument).collect();
        // Parameters are bound in order. A variable argument is copied, in case it is also an
        // earlier parameter.
        for (argument, (_, given)) in arguments.iter_mut().zip(given).skip(1) {
            if let Argument::Value(register) = argument
                && matches!(self.without_parentheses(given).kind, ExpressionKind::Variable)
            {
                *register = self.copy_of(Place::Variable(*register), given.span);
            }
        }
        let function = self.target.functions.slot(self.text(call.name), self.target.rules);
        let site = CallSite::new(function, call.name, arguments, usage, live);
        let instruction = self.code.add_call(site);
        self.emit(instruction, span);
        self.live = live;
    }
}
