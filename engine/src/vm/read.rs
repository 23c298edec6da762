//! `read()`: one number as GNU bc scans it, or a line as an expression as Howard's does.

use super::{Block, Execution};
use crate::bytecode::Functions;
use crate::compile::{Formula, Target};
use crate::diagnostic::{Message, excerpt};
use crate::host::{Host, Reading};
use crate::number::{MathError, Number, Numeral, digit_value, sign_length};
use crate::runtime::{Cause, Fallible, Machine, Slot};
use crate::syntax::{continuation, wide_blank};

/// What is left of the last line of data.
#[derive(Default)]
pub(super) struct Unread {
    line: Vec<u8>,
    position: usize,
    is_in_expression: bool,
}

fn end_of_input() -> Message {
    Message::runtime("read() found the end of input")
}

impl Execution<'_> {
    pub(super) fn read(&mut self, live: u32) -> Fallible<Slot> {
        if self.machine.state.rules.evaluation.reads_expressions {
            return self.read_expression(live);
        }
        let unread = &mut self.run.unread;
        let number = Scanner { machine: self.machine, unread, host: self.host }.number()?;
        self.machine.charge(number.heap_bytes())?;
        Ok(number.into())
    }

    fn read_expression(&mut self, live: u32) -> Fallible<Slot> {
        let machine = &mut *self.machine;
        if self.run.unread.is_in_expression {
            return Err(Message::runtime("the answer to read() cannot call read()").into());
        }
        let mut line = Vec::new();
        self.host.read_line(Reading::Data, &mut line)?;
        if line.is_empty() {
            return Err(end_of_input().into());
        }
        // The running code has borrowed the functions, so a call is compiled against a copy.
        let mut functions = match line.contains(&b'(') {
            true => self.functions.clone(),
            false => Functions::new(self.functions.library),
        };
        machine.make_room(live as usize)?;
        let (rules, symbols) = (&machine.state.rules, &mut machine.storage.symbols);
        let target = &mut Target { rules, symbols, functions: &mut functions, hints: None };
        let formula = Formula::compile(&line, target).map_err(|error| {
            Message::runtime(format!("read() was given `{}`: {error}", excerpt(line.trim_ascii())))
        })?;

        machine.save_temporaries(live);
        self.run.unread.is_in_expression = true;
        let block = Block { code: &formula.code, source: &formula.source };
        let mut inner = Execution::new(machine, self.run, &functions, self.host, block);
        let outcome = inner.execute();
        inner.unwind();
        self.calls.start_epoch();
        self.run.unread.is_in_expression = false;
        machine.restore_temporaries(live);
        let value = machine.storage[formula.result].read();
        formula.release(&mut machine.storage.symbols);
        outcome.and_then(|()| self.resume_in_base(self.base)).map(|()| value)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Digit(u8),
    Point,
    Plus,
    Minus,
    Blank,
    Other,
    End,
}

/// Scans one number for `read()`. It also consumes the symbol after the number, whatever that is.
struct Scanner<'a> {
    machine: &'a mut Machine,
    unread: &'a mut Unread,
    host: &'a mut dyn Host,
}

impl Scanner<'_> {
    fn rest(&self) -> &[u8] {
        &self.unread.line[self.unread.position..]
    }

    fn next(&mut self) -> Fallible<Symbol> {
        // GNU bc skips one backslash-newline pair, but not a second one straight after it.
        let mut has_dropped = false;
        let digit = |byte: u8| digit_value(byte.to_ascii_uppercase());
        loop {
            if self.rest().is_empty() {
                self.machine.meter.poll()?;
                let unread = &mut *self.unread;
                unread.line.clear();
                unread.position = 0;
                self.host.read_line(Reading::Data, &mut unread.line)?;
            }
            let rest = self.rest();
            let (symbol, length) = match *rest {
                [] => return Ok(Symbol::End),
                [b'\\', ..] if has_dropped => (Some(Symbol::Other), 1),
                [b'\\', _, ..] => (None, continuation(rest).max(1)),
                _ if wide_blank(rest) > 0 => (Some(Symbol::Blank), wide_blank(rest)),
                [0xE2, 0x88, 0x92, ..] => (Some(Symbol::Minus), 3),
                [b'.', ..] => (Some(Symbol::Point), 1),
                [b'+', ..] => (Some(Symbol::Plus), 1),
                [b'-', ..] => (Some(Symbol::Minus), 1),
                [..=b' ', ..] => (Some(Symbol::Blank), 1),
                [byte, ..] => (Some(digit(byte).map_or(Symbol::Other, Symbol::Digit)), 1),
            };
            self.unread.position += length;
            match symbol {
                Some(symbol) => return Ok(symbol),
                None if length > 1 => self.machine.state.column = 0,
                None => {}
            }
            has_dropped = true;
        }
    }

    /// Whether an exponent comes next. From base 15 on, `e` is a digit.
    fn is_at_exponent(&self) -> bool {
        let has_digit = |rest: &[u8]| rest.get(sign_length(rest)).is_some_and(u8::is_ascii_digit);
        self.machine.state.settings.input_base < 15
            && self.rest().strip_prefix(b"e").is_some_and(has_digit)
    }

    /// Takes digits into `digits`, and gives the symbol after them; `None` before an exponent.
    fn digits(&mut self, mut symbol: Symbol, digits: &mut Vec<u8>) -> Fallible<Option<Symbol>> {
        while let Symbol::Digit(digit) = symbol {
            digits.push(digit);
            if digits.len() as u64 > self.machine.state.arithmetic.digit_limit {
                return Err(Cause::TooManyDigits.into());
            }
            if self.is_at_exponent() {
                return Ok(None);
            }
            symbol = self.next()?;
        }
        Ok(Some(symbol))
    }

    /// The first symbol after a sign, and whether the sign was a minus.
    fn after_sign(&mut self, symbol: Symbol) -> Fallible<(Symbol, bool)> {
        let has_sign = matches!(symbol, Symbol::Plus | Symbol::Minus);
        Ok((if has_sign { self.next()? } else { symbol }, symbol == Symbol::Minus))
    }

    fn number(&mut self) -> Fallible<Number> {
        let mut symbol = Symbol::Blank;
        while symbol == Symbol::Blank {
            symbol = self.next()?;
        }
        if symbol == Symbol::End {
            return Err(end_of_input().into());
        }
        let word = self.word();
        let base = self.machine.state.settings.input_base;
        let (symbol, is_negative) = self.after_sign(symbol)?;
        let mut numeral = Numeral::default();
        let mut end = self.digits(symbol, &mut numeral.whole)?;
        let mut is_sound = !numeral.whole.is_empty();
        if end == Some(Symbol::Point) {
            let mut symbol = self.next()?;
            is_sound = matches!(symbol, Symbol::Digit(_));
            // GNU bc lowers whatever follows the point to a digit, even the end of the line.
            if !is_sound && symbol != Symbol::End {
                symbol = Symbol::Digit(base - 1);
            }
            end = self.digits(symbol, &mut numeral.fraction)?;
        }
        let is_alone = numeral.whole.len() == 1 && numeral.fraction.is_empty();
        is_sound &=
            is_alone || numeral.whole.iter().chain(&numeral.fraction).all(|&digit| digit < base);
        numeral.clamp_unless_alone(base);
        let arithmetic = self.machine.state.arithmetic;
        let mut number = numeral.value(base, &arithmetic)?.negated_if(is_negative);
        if end.is_none() {
            number = arithmetic.shift(&number, self.exponent(base)?)?;
        }
        if !is_sound || !matches!(end, None | Some(Symbol::Blank | Symbol::End)) {
            self.machine.warnings.push(misread(&word, &number));
        }
        Ok(number)
    }

    fn exponent(&mut self, base: u8) -> Fallible<i64> {
        self.unread.position += 1;
        let symbol = self.next()?;
        let (symbol, is_negative) = self.after_sign(symbol)?;
        let mut numeral = Numeral::default();
        self.digits(symbol, &mut numeral.whole)?;
        let places = numeral.value(base, &self.machine.state.arithmetic)?.negated_if(is_negative);
        Ok(places.to_i64().ok_or(MathError::TooManyDigits)?)
    }

    /// The word that the last symbol is in, for a warning.
    fn word(&self) -> String {
        const REACH: usize = 48;
        let (before, after) = self.unread.line.split_at(self.unread.position);
        let is_part = |byte: &&u8| **byte > b' ';
        let start = before.len() - before.iter().rev().take(REACH).take_while(is_part).count();
        let end = before.len() + after.iter().take(REACH).take_while(is_part).count();
        excerpt(&self.unread.line[start..end])
    }
}

fn misread(word: &str, number: &Number) -> Message {
    let message = Message::runtime(format!("read() took {} from `{word}`", number.quoted()));
    message.hint(match word {
        _ if word.contains(',') => {
            "a comma ends a number, and is neither a decimal point nor a thousands separator"
        }
        _ if word.ends_with('.') => "a point needs a digit after it",
        _ if word.contains(char::is_alphabetic) => {
            "letters are digits, and an exponent takes a small e"
        }
        _ => "it reads one number, not an expression",
    })
}
