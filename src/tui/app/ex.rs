//! Carries out vi's ex commands, such as `:w` and `:q`.
//!
//! Where vi refuses, so do these, with a message and not a question: a vi user answers a refusal
//! by typing the command again with a `!`, and a dialog would take that Enter as "Save".

use std::path::Path;

use super::files::{self, Files};
use super::next::Next;
use crate::notebook::{CellKind, Overwrite, SaveError};
use crate::tui::dialog::{Destination, SaveRequest};
use crate::tui::input::action::FileAction;
use crate::tui::input::ex::{Changes, ExCommand};
use crate::tui::state::{Editor, Outbox};
use crate::tui::text::path::{self, name_of};

pub fn carry_out(
    command: ExCommand,
    editor: &mut Editor,
    files: &mut Files,
    outbox: &mut Outbox,
) -> Next {
    let folder = files.environment().working_folder.clone();
    let file = |name: String| path::with_extension(path::resolve(&name, &folder), "bc");
    let request = |name: Option<String>, overwrite, then| SaveRequest {
        path: name.map(file),
        overwrite,
        ..SaveRequest::to_own_file(then)
    };
    let (notebook, exit) = (editor.notebook(), Some(Destination::Exit));
    match command {
        ExCommand::Write(Some(name), overwrite)
            if notebook.path().is_some() && !notebook.is_at(&file(name.clone())) =>
        {
            write_copy(&file(name), overwrite, editor, outbox)
        }
        ExCommand::Write(name, overwrite) => {
            files.save(request(name, overwrite, None), editor, outbox)
        }
        ExCommand::SaveAs(name, overwrite) => {
            files.save(request(Some(name), overwrite, None), editor, outbox)
        }
        ExCommand::WriteAndQuit(name, overwrite) => {
            files.save(request(name, overwrite, exit), editor, outbox)
        }
        ExCommand::Exit(overwrite) if notebook.is_unsaved() => {
            files.save(request(None, overwrite, exit), editor, outbox)
        }
        ExCommand::Exit(_) | ExCommand::Quit(Changes::Discard) => Next::Go(Destination::Exit),
        ExCommand::Quit(Changes::Protect) => match files::leave(Destination::Exit, notebook) {
            Next::Open(_) => refuse(":wq saves them and quits, and :q! drops them", outbox),
            next => next,
        },
        ExCommand::Edit(_, Changes::Protect) if notebook.is_unsaved() => {
            refuse(":w saves them, and :e! drops them", outbox)
        }
        ExCommand::Edit(Some(name), _) => Next::Go(Destination::File(file(name))),
        ExCommand::Edit(None, _) if notebook.path().is_some_and(Path::exists) => Next::Reload,
        ExCommand::Edit(None, _) => files.update(FileAction::Reload, editor, outbox),
        ExCommand::GoToCell(number) => {
            let code = notebook.cells().iter().filter(|cell| cell.kind == CellKind::Code);
            if let Some(cell) = code.take(number.max(1)).last() {
                editor.select(cell.id);
            }
            Next::Nothing
        }
        ExCommand::Unsupported => {
            outbox.complain(command.summary());
            Next::Nothing
        }
    }
}

fn refuse(advice: &str, outbox: &mut Outbox) -> Next {
    outbox.complain(format!("There are unsaved changes: {advice}"));
    Next::Nothing
}

fn write_copy(path: &Path, overwrite: Overwrite, editor: &mut Editor, outbox: &mut Outbox) -> Next {
    let name = name_of(path);
    match editor.save_copy(path, overwrite) {
        Ok(()) => outbox.say(format!("Wrote a copy to {name}")),
        Err(SaveError::Exists(_)) => outbox.complain(format!("{name} exists; :w! replaces it")),
        Err(error) => outbox.complain(format!("Not written. {error}")),
    }
    Next::Nothing
}
