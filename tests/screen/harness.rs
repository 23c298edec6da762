//! The app on a screen in memory, with a folder of its own for files, config and history.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bcnb::notebook::Storage;
use bcnb::tui::{self, App, ColorDepth, Effect, Environment, Key, NamedLibraries};
use bcnb_engine::Options;
use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};
use tempfile::TempDir;
use unicode_width::UnicodeWidthStr;

/// Whether `condition` comes true within a time that is generous even on a loaded machine.
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !condition() {
        if start.elapsed() > Duration::from_secs(60) {
            return false;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    true
}

/// Outlives a launch, as a home folder does.
#[derive(Clone)]
pub struct Home(Rc<TempDir>);

impl Home {
    pub fn new() -> Self {
        Self(Rc::new(TempDir::new().unwrap()))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn launch(&self) -> Screen {
        self.launch_with(None, ColorDepth::True)
    }

    pub fn open(&self, name: &str) -> Screen {
        self.launch_with(Some(&self.path(name)), ColorDepth::True)
    }

    pub fn launch_with(&self, file: Option<&Path>, color_depth: ColorDepth) -> Screen {
        let environment = Environment {
            options: Options::default(),
            libraries: NamedLibraries::default(),
            storage: Storage::at(&self.path(".state")),
            config_folder: Some(self.path(".config")),
            working_folder: self.path(""),
            color_depth,
            wake: Arc::new(|| {}),
        };
        let app = App::new(file, environment).unwrap();
        let mut screen = Screen {
            app,
            terminal: Terminal::new(TestBackend::new(100, 30)).unwrap(),
            home: self.clone(),
        };
        screen.settle();
        screen
    }
}

pub struct Screen {
    pub app: App,
    terminal: Terminal<TestBackend>,
    pub home: Home,
}

/// A new notebook after those keys.
pub fn after(script: &str) -> Screen {
    let mut screen = Home::new().launch();
    screen.keys(script);
    screen
}

/// The events of a script such as `2+2<enter><ctrl+s>`.
pub fn events(mut script: &str) -> Vec<Event> {
    let mut events = Vec::new();
    while let Some(character) = script.chars().next() {
        let named = script.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        match named.and_then(|(name, rest)| Some((name.parse::<Key>().ok()?, rest))) {
            Some((key, rest)) => {
                events.push(Event::Key(key.into()));
                script = rest;
            }
            None => {
                events.push(Event::Key(KeyCode::Char(character).into()));
                script = &script[character.len_utf8()..];
            }
        }
    }
    events
}

impl Screen {
    /// Presses each key once the background has finished with the one before.
    pub fn keys(&mut self, script: &str) -> &mut Self {
        for event in events(script) {
            let is_text = matches!(event, Event::Key(key) if key.modifiers.is_empty() && matches!(key.code, KeyCode::Char(_)));
            self.app.handle(event);
            if !is_text {
                self.settle();
            }
        }
        self.settle()
    }

    /// Presses keys without waiting, for cells that never finish.
    pub fn hurry(&mut self, script: &str) -> &mut Self {
        events(script).into_iter().for_each(|event| self.app.handle(event));
        self.draw()
    }

    pub fn command(&mut self, words: &str) -> &mut Self {
        self.keys(&format!("<ctrl+p>{words}<enter>"))
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.app.handle(Event::Paste(text.to_owned()));
        self.settle()
    }

    pub fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Self {
        self.app.handle(Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self.settle()
    }

    pub fn click(&mut self, text: &str) -> &mut Self {
        self.mouse(MouseEventKind::Down(MouseButton::Left), self.find(text))
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal.backend_mut().resize(width, height);
        self.draw()
    }

    pub fn settle(&mut self) -> &mut Self {
        self.app.settle();
        self.draw()
    }

    pub fn draw(&mut self) -> &mut Self {
        self.app.tick();
        // The backend keeps what a wide character covers, so start from a blank screen.
        self.terminal.clear().unwrap();
        let draw = |frame: &mut ratatui::Frame<'_>| {
            if let Some(cursor) = tui::draw(&mut self.app, frame.buffer_mut()) {
                frame.set_cursor_position(cursor);
            }
        };
        self.terminal.draw(draw).unwrap();
        self
    }

    #[track_caller]
    pub fn wait_until(&mut self, condition: impl Fn(&Self) -> bool) -> &mut Self {
        assert!(eventually(|| condition(self.draw())), "gave up waiting:\n{}", self.text());
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(|screen| screen.text().contains(text))
    }

    pub fn buffer(&self) -> &Buffer {
        self.terminal.backend().buffer()
    }

    pub fn text(&self) -> String {
        let row = |cells: &[Cell]| {
            let (mut row, mut column) = (String::new(), 0);
            while let Some(cell) = cells.get(column) {
                row += cell.symbol();
                column += cell.symbol().width().max(1);
            }
            format!("{}\n", row.trim_end())
        };
        self.buffer()
            .content
            .chunks(usize::from(self.buffer().area.width).max(1))
            .map(row)
            .collect()
    }

    /// The column and row at which `text` first shows.
    #[track_caller]
    pub fn find(&self, text: &str) -> (u16, u16) {
        let screen = self.text();
        let found = (0..)
            .zip(screen.lines())
            .find_map(|(row, line)| Some((line[..line.find(text)?].width() as u16, row)));
        found.unwrap_or_else(|| panic!("`{text}` is not on the screen:\n{screen}"))
    }

    #[track_caller]
    pub fn look_of(&self, text: &str) -> &Cell {
        &self.buffer()[self.find(text)]
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.find(text);
        self
    }

    /// Like `shows`, but any run of blanks on the screen counts as one.
    #[track_caller]
    pub fn shows_loosely(&mut self, text: &str) -> &mut Self {
        let squeezed = |row: &str| row.split_whitespace().collect::<Vec<_>>().join(" ");
        let screen = self.text();
        assert!(screen.lines().any(|row| squeezed(row).contains(text)), "no `{text}`:\n{screen}");
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.text().contains(text), "`{text}` is on the screen:\n{}", self.text());
        self
    }

    pub fn cursor(&mut self) -> (u16, u16) {
        self.terminal.get_cursor_position().unwrap().into()
    }

    /// The texts of the cells, without the empty ones at the end.
    pub fn cells(&self) -> Vec<String> {
        let mut texts: Vec<String> =
            self.app.notebook().cells().iter().map(|cell| cell.text.to_string()).collect();
        while texts.pop_if(|text| text.is_empty()).is_some() {}
        texts
    }

    pub fn copied(&mut self) -> Option<String> {
        self.app
            .take_effects()
            .into_iter()
            .rev()
            .find_map(|effect| if let Effect::Copy(text) = effect { Some(text) } else { None })
    }

    pub fn has_quit(&mut self) -> bool {
        self.app.take_effects().contains(&Effect::Quit)
    }
}
