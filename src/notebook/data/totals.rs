//! The count, sum, mean, least and greatest of each array that a cell of pasted data fills.

use bcnb_engine::{Number, Rounding, Session};

use super::cell::DataCell;
use super::names::count_of;
use crate::notebook::display::{NumberStyle, Shown, Sign};
use crate::notebook::table::{Field, Table};

/// A mean has at most this many more places than the values have.
const EXTRA_PLACES: u32 = 2;
/// An edit may have put in numbers that would take long to add, and too much room to show.
const MOST_DIGITS: u64 = 1_000;

#[derive(Clone, Debug)]
pub struct Totals {
    array: String,
    count: Number,
    sum: Number,
    mean: Number,
    is_mean_rounded: bool,
    least: Number,
    greatest: Number,
}

impl Totals {
    pub const LABELS: [&str; 5] = ["count", "sum", "mean", "least", "greatest"];

    /// The totals of the arrays as the cell left them in `session`. Other cells have none.
    pub(in crate::notebook) fn of_cell(text: &str, session: &Session) -> Vec<Self> {
        let arrays = DataCell::of(text).into_iter().flat_map(DataCell::arrays);
        arrays.filter_map(|array| Self::of_array(array, session)).collect()
    }

    fn of_array(name: &str, session: &Session) -> Option<Self> {
        let array = session.array(name)?;
        let stated = session.variable(&count_of(name));
        let stated = stated.and_then(|count| usize::try_from(count.as_number()?).ok());
        let count = stated.unwrap_or(usize::MAX).min(array.len());
        let mut values = array.iter().take(count).map(|value| {
            let is_short = |number: &&Number| {
                number.approximate().1.unsigned_abs() + u64::from(number.scale()) <= MOST_DIGITS
            };
            value.as_number().filter(is_short).cloned()
        });
        let first = values.next()??;
        let (mut sum, mut least, mut greatest) = (first.clone(), first.clone(), first);
        for value in values {
            let value = value?;
            sum = sum.checked_add(&value).ok()?;
            if value.compare(&least).is_lt() {
                least = value;
            } else if value.compare(&greatest).is_gt() {
                greatest = value;
            }
        }
        let count = Number::from_integer(count);
        let (mean, is_mean_rounded) = mean(&sum, &count)?;
        Some(Self { array: name.to_owned(), count, sum, mean, is_mean_rounded, least, greatest })
    }

    /// The array's name, with its brackets.
    pub fn label(&self) -> String {
        format!("{}[]", self.array)
    }

    /// A field for each of [`LABELS`](Self::LABELS), with its mark if it is rounded.
    pub fn fields(&self, style: NumberStyle) -> [Field; 5] {
        // Totals are exact, and keep the places that the data has.
        let style = NumberStyle { is_scale_automatic: false, ..style };
        let [sum, mut mean, least, greatest] = [&self.sum, &self.mean, &self.least, &self.greatest]
            .map(|number| Field::number(&style.value(number)));
        if self.is_mean_rounded {
            mean.sign = Sign::Near;
        }
        // A count is never rounded, or put in scientific form.
        let count = Field::number(&Shown::new(self.count.to_string().into(), 10, style));
        let mut fields = [count, sum, mean, least, greatest];
        fields.iter_mut().for_each(Field::mark_if_rounded);
        fields
    }
}

/// The mean with the fewest places that hold it, and whether it had to be rounded.
fn mean(sum: &Number, count: &Number) -> Option<(Number, bool)> {
    let most = sum.scale() + EXTRA_PLACES;
    let is_exact = |places: &u32| sum.checked_rem(count, *places).is_ok_and(|rest| rest.is_zero());
    Some(match (sum.scale()..=most).find(is_exact) {
        Some(places) => (sum.checked_div(count, places).ok()?, false),
        None => {
            (sum.checked_div(count, most + 1).ok()?.round(most, Rounding::HalfAwayFromZero), true)
        }
    })
}

/// A header, and a row for each array. `None` if there are no totals.
pub fn totals_table(totals: &[Totals], style: NumberStyle) -> Option<Table> {
    let header = [""].iter().chain(&Totals::LABELS).map(|label| Field::words(label)).collect();
    let row = |totals: &Totals| {
        std::iter::once(Field::words(&totals.label())).chain(totals.fields(style)).collect()
    };
    (!totals.is_empty())
        .then(|| Table::new(std::iter::once(header).chain(totals.iter().map(row)).collect()))
}
