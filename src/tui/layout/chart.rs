//! A plot under its cell: Braille dots between two labelled axes.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Canvas};

use super::row::Geometry;
use crate::notebook::{Chart, SERIES_LIMIT, Tick};
use crate::tui::settings::Theme;
use crate::tui::text::{self, paint, wrap::wrap_spans};

const MOST_COLUMNS: usize = 84;
/// These are put along the lines of several series, so that a legend works without colour too.
const SYMBOLS: [char; SERIES_LIMIT] = ['●', '■', '▲', '◆', '○', '□', '△', '◇'];
const SYMBOLS_ON_A_LINE: usize = 3;

/// A cell of the screen within the axes, and the series that was last drawn in it.
#[derive(Clone, Copy)]
struct Spot {
    symbol: char,
    series: usize,
}

pub fn lines(
    chart: &Result<Chart, String>,
    is_stale: bool,
    geometry: Geometry,
    theme: &Theme,
) -> Vec<Line<'static>> {
    let indent = [Span::raw("  ")];
    let chart = match chart {
        Ok(chart) => chart,
        Err(cause) => {
            return wrap_spans(
                &[Span::styled("! ", theme.warning)],
                &indent,
                &[Span::raw(cause)],
                geometry.columns,
            );
        }
    };
    let y_ticks = chart.y.ticks((geometry.chart_rows / 2).max(2));
    let rows = even_height(&y_ticks, geometry.chart_rows);
    let margin = 2 + y_ticks.iter().map(|tick| text::width(&tick.label)).max().unwrap_or(0);
    let columns = geometry.columns.min(MOST_COLUMNS).saturating_sub(margin + 2).max(2);

    let remark = chart.remark.as_ref().map(|remark| format!("  {remark}")).unwrap_or_default();
    let heading = [
        Span::styled(&chart.title, if is_stale { theme.stale } else { theme.heading }),
        Span::styled(remark, theme.muted),
    ];
    let mut lines = wrap_spans(&indent, &indent, &heading, geometry.columns);
    let style = |series: usize| if is_stale { theme.stale } else { style_of(series, theme) };
    lines.extend(legend(chart, style, geometry.columns));
    for (row, spots) in spots(chart, columns, rows).chunks(columns).enumerate() {
        let tick = y_ticks.iter().find(|tick| cell_of(1.0 - tick.position, rows, 4) == row);
        let axis = tick.map_or_else(
            || format!("{:margin$} │", ""),
            |tick| format!("{:>margin$} ┤", tick.label),
        );
        let runs = spots.chunk_by(|one, next| one.series == next.series).map(|run| {
            let symbols: String = run.iter().map(|spot| spot.symbol).collect();
            Span::styled(symbols, style(run[0].series))
        });
        lines.push(std::iter::once(Span::styled(axis, theme.muted)).chain(runs).collect());
    }
    lines.extend(
        x_axis(&chart.x.ticks((columns / 9).max(2)), margin, columns)
            .map(|line| Line::styled(line, theme.muted)),
    );
    lines
}

/// Themes have one colour for charts, so further series borrow those of other roles.
fn style_of(series: usize, theme: &Theme) -> Style {
    let styles = [theme.chart, theme.keyword, theme.warning, theme.function, theme.string];
    styles[series % styles.len()]
}

fn legend(chart: &Chart, style: impl Fn(usize) -> Style, columns: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<Line<'static>> = Vec::new();
    for (index, series) in chart.legend().iter().enumerate() {
        let entry = text::cut(&format!("  {} {}", SYMBOLS[index], series.name), columns);
        let entry = Span::styled(entry, style(index));
        match lines.last_mut().filter(|line| line.width() + entry.width() <= columns) {
            Some(line) => line.push_span(entry),
            None => lines.push(entry.into()),
        }
    }
    lines
}

/// The height at which the ticks are evenly spaced. It is at most three rows less than `most`.
fn even_height(ticks: &[Tick], most: usize) -> usize {
    let is_even = |&rows: &usize| {
        let row = |tick: &Tick| cell_of(1.0 - tick.position, rows, 4);
        let gaps: Vec<usize> =
            ticks.windows(2).map(|pair| row(&pair[0]).abs_diff(row(&pair[1]))).collect();
        gaps.windows(2).all(|pair| pair[0] == pair[1])
    };
    (most.saturating_sub(3).max(5)..=most).rev().find(is_even).unwrap_or(most)
}

/// The screen cell in which ratatui's canvas puts a dot at `fraction` of the way along `cells`.
fn cell_of(fraction: f64, cells: usize, dots_per_cell: usize) -> usize {
    ((fraction * (cells * dots_per_cell - 1) as f64) as usize / dots_per_cell).min(cells - 1)
}

/// What is drawn within the axes, row after row.
fn spots(chart: &Chart, columns: usize, rows: usize) -> Vec<Spot> {
    let area = Rect::new(0, 0, paint::columns(columns), paint::columns(rows));
    let mut buffer = Buffer::empty(area);
    let canvas =
        Canvas::default().marker(Marker::Braille).x_bounds([0.0, 1.0]).y_bounds([0.0, 1.0]);
    let canvas = canvas.paint(|context| {
        for (index, series) in (0..).zip(&chart.series) {
            // The canvas keeps a colour for each cell, and here that stands for the series.
            let color = Color::Indexed(index);
            for points in &series.lines {
                // The first point is joined to itself, so that a lone one shows.
                for (&(x1, y1), &(x2, y2)) in points.iter().take(1).chain(points).zip(points) {
                    context.draw(&canvas::Line { x1, y1, x2, y2, color });
                }
            }
        }
    });
    canvas.render(area, &mut buffer);
    let spot = |cell: &Cell| Spot {
        symbol: cell.symbol().chars().next().unwrap_or(' '),
        series: if let Color::Indexed(series) = cell.fg { series.into() } else { 0 },
    };
    let mut spots: Vec<Spot> = buffer.content.iter().map(spot).collect();
    // The series' symbols are staggered, so that they all show where lines overlap.
    let turns = SYMBOLS_ON_A_LINE * chart.legend().len();
    for (index, series) in chart.legend().iter().enumerate() {
        let points = series.lines.concat();
        for turn in (index..turns).step_by(chart.legend().len()) {
            let (x, y) = points[(2 * turn + 1) * points.len() / (2 * turns)];
            let at = cell_of(1.0 - y, rows, 4) * columns + cell_of(x, columns, 2);
            spots[at] = Spot { symbol: SYMBOLS[index], series: index };
        }
    }
    spots
}

/// The axis line with its ticks, and a row of centred labels. A label that would overlap is left out.
fn x_axis(ticks: &[Tick], margin: usize, columns: usize) -> [String; 2] {
    let mut rule = vec!['─'; columns];
    let mut labels = String::new();
    for tick in ticks {
        let (column, width) = (cell_of(tick.position, columns, 2), text::width(&tick.label));
        let start = (margin + 2 + column)
            .saturating_sub(width / 2)
            .min((margin + 2 + columns).saturating_sub(width));
        if let Some(gap) = start.checked_sub(text::width(&labels)).filter(|&gap| gap > 0) {
            rule[column] = '┬';
            labels += &format!("{:gap$}{}", "", tick.label);
        }
    }
    [format!("{:margin$} └{}", "", String::from_iter(rule)), labels]
}
