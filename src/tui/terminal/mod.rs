//! Switches the terminal to full-screen mode, and restores it on every exit, including a panic.
//!
//! `screen` writes frames to it, `reader` and `decoder` get events from it, and `charset` is its
//! character set.

#[cfg(any(test, not(unix)))]
mod burst;
mod charset;
#[cfg(unix)]
mod decoder;
mod quirks;
mod reader;
mod screen;
#[cfg(unix)]
mod sequences;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};

use base64::Engine;
use crossterm::event::{
    DisableBracketedPaste, DisableFocusChange, DisableMouseCapture, EnableBracketedPaste,
    EnableFocusChange, EnableMouseCapture, Event, KeyEvent,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
#[cfg(unix)]
use nix::sys::signal::{SigSet, SigmaskHow, Signal};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::settings::ColorDepth;
use charset::Charset;
use quirks::Quirks;
pub use reader::Reader;
use screen::Screen;

/// Asks for keys such as Ctrl+Enter to be told apart: by xterm's `modifyOtherKeys`, which tmux
/// follows, and by the kitty protocol, with each key's shifted form and its place on the keyboard.
/// An old terminal reads the first as a text style, so the style is reset.
const EXTEND_KEYS: &str = "\x1b[>4;1m\x1b[m\x1b[>5u";
const RESTORE_KEYS: &str = "\x1b[<1u\x1b[>4m\x1b[m";

/// Stock xterm sends Alt+B as `â`. This saves that setting, and asks for Esc and `b`.
const ALT_SENDS_ESCAPE: &str = "\x1b[?1036s\x1b[?1036h";
const RESTORE_ALT: &str = "\x1b[?1036r";

const APPLICATION_KEYPAD: &str = "\x1b=";
const NORMAL_KEYPAD: &str = "\x1b>";

/// Whether the terminal is in full-screen mode. The panic hook and the signal thread read this.
static TAKEN: AtomicBool = AtomicBool::new(false);

/// The [`CursorShape`] that we have set, or 0 while the cursor is the user's own.
static CURSOR_SHAPE: AtomicU8 = AtomicU8::new(0);

/// The values are those of the terminal's DECSCUSR command.
#[derive(Clone, Copy)]
pub enum CursorShape {
    Block = 2,
    Bar = 6,
}

/// What the terminal tells us.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum Report {
    Event(Event),
    /// A key that came with its modifiers spelled out, so Alt+X cannot have been Esc and then X.
    Chord(KeyEvent),
}

pub struct Terminal {
    screen: Screen,
    charset: Charset,
    quirks: Quirks,
    mouse: bool,
}

impl Terminal {
    pub fn open(depth: ColorDepth, mouse: bool) -> io::Result<Self> {
        let charset = Charset::of_locale(|name| std::env::var(name).ok());
        let quirks = Quirks::of_environment(|name| std::env::var(name).ok());
        let mut terminal = Self { screen: Screen::new(depth, charset), charset, quirks, mouse };
        let (drawing_thread, report) = (std::thread::current().id(), std::panic::take_hook());
        std::panic::set_hook(Box::new(move |panic| {
            // Another thread's panic is caught, and shown on the screen as an internal error.
            if std::thread::current().id() == drawing_thread {
                // Restore first, or the message would be erased with the alternate screen.
                give_back();
                report(panic);
            }
        }));
        terminal.take()?;
        Ok(terminal)
    }

    pub fn reader(&self) -> Reader {
        Reader::new(self.charset, self.quirks)
    }

    /// Enters full-screen mode, and has the next frame drawn in full.
    pub fn take(&mut self) -> io::Result<()> {
        // Start afresh: a shell resets the terminal while a job is stopped, and crossterm cannot tell.
        give_back();
        TAKEN.store(true, Ordering::SeqCst);
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, EnableFocusChange)?;
        if self.mouse && !self.quirks.has_unusable_mouse {
            execute!(io::stdout(), EnableMouseCapture)?;
            // Clicks and drags are enough: reports of every move would wake us for nothing.
            send_on_unix("\x1b[?1003l\x1b[?1002h")?;
        }
        // Terminals that lack these features ignore them. A query would hang on those that never reply.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        self.clear();
        if self.quirks.needs_application_keypad {
            send_on_unix(APPLICATION_KEYPAD)?;
        }
        send_on_unix(&[ALT_SENDS_ESCAPE, EXTEND_KEYS].concat())
    }

    /// Lets another program use the terminal for a while.
    pub fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> io::Result<T> {
        give_back();
        let outcome = borrower();
        self.take()?;
        Ok(outcome)
    }

    /// Has the next frame drawn in full.
    pub fn clear(&mut self) {
        self.screen.forget();
    }

    /// Shows what `paint` puts in the buffer, with the cursor where it says.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Buffer) -> Option<Position>) -> io::Result<()> {
        // One write, so that the frame appears at once.
        send(&self.screen.frame(screen::size(), paint)?)
    }

    pub fn shape_cursor(&mut self, shape: CursorShape) -> io::Result<()> {
        set_cursor_shape(shape as u8)
    }

    /// Asks the terminal to set the clipboard, with OSC 52. Nothing tells whether it does.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        let encoded = base64::engine::general_purpose::STANDARD.encode(text);
        send(format!("\x1b]52;c;{encoded}\x07").as_bytes())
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
pub fn give_back() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        let _ = send_on_unix(&[RESTORE_KEYS, RESTORE_ALT, NORMAL_KEYPAD].concat());
        let _ = set_cursor_shape(0);
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = execute!(io::stdout(), DisableFocusChange, LeaveAlternateScreen, cursor::Show);
        // If a signal stopped the rest of our job first, the shell has the terminal by now, and
        // setting its mode would stop us halfway.
        #[cfg(unix)]
        let mask = SigSet::from(Signal::SIGTTOU).thread_swap_mask(SigmaskHow::SIG_BLOCK);
        let _ = terminal::disable_raw_mode();
        #[cfg(unix)]
        let _ = mask.and_then(|mask| mask.thread_set_mask());
    }
}

fn set_cursor_shape(code: u8) -> io::Result<()> {
    let is_new = CURSOR_SHAPE.swap(code, Ordering::SeqCst) != code;
    if is_new { send_on_unix(&format!("\x1b[{code} q")) } else { Ok(()) }
}

fn send(bytes: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(bytes)?;
    output.flush()
}

/// The Windows console reports keys and the mouse through calls of its own.
fn send_on_unix(codes: &str) -> io::Result<()> {
    if cfg!(unix) { send(codes.as_bytes()) } else { Ok(()) }
}
