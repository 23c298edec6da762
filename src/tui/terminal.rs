//! Switches the terminal to full-screen mode, and restores it on every exit, including a panic.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};

use base64::Engine;
use crossterm::event::{
    DisableBracketedPaste, DisableFocusChange, DisableMouseCapture, EnableBracketedPaste,
    EnableFocusChange, EnableMouseCapture, KeyboardEnhancementFlags, PopKeyboardEnhancementFlags,
    PushKeyboardEnhancementFlags,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

use super::settings::ColorDepth;

/// Whether the terminal is in full-screen mode. The panic hook and the signal thread read this.
static TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Terminal {
    /// Never dropped: ratatui would write to a terminal that has hung up, and panic on the failure.
    screen: ManuallyDrop<ratatui::Terminal<CrosstermBackend<FrameWriter>>>,
    mouse: bool,
}

impl Terminal {
    pub fn open(depth: ColorDepth, mouse: bool) -> io::Result<Self> {
        let writer = FrameWriter { pending: Vec::new(), depth };
        let mut terminal = Self {
            screen: ManuallyDrop::new(ratatui::Terminal::new(CrosstermBackend::new(writer))?),
            mouse,
        };
        let (drawing_thread, report) = (std::thread::current().id(), std::panic::take_hook());
        std::panic::set_hook(Box::new(move |panic| {
            // Restore first, or the message would be erased with the alternate screen.
            if std::thread::current().id() == drawing_thread {
                give_back();
            }
            report(panic);
        }));
        terminal.take()?;
        Ok(terminal)
    }

    /// Enters full-screen mode, and has the next frame drawn in full.
    pub fn take(&mut self) -> io::Result<()> {
        // Start afresh: a shell resets the terminal while a job is stopped, and crossterm cannot tell.
        give_back();
        TAKEN.store(true, Ordering::SeqCst);
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, EnableFocusChange)?;
        if self.mouse {
            execute!(io::stdout(), EnableMouseCapture)?;
            // Clicks and drags are enough: reports of every move would wake us for nothing.
            #[cfg(unix)]
            io::stdout().write_all(b"\x1b[?1003l\x1b[?1002h")?;
        }
        // Terminals that lack these two features ignore them. A query would hang on those that never reply.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        let _ = execute!(
            io::stdout(),
            PushKeyboardEnhancementFlags(KeyboardEnhancementFlags::DISAMBIGUATE_ESCAPE_CODES)
        );
        self.clear()
    }

    /// Lets another program use the terminal for a while.
    pub fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> io::Result<T> {
        give_back();
        let outcome = borrower();
        self.take()?;
        Ok(outcome)
    }

    pub fn clear(&mut self) -> io::Result<()> {
        self.screen.clear()
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        self.screen.draw(draw).map(drop)
    }

    /// Sets the clipboard with OSC 52, which also works over ssh.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        write!(
            io::stdout(),
            "\x1b]52;c;{}\x07",
            base64::engine::general_purpose::STANDARD.encode(text)
        )?;
        io::stdout().flush()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

#[cfg(unix)]
pub fn is_taken() -> bool {
    TAKEN.load(Ordering::SeqCst)
}

/// Restores the terminal. Each step is tried even if an earlier one failed.
fn give_back() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(io::stdout(), PopKeyboardEnhancementFlags);
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = execute!(io::stdout(), DisableFocusChange, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

/// Sends a frame in one write, so that it appears at once.
struct FrameWriter {
    pending: Vec<u8>,
    depth: ColorDepth,
}

impl Write for FrameWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut frame = std::mem::take(&mut self.pending);
        if self.depth == ColorDepth::Sixteen {
            frame = with_classic_colors(&String::from_utf8_lossy(&frame)).into_bytes();
        }
        io::stdout().write_all(&frame)?;
        io::stdout().flush()
    }
}

/// Rewrites colours as the classic codes. crossterm writes red as `38;5;1`, which a
/// sixteen-colour terminal does not understand.
fn with_classic_colors(frame: &str) -> String {
    let mut pieces = frame.split("\x1b[");
    let mut classic = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (parameters, rest) = piece.split_at(piece.find(char::is_alphabetic).unwrap_or(0));
        classic.push_str("\x1b[");
        let mut codes: Vec<u16> =
            parameters.split(';').filter_map(|code| code.parse().ok()).collect();
        if rest.starts_with('m') && codes.len() >= 3 {
            while let Some(at) =
                codes.windows(3).position(|codes| matches!(codes, [38 | 48, 5, 0..16]))
            {
                let (first, color) = (codes[at] - 8, codes[at + 2]);
                codes.splice(at..at + 3, [first + color % 8 + color / 8 * 60]);
            }
            classic.push_str(&codes.iter().map(u16::to_string).collect::<Vec<String>>().join(";"));
        } else {
            classic.push_str(parameters);
        }
        classic.push_str(rest);
    }
    classic
}

#[cfg(test)]
mod tests {
    #[test]
    fn sixteen_colours_are_written_with_the_classic_codes() {
        let frame = "\x1b[38;5Ha\x1b[38;5;1;48;5;15m38;5;1m\x1b[?25h";
        assert_eq!(super::with_classic_colors(frame), "\x1b[38;5Ha\x1b[31;107m38;5;1m\x1b[?25h");
    }
}
