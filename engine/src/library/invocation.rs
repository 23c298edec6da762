//! What a library function is given: its arguments, the machine, and arithmetic at any scale.

use malachite_nz::natural::Natural;

use crate::bytecode::Argument;
use crate::host::Host;
use crate::number::{Arithmetic, ArithmeticQuirks, LOG10_2, MathError, Number};
use crate::runtime::{Fallible, Machine, Meter, not_a_number};

/// One call. Its arguments fit the function's parameters.
pub(crate) struct Invocation<'a> {
    pub machine: &'a mut Machine,
    pub host: &'a mut dyn Host,
    pub arguments: &'a [Argument],
}

pub(super) type Unary = fn(&mut Work<'_>, &Number) -> Fallible<Number>;
pub(super) type Binary = fn(&mut Work<'_>, &Number, &Number) -> Fallible<Number>;

impl Invocation<'_> {
    pub(super) fn number(&self, index: usize) -> Fallible<Number> {
        match self.arguments[index] {
            Argument::Value(register) => self.machine.number(register).cloned(),
            Argument::Array(_) => Err(not_a_number()),
        }
    }

    /// The whole part of an argument, without its sign.
    pub(super) fn natural(&self, index: usize) -> Fallible<Natural> {
        Ok(self.number(index)?.to_natural())
    }

    /// As [`Self::natural`], for a count of places, bits or terms.
    pub(super) fn count(&self, index: usize) -> Fallible<u64> {
        Ok(self.number(index)?.to_i64().ok_or(MathError::TooManyDigits)?.unsigned_abs())
    }

    pub(super) fn arithmetic(&self) -> Arithmetic {
        self.machine.state.arithmetic
    }

    /// Fails if an integer result of this many digits would pass the digit limit.
    pub(super) fn admit_digits(&self, digits: f64) -> Fallible {
        Ok(self.arithmetic().admit(digits, 0).map(drop)?)
    }

    pub(super) fn admit_bits(&self, bits: u64) -> Fallible<u64> {
        self.admit_digits(bits as f64 * LOG10_2).map(|()| bits)
    }

    pub(super) fn work(&mut self) -> Work<'_> {
        let arithmetic = Arithmetic { quirks: ArithmeticQuirks::default(), ..self.arithmetic() };
        Work { arithmetic, meter: &mut self.machine.meter }
    }

    /// A function of one number, in its standard form or its `--exact` one.
    pub(super) fn unary(&mut self, standard: Unary, exact: Unary) -> Fallible<Number> {
        let x = self.number(0)?;
        let function = if self.machine.state.exact { exact } else { standard };
        function(&mut self.work(), &x)
    }

    pub(super) fn binary(&mut self, standard: Binary, exact: Binary) -> Fallible<Number> {
        let (first, second) = (self.number(0)?, self.number(1)?);
        let function = if self.machine.state.exact { exact } else { standard };
        function(&mut self.work(), &first, &second)
    }
}

/// A computation whose result is wanted to `arithmetic.scale` places.
pub(super) struct Work<'a> {
    pub arithmetic: Arithmetic,
    pub meter: &'a mut Meter,
}

impl Work<'_> {
    /// The places wanted.
    pub fn scale(&self) -> u64 {
        self.arithmetic.scale.into()
    }

    /// Arithmetic at a working scale. Fails if that scale passes the digit limit.
    pub fn at(&self, scale: u64) -> Fallible<Arithmetic> {
        Ok(self.arithmetic.at(self.arithmetic.admit(0.0, scale)?))
    }

    /// A part of the computation, wanted to `scale` places.
    pub fn part(&mut self, scale: u64) -> Fallible<Work<'_>> {
        Ok(Work { arithmetic: self.at(scale)?, meter: self.meter })
    }

    /// The result, cut or padded to the places wanted.
    pub fn finish(&self, result: &Number) -> Fallible<Number> {
        Ok(self.arithmetic.with_scale(result, self.scale())?)
    }
}
