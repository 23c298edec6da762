//! Standard output with a large buffer, which is flushed even if the process runs out of memory.

use std::cell::{Cell, RefCell};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::rc::{Rc, Weak};

/// What a Linux pipe holds.
const BUFFER_BYTES: usize = 64 << 10;

type Buffer = RefCell<BufWriter<StdoutLock<'static>>>;

thread_local! {
    static IN_USE: Cell<Weak<Buffer>> = const { Cell::new(Weak::new()) };
}

pub struct StandardOutput(Rc<Buffer>);

impl StandardOutput {
    pub fn lock() -> Self {
        let buffer = Rc::new(BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock()).into());
        IN_USE.set(Rc::downgrade(&buffer));
        Self(buffer)
    }

    #[inline]
    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().write_all(bytes)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}

pub(super) fn flush_this_threads() {
    if let Some(buffer) = IN_USE.try_with(Cell::take).ok().and_then(|buffer| buffer.upgrade())
        && let Ok(mut buffer) = buffer.try_borrow_mut()
    {
        let _ = buffer.flush();
    }
}
