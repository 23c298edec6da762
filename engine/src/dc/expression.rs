//! Expressions, as dc commands that leave one value on the stack.

use super::{Emit, Emitter, Refusal};
use crate::dialect::Setting;
use crate::nesting::descend;
use crate::number::Number;
use crate::syntax::tree::{Call, Expression, ExpressionKind};
use crate::syntax::{Operator, Relation, Span, UnaryOperator};

/// The dc commands that load and store a variable or an element. For an element, they expect its
/// index on the stack.
struct Access {
    /// Pushes the value.
    load: String,
    /// Stores the value on top, and leaves only that.
    store: String,
    is_element: bool,
}

impl Emitter<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Emit {
        descend(|| self.compute(expression))
    }

    fn compute(&mut self, expression: &Expression) -> Emit {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Number => self.constant(span)?,
            ExpressionKind::Text(_) => return Err(self.refuse("a string as a value", span)),
            ExpressionKind::Array => return Err(self.refuse("a whole array here", span)),
            ExpressionKind::Everyday(..) => return Err(self.refuse("everyday notation", span)),
            ExpressionKind::Read => return Err(self.refuse("input from the user", span)),
            ExpressionKind::Variable
            | ExpressionKind::Setting(_)
            | ExpressionKind::Element { .. } => {
                let access = self.access(expression)?;
                self.code(access.load);
                if access.is_element {
                    self.code("rs1");
                }
            }
            ExpressionKind::Parenthesized(inner) => self.expression(self.node(inner))?,
            ExpressionKind::Unary(operator, inner) => {
                self.expression(self.node(inner))?;
                self.code(match operator {
                    UnaryOperator::Negate => "0r-",
                    UnaryOperator::Not => "1*s1 0l10=+",
                    UnaryOperator::Truncate => "l$x",
                });
            }
            ExpressionKind::Chain(first) => {
                self.expression(self.node(first))?;
                for (operator, operand) in self.tree.links(first) {
                    self.operation(operator, operand, span.to(operand.span))?;
                }
            }
            ExpressionKind::Assignment(assignment) => {
                let access = self.target(self.node(assignment.place))?;
                match assignment.operator {
                    Some(operator) => {
                        self.code(&access.load);
                        self.operation(operator, self.node(assignment.value), span)?;
                    }
                    None => self.expression(self.node(assignment.value))?,
                }
                self.code(access.store);
            }
            ExpressionKind::Step(step, place) => {
                let Access { load, store, .. } = self.target(self.node(place))?;
                let sign = if step.operator == Operator::Add { '+' } else { '-' };
                match step.is_prefix {
                    true => self.code(format_args!("{load} 1{sign} {store}")),
                    false => self.code(format_args!("{load} dS3 1{sign} {store} s1L3")),
                }
            }
            ExpressionKind::Call(call) => self.call(call, span)?,
        }
        Ok(())
    }

    /// dc and bc read numerals differently, so they are converted here. If `ibase` can change, the
    /// numeral becomes a table with its value in every base.
    fn constant(&mut self, span: Span) -> Emit {
        let (literal, digits) = (self.source.slice(span), self.rules.evaluation.digits);
        let in_base = |base: u8| {
            let number = Number::from_literal(literal, base, digits, &self.arithmetic);
            let number = number.map_err(|_| self.refuse("so large a number", span))?;
            // A zero is printed without its places, but they are part of it.
            Ok(if number.is_zero() {
                format!("0.{}", "0".repeat(number.scale() as usize))
            } else {
                number.to_string()
            })
        };
        let bases = self
            .fixed_base
            .map_or(2..=self.rules.ranges.highest_input_base as u8, |base| base..=base);
        let values = bases.map(in_base).collect::<Result<Vec<String>, Refusal>>()?;
        if values.iter().all(|value| *value == values[0]) {
            self.code(values[0].trim_end_matches('.'));
            return Ok(());
        }
        let table = self.next_index;
        self.next_index += values.len() + 1;
        let entry = |(value, index): (&String, usize)| format!("{value} {index}:_");
        let entries: Vec<String> = values.iter().zip(table + 2..).map(entry).collect();
        self.line(format_args!("{}", entries.join(" ")));
        let uses_call_base = self.rules.evaluation.constants_keep_call_base && self.is_in_function;
        let base = if uses_call_base { "l5" } else { "l4" };
        self.code(format_args!("{base} {table}+;_"));
        Ok(())
    }

    /// Applies `operator` to the value on the stack and `operand`.
    fn operation(&mut self, operator: Operator, operand: &Expression, span: Span) -> Emit {
        if matches!(operator, Operator::And | Operator::Or) {
            return self.short_circuit(operator == Operator::Or, operand);
        }
        self.expression(operand)?;
        if operator == Operator::Power && !self.rules.evaluation.mends_values {
            self.code("ddl$x!=@");
        }
        let comparison = |test: &str| format!("s2s1 0l2l1{test}+");
        self.code(match operator {
            Operator::Add => "+".to_owned(),
            Operator::Subtract => "-".to_owned(),
            Operator::Multiply => "*".to_owned(),
            Operator::Divide => "l/x".to_owned(),
            Operator::Remainder => "l&x".to_owned(),
            Operator::Power if self.rules.arithmetic.negative_zero => "l^x".to_owned(),
            Operator::Power => "l^x1*".to_owned(),
            Operator::Compare(Relation::Less) => comparison("<"),
            Operator::Compare(Relation::Greater) => comparison(">"),
            Operator::Compare(Relation::Equal) => comparison("="),
            Operator::Compare(Relation::GreaterOrEqual) => comparison("!<"),
            Operator::Compare(Relation::LessOrEqual) => comparison("!>"),
            Operator::Compare(Relation::NotEqual) => comparison("!="),
            _ => return Err(self.refuse("the operator in", span)),
        });
        Ok(())
    }

    fn short_circuit(&mut self, is_or: bool, operand: &Expression) -> Emit {
        let (settled, end) = (self.fresh_index(), self.fresh_index());
        self.code('d');
        self.continue_if(!is_or, settled);
        self.code("s1");
        self.expression(operand)?;
        self.code('d');
        self.continue_if(!is_or, settled);
        self.code(if is_or { "s1 0" } else { "s1 1" });
        self.jump(end, settled);
        // As in GNU bc, a false `&&` gives its zero operand.
        self.code(if is_or { "s1 1" } else { "" });
        self.jump(end, end);
        Ok(())
    }

    fn target(&mut self, place: &Expression) -> Result<Access, Refusal> {
        self.sets_input_base |= matches!(place.kind, ExpressionKind::Setting(Setting::InputBase));
        self.access(place)
    }

    fn access(&mut self, place: &Expression) -> Result<Access, Refusal> {
        let highest_input_base = self.rules.ranges.highest_input_base;
        // A value out of range is clamped or is an error, depending on the dialect.
        let within = |lowest: u32, highest: u32| match self.rules.evaluation.mends_values {
            true => format!("l$x{lowest}l>x0r-_{highest}l>x0r-"),
            false => format!("d0>@l$xd{lowest}>@d{highest}<@"),
        };
        let (load, store) = match place.kind {
            ExpressionKind::Element { array, index } => {
                let array = self.array(array)?;
                self.expression(self.node(index))?;
                // The length at index 0 grows to cover the element.
                let store = format!("rl=xd0;{array}l>x0:{array} rdS3r:{array}L3");
                return Ok(Access { load: format!("dl=x;{array}"), store, is_element: true });
            }
            ExpressionKind::Setting(Setting::Scale) => {
                ("K".to_owned(), format!("{}k", within(0, i32::MAX as u32)))
            }
            ExpressionKind::Setting(Setting::OutputBase) => {
                ("O".to_owned(), format!("{}o", within(2, self.rules.ranges.highest_output_base)))
            }
            ExpressionKind::Setting(Setting::InputBase) => {
                ("l4".to_owned(), format!("{}s4", within(2, highest_input_base)))
            }
            ExpressionKind::Setting(Setting::Last) => ("l6".to_owned(), "s6".to_owned()),
            ExpressionKind::Setting(_) => return Err(self.refuse("the variable", place.span)),
            _ => self.variable(self.source.slice(place.span)),
        };
        Ok(Access { load, store: format!("d{store}"), is_element: false })
    }

    fn call(&mut self, call: Call, span: Span) -> Emit {
        let name = self.source.slice(call.name);
        let arguments: Vec<&Expression> = self.tree.expressions.iter(call.arguments).collect();
        let builtin = match name {
            b"sqrt" if self.rules.arithmetic.bare_trivial_roots => Some("l{x"),
            // dc gives the roots of 0 and 1 no places.
            b"sqrt" => Some("dXKl>xKS3rl{xrk1/L3k"),
            b"length" => Some("dZrXl>x"),
            b"scale" => Some("X"),
            _ => None,
        };
        if let (Some(commands), [argument]) = (builtin, arguments.as_slice()) {
            self.expression(argument)?;
            self.code(commands);
            return Ok(());
        }
        let is_native =
            (self.natives.find)(name, &self.rules).is_some_and(|entry| !entry.is_standard);
        if is_native && !self.defined.contains(name) {
            return Err(self.refuse("the function", span));
        }
        let is_array = |argument: &&Expression| matches!(argument.kind, ExpressionKind::Array);
        let (arrays, numbers): (Vec<&Expression>, Vec<&Expression>) =
            arguments.iter().copied().partition(is_array);
        numbers.into_iter().try_for_each(|argument| self.expression(argument))?;
        for argument in arrays {
            let array = self.array(argument.span)?;
            // If the order of binding is observable in this dialect, the callee copies the array
            // instead.
            let copy = if self.rules.evaluation.binds_arrays_in_turn { "" } else { "l<x" };
            self.code(format_args!("[;{array}]{copy}"));
        }
        let index = self.function(name, arguments.iter().map(is_array).collect());
        self.code(format_args!("{index};;x"));
        Ok(())
    }
}
