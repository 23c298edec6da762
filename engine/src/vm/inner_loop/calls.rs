//! The calls and returns that stay in the inner loop: those of plain functions, when there is room,
//! the constants are in the right base and the result goes to a register.

use std::mem;

use super::{Cursor, Rest, word};
use crate::bytecode::{CallSite, Functions, Meaning, Register, Symbols, Usage};
use crate::runtime::{SavedValues, Slot, seldom};
use crate::vm::Frame;
use crate::vm::call::scope::{bind_variables, saved_count};

/// What calls and returns need as well.
pub(super) struct Calls<'a, 'code> {
    pub base: &'a mut u8,
    pub frames: &'a mut Vec<Frame<'code>>,
    pub saved: &'a mut SavedValues,
    pub symbols: &'a Symbols,
    pub functions: &'code Functions,
}

impl<'code> Calls<'_, 'code> {
    #[inline(always)]
    pub fn call(
        &mut self,
        site: &'code CallSite,
        cursor: &mut Cursor<'code>,
        registers: &mut [Slot],
        rest: &mut Rest<'_>,
    ) -> Option<()> {
        let Meaning::Program(callee) = self.functions.meaning(site.function) else { return None };
        let base = rest.state.settings.input_base;
        let is_ready = callee.is_plain
            && site.passes_values(callee.parameters.len())
            && word(registers, callee.code.constants_base)? == i64::from(base)
            && self.frames.len() < rest.meter.limits.call_depth
            && self.saved.has_room(saved_count(callee, site));
        is_ready.then(|| rest.take_step())??;
        let (address, base) = (cursor.address(), mem::replace(self.base, base));
        self.frames.push(Frame { callee, site, code: cursor.code, address, base });
        bind_variables(registers, self.symbols, self.saved, callee, site);
        *cursor = Cursor::new(&callee.code, 0);
        Some(())
    }

    #[inline(always)]
    pub fn return_value(
        &mut self,
        source: Register,
        cursor: &mut Cursor<'code>,
        registers: &mut [Slot],
        rest: &Rest<'_>,
    ) -> Option<()> {
        let &Frame { callee, site, code, address, base } = self.frames.last()?;
        let Usage::Store(target) = site.usage else { return None };
        let is_ready = callee.is_plain
            && base == rest.state.settings.input_base
            && word(registers, code.constants_base)? == i64::from(base);
        is_ready.then(|| self.frames.pop())?;
        (*cursor, *self.base) = (Cursor::new(code, address), base);
        if let Some(result) = word(registers, source) {
            self.saved.restore(registers, saved_count(callee, site));
            registers[target.index()].set_word(result);
        } else {
            seldom();
            return_other(self.saved, saved_count(callee, site), registers, source, target);
        }
        Some(())
    }
}

#[inline(never)]
fn return_other(
    saved: &mut SavedValues,
    count: usize,
    registers: &mut [Slot],
    source: Register,
    target: Register,
) {
    let result = registers[source.index()].read();
    saved.restore(registers, count);
    registers[target.index()].set(result);
}
