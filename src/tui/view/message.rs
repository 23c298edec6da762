//! The rows above the status bar: the current message, details of a panel's chosen row, or an
//! offer that stands until it is taken up.

use bcnb_engine::Number;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::app::App;
use crate::tui::code::signature::Signature;
use crate::tui::input::action::{Action, FileAction};
use crate::tui::state::{Focus, Message, PanelItem};
use crate::tui::text::wrap::wrap_spans;
use crate::tui::text::{self, age, count, number, one_line};

pub fn lines(app: &App, screen: Rect) -> Vec<Line<'static>> {
    let (theme, columns) = (app.theme(), usize::from(screen.width).saturating_sub(2));
    let margin = [Span::raw(" ")];
    let mut lines = match app.message() {
        Some(Message::Note(note)) => wrap_spans(&margin, &margin, &[Span::raw(note)], columns),
        Some(Message::Problem(problem)) => {
            wrap_spans(&margin, &margin, &[Span::styled(problem, theme.error)], columns)
        }
        None if matches!(app.focus(), Focus::Panel(_)) => {
            let details =
                app.chosen_item().map(|item| details(item, app, columns)).unwrap_or_default();
            vec![Line::raw(format!(" {}", text::cut(&details, columns)))]
        }
        None => match (app.disk_warning(), app.recovery_offer()) {
            (Some(warning), _) => {
                wrap_spans(&margin, &margin, &[Span::styled(warning, theme.warning)], columns)
            }
            (None, Some(offer)) => vec![offer_line(offer, app, columns)],
            (None, None) => Vec::new(),
        },
    };
    lines.truncate(usize::from(screen.height) / 2);
    lines
}

fn offer_line(offer: &str, app: &App, columns: usize) -> Line<'static> {
    let (theme, verb) = (app.theme(), " recovers it");
    let key = app.keymap().key_or_palette(Action::File(FileAction::Recover));
    let room = columns.saturating_sub(text::width(&key) + verb.len() + 2);
    Line::from(vec![
        Span::styled(format!(" {}  ", text::cut(offer, room)), theme.muted),
        Span::styled(key, theme.key),
        Span::styled(verb, theme.muted),
    ])
}

fn details(item: PanelItem<'_>, app: &App, columns: usize) -> String {
    let function = |function: Signature| format!("{}  {}", function.label(), function.summary);
    let verdicts = app.notebook().verdicts_after(app.editor().id());
    let style = app.number_style();
    match item {
        PanelItem::Variable(name, value) => {
            let room = columns.saturating_sub(name.len() + 3);
            let show = |number: &Number| verdicts.variable(name, number, style);
            let shown = value.as_number().map(show);
            let correction =
                shown.and_then(|shown| Some(format!("  true value {}", shown.true_value()?)));
            let value = number::brief_value(&value, show, room, style);
            let (sign, digits) = number::relation(&value);
            format!("{name} {} {digits}{}", sign.relation(), correction.unwrap_or_default())
        }
        PanelItem::Array(name, array) => {
            let element = |index: usize| {
                number::brief_value(
                    &array.get(index),
                    |it| verdicts.element(name, index, it, style),
                    14,
                    style,
                )
            };
            let first: Vec<String> = (0..array.len().min(20)).map(element).collect();
            format!("{name}[]  {}: {}", count(array.len(), "item"), first.join("  "))
        }
        PanelItem::Function(own) => function(own.signature(app.notebook())),
        PanelItem::Loaded(loaded) => function(Signature::of_own(loaded, app.notebook())),
        PanelItem::LibraryFunction(built_in) => {
            function(Signature::of_library(built_in, app.notebook()))
        }
        PanelItem::Library => format!("The functions of the {} dialect", app.editor().dialect()),
        PanelItem::Run(run) => {
            format!("{}, cell {}: {}", age(run.time), run.cell, one_line(&run.input))
        }
    }
}
