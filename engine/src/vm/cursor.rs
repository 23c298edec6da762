//! A place in some code, in the form that the inner loop moves through.

use std::slice;

use crate::bytecode::{Address, Code, Instruction};

#[derive(Clone)]
pub(super) struct Cursor<'code> {
    pub code: &'code Code,
    pub ahead: slice::Iter<'code, Instruction>,
    /// Where the links of the code's call sites start. See `call::stack`.
    pub first_link: usize,
}

impl<'code> Cursor<'code> {
    #[inline(always)]
    pub fn new(code: &'code Code, address: usize, first_link: usize) -> Self {
        Self { code, ahead: code.instructions[address..].iter(), first_link }
    }

    #[inline(always)]
    pub fn address(&self) -> usize {
        self.code.instructions.len() - self.ahead.len()
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<&'code Instruction> {
        self.ahead.as_slice().first()
    }

    #[inline(always)]
    pub fn jump(&mut self, to: Address) {
        self.ahead = self.code.instructions[to as usize..].iter();
    }
}
