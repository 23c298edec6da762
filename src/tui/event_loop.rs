//! Waits for the next input, updates the app, carries out its effects and draws. It sleeps between inputs.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::app::App;
use super::clipboard::Clipboard;
use super::signals::{self, Signal};
use super::state::Effect;
use super::terminal::{CursorShape, Reader, Report, Terminal};
use super::{external_editor, view};
use crate::system;

/// Results from the background are drawn at most this often. Keys are drawn at once.
const FRAME_INTERVAL: Duration = Duration::from_millis(25);
/// When a key starts a cell, later keys of the same batch are held this long for it to finish or to
/// call `read()`. They may be the answer, or may save the result.
const TYPE_AHEAD_WAIT: Duration = Duration::from_millis(350);

pub enum Input {
    /// `None` if the terminal has hung up.
    Terminal(io::Result<Option<Vec<Report>>>),
    /// A background thread has results.
    Wake,
    Signal(Signal),
    /// A copy has ended. The error holds the text, if no program could put it on the clipboard.
    Copied(Result<(), String>),
    /// An allocation failed on another thread.
    OutOfMemory,
}

pub enum Exit {
    Quit,
    Signal(i32),
    OutOfMemory,
}

/// Owns the app, so that every return drops it, which writes its recovery file.
pub fn run(mut app: App, sender: &Sender<Input>, inputs: &Receiver<Input>) -> io::Result<Exit> {
    let signal_sender = sender.clone();
    signals::forward(move |signal| drop(signal_sender.send(Input::Signal(signal))))?;
    let starving = sender.clone();
    system::when_out_of_memory(move || {
        // Ask the loop to end cleanly. If it cannot, the recovery file still gets time to be
        // written.
        let _ = starving.send(Input::OutOfMemory);
        std::thread::sleep(Duration::from_secs(1));
        super::terminal::give_back();
    });
    let mut terminal = Terminal::open(app.preferences().depth(), app.preferences().config().mouse)?;
    let permit = read_terminal(terminal.reader(), sender.clone())?;
    let copier = sender.clone();
    let mut clipboard = Clipboard::new(move |outcome| drop(copier.send(Input::Copied(outcome))));
    let (mut batch, mut drawn) = (Batch::default(), Instant::now());
    loop {
        app.tick();
        while let Some(report) = batch.next(&app) {
            batch.handle(report, &mut app);
            if let Some(exit) = carry_out_effects(&mut app, &mut terminal, &mut clipboard)? {
                // What was copied just before quitting must still reach the clipboard.
                clipboard.finish();
                for input in inputs.try_iter() {
                    if let Input::Copied(Err(text)) = input {
                        terminal.copy(&text)?;
                    }
                }
                return Ok(exit);
            }
            app.tick();
            if batch.reports.is_empty() {
                let _ = permit.send(());
            }
        }
        let held_until = batch.held_until.filter(|_| !batch.reports.is_empty());
        if held_until.is_none() || drawn.elapsed() >= FRAME_INTERVAL {
            if let Some(is_typing) = app.is_typing_in_vi() {
                terminal.shape_cursor(if is_typing {
                    CursorShape::Bar
                } else {
                    CursorShape::Block
                })?;
            }
            terminal.draw(|buffer| draw(&mut app, buffer))?;
            drawn = Instant::now();
        }
        // Held keys go on as soon as their cell ends.
        let interval = if held_until.is_some() { Duration::ZERO } else { FRAME_INTERVAL };
        match next_input(inputs, held_until.or(app.deadline()), interval) {
            Input::Terminal(reports) => match reports? {
                None => return Ok(Exit::Signal(signals::HANG_UP)),
                Some(reports) if reports.is_empty() => drop(permit.send(())),
                Some(reports) => batch = Batch { reports: reports.into(), held_until: None },
            },
            Input::Copied(outcome) => {
                app.finish_copy(outcome.is_ok());
                outcome.or_else(|text| terminal.copy(&text))?;
            }
            Input::Wake | Input::Signal(Signal::Resize) => {}
            Input::OutOfMemory => return Ok(Exit::OutOfMemory),
            Input::Signal(Signal::Interrupt) => app.interrupt(),
            Input::Signal(Signal::Suspend) => terminal.lend(signals::stop_process)?,
            Input::Signal(Signal::Continue) => terminal.take()?,
            Input::Signal(Signal::Terminate(signal)) => return Ok(Exit::Signal(signal)),
        }
    }
}

/// Draws `app`, tells it where things were put, and returns the cursor's place.
pub fn draw(app: &mut App, buffer: &mut Buffer) -> Option<Position> {
    let drawn = view::draw(app, buffer);
    let cursor = drawn.cursor;
    app.set_last_frame(drawn);
    cursor
}

/// The next input, or `Wake` when the deadline passes. Wakes are put off until `interval` has passed.
fn next_input(
    inputs: &Receiver<Input>,
    mut deadline: Option<Instant>,
    interval: Duration,
) -> Input {
    let next_frame = Instant::now() + interval;
    loop {
        let input = match deadline {
            Some(deadline) => {
                inputs.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
            }
            None => inputs.recv().ok(),
        };
        match input {
            Some(Input::Wake) => deadline = Some(next_frame),
            input => return input.unwrap_or(Input::Wake),
        }
    }
}

/// What is left of one read from the terminal.
#[derive(Default)]
struct Batch {
    reports: VecDeque<Report>,
    held_until: Option<Instant>,
}

impl Batch {
    fn next(&mut self, app: &App) -> Option<Report> {
        let is_early = self.held_until.is_some_and(|until| Instant::now() < until);
        if is_early && app.editor().is_computing() { None } else { self.reports.pop_front() }
    }

    fn handle(&mut self, report: Report, app: &mut App) {
        let was_computing = app.editor().is_computing();
        match report {
            Report::Event(event) => app.handle(event),
            Report::Chord(key) => app.handle_chord(key),
        }
        if app.editor().is_computing() && !was_computing {
            self.held_until = Some(Instant::now() + TYPE_AHEAD_WAIT);
        }
    }
}

fn carry_out_effects(
    app: &mut App,
    terminal: &mut Terminal,
    clipboard: &mut Clipboard,
) -> io::Result<Option<Exit>> {
    for effect in app.take_effects() {
        match effect {
            Effect::Copy(text) => {
                app.start_copy();
                clipboard.copy(text);
            }
            Effect::Edit { text, kind } => {
                let edited = terminal.lend(|| external_editor::edit(&text, kind))?;
                app.finish_external_edit(edited);
            }
            Effect::Redraw => terminal.clear(),
            Effect::Suspend if signals::has_job_control() => terminal.lend(signals::stop_job)?,
            Effect::Suspend => app.complain("There is no shell here to suspend to"),
            Effect::Quit => return Ok(Some(Exit::Quit)),
        }
    }
    Ok(None)
}

/// Starts the thread that reads the terminal. After each batch it waits for a message on the
/// returned channel, so that it never takes keys that are meant for $EDITOR.
fn read_terminal(mut reader: Reader, inputs: Sender<Input>) -> io::Result<Sender<()>> {
    let (permit, permits) = mpsc::channel();
    std::thread::Builder::new().name("terminal".to_owned()).spawn(move || {
        while inputs.send(Input::Terminal(reader.read())).is_ok() && permits.recv().is_ok() {}
    })?;
    Ok(permit)
}
