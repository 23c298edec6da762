//! The report as one HTML file that needs no other and runs no script.

use bcnb_engine::Dialect;
use bcnb_engine::unstable::analysis::{Class, classes};

use super::{Block, Code, Part, Section, note, note_text, results, sections, table};
use crate::notebook::plot::svg;
use crate::notebook::text::markup;
use crate::notebook::{Cell, CellKind, DataCell, Notebook};

const STYLE: &str = include_str!("report.css");

pub fn report(notebook: &Notebook, cells: &[&Cell], code: Code) -> String {
    let mut body = String::new();
    if let Some(summary) = notebook.portability().summary.as_ref().filter(|_| code == Code::Shown) {
        body +=
            &folded(summary, &listing(&notebook.portability().text(), notebook.settings().dialect));
    }
    for section in sections(notebook, cells, code) {
        match section {
            Section::Cell(cell) if cell.kind == CellKind::Note => {
                body += "<section class=\"note\">\n";
                let events = note::events(&note_text(notebook, cell));
                pulldown_cmark::html::push_html(&mut body, events.into_iter());
            }
            Section::Sheet(rows) => {
                body += "<section class=\"cell\">\n<table class=\"sheet\">\n";
                for (text, parts) in rows {
                    let text = highlighted(text, notebook.settings().dialect);
                    let result: String = parts.iter().map(part).collect();
                    body += &format!(
                        "<tr><td><code>{text}</code></td><td><samp>{result}</samp></td></tr>\n"
                    );
                }
                body += "</table>\n";
            }
            Section::Cell(cell) => {
                body += "<section class=\"cell\">\n";
                body += &code_cell(notebook, cell, code);
            }
        }
        body += "</section>\n";
    }
    let heading = cells
        .iter()
        .filter(|cell| cell.kind == CellKind::Note)
        .find_map(|cell| note::heading(&note_text(notebook, cell)));
    let name = || Some(notebook.path()?.file_name()?.to_string_lossy().into_owned());
    let title = markup(&heading.or_else(name).unwrap_or_else(|| "Notebook".into()));
    format!(
        r#"<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
{body}</body>
</html>
"#
    )
}

fn code_cell(notebook: &Notebook, cell: &Cell, code: Code) -> String {
    let view = notebook.view(cell.id);
    let mut html = String::new();
    if !cell.title.is_empty() {
        html += &format!("<p class=\"title\">{}</p>\n", markup(&cell.title));
    }
    if code == Code::Shown && !cell.text.is_empty() {
        let listing = listing(&cell.text, notebook.settings().dialect);
        html += &match DataCell::of(&cell.text) {
            Some(data) => folded(&data.label(), &listing),
            None => listing,
        };
    }
    for block in results(notebook, cell, code) {
        html += &match block {
            Block::Lines(parts) => {
                let parts: String = parts.iter().map(part).collect();
                format!("<pre class=\"results\"><samp>{parts}</samp></pre>\n")
            }
            Block::Table(table) => table::html(&table),
        };
    }
    for chart in view.charts.iter().filter(|_| view.status.is_current()) {
        html += &match chart {
            Ok(chart) => {
                let caption = chart
                    .remark
                    .as_ref()
                    .map(|remark| format!("<figcaption>{}</figcaption>\n", markup(remark)));
                format!(
                    "<figure>\n{}\n{}</figure>\n",
                    svg::draw(chart),
                    caption.unwrap_or_default()
                )
            }
            Err(cause) => format!("<pre class=\"results\">{}</pre>\n", span("problem", cause)),
        };
    }
    html
}

fn listing(code: &str, dialect: Dialect) -> String {
    format!("<pre class=\"code\"><code>{}</code></pre>\n", highlighted(code, dialect))
}

/// One line, which opens to show `content`.
fn folded(label: &str, content: &str) -> String {
    format!(
        "<details>\n<summary class=\"remark\">{}</summary>\n{content}</details>\n",
        markup(label)
    )
}

fn span(class: &str, text: &str) -> String {
    format!("<span class=\"{class}\">{}</span>", markup(text))
}

fn part(part: &Part) -> String {
    match part {
        Part::Text(text) => markup(text),
        Part::Number(shown) => {
            let trusted = markup(&shown.part(0..shown.trusted()));
            let doubted = shown.part(shown.trusted()..shown.range().end);
            let doubted = if doubted.is_empty() { doubted } else { span("doubted", &doubted) };
            format!("<b>{}{trusted}{doubted}</b>", shown.mark())
        }
        Part::Beside(text) | Part::Answer(text) | Part::Remark(text) => span("remark", text),
        Part::Problem(text) => span("problem", text),
        Part::LineEnd => "\n".into(),
    }
}

fn highlighted(code: &str, dialect: Dialect) -> String {
    let mut html = String::new();
    let mut written = 0;
    for (token, class) in classes(code, 0..code.len(), dialect) {
        let class = match class {
            Class::Keyword => "keyword",
            Class::Number => "number",
            Class::String => "string",
            Class::Comment => "comment",
            Class::Function => "function",
            Class::Variable | Class::Sign | Class::Invalid => continue,
        };
        html += &markup(&code[written..token.start]);
        written = token.end;
        html += &span(class, &code[token]);
    }
    html + &markup(&code[written..])
}
