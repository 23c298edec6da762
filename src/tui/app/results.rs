//! Copying, inspecting, tracing and plotting a result, or the row that is chosen in a panel.

use bcnb_engine::Value;

use super::cells;
use super::next::Next;
use crate::notebook::{Cell, CellView, NumberStyle, Plot, Waker, copied_line};
use crate::tui::dialog::inspector::{Inspector, Wake};
use crate::tui::dialog::prompt::Prompt;
use crate::tui::dialog::trace::Tracer;
use crate::tui::dialog::{Dialog, plots};
use crate::tui::input::action::ResultAction;
use crate::tui::layout::Viewport;
use crate::tui::state::{Editor, Focus, Outbox, PanelItem, Panels};

pub fn update(
    action: ResultAction,
    editor: &mut Editor,
    focus: &mut Focus,
    panels: &Panels,
    viewport: &mut Viewport,
    wake: &Wake,
    outbox: &mut Outbox,
) -> Next {
    let item = panels.chosen_item(focus, editor);
    match action {
        ResultAction::Copy => copy(item, editor, outbox),
        ResultAction::Inspect => match inspector(item, editor, wake.clone()) {
            Some(inspector) => return Next::open(Dialog::Inspector(inspector)),
            None => outbox.say("There is no result to inspect"),
        },
        ResultAction::Trace => {
            let (id, notebook, wake) =
                (editor.nearest_code_cell().id, editor.notebook(), wake.clone());
            let Some(trace) = notebook.trace(id, Waker::new(move || wake())) else {
                outbox.say("Run a cell first, or stop it if it is running");
                return Next::Nothing;
            };
            let title = format!("Trace of cell {}", editor.number(id));
            let tracer = Tracer::new(trace, title, NumberStyle::default(), editor.dialect());
            return Next::open(Dialog::Trace(tracer.into()));
        }
        ResultAction::Plot => match (&item, item.as_ref().and_then(PanelItem::function_name)) {
            (Some(PanelItem::Array(name, _)), _) => {
                add_plot(Plot::Array { name: (*name).to_owned() }, editor, focus, viewport)
            }
            (Some(PanelItem::Function(own)), _) => {
                let (function, cell) = (own.name().to_owned(), own.place().cell);
                // A plot sees only the functions that are defined above it.
                if editor.notebook().index_of(cell) > Some(editor.index()) {
                    editor.select(cell);
                }
                return ask_range(&function, editor);
            }
            (_, Some(function)) => return ask_range(function, editor),
            _ => return Next::open(plots::choices(editor)),
        },
        ResultAction::RemovePlots if editor.nearest_code_cell().plots.is_empty() => {
            outbox.say("This cell has no plot")
        }
        ResultAction::RemovePlots => set_plots(Vec::new(), editor),
    }
    Next::Nothing
}

/// The selected cell if it printed or assigned anything, and else the nearest above that did.
fn nearest_result(editor: &Editor) -> Option<(&Cell, CellView<'_>)> {
    let mut views = editor.cells_upwards().map(|cell| (cell, editor.notebook().view(cell.id)));
    views.find(|(_, view)| !view.output.is_empty() || !view.assignments.is_empty())
}

fn stale_remark(view: CellView<'_>) -> &'static str {
    if view.status.is_stale() { " (stale)" } else { "" }
}

fn copy(item: Option<PanelItem<'_>>, editor: &Editor, outbox: &mut Outbox) {
    let live = editor.view().preview.and_then(|preview| preview.numbers().next_back());
    let (result, remark) = match (item, live, nearest_result(editor)) {
        (Some(PanelItem::Variable(_, value)), ..) => (plain_text(&value), ""),
        (Some(PanelItem::Run(run)), ..) => {
            let is_one_line = !run.output.contains('\n');
            let result = run.copied_result().filter(|_| is_one_line);
            let remark = if run.is_cut() { " (cut short)" } else { "" };
            (result.unwrap_or_else(|| run.output.clone()), remark)
        }
        (_, Some(live), _) => {
            (editor.view().shown_live(live, NumberStyle::default()).to_string(), "")
        }
        (_, None, Some((_, view))) if view.output.is_empty() => (
            view.assigned(view.assignments.len() - 1, NumberStyle::default()).to_string(),
            stale_remark(view),
        ),
        (_, None, Some((_, view))) => {
            let show = |printed| view.shown(printed, NumberStyle::default());
            let lines =
                (0..view.output.line_count()).map(|line| copied_line(view.output, line, show));
            (lines.collect::<Vec<_>>().join("\n"), stale_remark(view))
        }
        (_, None, None) => return outbox.say("There is no result to copy"),
    };
    outbox.copy_result(result, remark);
}

fn inspector(item: Option<PanelItem<'_>>, editor: &Editor, wake: Wake) -> Option<Inspector> {
    let (title, text, number) = match item {
        Some(PanelItem::Array(name, array)) => {
            let verdicts = editor.notebook().verdicts_after(editor.id());
            return Some(Inspector::of_array(name, array, verdicts, wake));
        }
        Some(PanelItem::Variable(name, Value::Number(number))) => {
            (name.to_owned(), None, Some(number))
        }
        Some(PanelItem::Variable(name, value)) => (name.to_owned(), Some(plain_text(&value)), None),
        Some(PanelItem::Run(run)) => {
            let text = format!("{}\n\n{}", run.input, run.output);
            ("History".to_owned(), Some(text), run.number())
        }
        _ => {
            let (cell, view) = nearest_result(editor)?;
            if let Some(last) = view.assignments.last().filter(|_| view.output.is_empty()) {
                let name = cell.text[last.name.clone()].to_owned();
                return Some(Inspector::new(name, None, Some(last.value.clone()), wake));
            }
            let text = view.output.text().trim_end_matches('\n');
            let last = view.output.numbers().next_back();
            let is_one_decimal =
                last.is_some_and(|last| last.base == 10 && last.text.len() == text.len());
            (
                format!("Cell {}{}", editor.number(cell.id), stale_remark(view)),
                (!is_one_decimal).then(|| text.to_owned()),
                last.map(|last| last.number.clone()),
            )
        }
    };
    Some(Inspector::new(title, text, number, wake))
}

pub fn ask_range(function: &str, editor: &Editor) -> Next {
    Next::open(Prompt::for_range(function, &editor.nearest_code_cell().plots))
}

/// Adds `plot` to the nearest code cell. It replaces an earlier plot of the same thing.
pub fn add_plot(plot: Plot, editor: &mut Editor, focus: &mut Focus, viewport: &mut Viewport) {
    let mut plots = editor.nearest_code_cell().plots.clone();
    plots.retain(|old| match (old, &plot) {
        (Plot::Function { name: old, .. }, Plot::Function { name, .. }) => old != name,
        _ => *old != plot,
    });
    plots.push(plot);
    set_plots(plots, editor);
    if let Some(index) = editor.notebook().index_of(editor.nearest_code_cell().id) {
        viewport.reveal_end_of(index);
    }
    if focus.panel().is_some() {
        *focus = Focus::Text(None);
    }
}

fn set_plots(plots: Vec<Plot>, editor: &mut Editor) {
    let id = editor.nearest_code_cell().id;
    cells::change(editor, |notebook, _| notebook.set_plots(id, plots));
}

fn plain_text(value: &Value) -> String {
    match value {
        Value::Number(number) => NumberStyle::default().whole_value(number).to_string(),
        Value::Text(text) => String::from_utf8_lossy(text).into_owned(),
        _ => String::new(),
    }
}
