//! Takes totals, subtotals, averages and the like out of a table, so that nothing counts twice.
//!
//! A row is judged by its label together with its numbers. Where only one of the two says that it
//! is a summary, a remark tells what was decided.

use rustc_hash::FxHashSet;

use super::labels::{Label, Statistic, as_subject};
use super::ledger::Ledger;
use super::rows::Row;

/// A remark names at most this many rows.
const MOST_NAMED: usize = 3;

#[derive(Default)]
pub struct Summaries {
    /// What was left out, as words for a list.
    pub left_out: Option<String>,
    pub remarks: Vec<String>,
}

/// `headings` are the rows among the body that have no number.
pub fn take_out(body: &mut Vec<Row>, headings: &[Row]) -> Summaries {
    let labels: Vec<Option<Label>> =
        body.iter().map(|row| row.texts().find_map(Label::read)).collect();
    let mut ledger = Ledger::new(body);
    take_borne_out(&mut ledger, body, &labels);
    take_named_after_groups(&mut ledger, body, headings, &labels);
    take_last_rows(&mut ledger, &labels);

    let mut remarks = Vec::new();
    let is_total = |&row: &usize| {
        ledger.is_summary[row]
            && labels[row].as_ref().is_some_and(|it| it.statistic == Statistic::Sum)
    };
    let is_grand = |&row: &usize| labels[row].as_ref().is_some_and(|it| it.subject.is_empty());
    let totals: Vec<usize> = (0..body.len()).filter(is_total).collect();
    if totals.is_empty() {
        remarks.extend(counted_sums(&ledger, body));
    } else if let [only] = totals[..]
        && is_grand(&only)
        && only == ledger.orders()[0].len()
        && !ledger.is_of_all(only)
        && ledger.take_outline(only).is_none()
    {
        remarks.push(format!("{} is not the sum of the rows above it", named(body, &[only])));
    }
    let [data, _] = ledger.orders();
    let suspects: Vec<usize> = data.iter().copied().filter(|&row| labels[row].is_some()).collect();
    if !suspects.is_empty() {
        remarks
            .push(format!("Counted, though labelled like a summary: {}", named(body, &suspects)));
    }

    let taken: Vec<usize> = (0..body.len()).filter(|&row| ledger.is_summary[row]).collect();
    let left_out = match taken.len() {
        0 => None,
        1 if taken == totals => Some("the row of totals".to_owned()),
        1 => Some(format!("the summary {}", named(body, &taken))),
        count => Some(format!("{count} summary rows ({})", named(body, &taken))),
    };
    let mut is_summary = ledger.is_summary.iter();
    body.retain(|_| is_summary.next() == Some(&false));
    Summaries { left_out, remarks }
}

/// Takes the rows whose numbers are what their label says, of the rows above or else below. A row
/// that lacks the label of the rows above it is taken if it is their sum.
fn take_borne_out(ledger: &mut Ledger, body: &[Row], labels: &[Option<Label>]) {
    let is_unlabelled = |row: usize| {
        body[row].texts().next().is_none() && body[row].indentation() > body[0].indentation()
    };
    for direction in [0, 1] {
        ledger.sweep(&ledger.orders()[direction], |row, neighbours| match &labels[row] {
            Some(label) => neighbours.bear_out(label.statistic),
            None => direction == 0 && is_unlabelled(row) && neighbours.add_up_to_it(),
        });
    }
}

/// Takes such as `East Total` where `East` stands in the same column. In a pivot table of averages
/// or with rows hidden, it is no sum of what is shown.
fn take_named_after_groups(
    ledger: &mut Ledger,
    body: &[Row],
    headings: &[Row],
    labels: &[Option<Label>],
) {
    let mut groups = None;
    for (row, label) in labels.iter().enumerate() {
        let Some(label) = label.as_ref().filter(|it| !it.subject.is_empty()) else { continue };
        let groups: &FxHashSet<(usize, String)> = groups.get_or_insert_with(|| {
            let fields = body.iter().chain(headings).flat_map(|row| row.fields.iter().enumerate());
            fields.map(|(column, field)| (column, as_subject(field.written()))).collect()
        });
        let column =
            body[row].fields.iter().position(|it| it.text().and_then(Label::read).is_some());
        ledger.is_summary[row] |=
            column.is_some_and(|it| groups.contains(&(it, label.subject.clone())));
    }
}

/// At the foot of a table a bare `Total` or `Median` is a summary whatever its numbers are, and so
/// are the labelled rows below it. `Max` is one only in such company.
fn take_last_rows(ledger: &mut Ledger, labels: &[Option<Label>]) {
    let foot: Vec<&Label> = labels.iter().skip(1).rev().map_while(Option::as_ref).collect();
    for (from_end, label) in foot.iter().enumerate().rev() {
        let row = labels.len() - 1 - from_end;
        let is_above_statistic = from_end > 0 && foot[from_end - 1].statistic != Statistic::Sum;
        ledger.is_summary[row] |= ledger.is_summary[row - 1]
            || label.subject.is_empty() && (!label.is_common || is_above_statistic);
    }
}

/// A warning if the last or the first row is a sum, though its label does not say so. Rows in
/// between are named only with it, since in `1 2 3 4` the third is a sum by chance.
fn counted_sums(ledger: &Ledger, body: &[Row]) -> Option<String> {
    ledger.orders().iter().zip(["above", "below"]).find_map(|(order, side)| {
        let &end = order.last()?;
        let sums = [false, true].into_iter().find_map(|is_end_alone| {
            let mut trial = ledger.clone();
            trial.sweep(order, |row, neighbours| {
                (row == end || !is_end_alone) && neighbours.add_up_to_it()
            });
            let sums = order.iter().copied().filter(|&row| trial.is_summary[row]);
            trial.is_summary[end].then(|| sums.collect::<Vec<usize>>())
        })?;
        Some(format!("Counted, though equal to the sum of the rows {side}: {}", named(body, &sums)))
    })
}

fn named(body: &[Row], rows: &[usize]) -> String {
    let names = rows.iter().take(MOST_NAMED).map(|&row| body[row].name());
    let names: Vec<String> =
        names.chain((rows.len() > MOST_NAMED).then(|| "…".to_owned())).collect();
    names.join(", ")
}
