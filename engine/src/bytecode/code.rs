//! The compiled form of an execution block or a function.

use super::instruction::{Address, CallSite, Instruction, Register};
use crate::syntax::Span;
use crate::syntax::tree::Text;

/// A numeral or a string. A numeral's value depends on the input base, so its register is filled
/// when the code runs, and again only when the base differs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constant {
    pub register: Register,
    pub span: Span,
    pub text: Option<Text>,
}

/// Where a loop is in the code: its body, then its step, then its test.
#[derive(Debug)]
pub(crate) struct Loop {
    pub body: usize,
    pub step: usize,
    pub end: usize,
    /// From its keyword up to its body.
    pub head: Span,
}

impl Loop {
    pub fn contains(&self, address: usize) -> bool {
        (self.body..self.end).contains(&address)
    }
}

/// An assignment, `++` or `--`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Assigned {
    /// The address after the instruction that completes it.
    pub end: Address,
    pub span: Span,
    /// What it assigns to.
    pub place: Span,
}

/// The code of an execution block or a function.
#[derive(Debug, Default)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    /// The source of each instruction.
    pub spans: Vec<Span>,
    pub constants: Vec<Constant>,
    pub calls: Vec<CallSite>,
    /// These two are for traces, proofs and hints. They are in the order of their ends.
    pub loops: Vec<Loop>,
    pub assignments: Vec<Assigned>,
    /// Holds the input base that the constants were last converted in, or 0 if they never were.
    pub constants_base: Register,
}

impl Code {
    pub fn new(constants_base: Register) -> Self {
        Self { constants_base, ..Self::default() }
    }

    /// The registers that only this code uses.
    pub fn registers(&self) -> impl Iterator<Item = Register> {
        self.constants.iter().map(|constant| constant.register).chain([self.constants_base])
    }

    /// An estimate of its memory, with its constants' registers and its calls' arguments.
    pub fn bytes(&self) -> usize {
        self.instructions.len() * (size_of::<Instruction>() + size_of::<Span>())
            + self.constants.len() * 4 * size_of::<Constant>()
            + self.calls.len() * 2 * size_of::<CallSite>()
            + self.assignments.len() * 2 * size_of::<Assigned>()
    }

    #[inline(always)]
    pub fn push(&mut self, instruction: Instruction, span: Span) {
        if self.instructions.len() == self.instructions.capacity() {
            self.grow();
        }
        self.instructions.push(instruction);
        self.spans.push(span);
    }

    /// Stores `site`, and returns the instruction that makes the call.
    pub fn add_call(&mut self, site: CallSite) -> Instruction {
        self.calls.push(site);
        Instruction::Call { site: self.calls.len() as u32 - 1 }
    }

    /// Grows by a quarter: doubling long code could ask for gigabytes that are never used.
    #[cold]
    fn grow(&mut self) {
        let more = (self.instructions.len() / 4).max(8);
        self.instructions.reserve_exact(more);
        self.spans.reserve_exact(more);
    }
}
