//! The Open dialog. It lists recent notebooks and those in a folder, filtered by the typed path.

use std::path::PathBuf;

use ratatui::layout::Rect;

use super::picker::{Entry, Picker, Wording};
use super::reply::{Choice, Destination, Reply};
use crate::tui::input::action::Action;
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::surface::{ScrollRange, Surface};
use crate::tui::text::path::{self, FolderEntry};

pub struct OpenFile {
    picker: Picker,
    folder: PathBuf,
    recent: Vec<PathBuf>,
}

impl OpenFile {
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

    pub fn update(&mut self, action: Action, scroll: ScrollRange, clipboard: &mut String) -> Reply {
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
                self.picker.update(action, scroll, clipboard);
                if self.picker.query.text() != typed {
                    self.relist();
                }
            }
        }
        Reply::Stay
    }

    /// Opens a file, or goes into a folder.
    pub fn pick(&mut self, row: usize) -> Reply {
        match self.picker.pick(row) {
            Reply::Choose(Choice::Leave(Destination::File(path))) if path.is_dir() => {
                self.complete(row);
                Reply::Stay
            }
            reply => reply,
        }
    }

    fn complete(&mut self, row: usize) {
        if let Some(entry) = self.picker.entry(row) {
            let (folder, _) = path::split(self.picker.query.text());
            self.picker.query = TextBuffer::new(&format!("{folder}{}", entry.label));
            self.relist();
        }
    }

    fn relist(&mut self) {
        let typed = self.picker.query.text().to_owned();
        let (folder_name, filter) = path::split(&typed);
        let folder = path::resolve(folder_name, &self.folder);
        let recent = if folder_name.is_empty() { &self.recent[..] } else { &[] };
        let entry = |label: String, file: PathBuf| {
            Entry::new(label, Choice::Leave(Destination::File(file)))
        };

        let mut listing = path::listing(&folder, filter);
        listing.retain(|file| {
            file.is_folder
                || file.name.ends_with(".bc") && !recent.contains(&folder.join(&file.name))
        });
        listing.sort_by_key(|file| file.is_folder);
        listing.extend(filter.starts_with("..").then(|| FolderEntry::folder("..")));
        let recent = recent
            .iter()
            .map(|file| entry(path::shortened(file, &self.folder), file.clone()).tag("recent"));
        let here = listing.into_iter().map(|file| entry(file.name.clone(), folder.join(file.name)));
        self.picker.relist(recent.chain(here).collect(), filter);
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        self.picker.draw(surface, screen);
    }
}

fn open(file: PathBuf) -> Reply {
    Reply::Choose(Choice::Leave(Destination::File(file)))
}
