//! Whether a row is the sum, mean or count of its neighbours, as nearly as rounded figures tell.

use bcnb_engine::unstable::{Amount, DecimalMark};

use super::labels::Statistic;
use super::rows::Row;

/// A row is compared with at most this many runs of rows, besides the run of all of them.
const MOST_RUNS: usize = 100;

/// What some fields of one column add up to. Floating point will do, as it decides no digit.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    count: f64,
    /// How far rounding for display may have moved the sum.
    rounding: f64,
}

impl Tally {
    fn of(amount: &Amount, mark: Option<DecimalMark>) -> Option<Self> {
        // If nothing settles `1,250`, only thousands let it add up with `900`.
        let grouping =
            if amount.written.contains(',') { DecimalMark::Point } else { DecimalMark::Comma };
        let value = amount
            .value(mark.unwrap_or(grouping))
            .or_else(|| amount.value(amount.readings()[0]))?;
        let rounding = 0.499 * 0.1f64.powf(value.scale().into());
        Some(Self { sum: value.to_string().parse().ok()?, count: 1.0, rounding })
    }

    /// Adds `other` to it, or with a `sign` of -1 takes that away.
    fn add(self, other: Self, sign: f64) -> Self {
        Self {
            sum: self.sum + sign * other.sum,
            count: self.count + sign * other.count,
            rounding: self.rounding + sign * other.rounding,
        }
    }

    /// Whether it is that statistic of `run`. Rounding may excuse at most the share `leeway` of it.
    fn is(self, statistic: Statistic, run: Self, leeway: f64) -> bool {
        let (expected, rounding) = match statistic {
            Statistic::Sum => (run.sum, run.rounding),
            Statistic::Mean => (run.sum / run.count, run.rounding / run.count),
            Statistic::Count => return self.sum == run.count,
            Statistic::Other => return false,
        };
        self.count > 0.0
            && (self.sum - expected).abs()
                <= (self.rounding + rounding).min(leeway * self.sum.abs())
    }
}

/// The numbers of a table, and which of its rows are taken as summaries.
#[derive(Clone)]
pub struct Ledger {
    width: usize,
    /// Row after row.
    fields: Vec<Tally>,
    lines: Vec<usize>,
    pub is_summary: Vec<bool>,
}

/// A row, with the rows of data that a sweep met before it.
pub struct Neighbours<'a> {
    row: &'a [Tally],
    /// The running totals after each row of data, from none.
    running: &'a [Tally],
    /// After how many rows of data a summary, a heading or an empty row came.
    breaks: &'a [usize],
}

impl Ledger {
    pub fn new(rows: &[Row]) -> Self {
        let width = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
        let mut amounts = rows.iter().flat_map(Row::amounts).filter(|it| it.figure.has_mark());
        let mark =
            amounts.find_map(|it| if let &[only] = it.readings() { Some(only) } else { None });
        let fields = rows.iter().flat_map(|row| (0..width).map(|column| row.field(column)));
        Self {
            width,
            fields: fields
                .map(|it| it.amount().and_then(|it| Tally::of(it, mark)).unwrap_or_default())
                .collect(),
            lines: rows.iter().map(|row| row.line).collect(),
            is_summary: vec![false; rows.len()],
        }
    }

    fn row(&self, index: usize) -> &[Tally] {
        &self.fields[index * self.width..][..self.width]
    }

    /// The rows of data from the top down, and from the bottom up.
    pub fn orders(&self) -> [Vec<usize>; 2] {
        let down: Vec<usize> = (0..self.lines.len()).filter(|&row| !self.is_summary[row]).collect();
        let up = down.iter().rev().copied().collect();
        [down, up]
    }

    /// Goes through the rows in `order`, and takes as summaries those that pass the test.
    pub fn sweep(&mut self, order: &[usize], mut test: impl FnMut(usize, &Neighbours) -> bool) {
        let (mut running, mut breaks) = (vec![Tally::default(); self.width], Vec::new());
        let mut last_line = None;
        for &index in order {
            if last_line.is_some_and(|line: usize| line.abs_diff(self.lines[index]) > 1) {
                breaks.push(running.len() / self.width - 1);
            }
            let row = self.row(index);
            if test(index, &Neighbours { row, running: &running, breaks: &breaks }) {
                self.is_summary[index] = true;
            } else {
                for &field in row {
                    running.push(running[running.len() - self.width].add(field, 1.0));
                }
                last_line = Some(self.lines[index]);
            }
        }
    }

    /// Whether the row is the sum or the mean of all the data, in some column.
    pub fn is_of_all(&self, index: usize) -> bool {
        (0..self.width).any(|column| {
            let (field, all) = (self.row(index)[column], self.total(column));
            [Statistic::Sum, Statistic::Mean].into_iter().any(|it| field.is(it, all, LABELLED))
        })
    }

    fn total(&self, column: usize) -> Tally {
        let data = (0..self.lines.len()).filter(|&row| !self.is_summary[row]);
        data.fold(Tally::default(), |sum, row| sum.add(self.row(row)[column], 1.0))
    }

    /// A compact pivot table heads each group with its sum, under the group's plain name. Its rows
    /// then add up to the grand total once for each level. If that is so here, takes the heads.
    pub fn take_outline(&mut self, grand_total: usize) -> Option<()> {
        let column = self.row(grand_total).iter().rposition(|field| field.sum != 0.0)?;
        let levels = (self.total(column).sum / self.row(grand_total)[column].sum).round();
        (2.0..=8.0).contains(&levels).then_some(())?;
        *self = [0, 1].into_iter().find_map(|direction| {
            let mut trial = self.clone();
            for level in (1..levels as u8).rev() {
                trial.take_heads(&trial.orders()[direction], column, level.into())?;
            }
            trial.is_of_all(grand_total).then_some(trial)
        })?;
        Some(())
    }

    /// Parts the rows into groups, each a head and then rows that add up to `levels` times it.
    fn take_heads(&mut self, order: &[usize], column: usize, levels: f64) -> Option<()> {
        let mut rows = order.iter().copied();
        while let Some(head) = rows.next() {
            let (whole, mut parts) =
                (Tally::default().add(self.row(head)[column], levels), Tally::default());
            // A zero changes no sum, so it may as well be data.
            while whole.sum != 0.0 && !whole.is(Statistic::Sum, parts, UNLABELLED) {
                parts = parts.add(self.row(rows.next()?)[column], 1.0);
            }
            self.is_summary[head] = whole.sum != 0.0;
        }
        Some(())
    }
}

/// The share of a sum that rounding may excuse, where a label says that it is a sum, and where not.
const LABELLED: f64 = 0.05;
const UNLABELLED: f64 = 0.002;

impl Neighbours<'_> {
    /// Whether in some column the row is that statistic of a run of rows beside it.
    pub fn bear_out(&self, statistic: Statistic) -> bool {
        self.starts(1)
            .any(|start| self.columns(start).any(|(field, run)| field.is(statistic, run, LABELLED)))
    }

    /// Whether in most columns the row is the sum of two or more rows beside it.
    pub fn add_up_to_it(&self) -> bool {
        self.starts(2).any(|start| {
            let sums = self
                .columns(start)
                .filter(|(field, run)| field.is(Statistic::Sum, *run, UNLABELLED));
            2 * sums.count() > self.columns(start).count()
        })
    }

    /// Where a run of at least so many rows may start.
    fn starts(&self, least: usize) -> impl Iterator<Item = usize> {
        let rows = self.running.len() / self.row.len() - 1;
        let starts = self.breaks.iter().rev().take(MOST_RUNS).copied().chain([0]);
        starts.filter(move |start| start + least <= rows)
    }

    /// Each of the row's numbers but the zeros, with the run of its column.
    fn columns(&self, start: usize) -> impl Iterator<Item = (Tally, Tally)> {
        let width = self.row.len();
        let (before, after) =
            (&self.running[start * width..], &self.running[self.running.len() - width..]);
        let runs = after.iter().zip(before).map(|(after, &before)| after.add(before, -1.0));
        self.row.iter().copied().zip(runs).filter(|(field, _)| field.sum != 0.0)
    }
}
