//! A dialog that asks for one line: a file name, a new name, a title or a range.

use std::path::{Path, PathBuf};

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::dialog_box::DialogBox;
use super::reply::{Choice, Destination, Form, Reply, SaveRequest};
use crate::notebook::export::Format;
use crate::notebook::{NumberFormat, Overwrite, Plot};
use crate::tui::code::rename::{Renaming, described};
use crate::tui::input::action::Action;
use crate::tui::input::text_buffer::TextBuffer;
use crate::tui::surface::Surface;
use crate::tui::text::{paint, path, wrap::wrap_spans};

const ONLY_SHOWN: &str = "Calculations keep every digit.";

/// What is being asked for. A typed file name is relative to `folder`.
pub enum Purpose {
    SaveAs {
        then: Option<Destination>,
        form: Option<Form>,
        folder: PathBuf,
    },
    Export {
        format: Format,
        folder: PathBuf,
    },
    Import {
        folder: PathBuf,
    },
    Title,
    /// The count of places or digits for this kind of format.
    Count(NumberFormat),
    NewName(Renaming),
    /// The range over which to plot the named function.
    Range(String),
}

pub struct Prompt {
    purpose: Purpose,
    answer: TextBuffer,
    /// Why the last Enter was refused.
    fault: Option<String>,
}

impl Prompt {
    /// The suggestion is selected, so typing replaces it.
    pub fn new(purpose: Purpose, suggestion: &str) -> Self {
        Self { purpose, answer: TextBuffer::selected(suggestion), fault: None }
    }

    /// Suggests the range of a function in `plots`, since the two will share a chart.
    pub fn for_range(function: &str, plots: &[Plot]) -> Self {
        let shared = plots.iter().rev().find_map(Plot::range);
        Self::new(Purpose::Range(function.to_owned()), shared.as_deref().unwrap_or("-10 to 10"))
    }

    pub fn for_format(format: NumberFormat) -> Self {
        let suggestion = format.count().map(|count| count.to_string()).unwrap_or_default();
        Self::new(Purpose::Count(format), &suggestion)
    }

    pub fn insert(&mut self, text: &str) {
        self.answer.insert(text);
        self.fault = None;
    }

    pub fn update(&mut self, action: Action, clipboard: &mut String) -> Reply {
        self.fault = None;
        match (action, &self.purpose) {
            (Action::Accept, _) => match self.choice() {
                Ok(choice) => return Reply::Choose(choice),
                Err(fault) => self.fault = Some(fault),
            },
            (
                Action::Complete,
                Purpose::SaveAs { folder, .. }
                | Purpose::Export { folder, .. }
                | Purpose::Import { folder },
            ) => {
                self.answer = TextBuffer::new(&completed(self.answer.text(), folder));
            }
            (Action::Edit(edit), _) => {
                self.answer.apply_to_field(edit, clipboard);
            }
            _ => {}
        }
        Reply::Stay
    }

    fn choice(&self) -> Result<Choice, String> {
        let answer = self.answer.text().trim();
        Ok(match &self.purpose {
            Purpose::SaveAs { then, form, folder } => Choice::Save(SaveRequest {
                path: Some(file(answer, folder, "bc")?),
                form: *form,
                ..SaveRequest::to_own_file(then.clone())
            }),
            Purpose::Export { format, folder } => Choice::Export(
                *format,
                file(answer, folder, format.extension())?,
                Overwrite::Refuse,
            ),
            Purpose::Import { folder } => match path::resolve(answer, folder) {
                path if path.is_file() => Choice::Import(path),
                _ => return Err("There is no such file. Tab completes its name.".to_owned()),
            },
            Purpose::NewName(renaming) => Choice::Rename(renaming.to(answer)?),
            Purpose::Count(format) => {
                let (least, most) = format.counts().into_inner();
                let fault = || format!("Write a whole number from {least} to {most}");
                Choice::NumberFormat(format.with_count(answer).ok_or_else(fault)?)
            }
            Purpose::Title => Choice::Title(answer.to_owned()),
            Purpose::Range(function) => {
                let plot = Plot::of_function(function, answer);
                Choice::Plot(
                    plot.map_err(|_| "Write two expressions with `to` between them: 0 to 8*a(1)")?,
                )
            }
        })
    }

    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        let (title, verb, advice) = match &self.purpose {
            Purpose::SaveAs { .. } => {
                ("Save as".to_owned(), "save", "A file name; .bc is added. Tab completes.")
            }
            Purpose::Export { .. } => {
                ("Export to".to_owned(), "export", "A file name. Tab completes.")
            }
            Purpose::Import { .. } => (
                "Import a table".to_owned(),
                "import",
                "A CSV or tab-separated file. Tab completes.",
            ),
            Purpose::NewName(renaming) => (
                format!("Rename the {} to", described(renaming.name())),
                "rename",
                "In every cell. Strings and comments stay as they are.",
            ),
            Purpose::Count(NumberFormat::Places(_)) => {
                ("Places to show".to_owned(), "set", ONLY_SHOWN)
            }
            Purpose::Count(format) => (
                "Significant digits to show".to_owned(),
                "set",
                if format.count().is_some() { ONLY_SHOWN } else { "Leave it empty for all." },
            ),
            Purpose::Title => ("Title of the cell".to_owned(), "set", "Leave it empty for none."),
            Purpose::Range(function) => (
                format!("Plot {function}(x) for x from"),
                "plot",
                "Either end may be an expression.",
            ),
        };
        let theme = surface.theme;
        let dialog_box =
            DialogBox { title: &title, keys: &[("Enter", verb), ("Esc", "cancel")], columns: 56 };
        let remark = self
            .fault
            .as_deref()
            .map_or(Span::styled(advice, theme.muted), |fault| Span::styled(fault, theme.error));
        let remark = wrap_spans(&[], &[], &[remark], dialog_box.room(screen));
        let inside = dialog_box.draw(surface, screen, 1 + remark.len());
        surface.field(paint::row(inside, 0), Span::styled("› ", theme.accent), &self.answer);
        surface.lines(paint::below(inside, 1), &remark);
    }
}

fn file(typed: &str, folder: &Path, extension: &str) -> Result<PathBuf, String> {
    let path = path::resolve(typed, folder);
    if path::split(typed).1.is_empty() || path.file_name().is_none() {
        return Err("Give the file a name".to_owned());
    }
    Ok(path::with_extension(path, extension))
}

/// Extends `typed` to the longest prefix shared by all the file names that start with it.
fn completed(typed: &str, folder: &Path) -> String {
    let (folder_name, start) = path::split(typed);
    let mut listing = path::listing(&path::resolve(folder_name, folder), start);
    listing.retain(|file| file.name.starts_with(start));
    let Some((first, last)) = listing.first().zip(listing.last()) else {
        return typed.to_owned();
    };
    let shared = first
        .name
        .chars()
        .zip(last.name.chars())
        .take_while(|(one, other)| one == other)
        .map(|(one, _)| one);
    folder_name.chars().chain(shared).collect()
}
