//! The inspector: a whole result, scrollable. A number is also shown in other bases and forms.

use std::cell::{Ref, RefCell};
use std::ops::Range;
use std::sync::Arc;

use bcnb_engine::{ArrayView, Number, Value};
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::dialog_box::{DialogBox, most_rows};
use super::number_forms::{self, Content, Form};
use super::reply::Reply;
use crate::notebook::{NumberStyle, Shown, Signal, Task, TaskContext, Verdicts, Waker};
use crate::tui::input::action::{Action, CellAction, Edit, Motion, ResultAction};
use crate::tui::surface::{ClickTarget, ScrollRange, Surface};
use crate::tui::text::number;
use crate::tui::text::{self, count, glyph::expand_tabs, paint, wrap::Wrapped};

const BLOCK: usize = 10;
const MOST_ITEMS: usize = 100_000;

/// Called from a background thread when it has a result for the screen.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

pub struct Inspector {
    title: String,
    forms: Vec<Form>,
    chosen: usize,
    top: usize,
    /// Gives the forms in order, since a million digits take longer than a frame.
    converting: Option<Task<Content>>,
    signal: Arc<Signal>,
    /// A cache for a form that is text: the width that it was wrapped to, and the resulting rows.
    wrapped: RefCell<(usize, Vec<Range<usize>>)>,
}

impl Inspector {
    /// Shows `text` first if there is one, then the forms of `number`.
    pub fn new(title: String, text: Option<String>, number: Option<Number>, wake: Wake) -> Self {
        let mut forms = Vec::from_iter(text.map(|text| Form::new("output", Content::Text(text))));
        let signal = Signal::new(Waker::new(move || wake()));
        let converting = number.map(|number| {
            forms.extend(number_forms::of(&number));
            let pending: Vec<_> = (forms.iter())
                .filter_map(|form| match form.content {
                    Content::Pending(write) => Some(write),
                    _ => None,
                })
                .collect();
            Task::spawn("inspector", &signal, move |context| {
                for write in pending.into_iter().take_while(|_| !context.is_interrupted()) {
                    context.send(Content::Numeral(write(&number)));
                }
            })
        });
        Self { title, forms, chosen: 0, top: 0, converting, signal, wrapped: RefCell::default() }
    }

    /// Lists the elements with their verdicts, which takes longer than a frame for a long array.
    pub fn of_array(name: &str, array: ArrayView<'_>, verdicts: Verdicts, wake: Wake) -> Self {
        let mut inspector = Self::new(format!("{name}[]"), None, None, wake);
        let (name, values): (_, Vec<Value>) =
            (name.to_owned(), array.iter().take(MOST_ITEMS).collect());
        let more = array.len() - values.len();
        let list = move |context: &TaskContext<Content>| {
            let style = NumberStyle::default();
            let item = |(index, value): (usize, &Value)| {
                let brief = number::brief_value(
                    value,
                    |it| verdicts.element(&name, index, it, style),
                    80,
                    style,
                );
                let (sign, digits) = number::relation(&brief);
                format!("{name}[{index}] {} {digits}", sign.relation())
            };
            let mut lines: Vec<String> = values.iter().enumerate().map(item).collect();
            lines.extend((more > 0).then(|| format!("… and {}", count(more, "more item"))));
            context.send(Content::Text(lines.join("\n")));
        };
        inspector.forms.push(Form::new("output", Content::Pending(Number::to_string)));
        inspector.converting = Some(Task::spawn("inspector", &inspector.signal, list));
        inspector
    }

    /// Collects the forms that have been converted.
    pub fn poll(&mut self) {
        self.signal.lower();
        let Some(task) = &mut self.converting else {
            return;
        };
        fill_in(&mut self.forms, task.take().into_iter());
        if let Some(failure) = task.failure() {
            let failed = || Content::Text(format!("internal error: {failure}"));
            fill_in(&mut self.forms, std::iter::repeat_with(failed));
        }
    }

    /// Waits until all forms have been converted.
    pub fn settle(&mut self) {
        self.poll();
        while self.converting.as_ref().is_some_and(|task| !task.has_ended()) {
            self.signal.wait();
            self.poll();
        }
    }

    pub fn switch_to(&mut self, form: usize) -> Reply {
        (self.chosen, self.top) = (form % self.forms.len(), 0);
        Reply::Stay
    }

    pub fn update(&mut self, action: Action, scroll: ScrollRange) -> Reply {
        let (next, previous) = (self.chosen + 1, self.chosen + self.forms.len() - 1);
        match action {
            Action::Complete | Action::Edit(Edit::Move(Motion::Right)) => self.switch_to(next),
            Action::Edit(Edit::Dedent | Edit::Move(Motion::Left)) => self.switch_to(previous),
            Action::Edit(Edit::Move(Motion::Down)) if scroll.last == 0 => self.switch_to(next),
            Action::Edit(Edit::Move(Motion::Up)) if scroll.last == 0 => self.switch_to(previous),
            Action::Edit(Edit::Move(motion)) => {
                self.top = scroll.step(self.top, motion);
                Reply::Stay
            }
            Action::Accept
            | Action::Result(ResultAction::Copy)
            | Action::Cell(CellAction::Copy) => self.forms[self.chosen]
                .text()
                .map_or(Reply::Stay, |text| Reply::Copy(text.to_owned())),
            Action::Result(ResultAction::Inspect) => Reply::Close,
            _ => Reply::Stay,
        }
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        let keys = [("Tab", "form"), ("Enter", "copy"), ("Esc", "close")];
        let dialog_box = DialogBox {
            title: &self.title,
            keys: &keys[usize::from(self.forms.len() == 1)..],
            columns: 120,
        };
        let brief = usize::min(dialog_box.room(screen), 84).saturating_sub(self.label_columns());
        let fits = |form: &Form| {
            form.text().is_none_or(|text| text.len() <= brief && !text.contains('\n'))
        };
        if self.forms.iter().all(fits) {
            let inside =
                DialogBox { columns: 84, ..dialog_box }.draw(surface, screen, self.forms.len());
            return self.draw_forms(surface, inside, 0..self.forms.len());
        }
        let is_roomy = screen.height >= 20;
        let listed = if is_roomy { 0..self.forms.len() } else { self.chosen..self.chosen + 1 };
        let (chosen, room) = (&self.forms[self.chosen], dialog_box.room(screen));
        // A form that its own row holds is not written out again under the list.
        let rows = match &chosen.content {
            _ if fits(chosen) => 0,
            Content::Text(text) => self.rows_of(text, room).len(),
            Content::Numeral(digits) => digits.len().div_ceil(digits_per_row(digits, room)),
            Content::Pending(_) => 0,
        };
        let head = listed.len() + usize::from(is_roomy && rows > 0);
        let inside = dialog_box.draw(surface, screen, (head + rows).min(most_rows(screen)));
        let body = paint::below(inside, head);
        self.draw_forms(surface, inside, listed);
        match &chosen.content {
            Content::Text(text) if rows > 0 => self.draw_text(surface, body, text),
            Content::Numeral(digits) if rows > 0 => self.draw_digits(surface, body, digits),
            _ => {}
        }
    }

    fn label_columns(&self) -> usize {
        self.forms.iter().map(|form| form.label.len() + 2).max().unwrap_or(0)
    }

    fn draw_forms(&self, surface: &mut Surface<'_>, area: Rect, listed: Range<usize>) {
        let (margin, muted) = (self.label_columns(), surface.theme.muted);
        let room = usize::from(area.width).saturating_sub(margin);
        // On a short screen the list scrolls, to keep the chosen form in view.
        let first = (self.chosen + 1).saturating_sub(area.height.into()).max(listed.start);
        for (index, row) in (first..listed.end).zip(area.rows()) {
            let Form { label, content, remark } = &self.forms[index];
            surface.line(
                row,
                Line::from(vec![
                    Span::styled(format!("{label:margin$}"), muted),
                    summary(content, room).into(),
                    Span::styled(format!("  {remark}"), muted),
                ]),
            );
            surface.add_target(row, ClickTarget::DialogRow(index));
            if index == self.chosen && self.forms.len() > 1 {
                surface.mark_chosen(row);
            }
        }
    }

    /// Draws the digits in blocks of ten. Each row starts with the position of its first character.
    fn draw_digits(&self, surface: &mut Surface<'_>, area: Rect, digits: &str) {
        let margin = digits.len().to_string().len();
        let per_row = digits_per_row(digits, area.width.into());
        let top = surface.scroll_bar(area, self.top, digits.len().div_ceil(per_row));
        for (index, (chunk, row)) in
            (top..).zip(digits.as_bytes().chunks(per_row).skip(top).zip(area.rows()))
        {
            let blocks: Vec<_> = chunk.chunks(BLOCK).map(String::from_utf8_lossy).collect();
            let position =
                Span::styled(format!("{:margin$}  ", index * per_row + 1), surface.theme.muted);
            surface.line(row, Line::from(vec![position, blocks.join(" ").into()]));
        }
    }

    fn rows_of(&self, text: &str, columns: usize) -> Ref<'_, [Range<usize>]> {
        if self.wrapped.borrow().0 != columns {
            self.wrapped.replace((columns, Wrapped::new(text, columns).rows));
        }
        Ref::map(self.wrapped.borrow(), |(_, rows)| &rows[..])
    }

    fn draw_text(&self, surface: &mut Surface<'_>, area: Rect, text: &str) {
        let columns = usize::from(area.width);
        let rows = self.rows_of(text, columns);
        let top = surface.scroll_bar(area, self.top, rows.len());
        for (range, row) in rows[top..].iter().zip(area.rows()) {
            // Expanding to tab stops can make a row wider than wrapping allowed for.
            let (line, aligned) = (&text[range.clone()], expand_tabs(&text[range.clone()], 0));
            surface.line(
                row,
                Line::raw(if text::width(&aligned) <= columns { &aligned } else { line }),
            );
        }
    }
}

fn fill_in(forms: &mut [Form], contents: impl Iterator<Item = Content>) {
    let pending = forms.iter_mut().filter(|form| form.text().is_none());
    pending.zip(contents).for_each(|(form, content)| form.content = content);
}

/// The content if it fits on a row of `columns`, and else its start or its size.
fn summary(content: &Content, columns: usize) -> String {
    match content {
        Content::Pending(_) => "converting…".to_owned(),
        Content::Text(text) | Content::Numeral(text)
            if text.len() <= columns && !text.contains('\n') =>
        {
            text.clone()
        }
        Content::Text(text) => {
            count(memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1, "line")
        }
        Content::Numeral(text) => {
            let numeral = Shown::verbatim(text.into());
            let end = match numeral.exponent() {
                "" => format!("  {}", count(numeral.digit_count(), "digit")),
                exponent => exponent.to_owned(),
            };
            text::cut(text, columns.saturating_sub(end.len()).min(42)) + &end
        }
    }
}

fn digits_per_row(digits: &str, columns: usize) -> usize {
    let margin = digits.len().to_string().len() + 1;
    BLOCK * (columns.saturating_sub(margin) / (BLOCK + 1)).clamp(1, 10)
}
