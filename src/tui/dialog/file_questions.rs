//! The questions that are asked before a file operation could lose work.

use std::path::Path;

use super::question::Question;
use super::reply::{Choice, Destination, SaveRequest};
use crate::notebook::SaveError;
use crate::tui::text::path::name_of;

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
        .answer('y', "Reload", Choice::Reload)
}

pub fn changed_on_disk(path: &Path, request: SaveRequest) -> Question {
    Question::new(
        "Changed on disk",
        format!("Something else changed {} since it was opened here.", name_of(path)),
    )
    .answer('s', "Save mine under another name", Choice::AskName(request.then.clone()))
    .answer('o', "Overwrite it with mine", Choice::Save(request.overwriting()))
    .answer('r', "Reload it, dropping my changes", Choice::Reload)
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
