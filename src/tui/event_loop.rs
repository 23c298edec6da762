//! Waits for the next input, updates the app, carries out its effects and draws. It sleeps between inputs.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event};

use super::app::{App, Effect};
use super::terminal::Terminal;
use super::{external_editor, signals};

/// News from the background is drawn no more often than this. Keys are drawn at once.
const FRAME_INTERVAL: Duration = Duration::from_millis(25);
/// Keys that are already waiting share one frame, up to this many.
const BATCH: usize = 512;
/// Keys that came in one batch with an Enter give its cell this long to finish or to ask, since
/// they may be its answer, or save its result.
const TYPE_AHEAD_WAIT: Duration = Duration::from_millis(50);

#[cfg_attr(not(unix), allow(dead_code))]
pub enum Input {
    Terminal(io::Result<Vec<Event>>),
    /// A background thread has news.
    Wake,
    Interrupt,
    Suspend,
    Continue,
    Terminate(i32),
}

pub enum Ending {
    Quit,
    Signal(i32),
}

/// Takes the app, so that on any return it has written its recovery file.
pub fn run(mut app: App, sender: &Sender<Input>, inputs: &Receiver<Input>) -> io::Result<Ending> {
    signals::forward(sender.clone())?;
    let mut terminal = Terminal::open(app.preferences.depth(), app.preferences.config.mouse)?;
    let permit = read_terminal(sender.clone())?;
    loop {
        app.tick();
        terminal.draw(|frame| app.draw(frame))?;
        match next_input(inputs, app.deadline()) {
            Input::Terminal(events) => {
                if let Some(ending) = handle_batch(&mut app, &mut terminal, events?)? {
                    return Ok(ending);
                }
                let _ = permit.send(());
            }
            Input::Wake => {}
            Input::Interrupt => app.interrupt(),
            Input::Suspend => terminal.lend(signals::stop)?,
            Input::Continue => terminal.take()?,
            Input::Terminate(signal) => return Ok(Ending::Signal(signal)),
        }
    }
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
) -> io::Result<Option<Ending>> {
    let mut started = None;
    for event in events {
        app.tick();
        while app.is_computing()
            && started.is_some_and(|at: Instant| at.elapsed() < TYPE_AHEAD_WAIT)
        {
            std::thread::sleep(Duration::from_micros(200));
            app.tick();
        }
        let was_computing = app.is_computing();
        app.handle(event);
        if app.is_computing() && !was_computing {
            started = Some(Instant::now());
        }
        if let Some(ending) = carry_out_effects(app, terminal)? {
            return Ok(Some(ending));
        }
    }
    Ok(None)
}

fn carry_out_effects(app: &mut App, terminal: &mut Terminal) -> io::Result<Option<Ending>> {
    for effect in app.take_effects() {
        match effect {
            Effect::Copy(text) => terminal.copy(&text)?,
            Effect::Edit { text, extension } => {
                let edited = terminal.lend(|| external_editor::edit(&text, extension))?;
                app.finish_external_edit(edited);
            }
            Effect::Redraw => terminal.clear()?,
            Effect::Suspend => terminal.lend(signals::stop)?,
            Effect::Quit => return Ok(Some(Ending::Quit)),
        }
    }
    Ok(None)
}

/// After each batch the reader waits for a permit, so it never takes keys that are meant for $EDITOR.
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
