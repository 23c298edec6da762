//! Draws a trace: the chosen step's text at the top, the steps under it, and the variables beside them.

use bcnb_engine::Value;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::Tracer;
use super::rows::Page;
use crate::notebook::trace::{Ending, What};
use crate::tui::code::highlight;
use crate::tui::dialog::dialog_box::DialogBox;
use crate::tui::layout::{Geometry, chart_lines};
use crate::tui::surface::{ClickTarget, Surface, first_visible};
use crate::tui::text::wrap::Wrapped;
use crate::tui::text::{self, paint};

const KEYS: [(&str, &str); 6] = [
    ("←→", "step"),
    ("↑↓", "row"),
    ("Enter", "open"),
    ("Tab", "column"),
    ("p", "plot"),
    ("Esc", "close"),
];
/// On a narrower screen the steps have all of the width.
const WIDTH_FOR_VARIABLES: u16 = 60;

impl Tracer {
    pub fn draw(&self, surface: &mut Surface<'_>, screen: Rect) {
        let dialog_box = DialogBox { title: &self.title, keys: &KEYS, columns: 140 };
        let inside = dialog_box.draw(surface, screen, screen.height.into());
        let side = if inside.width >= WIDTH_FOR_VARIABLES { (inside.width / 4).max(22) } else { 0 };
        let main = Rect { width: inside.width - side, ..inside };
        let top = Rect { height: main.height / if self.chart.is_some() { 2 } else { 3 }, ..main };
        match &self.chart {
            Some(chart) => {
                let (columns, chart_rows) =
                    (top.width.into(), usize::from(top.height).saturating_sub(3).max(2));
                let geometry = Geometry { gutter: 0, columns, output_rows: 0, chart_rows };
                surface.lines(top, &chart_lines(chart, false, geometry, surface.theme));
            }
            None => self.draw_text(surface, top),
        }
        let rest = paint::below(main, top.height.into());
        surface.line(rest, Line::styled("─".repeat(rest.width.into()), surface.theme.border));
        self.draw_steps(surface, paint::below(rest, 1));
        self.draw_variables(surface, paint::indented(inside, usize::from(main.width) + 2));
    }

    fn draw_text(&self, surface: &mut Surface<'_>, area: Rect) {
        let (theme, node) = (surface.theme, self.trace.steps().nodes().get(self.chosen));
        let Some((place, text, span)) = node.and_then(|node| self.trace.text_at(&node.location))
        else {
            return;
        };
        let span = span.start..span.start + text.get(span).unwrap_or_default().trim_end().len();
        surface.line(area, Line::styled(place, theme.muted));
        let (area, rows) = (paint::below(area, 1), Wrapped::new(text, area.width.into()).rows);
        let row = rows.partition_point(|row| row.start <= span.start).saturating_sub(1);
        let first = first_visible(row, rows.len(), area.height.into());
        for (range, row) in rows[first..].iter().zip(area.rows()) {
            let mut marks = highlight::syntax(text, range.clone(), self.dialect, theme);
            marks.push((span.clone(), theme.found));
            surface.line(row, highlight::spans(text, range.clone(), &marks).into());
        }
    }

    fn draw_steps(&self, surface: &mut Surface<'_>, area: Rect) {
        let (theme, nodes, rows) = (surface.theme, self.trace.steps().nodes(), self.rows());
        let remark = |text: &'static str| Some(Line::styled(text, theme.muted));
        let ending = match self.trace.ending() {
            Ending::Running => remark("running…"),
            Ending::Cut => remark("… the run goes on; a trace keeps only its first steps"),
            Ending::Failed(cause) => Some(Line::styled(format!("✗ {cause}"), theme.error)),
            Ending::Finished if nodes.is_empty() => {
                remark("It assigns nothing, and calls no function of yours.")
            }
            Ending::Finished => None,
        };
        let page = usize::from(area.height).saturating_sub(ending.is_some().into());
        surface.scroll.page = page;
        let first =
            first_visible(rows.partition_point(|&step| step < self.chosen), rows.len(), page);
        let mut shown = rows[first..rows.len().min(first + page)].to_vec();
        // A table keeps its headings when it scrolls.
        if let Some(top) = shown.first_mut().filter(|top| **top != self.chosen)
            && let What::Turn { .. } = nodes[*top].what
        {
            *top = nodes[*top].parent.unwrap_or(*top);
        }
        let page = Page { tracer: self, steps: &shown, columns: area.width.into(), theme };
        for (&step, row) in shown.iter().zip(area.rows()) {
            surface.line(row, page.row(step));
            surface.add_target(row, ClickTarget::DialogRow(step));
            if step == self.chosen {
                surface.mark_chosen(row);
            }
        }
        surface.lines(paint::below(area, shown.len()), ending.as_slice());
    }

    /// Each call's own variables under its name, and then the globals: first those that the run assigned.
    fn draw_variables(&self, surface: &mut Surface<'_>, area: Rect) {
        let (theme, steps, columns) = (surface.theme, self.trace.steps(), usize::from(area.width));
        if area.is_empty() || steps.nodes().is_empty() {
            return;
        }
        let changed = steps.assigned(self.chosen).map(|assigned| &*assigned.name);
        let mut changed = changed.into_iter().peekable();
        let mut row = |name: &str, value: Option<&Value>| {
            let style =
                if changed.next_if_eq(&name).is_some() { theme.changed } else { theme.popup };
            let name = text::cut(name, columns / 2);
            let room = columns.saturating_sub(text::width(&name) + 1);
            let value = value.map(|it| self.brief(it, room.saturating_sub(1)));
            Line::styled(format!(" {name}{:>room$}", value.unwrap_or_default()), style)
        };
        let (frames, mut lines) = (steps.frames(self.chosen), Vec::new());
        // However deep the calls are, the globals keep some of the room.
        for (index, frame) in frames.iter().enumerate() {
            if frame.function.is_none() || index == 0 || lines.len() < usize::from(area.height) / 2
            {
                let title =
                    frame.function.map_or("Variables".to_owned(), |name| format!("in {name}()"));
                lines.push(Line::from(Span::styled(title, theme.heading)));
                lines.extend(frame.variables.iter().map(|it| row(it.name, it.value)));
            }
        }
        let assigned = frames.last().map_or(&[][..], |globals| &globals.variables);
        let earlier = self.trace.before().variables();
        if assigned.is_empty() && earlier.is_empty() {
            lines.pop();
        }
        let earlier =
            earlier.into_iter().filter(|(name, _)| assigned.iter().all(|it| it.name != *name));
        lines.extend(earlier.take(area.height.into()).map(|(name, value)| row(name, Some(&value))));
        surface.lines(area, &lines);
    }
}
