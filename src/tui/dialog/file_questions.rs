//! The questions that are asked before a file operation could lose work.

use std::path::Path;
use std::sync::Arc;

use super::question::Question;
use super::reply::{Choice, Destination, Form, SaveRequest};
use crate::notebook::{Keep, Merge, SaveError};
use crate::tui::text::path::name_of;

pub fn unsaved(path: Option<&Path>, is_gone: bool, destination: Destination) -> Question {
    let name = path.map_or_else(|| "This notebook".to_owned(), name_of);
    let text = match is_gone {
        true => format!("{name} is gone from disk, so this may be the last copy. Save it?"),
        false => format!("{name} has changes that are not saved. Save them?"),
    };
    Question::new("Unsaved changes", text)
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

pub fn conflict(merge: Merge) -> Question {
    let text = format!("{} has a merge conflict at line {}:", name_of(merge.path()), merge.line());
    let question = Question::new("Merge conflict", text)
        .quoting(merge.text().lines().map(str::to_owned).collect());
    let merge = Arc::new(merge);
    let keep = |keep: Keep| Choice::Resolve(merge.clone(), keep);
    let question = match merge.has_sides() {
        true => question
            .answer('b', "Keep both sides", keep(Keep::Both))
            .answer('1', "Keep the first side", keep(Keep::First))
            .answer('2', "Keep the second side", keep(Keep::Second)),
        false => question.answer('r', "Remove this marker", keep(Keep::Both)),
    };
    question.answer('c', "Leave it, to mend in another editor", Choice::Nothing)
}

pub fn program(path: &Path, request: SaveRequest) -> Question {
    let save_as = |form| Choice::Save(SaveRequest { form: Some(form), ..request.clone() });
    let text = format!(
        "{} is a plain bc program. What you save in it runs whenever it is loaded. Save as:",
        name_of(path)
    );
    Question::new("How to save", text)
        .answer(
            'n',
            "A new notebook that uses it; it stays unchanged",
            Choice::AskNewName(request.then.clone()),
        )
        .answer('p', "The program as shown, with no markers or results", save_as(Form::Program))
        .answer('r', "A notebook in its place", save_as(Form::Notebook))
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
