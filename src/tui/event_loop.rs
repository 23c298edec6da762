//! Waits for the next input, updates the app, carries out its effects and draws. It sleeps between inputs.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event};
use ratatui::Frame;

use super::app::App;
use super::signals::{self, Signal};
use super::state::Effect;
use super::terminal::Terminal;
use super::{external_editor, view};

/// Results from the background are drawn at most this often. Keys are drawn at once.
const FRAME_INTERVAL: Duration = Duration::from_millis(25);
/// At most this many waiting events are handled before a frame is drawn.
const BATCH: usize = 512;
/// When a key starts a cell, later keys of the same batch wait this long for it to finish or to
/// call `read()`. They may be the answer, or may save the result.
const TYPE_AHEAD_WAIT: Duration = Duration::from_millis(50);

pub enum Input {
    Terminal(io::Result<Vec<Event>>),
    /// A background thread has results.
    Wake,
    Signal(Signal),
}

pub enum Exit {
    Quit,
    Signal(i32),
}

/// Owns the app, so that every return drops it, which writes its recovery file.
pub fn run(mut app: App, sender: &Sender<Input>, inputs: &Receiver<Input>) -> io::Result<Exit> {
    let signal_sender = sender.clone();
    signals::forward(move |signal| drop(signal_sender.send(Input::Signal(signal))))?;
    let mut terminal = Terminal::open(app.preferences().depth(), app.preferences().config().mouse)?;
    let permit = read_terminal(sender.clone())?;
    loop {
        app.tick();
        terminal.draw(|frame| draw(&mut app, frame))?;
        match next_input(inputs, app.deadline()) {
            Input::Terminal(events) => {
                if let Some(exit) = handle_batch(&mut app, &mut terminal, events?)? {
                    return Ok(exit);
                }
                let _ = permit.send(());
            }
            Input::Wake => {}
            Input::Signal(Signal::Interrupt) => app.interrupt(),
            Input::Signal(Signal::Suspend) => terminal.lend(signals::stop)?,
            Input::Signal(Signal::Continue) => terminal.take()?,
            Input::Signal(Signal::Terminate(signal)) => return Ok(Exit::Signal(signal)),
        }
    }
}

/// Draws `app`, and tells it where things were put.
pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    let drawn = view::draw(app, frame.buffer_mut());
    if let Some(cursor) = drawn.cursor {
        frame.set_cursor_position(cursor);
    }
    app.set_last_frame(drawn);
}

/// The next input, or `Wake` when the deadline passes.
fn next_input(inputs: &Receiver<Input>, mut deadline: Option<Instant>) -> Input {
    let next_frame = Instant::now() + FRAME_INTERVAL;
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

fn handle_batch(
    app: &mut App,
    terminal: &mut Terminal,
    events: Vec<Event>,
) -> io::Result<Option<Exit>> {
    let mut started = None;
    for event in events {
        app.tick();
        while app.editor().is_computing()
            && started.is_some_and(|at: Instant| at.elapsed() < TYPE_AHEAD_WAIT)
        {
            std::thread::sleep(Duration::from_micros(200));
            app.tick();
        }
        let was_computing = app.editor().is_computing();
        app.handle(event);
        if app.editor().is_computing() && !was_computing {
            started = Some(Instant::now());
        }
        if let Some(exit) = carry_out_effects(app, terminal)? {
            return Ok(Some(exit));
        }
    }
    Ok(None)
}

fn carry_out_effects(app: &mut App, terminal: &mut Terminal) -> io::Result<Option<Exit>> {
    for effect in app.take_effects() {
        match effect {
            Effect::Copy(text) => terminal.copy(&text)?,
            Effect::Edit { text, kind } => {
                let edited = terminal.lend(|| external_editor::edit(&text, kind))?;
                app.finish_external_edit(edited);
            }
            Effect::Redraw => terminal.clear()?,
            Effect::Suspend => terminal.lend(signals::stop)?,
            Effect::Quit => return Ok(Some(Exit::Quit)),
        }
    }
    Ok(None)
}

/// Starts the thread that reads the terminal. After each batch it waits for a message on the
/// returned channel, so that it never takes keys that are meant for $EDITOR.
fn read_terminal(inputs: Sender<Input>) -> io::Result<Sender<()>> {
    let (permit, permits) = mpsc::channel();
    let read_batch = || {
        let mut events = vec![event::read()?];
        while events.len() < BATCH && event::poll(Duration::ZERO)? {
            events.push(event::read()?);
        }
        Ok(events)
    };
    std::thread::Builder::new().name("terminal".to_owned()).spawn(move || {
        while inputs.send(Input::Terminal(read_batch())).is_ok() && permits.recv().is_ok() {}
    })?;
    Ok(permit)
}
