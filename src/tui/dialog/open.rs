//! The open dialog: recent notebooks, then those of a folder, narrowed as a path is typed.

use std::path::{MAIN_SEPARATOR, PathBuf, is_separator};

use ratatui::layout::Rect;

use super::picker::{Entry, Picker, Wording};
use super::{Choice, Destination, Reply, path};
use crate::tui::input::action::Action;
use crate::tui::input::editor::Editor;
use crate::tui::view::{Pager, Surface};

pub struct Open {
    picker: Picker,
    folder: PathBuf,
    recent: Vec<PathBuf>,
}

impl Open {
    pub fn new(folder: PathBuf, recent: Vec<PathBuf>) -> Self {
        let keys = &[("Enter", "open"), ("Tab", "complete"), ("Esc", "close")];
        let wording = Wording { title: "Open", keys, empty: "No notebooks here; type a path" };
        let mut open = Self { picker: Picker::new(wording, Vec::new()), folder, recent };
        open.relist();
        open
    }

    pub fn insert(&mut self, text: &str) {
        self.picker.query.insert(text);
        self.relist();
    }

    pub fn update(&mut self, action: Action, pager: Pager, clipboard: &mut String) -> Reply {
        let typed = self.picker.query.text().to_owned();
        match action {
            Action::Accept => {
                let exact = path::resolve(&typed, &self.folder);
                let is_wanted =
                    exact.is_file() || self.picker.choice().is_none() && !exact.is_dir();
                return if is_wanted && self.picker.chosen() == 0 {
                    open(path::with_extension(exact, "bc"))
                } else {
                    self.pick(self.picker.chosen())
                };
            }
            Action::Complete => self.complete(self.picker.chosen()),
            _ => {
                self.picker.update(action, pager, clipboard);
                if self.picker.query.text() != typed {
                    self.relist();
                }
            }
        }
        Reply::Stay
    }

    /// Opens a file, or goes into a folder.
    pub fn pick(&mut self, row: usize) -> Reply {
        if self.picker.entry(row).is_some_and(|entry| entry.label.ends_with(is_separator)) {
            self.complete(row);
            return Reply::Stay;
        }
        self.picker.pick(row)
    }

    fn complete(&mut self, row: usize) {
        if let Some(entry) = self.picker.entry(row) {
            let (folder, _) = path::split(self.picker.query.text());
            self.picker.query = Editor::new(&format!("{folder}{}", entry.label));
            self.relist();
        }
    }

    fn relist(&mut self) {
        let typed = self.picker.query.text().to_owned();
        let (folder_name, wanted) = path::split(&typed);
        let folder = path::resolve(folder_name, &self.folder);
        let recent = if folder_name.is_empty() { &self.recent[..] } else { &[] };
        let entry = |label: String, file: PathBuf| {
            Entry::new(label, Choice::Leave(Destination::File(file)))
        };

        let mut names = path::listing(&folder, wanted.starts_with('.'));
        names.retain(|name| {
            name.ends_with([MAIN_SEPARATOR])
                || name.ends_with(".bc") && !recent.contains(&folder.join(name))
        });
        names.sort_by_key(|name| name.ends_with(MAIN_SEPARATOR));
        names.extend(wanted.starts_with("..").then(|| format!("..{MAIN_SEPARATOR}")));
        let recent = recent
            .iter()
            .map(|file| entry(path::shortened(file, &self.folder), file.clone()).tag("recent"));
        let here = names.into_iter().map(|name| entry(name.clone(), folder.join(name)));
        self.picker.relist(recent.chain(here).collect(), wanted);
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        self.picker.draw(surface, screen);
    }
}

fn open(file: PathBuf) -> Reply {
    Reply::Choose(Choice::Leave(Destination::File(file)))
}
