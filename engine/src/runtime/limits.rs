//! Holds a run to its limits: steps, memory, and the interrupt flag.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Machine;
use super::fault::{Cause, Fallible};
use crate::diagnostic::Message;
use crate::options::Limits;
use crate::supervisor::process_memory;

pub(crate) struct Meter {
    pub limits: Limits,
    pub interrupt: Option<Arc<AtomicBool>>,
    pub steps_left: u64,
    /// The bytes that may be allocated before memory use is recounted. Frees are not tracked, which
    /// keeps the accounting off the fast paths.
    allowance: usize,
}

impl Meter {
    pub fn new(limits: Limits) -> Self {
        Self { limits, interrupt: None, steps_left: limits.steps, allowance: 0 }
    }

    /// Counts one step, and stops the run if it should.
    pub fn tick(&mut self) -> Fallible {
        self.spend(1)
    }

    /// As [`Self::tick`], for many steps.
    #[inline(always)]
    pub fn spend(&mut self, steps: u64) -> Fallible {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Cause::OutOfSteps)?;
        self.poll()
    }

    pub fn poll(&self) -> Fallible {
        match &self.interrupt {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Cause::Interrupted.into()),
            _ => Ok(()),
        }
    }

    /// Takes `bytes` from the allowance, if it has them.
    pub fn draw(&mut self, bytes: usize) -> Option<()> {
        self.allowance.checked_sub(bytes).map(|rest| self.allowance = rest)
    }

    /// Resets the allowance to an amount small enough that the system need not be asked for its
    /// limit yet.
    pub fn reset_allowance(&mut self) {
        self.allowance = (self.limits.memory / SHARES).min(1 << 20);
    }
}

/// Near the limit, all values are counted again whenever this fraction of it has been allocated.
const SHARES: usize = 32;

impl Machine {
    /// Fails if keeping `bytes` more would pass the limit.
    pub(crate) fn charge(&mut self, bytes: usize) -> Fallible {
        self.meter.draw(bytes).map_or_else(|| self.count_memory(bytes), Ok)
    }

    #[cold]
    fn count_memory(&mut self, wanted: usize) -> Fallible {
        let used = self.storage.heap_bytes() + self.saved.heap_bytes();
        // The other half is for the program itself, and the working space of an operation.
        let half = usize::try_from(process_memory() / 2).unwrap_or(usize::MAX);
        let limit = self.meter.limits.memory.min(half);
        self.meter.allowance = limit / SHARES;
        let Some(room) = limit.checked_sub(used + wanted) else {
            let rule =
                format!("the limit is {} MiB for all numbers, arrays and calls", limit >> 20);
            let reason = if limit == half { ", half of what the system allows" } else { "" };
            return Err(Message::limit(format!("out of memory: {rule}{reason}")).into());
        };
        self.meter.allowance = self.meter.allowance.max(room);
        Ok(())
    }
}
