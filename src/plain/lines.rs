//! Cuts a stream into lines, taking no more from it than has arrived.
//!
//! A stream that starts with a UTF-16 byte-order mark is turned into UTF-8. Any other is passed on
//! byte for byte: the engine's lexer knows carriage returns and UTF-8's mark.

use std::io::{self, BufRead};

use encoding_rs::{Decoder, Encoding, UTF_8};
// The vectorised search would first ask the processor what it can do, which slows the start.
use memchr::arch::all::memchr::One;

/// A longer line is cut here. This is more than the engine accepts, so it refuses such a line.
const LONGEST_LINE: usize = 129 << 20;

pub struct Lines {
    stream: Box<dyn BufRead>,
    decoding: Decoding,
    ready: Vec<u8>,
    position: usize,
    has_ended: bool,
    /// A stream with no line feed at all has carriage returns for line ends.
    may_end_lines_with_return: bool,
}

enum Decoding {
    Undecided,
    Unchanged,
    Utf16(Decoder),
}

impl Lines {
    /// Every byte is as the user typed it, so a carriage return never ends a line.
    pub fn of_expression(text: Vec<u8>) -> Self {
        Self { may_end_lines_with_return: false, ..Self::of_stream(io::Cursor::new(text)) }
    }

    pub fn of_stream(stream: impl BufRead + 'static) -> Self {
        Self {
            stream: Box::new(stream),
            decoding: Decoding::Undecided,
            ready: Vec::new(),
            position: 0,
            has_ended: false,
            may_end_lines_with_return: true,
        }
    }

    pub fn of_standard_input() -> Self {
        Self::of_stream(io::BufReader::with_capacity(super::BUFFER_BYTES, io::stdin().lock()))
    }

    /// Appends the next line, if there is one. `before_waiting` runs before each read of the
    /// stream.
    #[inline]
    pub fn read(
        &mut self,
        line: &mut Vec<u8>,
        mut before_waiting: impl FnMut() -> io::Result<()>,
    ) -> io::Result<()> {
        let start = line.len();
        loop {
            let ready = &self.ready[self.position..];
            let end = One::new(b'\n').find(ready).map(|at| at + 1);
            let piece = &ready[..end.unwrap_or(ready.len())];
            if line.len() - start < LONGEST_LINE {
                line.extend_from_slice(piece);
            }
            self.position += piece.len();
            if end.is_some() {
                self.may_end_lines_with_return = false;
                return Ok(());
            }
            if !self.has_ended {
                before_waiting()?;
                self.refill()?;
            } else if std::mem::take(&mut self.may_end_lines_with_return) {
                self.ready = line
                    .drain(start..)
                    .map(|byte| if byte == b'\r' { b'\n' } else { byte })
                    .collect();
                self.position = 0;
            } else {
                return Ok(());
            }
        }
    }

    fn read_more(&mut self) -> io::Result<()> {
        loop {
            match self.stream.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
                Ok(arrived) => {
                    let count = arrived.len();
                    self.ready.extend_from_slice(arrived);
                    self.stream.consume(count);
                    self.has_ended = count == 0;
                    return Ok(());
                }
            }
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        self.ready.clear();
        self.position = 0;
        self.read_more()?;
        if matches!(self.decoding, Decoding::Undecided) {
            if matches!(self.ready[..], [0xFE | 0xFF]) {
                self.read_more()?;
            }
            self.decoding = match Encoding::for_bom(&self.ready) {
                Some((encoding, _)) if encoding != UTF_8 => {
                    Decoding::Utf16(encoding.new_decoder_with_bom_removal())
                }
                _ => Decoding::Unchanged,
            };
        }
        if let Decoding::Utf16(decoder) = &mut self.decoding {
            // Two bytes become three at most, and a character may be left over from the last read.
            let mut text = String::with_capacity(2 * self.ready.len() + 16);
            let _ = decoder.decode_to_string(&self.ready, &mut text, self.has_ended);
            self.ready = text.into_bytes();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all(mut lines: Lines) -> Vec<String> {
        std::iter::from_fn(|| {
            let mut line = Vec::new();
            lines.read(&mut line, || Ok(())).unwrap();
            Some(String::from_utf8(line).unwrap()).filter(|line| !line.is_empty())
        })
        .collect()
    }

    #[test]
    fn utf16_of_either_order_is_decoded_however_it_is_split() {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = "\u{FEFF}\"𝜋\"\r\n2×3".encode_utf16().flat_map(to_bytes).collect();
            assert_eq!(
                all(Lines::of_stream(io::BufReader::with_capacity(1, io::Cursor::new(bytes)))),
                ["\"𝜋\"\r\n", "2×3"]
            );
        }
    }

    #[test]
    fn returns_end_lines_only_in_a_stream_with_no_line_feed() {
        assert_eq!(all(Lines::of_stream(&b"1\r2\r"[..])), ["1\n", "2\n"]);
        assert_eq!(all(Lines::of_stream(&b"1\n2\r3"[..])), ["1\n", "2\r3"]);
        assert_eq!(all(Lines::of_expression(b"1\r2".into())), ["1\r2"]);
    }
}
