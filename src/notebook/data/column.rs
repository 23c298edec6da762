//! Judges one column as a whole: whether it holds numbers, and which decimal marks fit them all.

use bcnb_engine::unstable::{Amount, Currency, DecimalMark};

use super::field::quote;
use super::table::Table;

pub struct Column<'a> {
    pub heading: &'a str,
    pub amounts: Vec<&'a Amount<'a>>,
    /// The spreadsheet's errors, each with its line.
    pub errors: Vec<(usize, &'a str)>,
    /// The marks that fit every amount. There is at least one.
    marks: Vec<DecimalMark>,
}

pub enum NoNumbers {
    Empty,
    Text,
    /// Most of the column is numbers. The message names the line that is not.
    Malformed(String),
}

impl<'a> Column<'a> {
    pub fn judge(table: &'a Table<'a>, index: usize) -> Result<Self, NoNumbers> {
        let fields = || table.body.iter().map(|row| (row.line, row.field(index)));
        let amounts = || fields().filter_map(|(line, field)| Some((line, field.amount()?)));
        let mut texts = fields().filter_map(|(line, field)| Some((line, field.text()?)));
        let spoiled = |line: usize, text: &str, fault: &str| {
            NoNumbers::Malformed(format!("{} {fault}", quote(text, line)))
        };
        if let Some((line, text)) = texts.next() {
            return Err(match amounts().count() >= 2 * (1 + texts.count()) {
                true => spoiled(line, text, "is not a number"),
                false => NoNumbers::Text,
            });
        }
        let mut marks = vec![DecimalMark::Point, DecimalMark::Comma];
        for (line, amount) in amounts() {
            marks.retain(|&mark| amount.figure.digits(mark).is_some());
            if marks.is_empty() {
                let fault = "has another decimal mark than the numbers above it";
                return Err(spoiled(line, amount.written, fault));
            }
        }
        let amounts: Vec<&Amount> = amounts().map(|(_, amount)| amount).collect();
        // `$1,250` fits both marks, but has one reading.
        let settles = |amount: &&Amount| amount.figure.has_mark() && amount.readings().len() == 1;
        if marks.len() > 1 && amounts.iter().any(settles) {
            marks = vec![DecimalMark::Point];
        }
        let errors = fields().filter_map(|(line, field)| Some((line, field.error()?))).collect();
        match amounts.is_empty() {
            true => Err(NoNumbers::Empty),
            false => Ok(Self { heading: table.heading(index), amounts, errors, marks }),
        }
    }

    /// The decimal mark, if only one fits.
    pub fn mark(&self) -> Option<DecimalMark> {
        if let [mark] = self.marks[..] { Some(mark) } else { None }
    }

    /// An amount such as `1,250`, whose decimal mark the rest of the column does not settle.
    pub fn ambiguous(&self) -> Option<&'a Amount<'a>> {
        let mut amounts = self.amounts.iter().copied();
        self.mark().is_none().then(|| amounts.find(|amount| amount.figure.has_mark()))?
    }

    /// An amount without a percent sign, in a column where others have one.
    pub fn bare_among_percentages(&self) -> Option<&'a Amount<'a>> {
        let mut amounts = self.amounts.iter().copied();
        let has_percentage = amounts.clone().any(|amount| amount.is_percentage);
        has_percentage
            .then(|| amounts.find(|amount| !amount.is_percentage && !amount.figure.is_zero()))?
    }

    /// The one currency of its amounts or else of its heading, or `%` if they are all percentages.
    pub fn sign(&self, is_percent_implied: bool) -> Option<String> {
        if self.amounts.iter().any(|amount| amount.is_percentage) {
            return (is_percent_implied || self.bare_among_percentages().is_none())
                .then(|| "%".into());
        }
        let in_heading = || Currency::named(self.heading.rsplit_once('(')?.1.strip_suffix(')')?);
        let currency = self.amounts.iter().find_map(|amount| amount.currency).or_else(in_heading);
        currency.filter(|_| self.mixed_currencies().is_none()).map(|currency| currency.to_string())
    }

    /// The first two currencies, if there is more than one.
    pub fn mixed_currencies(&self) -> Option<[Currency; 2]> {
        let mut currencies = self.amounts.iter().filter_map(|amount| amount.currency);
        let first = currencies.next()?;
        Some([first, currencies.find(|&other| other != first)?])
    }
}
