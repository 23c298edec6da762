//! Reads what a cell printed as columns of numbers to plot.

use std::collections::HashMap;

use super::axis::Approximate;
use super::chart::{Point, Samples};
use crate::notebook::output::{Output, Piece};
use crate::notebook::text::{head, visible};

const NAME_BYTES: usize = 40;

struct Row {
    line: usize,
    numbers: Vec<Approximate>,
}

/// The chart's title and its series. There is at least one.
pub fn columns(output: &Output) -> (String, Vec<Samples>) {
    let number = |piece: Piece<'_>| match piece {
        Piece::Number(printed) => Some(Approximate::from(printed.number)),
        Piece::Text(_) => None,
    };
    let mut rows: Vec<Row> = (0..output.line_count())
        .map(|line| Row { line, numbers: output.pieces(line).filter_map(number).collect() })
        .filter(|row| !row.numbers.is_empty())
        .collect();
    let is_table =
        rows.len() > 1 && rows.iter().filter(|row| row.numbers.len() > 1).count() * 2 > rows.len();
    if !is_table {
        let numbers = rows.iter().flat_map(|row| &row.numbers).enumerate();
        let points = numbers.map(|(index, &y)| Point { x: (index + 1).into(), y: Ok(y) });
        let only = Samples { name: "output".into(), points: Ok(points.collect()) };
        return ("output".into(), vec![only]);
    }

    // Lines with an unusual count of numbers are headings or totals.
    let usual = usual_length(&rows);
    rows.retain(|row| usual.map_or(row.numbers.len() > 1, |usual| row.numbers.len() == usual));
    let width = rows.iter().map(|row| row.numbers.len()).max().unwrap_or(0);
    let names = headings(output, rows[0].line, width);
    let is_labelled = rows.iter().all(|row| starts_with_label(output, row.line));
    let samples = (usize::from(!is_labelled)..width).map(|column| {
        let point = |(index, row): (usize, &Row)| {
            let x = if is_labelled { (index + 1).into() } else { row.numbers[0] };
            Some(Point { x, y: Ok(*row.numbers.get(column)?) })
        };
        let unnamed = || format!("column {}", column + 1 + usize::from(is_labelled));
        Samples {
            name: names.get(column).cloned().unwrap_or_else(unnamed),
            points: Ok(rows.iter().enumerate().filter_map(point).collect()),
        }
    });
    let title = match &names[..] {
        [x, y] if !is_labelled => format!("output: {y} against {x}"),
        [x, ..] if !is_labelled => format!("output against {x}"),
        _ => "output".to_owned(),
    };
    (title, samples.collect())
}

/// The count of numbers that at least half of the rows have, if there is one.
fn usual_length(rows: &[Row]) -> Option<usize> {
    let mut counts: HashMap<usize, usize> = HashMap::new();
    rows.iter().for_each(|row| *counts.entry(row.numbers.len()).or_default() += 1);
    let (length, count) = counts.into_iter().max_by_key(|&(length, count)| (count, length))?;
    (count > 1 && count * 2 >= rows.len()).then_some(length)
}

/// Whether the line's first tab comes after words, and before any number.
fn starts_with_label(output: &Output, line: usize) -> bool {
    matches!(output.pieces(line).next(), Some(Piece::Text(text)) if text.trim_start().contains('\t'))
}

/// A name for each of the `width` columns of numbers, if the line above them gives that many.
fn headings(output: &Output, first_line: usize, width: usize) -> Vec<String> {
    let mut above = (0..first_line).rev().take(2).map(|line| output.line(line));
    let header = above.find(|line| line.contains(char::is_alphanumeric)).unwrap_or_default();
    let split = |line: &str, gap: &str| -> Vec<String> {
        let names = line.split(gap).map(str::trim).filter(|name| !name.is_empty());
        names.map(|name| visible(head(name, NAME_BYTES)).into_owned()).collect()
    };
    // If tabs separate the columns, some of them may hold words.
    let fields = split(output.line(first_line), "\t");
    let tabbed = split(header, "\t");
    let mut named: Vec<String> = (tabbed.iter().rev().zip(fields.iter().rev()))
        .filter(|(_, field)| field.contains(|digit: char| digit.is_ascii_digit()))
        .map(|(name, _)| name.clone())
        .collect();
    named.reverse();
    let mut readings =
        [named, split(header, "  "), split(header, ","), split(header, " ")].into_iter();
    readings.find(|names| names.len() == width).unwrap_or_default()
}
