//! The Open dialog. It lists recent notebooks and those in a folder, filtered by the typed path.

use std::path::{Path, PathBuf};

use super::picker::{Entry, Picker, Wording};
use super::reply::{Choice, Destination, Reply};
use crate::tui::input::action::Action;
use crate::tui::surface::ScrollRange;
use crate::tui::text::path::{self, FolderEntry};

pub struct OpenFile {
    pub(super) picker: Picker,
    folder: PathBuf,
}

impl OpenFile {
    pub fn new(folder: PathBuf, recent: Vec<PathBuf>) -> Self {
        let keys = &[("Enter", "open"), ("Tab", "complete"), ("Esc", "close")];
        let wording = Wording { title: "Open", keys, empty: "No notebooks here; type a path" };
        let start = folder.clone();
        let picker = Picker::listing(wording, Box::new(move |typed| list(typed, &start, &recent)));
        Self { picker, folder }
    }

    pub fn update(&mut self, action: Action, scroll: ScrollRange, clipboard: &mut String) -> Reply {
        match action {
            Action::Accept => {
                let exact = path::resolve(self.picker.query(), &self.folder);
                let is_wanted =
                    exact.is_file() || self.picker.choice().is_none() && !exact.is_dir();
                if is_wanted && self.picker.chosen() == 0 {
                    Reply::Choose(open(path::with_extension(exact, "bc")))
                } else {
                    self.pick(self.picker.chosen())
                }
            }
            Action::Complete => self.complete(self.picker.chosen()),
            _ => self.picker.update(action, scroll, clipboard),
        }
    }

    /// Opens a file, or goes into a folder.
    pub fn pick(&mut self, row: usize) -> Reply {
        match self.picker.pick(row) {
            Reply::Choose(Choice::Leave(Destination::File(path))) if path.is_dir() => {
                self.complete(row)
            }
            reply => reply,
        }
    }

    fn complete(&mut self, row: usize) -> Reply {
        if let Some(entry) = self.picker.entry(row) {
            let (folder, _) = path::split(self.picker.query());
            self.picker.set_query(&format!("{folder}{}", entry.label));
        }
        Reply::Stay
    }
}

/// The entries for a path that is typed from the folder `start`, and the name to search them for.
fn list<'a>(typed: &'a str, start: &Path, recent: &[PathBuf]) -> (Vec<Entry>, &'a str) {
    let (folder_name, filter) = path::split(typed);
    let folder = path::resolve(folder_name, start);
    let recent = if folder_name.is_empty() { recent } else { &[] };

    let mut listing = path::listing(&folder, filter);
    listing.retain(|file| {
        file.is_folder || file.name.ends_with(".bc") && !recent.contains(&folder.join(&file.name))
    });
    listing.sort_by_key(|file| file.is_folder);
    listing.extend(filter.starts_with("..").then(|| FolderEntry::folder("..")));
    let recent = (recent.iter())
        .map(|file| Entry::new(path::shortened(file, start), open(file.clone())).tag("recent"));
    let here = listing.iter().map(|file| Entry::new(&file.name, open(folder.join(&file.name))));
    (recent.chain(here).collect(), filter)
}

fn open(file: PathBuf) -> Choice {
    Choice::Leave(Destination::File(file))
}
