//! Standard output, which is buffered on a pipe and flushed after every write on a terminal.

use std::io::{self, IsTerminal};

use super::BUFFER_BYTES;
use crate::system::StandardOutput;

pub struct Output {
    writer: StandardOutput,
    is_terminal: bool,
    /// On a terminal, what has been written since the last newline.
    pub unfinished_line: Vec<u8>,
}

fn explain(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write to standard output: {error}"))
}

impl Output {
    pub fn new() -> Self {
        Self {
            writer: StandardOutput::lock(),
            is_terminal: io::stdout().is_terminal(),
            unfinished_line: Vec::new(),
        }
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes).map_err(explain)?;
        if self.is_terminal { self.show(bytes) } else { Ok(()) }
    }

    fn show(&mut self, bytes: &[u8]) -> io::Result<()> {
        let start = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        if start > 0 || self.unfinished_line.len() > BUFFER_BYTES {
            self.unfinished_line.clear();
        }
        self.unfinished_line.extend_from_slice(&bytes[start..]);
        self.flush()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(explain)
    }
}
