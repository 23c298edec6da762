//! What each command of normal and visual mode does.

use super::command::{Change, Command, NotACommand, Operator, Shape, Target, Verb};
use super::motion::{self, Class, Motion, Word};
use super::repeat::{Insertion, Repeatable};
use super::{Goal, Mode, Selection, Vi, edit, text};
use crate::tui::app::cells;
use crate::tui::code::search::Search;
use crate::tui::input::action::{Action, Direction};
use crate::tui::input::ex::ExCommand;
use crate::tui::state::{Editor, Outbox};

/// What a command needs the rest of the app for.
pub enum Request {
    Act(Action),
    Ex(ExCommand),
    Search(Direction),
}

impl Vi {
    /// Takes a key in normal or visual mode.
    pub(super) fn press(
        &mut self,
        key: char,
        editor: &mut Editor,
        outbox: &mut Outbox,
    ) -> Option<Request> {
        // A selection made with the mouse or with Shift becomes vi's own.
        if let Some(range) = editor.buffer().selection() {
            self.select_range(Shape::Characters, range, editor);
        }
        let mut keys = std::mem::take(&mut self.pending);
        keys.push(key);
        let parsed = match self.mode {
            Mode::Visual(_) => Command::in_visual_mode(&keys),
            _ => Command::in_normal_mode(&keys),
        };
        match parsed {
            Ok(command) => return self.carry_out(command, editor, outbox),
            Err(NotACommand::Yet) => self.pending = keys,
            Err(NotACommand::Unknown) => outbox.say(format!("{keys} is not a vi command here")),
        }
        None
    }

    fn carry_out(
        &mut self,
        command: Command,
        editor: &mut Editor,
        outbox: &mut Outbox,
    ) -> Option<Request> {
        let Command { count, verb } = command;
        let (times, cursor) = (count.unwrap_or(1), editor.buffer().cursor());
        // To `j` and `k`, a folded cell is one line. What acts within its text must show it.
        let stays_outside = matches!(
            verb,
            Verb::Move(Motion::Line(_)) | Verb::Act(_) | Verb::Ex(_) | Verb::Undo(_)
        );
        if !stays_outside {
            editor.unfold();
        }
        match verb {
            Verb::Move(motion) => self.go(motion, count, editor)?,
            Verb::Change(change) => self.change(change, count, editor, outbox)?,
            Verb::Repeat => {
                let last = self.last_change.as_mut()?;
                last.count = count.or(last.count);
                edit(editor, outbox, |changer| last.replay(changer))?;
            }
            Verb::Undo(direction) => {
                let is_undo = direction == Direction::Backward;
                let step = if is_undo { Editor::undo } else { Editor::redo };
                (1..times).take_while(|_| step(editor)).for_each(drop);
                return Some(Request::Act(if is_undo { Action::Undo } else { Action::Redo }));
            }
            Verb::Visual(shape) => match self.visual(editor) {
                Some(selection) if selection.shape == shape => self.mode = Mode::Normal,
                selection => self.select(shape, selection.map_or(cursor, |old| old.anchor), editor),
            },
            Verb::Select(object, extent) => {
                let region = object.region(extent, editor.buffer().text(), cursor, times)?;
                self.select_range(region.shape, region.range, editor);
            }
            Verb::SwapEnds => {
                let selection = self.visual(editor)?;
                editor.place_cursor(selection.anchor);
                self.select(selection.shape, cursor, editor);
            }
            Verb::OnSelection(operator, shape) => {
                self.operate_on_selection(operator, shape, editor, outbox)?
            }
            Verb::Search(direction) => return Some(Request::Search(direction)),
            Verb::SearchAgain(way) => self.search(way, times, editor, outbox),
            Verb::SearchWord(direction) => {
                let text = editor.buffer().text();
                let is_name = |&at: &usize| Word::Small.class(text, at) == Class::Name;
                let rest = text[cursor..text::line(text, cursor).end].char_indices();
                let at = rest.map(|(offset, _)| cursor + offset).find(is_name)?;
                let word = Word::Small.run_start(text, at)..Word::Small.run_end(text, at);
                self.last_search = (Search::for_word(&text[word.clone()]), direction);
                editor.place_cursor(word.start);
                self.search(Direction::Forward, times, editor, outbox);
            }
            Verb::Act(action) => return Some(Request::Act(action)),
            Verb::Ex(command) => return Some(Request::Ex(command)),
        }
        None
    }

    /// Remembers an `f` or a `t`, and replaces `;` and `,` by the search that they stand for.
    fn resolve(&mut self, motion: Motion) -> Option<Motion> {
        match motion {
            Motion::Find(search) => self.last_find = Some(search),
            Motion::FindAgain(way) => return Some(Motion::Find(self.last_find?.again(way))),
            _ => {}
        }
        Some(motion)
    }

    /// In normal mode, a line up or down can be in the next cell.
    fn go(&mut self, motion: Motion, count: Option<usize>, editor: &mut Editor) -> Option<()> {
        let (text, cursor) = (editor.buffer().text(), editor.buffer().cursor());
        let column = match self.goal.take() {
            _ if motion == Motion::LineEnd => usize::MAX,
            Some(goal) if goal.cursor == (editor.id(), cursor) => goal.column,
            _ => motion::column(text, cursor),
        };
        let (crosses_cells, mut target) = (self.visual(editor).is_none(), cursor);
        if let Motion::Line(direction) | Motion::LineText(direction) = motion {
            for step in 0..count.unwrap_or(1) {
                match motion
                    .target(editor.buffer().text(), target, None)
                    .filter(|_| !editor.is_folded())
                {
                    Some(next) => target = next,
                    None if crosses_cells && enter_next_cell(editor, direction) => {
                        target = editor.buffer().cursor();
                    }
                    None if step == 0 && motion != Motion::Line(direction) => return None,
                    None => break,
                }
            }
        } else {
            target = self.resolve(motion)?.target(text, cursor, count)?;
        }
        let text = editor.buffer().text();
        target = match motion {
            Motion::Line(_) => motion::at_column(text, target, column),
            Motion::LineText(_) => text::text_start(text, target),
            _ => target,
        };
        // Visual mode can select a line break.
        let target = if crosses_cells { text::onto_character(text, target) } else { target };
        editor.place_cursor(target);
        if matches!(motion, Motion::Line(_) | Motion::LineEnd) {
            self.goal = Some(Goal { column, cursor: (editor.id(), target) });
        }
        Some(())
    }

    fn change(
        &mut self,
        mut change: Change,
        count: Option<usize>,
        editor: &mut Editor,
        outbox: &mut Outbox,
    ) -> Option<()> {
        if let Change::Operate(_, Target::Motion(motion)) = &mut change {
            *motion = self.resolve(*motion)?;
        }
        let is_dd = change == Change::Operate(Operator::Delete, Target::Run(Shape::Lines));
        if is_dd && editor.buffer().text().is_empty() {
            cells::delete(editor);
            return Some(());
        }
        editor.start_joining_edits();
        let outcome = edit(editor, outbox, |changer| changer.apply(change, count));
        let repeatable = Repeatable::new(change, count);
        if outcome.is_some() && change.starts_insertion() {
            self.mode = Mode::Insert(Some(Insertion::begin(repeatable, editor)));
            return outcome;
        }
        editor.stop_joining_edits();
        outcome?;
        if matches!(change, Change::Operate(Operator::Yank, _)) {
            let yanked = outbox.clipboard().clone();
            outbox.copy(yanked);
        } else {
            self.last_change = Some(repeatable);
        }
        outcome
    }

    /// The selection becomes so many characters or lines, which is what `.` repeats.
    fn operate_on_selection(
        &mut self,
        operator: Operator,
        shape: Option<Shape>,
        editor: &mut Editor,
        outbox: &mut Outbox,
    ) -> Option<()> {
        let (range, shape) = (self.selection(editor)?, shape.unwrap_or(self.visual(editor)?.shape));
        let shape = if matches!(operator, Operator::Join | Operator::Shift(_)) {
            Shape::Lines
        } else {
            shape
        };
        let Selection { anchor, .. } = self.visual(editor)?;
        let (text, cursor) = (editor.buffer().text(), editor.buffer().cursor());
        let count = match shape {
            Shape::Characters => text::length(&text[range.clone()]).max(1),
            Shape::Lines => text[anchor.min(cursor)..anchor.max(cursor)].split('\n').count(),
        };
        self.mode = Mode::Normal;
        editor.place_cursor(range.start);
        self.change(Change::Operate(operator, Target::Run(shape)), Some(count), editor, outbox)
    }

    fn search(&self, way: Direction, times: usize, editor: &mut Editor, outbox: &mut Outbox) {
        let (search, direction) = &self.last_search;
        let direction = direction.then(way);
        let (cursor, steps) = (editor.buffer().cursor(), times.cast_signed());
        let (offset, steps) = match direction {
            Direction::Forward => (cursor + 1, steps - 1),
            Direction::Backward => (cursor, -steps),
        };
        match search.nth_from((editor.index(), offset), steps, editor.notebook()) {
            Some(found) => {
                editor.select(found.cell);
                editor.unfold();
                editor.place_cursor(found.range.start);
            }
            None => outbox.say("No match"),
        }
    }
}

/// Puts the cursor in the nearest line of the next cell, and returns whether there is one.
fn enter_next_cell(editor: &mut Editor, direction: Direction) -> bool {
    let from = editor.id();
    match direction {
        Direction::Backward => editor.select_index(editor.index().saturating_sub(1)),
        Direction::Forward if editor.is_in_last_cell() => editor.select_end(),
        Direction::Forward => {
            editor.select_index(editor.index() + 1);
            editor.place_cursor(0);
        }
    }
    editor.id() != from
}
