//! Lists the active calls for a diagnostic, each with its arguments and locals.

use rustc_hash::FxHashMap;

use super::scope::saved_count;
use crate::diagnostic::{Call, excerpt};
use crate::runtime::Slot;
use crate::vm::Execution;

/// How many calls are listed from each end of a deep stack.
const LISTED: usize = 10;

fn quoted(value: &Slot) -> String {
    match value {
        Slot::Text(text) => format!("\"{}\"", excerpt(text)),
        _ => value.number().map(|number| number.quoted()).unwrap_or_default(),
    }
}

impl Execution<'_> {
    /// Innermost first. Finding the locals takes time for every active call.
    pub(in crate::vm) fn list_calls(&self, with_locals: bool) -> Vec<Call> {
        let (depth, mut calls) = (self.calls.depth(), Vec::new());
        let skipped = LISTED.min(depth)..depth.saturating_sub(LISTED).max(LISTED.min(depth));
        // What the registers held before the calls that have been passed saved them.
        let (mut saved, mut earlier) = (self.machine.saved.latest_first(), FxHashMap::default());
        let middle = if with_locals { skipped.clone() } else { 0..0 };
        for level in (0..skipped.start).chain(middle).chain(skipped.end..depth).rev() {
            let Some(link) = self.calls.active(level) else { break };
            if !skipped.contains(&level) {
                let value = |it| quoted(earlier.get(&it).unwrap_or(&self.machine.storage[it]));
                let locals = link.callee.locals().filter(|_| with_locals);
                let (code, address) = self.place_at(level);
                calls.push(Call {
                    function: link.callee.name.clone(),
                    location: self.source_of(self.function_at(level)).locate(code.spans[address]),
                    locals: locals
                        .map(|(name, it)| (name.to_owned(), it.map(value).unwrap_or_default()))
                        .collect(),
                    parameters: if with_locals { link.callee.parameters.len() } else { 0 },
                });
            }
            if with_locals {
                earlier.extend(saved.by_ref().take(saved_count(link.callee, link.site)));
            }
        }
        calls
    }
}
