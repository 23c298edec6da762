//! Compiles a line of plain formulas straight from its tokens, with no tree.
//!
//! A pipe of such lines runs each once, so reading them is most of the work. Anything outside this
//! grammar, and any error, is left to the parser, which starts the line again.
//!
//! ```text
//! line      = statement { ";" statement } [ ";" ] NEWLINE
//! statement = formula | place "=" formula | NAME ASSIGN formula | call { OPERATOR operand }
//! call      = NAME "(" formula { "," formula } ")"
//! formula   = operand { OPERATOR operand }
//! operand   = NUMBER | place | "(" formula ")" | "-" operand
//! place     = NAME | NAME "[" formula "]" | SETTING
//! ```
//!
//! A formula has no effects, and a call comes before all else, so every operand is read where it
//! lives. Only names that are known already are taken, so giving up leaves no trace.

use super::bytecode::{Argument, CallSite, Code, Constant, Instruction, Operands, Register, Usage};
use super::expression::Place;
use super::{Compiler, Target, Within};
use crate::number::Inline;
use crate::syntax::tree::{Operator, UnaryOperator};
use crate::syntax::{Keyword, Kind, Precedence, Span, Tokens};

/// Within these bounds, a line needs no care for the stack or for memory.
const DEEPEST: u8 = 32;
const LONGEST_LINE: usize = 1 << 16;
/// With no exponent, this many digits in any base are within the lowest digit limit.
const LONGEST_NUMERAL: usize = 60;

impl<'a> Target<'a> {
    /// Adds the block's first line to `code`, which is to run now in the input base `base`, and
    /// gives its length. After `None`, `code` may hold a part of the line.
    pub fn formulas(self, base: u8, code: &'a mut Code) -> Option<usize> {
        if self.source.tail(0).len() > LONGEST_LINE {
            return None;
        }
        self.storage.mark_constants(code, Some(base));
        let tokens = Tokens::new(self.source, &self.rules.grammar);
        Line { compiler: Compiler::new(self, code, Within::Block), tokens, base, depth: 0 }
            .statements()
    }
}

struct Line<'a> {
    compiler: Compiler<'a>,
    tokens: Tokens<'a>,
    base: u8,
    depth: u8,
}

/// Where a formula or an operand began.
#[derive(Clone, Copy)]
struct Start {
    span: Span,
    /// The temporaries in use before it. Its value goes in the next one.
    live: u32,
}

impl Line<'_> {
    fn statements(&mut self) -> Option<usize> {
        loop {
            self.statement()?;
            self.compiler.live = 0;
            let is_separated = self.tokens.accept(Kind::Semicolon).is_some();
            if let Some(length) = self.tokens.end_of_line() {
                return Some(length);
            }
            is_separated.then_some(())?;
        }
    }

    fn statement(&mut self) -> Option<()> {
        let start = self.start();
        let first = match self.tokens.next.kind {
            Kind::Name if self.tokens.is_before_parenthesis() => {
                let Some(result) = self.call(start)? else { return Some(()) };
                result
            }
            Kind::Name | Kind::Keyword(_) => {
                let place = self.place()?;
                if let Kind::Assign(operator) = self.tokens.next.kind {
                    return self.assignment(place, operator, start);
                }
                self.read(place, start)
            }
            _ => self.operand()?,
        };
        let source = self.extend(first, start, Precedence::Or)?;
        let style = self.compiler.result_style();
        self.compiler.code.push(Instruction::Print { source, style }, self.span_from(start));
        Some(())
    }

    /// Gives the register of the result if an operator follows. Otherwise the call prints it.
    fn call(&mut self, start: Start) -> Option<Option<Register>> {
        let (name, functions) = (self.tokens.advance(), &self.compiler.target.functions);
        let function = functions.names.get(self.compiler.text(name));
        let function = function.filter(|&function| !functions.is_declared_void(function))?;
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.tokens.next.kind == Kind::Comma {
            // Past the `(` or the comma.
            self.tokens.advance();
            arguments.push(Argument::Value(self.formula(Precedence::Or)?));
        }
        self.tokens.accept(Kind::CloseParenthesis)?;
        self.compiler.live = start.live;
        let result =
            self.tokens.operator_from(Precedence::Or).map(|_| self.compiler.take_temporary());
        let usage = result.map_or(Usage::Print(self.compiler.result_style()), Usage::Store);
        let site = CallSite { function, arguments, passes_arrays: false, usage, live: 0, name };
        let instruction = self.compiler.code.add_call(site);
        self.compiler.code.push(instruction, self.span_from(start));
        Some(result)
    }

    fn assignment(&mut self, place: Place, operator: Option<Operator>, start: Start) -> Option<()> {
        self.tokens.advance();
        let right = self.formula(Precedence::Assignment)?;
        let span = self.span_from(start);
        let is_computed = self.compiler.live > start.live;
        let instruction = match (operator, place) {
            // Straight into the variable, so that a long number can be updated in place.
            (None, Place::Variable(variable)) if is_computed => {
                *self.compiler.code.instructions.last_mut()?.target_mut()? = variable;
                return Some(());
            }
            (None, _) => place.storing(right),
            (Some(operator), Place::Variable(left)) => {
                Instruction::binary(operator, Operands { target: left, left, right })
            }
            (Some(_), _) => return None,
        };
        self.compiler.code.push(instruction, span);
        Some(())
    }

    #[inline(always)]
    fn formula(&mut self, least: Precedence) -> Option<Register> {
        let start = self.start();
        let first = self.operand()?;
        self.extend(first, start, least)
    }

    /// Applies to `left` the operators after it that bind at least as tightly as `least`.
    #[inline(always)]
    fn extend(&mut self, mut left: Register, start: Start, least: Precedence) -> Option<Register> {
        while let Some(operator) = self.tokens.operator_from(least) {
            left = self.apply(operator, left, start)?;
        }
        Some(left)
    }

    fn apply(&mut self, operator: Operator, left: Register, start: Start) -> Option<Register> {
        if matches!(operator, Operator::And | Operator::Or) {
            return None;
        }
        self.tokens.advance();
        let right = self.nested(|line| line.formula(operator.precedence().1))?;
        Some(
            self.emit(start, |target| {
                Instruction::binary(operator, Operands { target, left, right })
            }),
        )
    }

    #[inline(always)]
    fn operand(&mut self) -> Option<Register> {
        if self.tokens.next.kind != Kind::Number {
            return self.compound_operand();
        }
        let span = self.tokens.advance();
        self.numeral(span)
    }

    /// A short decimal is given its value at once, and others when the line starts to run. One that
    /// could fail then is refused, as that would stop the statements before it too.
    fn numeral(&mut self, span: Span) -> Option<Register> {
        let text = self.compiler.text(span);
        let Some(value) = Inline::from_literal(text, self.base) else {
            self.compiler.target.storage.mark_constants(self.compiler.code, None);
            let is_safe = text.len() <= LONGEST_NUMERAL && !text.contains(&b'e');
            return is_safe.then(|| self.compiler.numeral(span));
        };
        let storage = &mut *self.compiler.target.storage;
        let register = storage.allocate();
        storage[register].set_inline(value);
        self.compiler.code.constants.push(Constant { register, span, text: None });
        Some(register)
    }

    fn compound_operand(&mut self) -> Option<Register> {
        let start = self.start();
        if self.tokens.accept(Kind::OpenParenthesis).is_some() {
            return self.enclosed(Kind::CloseParenthesis);
        }
        if self.tokens.accept(Kind::Operator(Operator::Subtract)).is_some() {
            let (operator, source) = (UnaryOperator::Negate, self.nested(Self::operand)?);
            return Some(self.emit(start, |target| Instruction::Unary {
                operator,
                target,
                source,
            }));
        }
        let place = self.place()?;
        Some(self.read(place, start))
    }

    fn enclosed(&mut self, closer: Kind) -> Option<Register> {
        let value = self.nested(|line| line.formula(Precedence::Or))?;
        self.tokens.accept(closer).map(|_| value)
    }

    fn place(&mut self) -> Option<Place> {
        if let Kind::Keyword(Keyword::Setting(setting)) = self.tokens.next.kind {
            self.tokens.advance();
            return Some(Place::Setting(setting));
        }
        let name = self.compiler.text(self.tokens.accept(Kind::Name)?);
        let storage = &self.compiler.target.storage;
        if self.tokens.accept(Kind::OpenBracket).is_none() {
            return storage.variables.get(name).map(Place::Variable);
        }
        let array = storage.arrays.names.get(name)?;
        Some(Place::Element(array, self.enclosed(Kind::CloseBracket)?))
    }

    fn read(&mut self, place: Place, start: Start) -> Register {
        match place {
            Place::Variable(register) => register,
            _ => self.emit(start, |target| place.loading(target)),
        }
    }

    #[inline(always)]
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= DEEPEST)?;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    fn start(&self) -> Start {
        Start { span: self.tokens.next.span, live: self.compiler.live }
    }

    fn span_from(&self, start: Start) -> Span {
        start.span.to(self.tokens.behind)
    }

    /// Emits the last instruction of what began at `start`, and gives the register of its value.
    #[inline(always)]
    fn emit(&mut self, start: Start, giving: impl FnOnce(Register) -> Instruction) -> Register {
        self.compiler.live = start.live;
        let target = self.compiler.take_temporary();
        self.compiler.code.push(giving(target), self.span_from(start));
        target
    }
}

/// `tests/formulas.rs` checks that these lines behave as they do through the parser.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;
    use crate::dialect::Rules;
    use crate::syntax::Source;
    use crate::vm::{Functions, Storage};

    fn compiled(line: &str) -> Option<Code> {
        let (mut storage, mut functions) = (Storage::default(), Functions::new(false));
        let mut code = Code::new(storage.allocate());
        let (rules, source) = (&Rules::of(Dialect::Gnu), &Source::detached(line.as_bytes()));
        functions.slot(b"g", rules);
        storage.variable(b"x");
        storage.arrays.slot(b"a");
        let (storage, functions) = (&mut storage, &mut functions);
        let target = Target { rules, watches: false, storage, functions, source };
        (target.formulas(10, &mut code) == Some(line.len())).then_some(code)
    }

    fn is_taken(line: &str) -> bool {
        compiled(line).is_some()
    }

    #[test]
    fn a_sum_goes_straight_into_its_variable() {
        let code = compiled("x = x + 2\n").unwrap();
        assert!(matches!(code.instructions[..], [Instruction::Add(sum)] if sum.target == sum.left));
    }

    #[test]
    fn every_form_in_the_grammar_is_taken() {
        for line in
            ["-(1 + x) * a[2] < 3", "scale = 2; x /= 7;", "a[x] = last", "g(1, x) ^ 2; g(3)"]
        {
            assert!(is_taken(&format!("{line}\n")), "{line}");
        }
    }

    #[test]
    fn a_line_past_the_bounds_is_left_to_the_parser() {
        let nested =
            |depth: u8| format!("{}1{}\n", "(".repeat(depth.into()), ")".repeat(depth.into()));
        assert!(is_taken(&nested(DEEPEST)) && !is_taken(&nested(DEEPEST + 1)));
        let long = |length: usize| format!("{}1\n", " ".repeat(length - 2));
        assert!(is_taken(&long(LONGEST_LINE)) && !is_taken(&long(LONGEST_LINE + 1)));
    }
}
