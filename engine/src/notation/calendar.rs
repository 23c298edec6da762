//! Dates, which bc holds as days since 1970, and times, which it holds as hours.

use chrono::{Datelike, Months, NaiveDate, TimeDelta};

use crate::number::{Number, Rounding};

/// A day of the Gregorian calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date(NaiveDate);

impl Date {
    /// `None` if there is no such day.
    pub fn new(year: i32, month: u32, day: u32) -> Option<Self> {
        NaiveDate::from_ymd_opt(year, month, day).map(Self)
    }

    pub(super) fn from_days(days: i64) -> Option<Self> {
        NaiveDate::default().checked_add_signed(TimeDelta::try_days(days)?).map(Self)
    }

    pub(super) fn days(self) -> i64 {
        (self.0 - NaiveDate::default()).num_days()
    }

    /// The same day of another month, or that month's last day.
    pub(super) fn plus_months(self, months: i32) -> Option<Self> {
        let count = Months::new(months.unsigned_abs());
        if months < 0 { self.0.checked_sub_months(count) } else { self.0.checked_add_months(count) }
            .map(Self)
    }

    pub(super) fn written(self) -> String {
        self.0.to_string()
    }
}

/// Hours as `8:15` or `1:30:15.25`, and whether that is rounded.
pub(super) fn clock(hours: &Number) -> Option<(String, bool)> {
    let exact = hours.checked_mul(&Number::whole(3_600_000), 0).ok()?;
    let whole = exact.round(0, Rounding::HalfAwayFromZero);
    let (sign, milliseconds) = (if whole.is_negative() { "-" } else { "" }, whole.abs().to_i64()?);
    let (minutes, rest) = (milliseconds / 60_000, milliseconds % 60_000);
    let mut text = format!("{sign}{}:{:02}", minutes / 60, minutes % 60);
    if rest > 0 {
        text += &format!(":{:02}", rest / 1000);
        text += format!(".{:03}", rest % 1000).trim_end_matches('0').trim_end_matches('.');
    }
    Some((text, exact.round(6, Rounding::HalfAwayFromZero).compare(&whole).is_ne()))
}

/// Days as `2026-12-24`, with the time of day if there is one, and the day of the week.
pub(super) fn day(days: &Number) -> Option<(String, String)> {
    let whole = days.round(0, Rounding::Floor);
    let date = Date::from_days(whole.to_i64()?)?;
    let hours = days.checked_sub(&whole).ok()?.checked_mul(&Number::whole(24), 0).ok()?;
    let time = if hours.is_zero() { String::new() } else { format!(" {}", clock(&hours)?.0) };
    Some((date.written() + &time, date.0.weekday().to_string()))
}
