//! Doing things with a result: copying, inspecting and plotting it.

use bcnb_engine::Value;

use super::panels::Item;
use super::{App, Focus};
use crate::notebook::{Cell, Plot};
use crate::tui::dialog::inspector::Inspector;
use crate::tui::dialog::prompt::Prompt;
use crate::tui::dialog::{Dialog, plots};
use crate::tui::input::action::ResultAction;
use crate::tui::text::{self, count};

impl App {
    pub(super) fn update_result(&mut self, action: ResultAction) {
        match action {
            ResultAction::Copy => self.copy_result(),
            ResultAction::Inspect => self.inspect(),
            ResultAction::Plot => match self.chosen_item() {
                Some(Item::Array(name, _)) => self.add_plot(Plot::Array { name: name.to_owned() }),
                Some(Item::Function(function)) => {
                    self.dialog = Some(Prompt::for_range(&function.name).into())
                }
                Some(Item::LibraryFunction(function)) => {
                    self.dialog = Some(Prompt::for_range(function.name).into())
                }
                _ => self.dialog = Some(plots::choices(&self.sheet).into()),
            },
            ResultAction::RemovePlots if self.sheet.subject().plots.is_empty() => {
                self.say("This cell has no plot")
            }
            ResultAction::RemovePlots => self.set_plots(Vec::new()),
        }
    }

    /// The selected cell if it printed anything, else the nearest above that did.
    fn cell_with_result(&self) -> Option<&Cell> {
        let mut upwards = self.notebook().cells()[..=self.sheet.index()].iter().rev();
        upwards.find(|cell| !self.notebook().view(cell.id).output.is_empty())
    }

    fn copy_result(&mut self) {
        let live = self
            .notebook()
            .view(self.sheet.id())
            .preview
            .and_then(|preview| preview.numbers().next_back());
        let (result, remark) = match (self.chosen_item(), live, self.cell_with_result()) {
            (Some(Item::Variable(_, value)), ..) => (plain(&value), ""),
            (Some(Item::Run(run)), ..) => (run.output.clone(), ""),
            (_, Some(live), _) => (live.text.to_owned(), ""),
            (_, None, Some(cell)) => {
                let view = self.notebook().view(cell.id);
                (
                    view.output.text().trim_end_matches('\n').to_owned(),
                    if view.status.is_stale() { " (stale)" } else { "" },
                )
            }
            (_, None, None) => return self.say("There is no result to copy"),
        };
        self.copy_and_say(result, remark);
    }

    pub(super) fn copy_and_say(&mut self, text: String, remark: &str) {
        let lines = text.lines().count();
        let what = if lines > 1 { count(lines, "line") } else { text::cut(&text, 30) };
        self.say(format!("Copied {what}{remark}"));
        self.copy(text);
    }

    pub(super) fn inspect(&mut self) {
        let wake = self.surroundings.wake.clone();
        let inspector = match (self.chosen_item(), self.cell_with_result()) {
            (Some(Item::Variable(name, Value::Number(number))), _) => {
                Inspector::new(name.to_owned(), None, Some(number), wake)
            }
            (Some(Item::Variable(name, value)), _) => {
                Inspector::new(name.to_owned(), Some(plain(&value)), None, wake)
            }
            (Some(Item::Array(name, array)), _) => Inspector::of_array(name, array),
            (Some(Item::Run(run)), _) => Inspector::new(
                "History".to_owned(),
                Some(format!("{}\n\n{}", run.input, run.output)),
                run.output.parse().ok(),
                wake,
            ),
            (_, Some(cell)) => {
                let view = self.notebook().view(cell.id);
                let (text, last) =
                    (view.output.text().trim_end_matches('\n'), view.output.numbers().next_back());
                let is_one_decimal =
                    last.is_some_and(|last| last.base == 10 && last.text.len() == text.len());
                let title = format!(
                    "Cell {}{}",
                    self.sheet.number(cell.id),
                    if view.status.is_stale() { " (stale)" } else { "" }
                );
                Inspector::new(
                    title,
                    (!is_one_decimal).then(|| text.to_owned()),
                    last.map(|last| last.number.clone()),
                    wake,
                )
            }
            (_, None) => return self.say("There is no result to inspect"),
        };
        self.dialog = Some(Dialog::Inspector(inspector));
    }

    /// A new range for a function replaces the old one.
    pub(super) fn add_plot(&mut self, plot: Plot) {
        let mut plots = self.sheet.subject().plots.clone();
        plots.retain(|old| match (old, &plot) {
            (Plot::Function { name: old, .. }, Plot::Function { name, .. }) => old != name,
            _ => *old != plot,
        });
        plots.push(plot);
        self.set_plots(plots);
        if matches!(self.focus, Focus::Panel(_)) {
            self.focus = Focus::Text(None);
        }
    }

    fn set_plots(&mut self, plots: Vec<Plot>) {
        let (subject, selected) = (self.sheet.subject().id, self.sheet.id());
        self.sheet.restructure(|notebook| {
            notebook.set_plots(subject, plots);
            selected
        });
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Text(text) => String::from_utf8_lossy(text).into_owned(),
        _ => String::new(),
    }
}
