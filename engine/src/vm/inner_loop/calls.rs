//! The calls and returns that stay in the inner loop: those whose links are of this epoch.

use super::{Rest, word};
use crate::bytecode::Register;
use crate::runtime::{SavedValues, Slot};
use crate::vm::call::stack::{CallLink, CallStack};
use crate::vm::cursor::Cursor;

#[inline(always)]
pub(super) fn call<'code>(
    site: u32,
    cursor: &mut Cursor<'code>,
    registers: &mut [Slot],
    calls: &mut CallStack<'code>,
    rest: &mut Rest<'_>,
) -> Option<()> {
    let link = calls.links.get(cursor.first_link + site as usize)?.as_deref()?;
    let depth = calls.frames.len();
    let is_ready = link.frame.epoch == calls.epoch
        && depth < calls.frames.capacity()
        && depth < rest.meter.limits.call_depth
        && rest.has_step();
    is_ready.then_some(())?;
    rest.saved.save(registers, &link.displacements)?;
    rest.meter.steps_left -= 1;
    calls.frames.push(link.frame);
    *cursor = link.entry.clone();
    Some(())
}

#[inline(always)]
pub(super) fn return_value<'code>(
    source: Register,
    cursor: &mut Cursor<'code>,
    registers: &mut [Slot],
    calls: &mut CallStack<'code>,
    saved: &mut SavedValues,
) -> Option<()> {
    let [.., frame] = calls.frames[..] else { return None };
    (frame.epoch == calls.epoch).then_some(())?;
    let link = calls.links.get(frame.link as usize)?.as_deref()?;
    calls.frames.pop();
    if let Some(result) = word(registers, source) {
        saved.restore(registers, link.displacements.len());
        registers[link.target.index()].set_word(result);
    } else {
        return_other(link, source, registers, saved);
    }
    *cursor = link.resume.clone();
    Some(())
}

#[inline(never)]
fn return_other(
    link: &CallLink<'_>,
    source: Register,
    registers: &mut [Slot],
    saved: &mut SavedValues,
) {
    let result = registers[source.index()].read();
    saved.restore(registers, link.displacements.len());
    registers[link.target.index()].set(result);
}
