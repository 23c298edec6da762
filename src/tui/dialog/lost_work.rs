//! The words and dialogs that offer back the unsaved work of earlier launches.

use super::picker::{Entry, Picker, Wording};
use super::question::Question;
use super::reply::{Choice, Destination, LostWorkChoice};
use crate::notebook::Orphan;
use crate::tui::text::path::name_of;
use crate::tui::text::{age, count, one_line};

/// How many of its last cells a question quotes.
const QUOTED_CELLS: usize = 4;

/// For the line at the bottom of the screen, which cuts the end off if it must.
pub fn offer(orphan: &Orphan) -> String {
    let age = age(orphan.time());
    match orphan.path() {
        Some(path) => format!("Unsaved work on {} ({age})", name_of(path)),
        None => format!("Unsaved work ({age}): {}", last_cells(orphan).join(" · ")),
    }
}

pub fn list(orphans: &[Orphan]) -> Picker {
    let entries = orphans.iter().enumerate().map(|(index, orphan)| {
        let name = orphan.path().map_or_else(|| "untitled".to_owned(), name_of);
        Entry::new(name, Choice::LostWork(LostWorkChoice::Consider(index)))
            .detail(last_cells(orphan).join(" · "))
            .tag(age(orphan.time()))
    });
    let discard = Choice::LostWork(LostWorkChoice::ConsiderDiscardingAll);
    let keys = &[("Enter", "choose"), ("Esc", "close")];
    Picker::new(
        Wording { title: "Unsaved work", keys, empty: "" },
        entries.chain([Entry::new("Discard all of it…", discard)]).collect(),
    )
}

pub fn question(orphan: &Orphan, index: usize) -> Question {
    let name = orphan.path().map_or_else(|| "an unnamed notebook".to_owned(), name_of);
    let text = format!("Work on {name} ({}) was never saved.", age(orphan.time()));
    Question::new("Recover unsaved work", text)
        .quoting(last_cells(orphan))
        .answer('y', "Recover it", Choice::Leave(Destination::Recovered(index)))
        .answer('n', "Not now", Choice::Nothing)
        .answer('d', "Discard it", Choice::LostWork(LostWorkChoice::Discard(index)))
}

pub fn discard_all(notebooks: usize) -> Question {
    let text = format!("The unsaved work of {} will be deleted.", count(notebooks, "notebook"));
    Question::new("Discard all", text).answer('n', "Keep it", Choice::Nothing).answer(
        'y',
        "Discard it",
        Choice::LostWork(LostWorkChoice::DiscardAll),
    )
}

fn last_cells(orphan: &Orphan) -> Vec<String> {
    let cells = &orphan.cells()[orphan.cells().len().saturating_sub(QUOTED_CELLS)..];
    cells.iter().map(|cell| one_line(&cell.text)).filter(|line| !line.is_empty()).collect()
}
