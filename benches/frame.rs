//! From a key press to the finished frame, in a notebook of 1,000 cells with a million-digit result
//! on the screen. Run with `cargo bench --bench frame`; it fails if a 99th percentile passes 8 ms.
//!
//! A sample is what the event loop does for one key: update, take in the background's news, draw
//! 160×50 cells, and encode what changed as escape sequences.

use std::io;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bcnb::notebook::Storage;
use bcnb::tui::{self, App, ColorDepth, Environment, Key};
use bcnb_engine::Options;
use crossterm::event::Event;
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use ratatui::{Terminal, TerminalOptions, Viewport};

const CELLS: usize = 1_000;
const SAMPLES: usize = 1_000;
const TARGET: Duration = Duration::from_millis(8);
/// Far quicker than anyone types, yet the background gets its turn.
const BETWEEN_KEYS: Duration = Duration::from_millis(3);
const TYPING: &str = "+ v 2 * 3 backspace backspace backspace backspace backspace";

type Screen = Terminal<CrosstermBackend<io::Sink>>;

fn notebook() -> String {
    let cell = |number: usize| match number {
        1 => "v1 = 1".to_owned(),
        _ if number == CELLS - 4 => "big = 7^1183294; big".to_owned(),
        _ if number.is_multiple_of(10) => format!(
            "define f{number}(x) {{\n  return x * {number}\n}}\nv{number} = f{number}(v{})/{number}",
            number - 1
        ),
        _ if number == CELLS - 3 => format!("v{number} = {number}"),
        _ => format!("v{number} = v{} + 1/{number}; v{number}", number - 1),
    };
    (1..=CELLS).fold("# bcnb 1 mathlib\n".to_owned(), |file, number| {
        format!("{file}\n# %%\n{}\n", cell(number))
    })
}

fn press(app: &mut App, screen: &mut Screen, key: &str) -> io::Result<Duration> {
    let event = Event::Key(key.parse::<Key>().map_err(io::Error::other)?.into());
    let start = Instant::now();
    app.handle(event);
    app.tick();
    screen.draw(|frame| _ = tui::draw(app, frame.buffer_mut()))?;
    Ok(start.elapsed())
}

fn main() -> io::Result<ExitCode> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("large.bc");
    std::fs::write(&file, notebook())?;

    let scenes = [
        ("typing at the end", "ctrl+end 1", "", TYPING),
        ("typing in the first cell", "ctrl+home ctrl+e", "", TYPING),
        ("running the first cell", "ctrl+home ctrl+e", "", "1 f5 backspace f5"),
        ("moving among cells", "esc", "", "k k k k k k pageup pagedown G"),
        ("moving a cell", "esc k k", "", "alt+up alt+down"),
        ("typing while a cell runs", "ctrl+end", "while(1)big*big", TYPING),
        ("typing while a cell prints", "ctrl+end", "while(1)i++", TYPING),
    ];
    println!("{:28} {:>9} {:>9} {:>9}", "", "median", "99th", "worst");
    let mut met = true;
    for (name, setup, running, keys) in scenes {
        let environment = Environment {
            options: Options::default(),
            storage: Storage::at(&folder.path().join(name)),
            config_folder: None,
            working_folder: folder.path().to_owned(),
            color_depth: ColorDepth::True,
            wake: Arc::new(|| {}),
        };
        let mut app = App::new(Some(&file), environment).map_err(io::Error::other)?;
        let viewport = Viewport::Fixed(Rect::new(0, 0, 160, 50));
        let mut screen = Terminal::with_options(
            CrosstermBackend::new(io::sink()),
            TerminalOptions { viewport },
        )?;
        app.settle();
        let huge = app.notebook().view(app.notebook().cells()[CELLS - 5].id).output;
        assert_eq!(huge.line(0).len(), 1_000_000, "the notebook has its million digits");

        for key in setup.split(' ') {
            press(&mut app, &mut screen, key)?;
        }
        if !running.is_empty() {
            app.handle(Event::Paste(running.to_owned()));
            press(&mut app, &mut screen, "enter")?;
        }
        let mut samples = Vec::with_capacity(SAMPLES);
        for key in keys.split(' ').cycle().take(SAMPLES) {
            samples.push(press(&mut app, &mut screen, key)?);
            std::thread::sleep(BETWEEN_KEYS);
        }
        assert!(running.is_empty() || app.notebook().active().is_some(), "the cell ran throughout");

        samples.sort();
        let [median, high, worst] =
            [SAMPLES / 2, SAMPLES * 99 / 100, SAMPLES - 1].map(|rank| samples[rank]);
        println!("{name:28} {median:>9.2?} {high:>9.2?} {worst:>9.2?}");
        met &= high < TARGET;
    }
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
