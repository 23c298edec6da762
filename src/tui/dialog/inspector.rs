//! The inspector: a whole result, scrollable. A number is also shown in other bases and forms.

use std::cell::{Ref, RefCell};
use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use bcnb_engine::{ArrayView, Number};
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::dialog_box::{DialogBox, most_rows};
use super::reply::Reply;
use crate::notebook::{NumberStyle, Shown};
use crate::tui::input::action::{Action, CellAction, Edit, Motion, ResultAction};
use crate::tui::surface::{ClickTarget, ScrollRange, Surface};
use crate::tui::text::number;
use crate::tui::text::{self, count, glyph::expand_tabs, paint, wrap::Wrapped};

const BLOCK: usize = 10;
const LABEL_COLUMNS: usize = 12;
const MOST_ITEMS: usize = 100_000;

/// Called from a background thread when it has a result for the screen.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum FormKind {
    /// Any text, such as a cell's whole output.
    Output,
    Decimal,
    Hex,
    Octal,
    Binary,
    Scientific,
}

impl FormKind {
    const OF_NUMBERS: [Self; 5] =
        [Self::Decimal, Self::Hex, Self::Octal, Self::Binary, Self::Scientific];

    fn label(self) -> &'static str {
        match self {
            Self::Output => "output",
            Self::Decimal => "decimal",
            Self::Hex => "hex",
            Self::Octal => "octal",
            Self::Binary => "binary",
            Self::Scientific => "scientific",
        }
    }

    /// `decimal` is `number` in base ten, which two of the forms need.
    fn write(self, number: &Number, decimal: &str) -> String {
        match self {
            Self::Output | Self::Decimal => decimal.to_owned(),
            Self::Hex => number.to_base(16),
            Self::Octal => number.to_base(8),
            Self::Binary => number.to_base(2),
            Self::Scientific => number::scientific(decimal),
        }
    }
}

/// One way of writing the result.
struct Form {
    kind: FormKind,
    /// `None` while it is being converted.
    text: Option<String>,
}

pub struct Inspector {
    title: String,
    forms: Vec<Form>,
    chosen: usize,
    top: usize,
    /// Receives the forms in order from a thread, since a million digits take longer than a frame.
    converted: Receiver<String>,
    /// A cache for the `Output` form: the width that it was wrapped to, and the resulting rows.
    wrapped: RefCell<(usize, Vec<Range<usize>>)>,
}

impl Inspector {
    /// Shows `text` first if there is one, then the forms of `number`.
    pub fn new(title: String, text: Option<String>, number: Option<Number>, wake: Wake) -> Self {
        let mut forms: Vec<Form> = text
            .into_iter()
            .map(|text| Form { kind: FormKind::Output, text: Some(text) })
            .collect();
        let (sender, converted) = mpsc::channel();
        if let Some(number) = number {
            forms.extend(FormKind::OF_NUMBERS.map(|kind| Form { kind, text: None }));
            std::thread::spawn(move || {
                let decimal = number.to_string();
                for kind in FormKind::OF_NUMBERS {
                    if sender.send(kind.write(&number, &decimal)).is_err() {
                        return;
                    }
                    wake();
                }
            });
        }
        Self { title, forms, chosen: 0, top: 0, converted, wrapped: RefCell::default() }
    }

    pub fn of_array(name: &str, array: ArrayView<'_>) -> Self {
        let item = |index: usize| {
            format!(
                "{name}[{index}] = {}",
                number::brief_value(&array.get(index), 80, NumberStyle::default())
            )
        };
        let mut lines: Vec<String> = (0..array.len().min(MOST_ITEMS)).map(item).collect();
        lines.extend(
            array
                .len()
                .checked_sub(MOST_ITEMS + 1)
                .map(|more| format!("… and {}", count(more + 1, "more item"))),
        );
        Self::new(format!("{name}[]"), Some(lines.join("\n")), None, Arc::new(|| {}))
    }

    /// Collects the forms that have been converted.
    pub fn poll(&mut self) {
        let missing = self.forms.iter_mut().filter(|form| form.text.is_none());
        missing.zip(self.converted.try_iter()).for_each(|(form, text)| form.text = Some(text));
    }

    /// Waits until all forms have been converted.
    pub fn settle(&mut self) {
        let missing = self.forms.iter_mut().filter(|form| form.text.is_none());
        missing.zip(&self.converted).for_each(|(form, text)| form.text = Some(text));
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
            | Action::Cell(CellAction::Copy) => {
                self.forms[self.chosen].text.clone().map_or(Reply::Stay, Reply::Copy)
            }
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
        let brief = usize::min(dialog_box.room(screen), 84).saturating_sub(LABEL_COLUMNS);
        let fits = |form: &Form| {
            form.text.as_ref().is_none_or(|text| text.len() <= brief && !text.contains('\n'))
        };
        if self.forms.iter().all(fits) {
            let inside =
                DialogBox { columns: 84, ..dialog_box }.draw(surface, screen, self.forms.len());
            return self.draw_forms(surface, inside, 0..self.forms.len());
        }
        let is_roomy = screen.height >= 20;
        let listed = if is_roomy { 0..self.forms.len() } else { self.chosen..self.chosen + 1 };
        let head = listed.len() + usize::from(is_roomy);
        let rows = match &self.forms[self.chosen] {
            Form { kind: FormKind::Output, text: Some(text) } => {
                self.rows_of(text, dialog_box.room(screen)).len()
            }
            Form { text, .. } => text.as_deref().map_or(0, |digits| {
                digits.len().div_ceil(digits_per_row(digits, dialog_box.room(screen)))
            }),
        };
        let inside = dialog_box.draw(surface, screen, (head + rows).min(most_rows(screen)));
        let body = paint::below(inside, head);
        self.draw_forms(surface, inside, listed);
        match &self.forms[self.chosen] {
            Form { kind: FormKind::Output, text: Some(text) } => {
                self.draw_text(surface, body, text)
            }
            Form { text: Some(digits), .. } => self.draw_digits(surface, body, digits),
            Form { text: None, .. } => {}
        }
    }

    fn draw_forms(&self, surface: &mut Surface<'_>, area: Rect, listed: Range<usize>) {
        let room = usize::from(area.width).saturating_sub(LABEL_COLUMNS);
        for (index, row) in listed.zip(area.rows()) {
            let Form { kind, text } = &self.forms[index];
            let summary = match text.as_deref() {
                None => "converting…".to_owned(),
                Some(text) if text.len() <= room && !text.contains('\n') => text.to_owned(),
                Some(text) if *kind == FormKind::Output => {
                    count(memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1, "line")
                }
                Some(text) => {
                    let end = match text.rfind('e').filter(|_| *kind == FormKind::Scientific) {
                        Some(power) => text[power..].to_owned(),
                        None => {
                            format!(
                                "  {}",
                                count(Shown::verbatim(text.into()).digit_count(), "digit")
                            )
                        }
                    };
                    text::cut(text, room.saturating_sub(end.len()).min(42)) + &end
                }
            };
            surface.line(
                row,
                Line::from(vec![
                    Span::styled(format!("{:LABEL_COLUMNS$}", kind.label()), surface.theme.muted),
                    summary.into(),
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

fn digits_per_row(digits: &str, columns: usize) -> usize {
    let margin = digits.len().to_string().len() + 1;
    BLOCK * (columns.saturating_sub(margin) / (BLOCK + 1)).clamp(1, 10)
}
