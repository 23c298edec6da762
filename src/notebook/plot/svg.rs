//! A chart as a self-contained SVG image.

use unicode_width::UnicodeWidthStr;

use super::{Chart, SERIES_LIMIT};
use crate::notebook::text::markup;

const WIDTH: f64 = 680.0;
const HEIGHT: f64 = 300.0;
const TOP: f64 = 32.0;
const BOTTOM: f64 = HEIGHT - 28.0;
const RIGHT: f64 = WIDTH - 28.0;
const CHARACTER_WIDTH: f64 = 7.0;

/// These read well on white and on black alike.
const INK: &str = "#7b8390";
/// Each series has a colour and a pattern of dashes, so that it can be told apart in print too.
const STROKES: [(&str, Option<&str>); SERIES_LIMIT] = [
    ("#2f7fe0", None),
    ("#d9730d", Some("8 3")),
    ("#2a9d55", Some("2 3")),
    ("#c74fb0", Some("10 3 2 3")),
    ("#dc4545", Some("4 4")),
    ("#1a9ba5", Some("14 4")),
    ("#8c6be0", Some("8 3 2 3 2 3")),
    ("#a38a1c", Some("2 6")),
];
const LEGEND_ROW: f64 = 20.0;
/// The length of the piece of line that stands before a name in the legend.
const LEGEND_KEY: f64 = 28.0;

pub fn draw(chart: &Chart) -> String {
    let y_ticks = chart.y.ticks(9);
    let widest = y_ticks.iter().map(|tick| tick.label.len()).max().unwrap_or(0);
    let left = widest as f64 * CHARACTER_WIDTH + 16.0;
    let across = |position: f64| left + position * (RIGHT - left);
    let down = |position: f64| BOTTOM - position * (BOTTOM - TOP);

    let title = markup(&chart.title);
    let (legend, height) = legend(chart, left);
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" height="{height}" role="img" aria-label="{title}" font-family="sans-serif" font-size="12" fill="{INK}">"#
        ),
        format!(r#"<text x="{left}" y="16" font-weight="bold">{title}</text>"#),
    ];
    let mut grid = String::new();
    for tick in &y_ticks {
        let y = down(tick.position);
        grid += &format!("M{left} {y:.1}H{RIGHT}");
        parts.push(format!(
            r#"<text x="{}" y="{:.1}" text-anchor="end">{}</text>"#,
            left - 8.0,
            y + 4.0,
            tick.label
        ));
    }
    for tick in chart.x.ticks(9) {
        let x = across(tick.position);
        grid += &format!("M{x:.1} {TOP}V{BOTTOM}");
        parts.push(format!(
            r#"<text x="{x:.1}" y="{}" text-anchor="middle">{}</text>"#,
            BOTTOM + 18.0,
            tick.label
        ));
    }
    parts.push(format!(r#"<path d="{grid}" stroke="{INK}" stroke-opacity=".25"/>"#));
    parts.push(format!(r#"<path d="M{left} {TOP}V{BOTTOM}H{RIGHT}" stroke="{INK}" fill="none"/>"#));
    for (index, series) in chart.series.iter().enumerate() {
        for line in &series.lines {
            let points: Vec<(f64, f64)> = line.iter().map(|&(x, y)| (across(x), down(y))).collect();
            parts.push(shape(&points, index));
        }
    }
    parts.extend(legend);
    parts.push("</svg>".into());
    parts.join("\n")
}

/// A line through the points, or a dot for a lone one.
fn shape(points: &[(f64, f64)], series: usize) -> String {
    if let [(x, y)] = points {
        return format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.5" fill="{}"/>"#,
            STROKES[series].0
        );
    }
    let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    let (points, stroke) = (points.join(" "), stroke(series));
    format!(r#"<polyline points="{points}" {stroke} stroke-linejoin="round" fill="none"/>"#)
}

fn stroke(series: usize) -> String {
    let (colour, dashes) = STROKES[series];
    let dashes = dashes.map(|dashes| format!(r#" stroke-dasharray="{dashes}""#));
    format!(r#"stroke="{colour}"{} stroke-width="2""#, dashes.unwrap_or_default())
}

/// The legend's elements, in rows below the chart, and the height of the image with them.
fn legend(chart: &Chart, left: f64) -> (Vec<String>, f64) {
    let (mut parts, mut x, mut height) = (Vec::new(), RIGHT, HEIGHT);
    for (index, series) in chart.legend().iter().enumerate() {
        let width = LEGEND_KEY + (series.name.width() + 3) as f64 * CHARACTER_WIDTH;
        if x + width > RIGHT {
            (x, height) = (left, height + LEGEND_ROW);
        }
        let (middle, name) = (height - LEGEND_ROW / 2.0, markup(&series.name));
        parts.push(format!(r#"<path d="M{x} {middle}h{LEGEND_KEY}" {}/>"#, stroke(index)));
        let (start, baseline) = (x + LEGEND_KEY + CHARACTER_WIDTH, middle + 4.0);
        parts.push(format!(r#"<text x="{start}" y="{baseline}">{name}</text>"#));
        x += width;
    }
    (parts, height)
}
