//! The palette as `:` opens it. A vi command runs as typed, and anything else is a search.

use ratatui::layout::Rect;

use super::picker::{Entry, Picker, Wording};
use super::reply::{Choice, Reply};
use crate::tui::input::action::Action;
use crate::tui::input::ex::ExCommand;
use crate::tui::surface::{ScrollRange, Surface};

pub struct CommandLine {
    picker: Picker,
    commands: Vec<Entry>,
}

impl CommandLine {
    pub fn new(commands: Vec<Entry>) -> Self {
        let keys = &[("Enter", "choose"), ("Esc", "close")];
        let wording = Wording { title: "Commands, or vi's w, q, wq and q!", keys, empty: "" };
        Self { picker: Picker::new(wording, commands.clone()), commands }
    }

    pub fn insert(&mut self, text: &str) {
        self.picker.query.insert(text);
        self.relist();
    }

    pub fn update(&mut self, action: Action, scroll: ScrollRange, clipboard: &mut String) -> Reply {
        let typed = self.picker.query.text().to_owned();
        let reply = self.picker.update(action, scroll, clipboard);
        if self.picker.query.text() != typed {
            self.relist();
        }
        reply
    }

    pub fn pick(&self, row: usize) -> Reply {
        self.picker.pick(row)
    }

    fn relist(&mut self) {
        let typed = self.picker.query.text().to_owned();
        match ExCommand::parse(&typed) {
            Some(command) => {
                self.picker.relist(vec![Entry::new(command.summary(), Choice::Ex(command))], "")
            }
            None => self.picker.relist(self.commands.clone(), &typed),
        }
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        self.picker.draw(surface, screen);
    }
}
