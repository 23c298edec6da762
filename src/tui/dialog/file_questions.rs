//! The questions that are asked before a file operation could lose work.

use std::path::Path;

use super::question::Question;
use super::reply::{Choice, Destination, SaveRequest};
use crate::notebook::{Orphan, SaveError};
use crate::tui::text::path::name_of;
use crate::tui::text::{age, count, one_line};

pub fn unsaved(path: Option<&Path>, destination: Destination) -> Question {
    let name = path.map_or_else(|| "This notebook".to_owned(), name_of);
    Question::new("Unsaved changes", format!("{name} has changes that are not saved. Save them?"))
        .answer('y', "Save", Choice::Save(SaveRequest::to_own_file(Some(destination.clone()))))
        .answer('n', "Don't save", Choice::LeaveUnsaved(destination))
        .answer('c', "Cancel", Choice::Nothing)
}

pub fn reload(path: &Path) -> Question {
    Question::new("Reload", format!("Reloading {} drops the changes made here.", name_of(path)))
        .answer('n', "Keep my changes", Choice::Nothing)
        .answer('y', "Reload", Choice::LeaveUnsaved(Destination::File(path.to_owned())))
}

pub fn changed_on_disk(path: &Path, request: SaveRequest) -> Question {
    Question::new(
        "Changed on disk",
        format!("Something else changed {} since it was opened here.", name_of(path)),
    )
    .answer('s', "Save mine under another name", Choice::AskName(request.then.clone()))
    .answer('o', "Overwrite it with mine", Choice::Save(request.overwriting()))
    .answer(
        'r',
        "Reload it, dropping my changes",
        Choice::LeaveUnsaved(Destination::File(path.to_owned())),
    )
}

pub fn exists(path: &Path, replace: Choice, another_name: Choice) -> Question {
    Question::new("The file exists", format!("{} is there already. Replace it?", name_of(path)))
        .answer('n', "Choose another name", another_name)
        .answer('y', "Replace it", replace)
}

pub fn unencodable(error: &SaveError, request: SaveRequest) -> Question {
    Question::new("Encoding", error.to_string())
        .answer('y', "Save as UTF-8", Choice::SaveAsUtf8(request))
        .answer('n', "Cancel", Choice::Nothing)
}

/// Its answers have no letter keys, because it opens by itself and the user may already be typing.
pub fn recover(orphan: &Orphan, others: usize) -> Question {
    let name = orphan.path().map_or_else(|| "an unnamed notebook".to_owned(), name_of);
    let more = if others == 0 {
        String::new()
    } else {
        format!(" {} can be recovered too.", count(others, "older notebook"))
    };
    let text = format!("Work on {name} ({}) was never saved.{more}", age(orphan.time()));
    let last_cells = &orphan.cells()[orphan.cells().len().saturating_sub(4)..];
    Question::new("Recover unsaved work", text)
        .quoting(
            last_cells
                .iter()
                .map(|cell| one_line(&cell.text))
                .filter(|line| !line.is_empty())
                .collect(),
        )
        .answer(None, "Recover it", Choice::Leave(Destination::Recovered))
        .answer(None, "Not now", Choice::Nothing)
        .answer(None, "Discard it", Choice::DiscardRecovered)
}
