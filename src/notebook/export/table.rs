//! A table in a report. Its columns of numbers are set to the right, and each number is padded
//! with blanks as wide as the digits that it lacks, so that the points line up.

use unicode_width::UnicodeWidthStr;

use crate::notebook::table::{Column, Field, Table};
use crate::notebook::text::markup;

/// These are as wide as a point and as a digit. Neither HTML nor Markdown drops them.
const PUNCTUATION_SPACE: char = '\u{2008}';
const FIGURE_SPACE: char = '\u{2007}';

pub fn html(table: &Table) -> String {
    let columns = table.columns(str::width);
    let mut html = String::from("<table class=\"results\">\n");
    for (index, row) in rows(table) {
        let tag = if table.header() == Some(index) { "th" } else { "td" };
        html += "<tr>";
        for (field, &column) in row.iter().zip(&columns) {
            let class = if column.after_point.is_some() { " class=\"figure\"" } else { "" };
            let [head, mut doubted, tail] = field.around_doubt().map(markup);
            if !doubted.is_empty() {
                doubted = format!("<span class=\"doubted\">{doubted}</span>");
            }
            html +=
                &format!("<{tag}{class}>{head}{doubted}{tail}{}</{tag}>", filler(field, column));
        }
        if let Some(sentence) = better_values(row) {
            html += &format!("<td class=\"remark\">{}</td>", markup(&sentence));
        }
        html += "</tr>\n";
    }
    html + "</table>\n"
}

/// The source lines up too, for those who read it as it is.
pub fn markdown(table: &Table, escape: fn(&str) -> String) -> String {
    let mut columns = table.columns(str::width);
    let has_remarks = table.rows().iter().any(|row| better_values(row).is_some());
    let texts = |(_, row): (usize, &Vec<Field>)| -> Vec<String> {
        let fields = row.iter().zip(&columns);
        let texts = fields.map(|(field, &column)| escape(field.text()) + &filler(field, column));
        texts.chain(has_remarks.then(|| better_values(row).unwrap_or_default())).collect()
    };
    let mut lines: Vec<Vec<String>> = rows(table).map(texts).collect();
    columns.extend(has_remarks.then(Column::default));
    // Markdown has no table without a header.
    if table.header().is_none() {
        lines.insert(0, vec![String::new(); columns.len()]);
    }
    let mut rule = Vec::new();
    for (index, column) in columns.iter().enumerate() {
        let width = lines.iter().map(|line| line[index].width()).max().unwrap_or(0).max(3);
        let is_right = column.after_point.is_some();
        for text in lines.iter_mut().map(|line| &mut line[index]) {
            text.insert_str(
                if is_right { 0 } else { text.len() },
                &" ".repeat(width - text.width()),
            );
        }
        rule.push("-".repeat(width - 1) + if is_right { ":" } else { "-" });
    }
    lines.insert(1, rule);
    let lines = lines.iter().map(|line| format!("| {} |", line.join(" | ")));
    lines.collect::<Vec<String>>().join("\n")
}

/// The rows without the rules, which a report draws for itself.
fn rows(table: &Table) -> impl Iterator<Item = (usize, &Vec<Field>)> {
    table.rows().iter().enumerate().filter(|(_, row)| !row.is_empty())
}

fn filler(field: &Field, column: Column) -> String {
    let Some((_, fraction)) = field.around_point() else { return String::new() };
    let point = fraction.is_empty().then_some(PUNCTUATION_SPACE);
    let (_, after) = column.padding(field, str::width);
    point.into_iter().chain(std::iter::repeat(FIGURE_SPACE)).take(after).collect()
}

fn better_values(row: &[Field]) -> Option<String> {
    let values: Vec<&str> = row.iter().filter_map(|field| field.better.as_deref()).collect();
    (!values.is_empty()).then(|| format!("true value {}", values.join(", ")))
}
