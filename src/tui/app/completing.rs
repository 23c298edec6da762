//! Opening the list of completions, and the keys that work while it is open.

use crate::tui::code::completion::Completion;
use crate::tui::input::action::{Action, Direction, Edit, Motion};
use crate::tui::state::{EditKind, Editor, Focus, Outbox};

/// Completes the word at the cursor if only one name fits, and else opens the list.
pub fn start(editor: &mut Editor, focus: &mut Focus, outbox: &mut Outbox) {
    match at_cursor(editor) {
        None => outbox.say("Nothing starts like that"),
        Some(completion) if completion.candidates().len() == 1 => accept(editor, &completion),
        completion => *focus = Focus::Text(completion),
    }
}

/// Offers `action` to the open list, and returns whether the list used it.
pub fn update(action: Action, editor: &mut Editor, focus: &mut Focus) -> bool {
    let Focus::Text(Some(completion)) = focus else { return false };
    match action {
        Action::Complete if completion.candidates().len() > 1 => {
            completion.step(Direction::Forward)
        }
        Action::Edit(Edit::Move(Motion::Down)) => completion.step(Direction::Forward),
        Action::Edit(Edit::Move(Motion::Up) | Edit::Dedent) => completion.step(Direction::Backward),
        Action::Accept | Action::Complete => {
            accept(editor, completion);
            *focus = Focus::Text(None);
        }
        Action::Back => *focus = Focus::Text(None),
        // Backspace within the word keeps the list open.
        Action::Edit(Edit::Delete(Motion::Left))
            if editor.buffer().cursor() > completion.start() =>
        {
            return false;
        }
        _ => {
            *focus = Focus::Text(None);
            return false;
        }
    }
    true
}

/// Narrows an open list to the word as it now stands, and closes the list if the word has ended.
pub fn refresh(editor: &Editor, focus: &mut Focus) {
    if let Focus::Text(Some(open)) = focus {
        let start = open.start();
        *focus = Focus::Text(at_cursor(editor).filter(|completion| completion.start() == start));
    }
}

fn at_cursor(editor: &Editor) -> Option<Completion> {
    let buffer = editor.buffer();
    Completion::at(editor.notebook(), editor.id(), buffer.text(), buffer.cursor())
}

/// Inserts the chosen candidate. Its opening bracket replaces one that is already there.
fn accept(editor: &mut Editor, completion: &Completion) {
    let candidate = &completion.candidates()[completion.chosen()];
    editor.edit(EditKind::Separate, |buffer| {
        let cursor = buffer.cursor();
        let has_bracket =
            candidate.opens_bracket() && buffer.text()[cursor..].starts_with(['(', '[']);
        let word = completion.start()..cursor + usize::from(has_bracket);
        buffer.replace(word, &candidate.insertion());
    });
}
