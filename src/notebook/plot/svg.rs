//! A chart as a self-contained SVG image.

use super::Chart;
use crate::notebook::text::markup;

const WIDTH: f64 = 680.0;
const HEIGHT: f64 = 300.0;
const TOP: f64 = 32.0;
const BOTTOM: f64 = HEIGHT - 28.0;
const RIGHT: f64 = WIDTH - 28.0;
const CHARACTER_WIDTH: f64 = 7.0;

/// These read well on white and on black alike.
const INK: &str = "#7b8390";
const LINE: &str = "#2f7fe0";

pub fn draw(chart: &Chart) -> String {
    let y_ticks = chart.y.ticks(9);
    let widest = y_ticks.iter().map(|tick| tick.label.len()).max().unwrap_or(0);
    let left = widest as f64 * CHARACTER_WIDTH + 16.0;
    let across = |position: f64| left + position * (RIGHT - left);
    let down = |position: f64| BOTTOM - position * (BOTTOM - TOP);

    let title = markup(&chart.title);
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}" role="img" aria-label="{title}" font-family="sans-serif" font-size="12" fill="{INK}">"#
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
    for line in &chart.lines {
        parts.push(match line[..] {
            [(x, y)] => format!(r#"<circle cx="{:.1}" cy="{:.1}" r="2.5" fill="{LINE}"/>"#, across(x), down(y)),
            _ => {
                let points: Vec<String> = line.iter().map(|&(x, y)| format!("{:.1},{:.1}", across(x), down(y))).collect();
                let points = points.join(" ");
                format!(r#"<polyline points="{points}" stroke="{LINE}" stroke-width="2" stroke-linejoin="round" fill="none"/>"#)
            }
        });
    }
    parts.push("</svg>".into());
    parts.join("\n")
}
