//! The system's allocator, with an orderly end if it fails. Rust would abort, and so lose the
//! buffered output and leave the terminal in raw mode.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Write};
use std::sync::OnceLock;

use super::{process, standard_output};

static TIDY_UP: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

/// Registers `tidy_up` to run before the process exits for lack of memory, on the thread whose
/// allocation failed.
pub fn when_out_of_memory(tidy_up: impl Fn() + Send + Sync + 'static) {
    let _ = TIDY_UP.set(Box::new(tidy_up));
}

pub struct Allocator;

// SAFETY: every call is passed on to `System` unchanged, and `give_up` cannot unwind.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline(always)]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
}

/// It is `extern "C"` so that a panic in it aborts.
#[cold]
extern "C" fn give_up() -> ! {
    thread_local!(static IS_GIVING_UP: Cell<bool> = const { Cell::new(false) });
    #[cfg(unix)]
    super::child::give_up_if_child();
    // Tidying up may run out of memory too.
    if !IS_GIVING_UP.replace(true) {
        standard_output::flush_this_threads();
        TIDY_UP.get().inspect(|tidy_up| tidy_up());
    }
    end_out_of_memory()
}

/// Names the cause, and ends the process.
pub fn end_out_of_memory() -> ! {
    let _ = io::stderr().write_all(b"bcnb: out of memory: the system would give no more\n");
    process::exit_at_once(1)
}
