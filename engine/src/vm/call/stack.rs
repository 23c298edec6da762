//! The active calls, and the links that let the inner loop repeat a call without checking it.
//!
//! No function is redefined while a block runs, so a call site is joined to its callee once. All
//! that can change later is the input base, in which both must have their constants. Each change
//! starts a new epoch, and what was checked in an earlier one goes through the slow path again.

use rustc_hash::FxHashMap;

use super::scope::{displacements, saved_count};
use crate::bytecode::{CallSite, Function, FunctionSlot, Register, Usage};
use crate::runtime::Displacement;
use crate::vm::cursor::Cursor;

/// The epoch of what the inner loop must leave alone.
const NEVER: u64 = 0;
/// Every link has its own list of what to save, so a long one is not worth the memory.
const MOST_DISPLACEMENTS: usize = 64;

/// A call site, and the function that it calls.
pub(in crate::vm) struct CallLink<'a> {
    pub callee: &'a Function,
    pub site: &'a CallSite,
    pub entry: Cursor<'a>,
    /// Just after the call.
    pub resume: Cursor<'a>,
    /// How often the slow path has made the call.
    slow_calls: u8,
    /// What the inner loop pushes. It may make the call only in the epoch of this frame.
    pub frame: Frame,
    /// What the inner loop saves.
    pub displacements: Box<[Displacement]>,
    /// Where the inner loop puts the result.
    pub target: Register,
}

/// An active call.
#[derive(Clone, Copy)]
pub(in crate::vm) struct Frame {
    pub link: u32,
    /// The base that the caller reads its constants in.
    pub base: u8,
    /// The inner loop can return from it during this epoch.
    pub epoch: u64,
}

pub(in crate::vm) struct CallStack<'a> {
    pub frames: Vec<Frame>,
    /// Those of the block's call sites, and then those of each function that has been called.
    pub links: Vec<Option<Box<CallLink<'a>>>>,
    first_links: FxHashMap<FunctionSlot, usize>,
    pub epoch: u64,
}

impl<'a> CallStack<'a> {
    pub fn new() -> Self {
        let (frames, links, first_links) = Default::default();
        Self { frames, links, first_links, epoch: NEVER + 1 }
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The call that is active at this level, counted from the outermost.
    #[inline(always)]
    pub fn active(&self, level: usize) -> Option<&CallLink<'a>> {
        self.links[self.frames.get(level)?.link as usize].as_deref()
    }

    #[inline(always)]
    pub fn innermost(&self) -> Option<&CallLink<'a>> {
        self.active(self.depth().checked_sub(1)?)
    }

    /// Whether the site with this index in the cursor's code has made a call.
    pub fn is_linked(&self, cursor: &Cursor<'_>, index: usize) -> bool {
        self.links.get(cursor.first_link + index).is_some_and(Option::is_some)
    }

    /// Call this whenever constants may be in another base than the input base.
    pub fn start_epoch(&mut self) {
        self.epoch += 1;
    }

    /// Pushes a call of `callee`, from the site with this index in the code that will `resume`.
    #[inline(always)]
    pub fn push(
        &mut self,
        callee: &'a Function,
        index: usize,
        resume: Cursor<'a>,
        base: u8,
    ) -> &CallLink<'a> {
        if self.links.is_empty() {
            self.links.resize_with(resume.code.calls.len(), || None);
        }
        let position = resume.first_link + index;
        let frame = Frame { link: position as u32, base, epoch: NEVER };
        let mut link = self.links[position].take().unwrap_or_else(|| {
            let site = &resume.code.calls[index];
            let entry = Cursor::new(&callee.code, 0, self.first_link(site.function, callee));
            let (slow_calls, displacements, target) = Default::default();
            Box::new(CallLink {
                callee,
                site,
                entry,
                resume,
                slow_calls,
                frame,
                displacements,
                target,
            })
        });
        link.slow_calls = link.slow_calls.saturating_add(1);
        self.frames.push(frame);
        self.links[position].insert(link)
    }

    /// Lets the inner loop return from the innermost call and repeat it, if it is a plain one that
    /// has been made before. Both sides must read their constants in the input base.
    #[inline(always)]
    pub fn hand_to_inner_loop(&mut self, temporaries: &[Register]) {
        if let Some(frame) = self.frames.last_mut()
            && let Some(link) = &mut self.links[frame.link as usize]
            && let &mut CallLink { callee, site, slow_calls: 2.., .. } = &mut **link
            && let Usage::Store(target) = site.usage
            && callee.is_plain
            && let count @ ..=MOST_DISPLACEMENTS = saved_count(callee, site)
        {
            if link.displacements.len() < count {
                link.displacements = displacements(callee, site, temporaries).collect();
            }
            frame.epoch = self.epoch;
            (link.frame, link.target) = (*frame, target);
        }
    }

    fn first_link(&mut self, slot: FunctionSlot, function: &Function) -> usize {
        let (first, count) = (self.links.len(), function.code.calls.len());
        if count == 0 {
            return first;
        }
        *self.first_links.entry(slot).or_insert_with(|| {
            self.links.resize_with(first + count, || None);
            first
        })
    }
}
