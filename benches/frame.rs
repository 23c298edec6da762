//! From a key press to the finished frame, in a notebook of 1,000 cells with a million-digit result
//! on the screen. Run with `cargo bench --bench frame`; it fails if a 99th percentile passes 8 ms.
//! The last scenes start with a paste of 100,000 rows, which must have run within 1.5 seconds.
//!
//! A sample is what the event loop does for one key: update, take in the background's news, draw
//! 160×50 cells, and encode what changed as escape sequences.

use std::io;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bcnb::notebook::Storage;
use bcnb::tui::{self, App, ColorDepth, Environment, Key, NamedLibraries};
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

const PASTED_ROWS: usize = 100_000;
const PASTE_TARGET: Duration = Duration::from_millis(1_500);

type Screen = Terminal<CrosstermBackend<io::Sink>>;

/// What a scene has besides the notebook.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Idle,
    /// A last cell with this program, which never ends.
    Running(&'static str),
    /// A last cell of pasted data.
    Pasted,
}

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

/// Pastes a table, and gives the time until its totals have been drawn.
fn paste(app: &mut App, screen: &mut Screen) -> io::Result<Duration> {
    let row =
        |row: usize| format!("\r\nItem {row}\t{}\t$1,{:03}.{:02}", row % 50, row % 997, row % 97);
    let rows: String = (0..PASTED_ROWS).map(row).collect();
    let start = Instant::now();
    app.handle(Event::Paste(format!("Item\tQuantity\tUnit price{rows}")));
    let data = app.notebook().cells()[CELLS].id;
    while app.notebook().active().is_some() {
        std::thread::sleep(BETWEEN_KEYS);
        app.tick();
    }
    screen.draw(|frame| _ = tui::draw(app, frame.buffer_mut()))?;
    assert_eq!(app.notebook().view(data).totals.len(), 2, "both columns have their totals");
    Ok(start.elapsed())
}

fn main() -> io::Result<ExitCode> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("large.bc");
    std::fs::write(&file, notebook())?;

    let scenes = [
        ("typing at the end", "ctrl+end 1", Start::Idle, TYPING),
        ("typing in the first cell", "ctrl+home ctrl+e", Start::Idle, TYPING),
        ("running the first cell", "ctrl+home ctrl+e", Start::Idle, "1 f5 backspace f5"),
        ("moving among cells", "esc", Start::Idle, "k k k k k k pageup pagedown G"),
        ("moving a cell", "esc k k", Start::Idle, "alt+up alt+down"),
        ("typing while a cell runs", "ctrl+end", Start::Running("while(1)big*big"), TYPING),
        ("typing while a cell prints", "ctrl+end", Start::Running("while(1)i++"), TYPING),
        ("typing below pasted data", "1", Start::Pasted, TYPING),
        ("moving over pasted data", "esc", Start::Pasted, "k k j j"),
    ];
    println!("{:28} {:>9} {:>9} {:>9}", "", "median", "99th", "worst");
    let mut met = true;
    for (name, setup, start, keys) in scenes {
        let environment = Environment {
            options: Options::default(),
            libraries: NamedLibraries::default(),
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

        if start == Start::Pasted {
            let time = paste(&mut app, &mut screen)?;
            println!("{:28} {time:>9.2?}", "pasting and running");
            met &= time < PASTE_TARGET;
        }
        for key in setup.split(' ') {
            press(&mut app, &mut screen, key)?;
        }
        if let Start::Running(program) = start {
            app.handle(Event::Paste(program.to_owned()));
            press(&mut app, &mut screen, "enter")?;
        }
        let mut samples = Vec::with_capacity(SAMPLES);
        for key in keys.split(' ').cycle().take(SAMPLES) {
            samples.push(press(&mut app, &mut screen, key)?);
            std::thread::sleep(BETWEEN_KEYS);
        }
        let is_idle = app.notebook().active().is_none();
        assert!(!(matches!(start, Start::Running(_)) && is_idle), "the cell ran throughout");

        samples.sort();
        let [median, high, worst] =
            [SAMPLES / 2, SAMPLES * 99 / 100, SAMPLES - 1].map(|rank| samples[rank]);
        println!("{name:28} {median:>9.2?} {high:>9.2?} {worst:>9.2?}");
        met &= high < TARGET;
    }
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
