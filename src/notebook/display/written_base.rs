//! A cell that was typed with `0xff` shows its results in that base too.

use crate::notebook::output::Printed;

/// Longer numbers are left to the inspector.
const MOST_DIGITS: usize = 39;

#[derive(Clone, Copy)]
pub struct WrittenBase {
    base: u32,
    prefix: &'static str,
}

impl WrittenBase {
    /// The base of the first comment such as `/* 0xff */`, which a rewrite leaves beside its
    /// numeral.
    pub fn of(text: &str) -> Option<Self> {
        memchr::memmem::find_iter(text.as_bytes(), "/* 0").find_map(|at| {
            let prefixes = [(16, "0x"), (8, "0o"), (2, "0b")].into_iter();
            prefixes
                .map(|(base, prefix)| Self { base, prefix })
                .find(|it| text[at + 3..].starts_with(it.prefix))
        })
    }

    /// `None` unless the number is whole, short, and printed in base ten.
    pub fn show(self, printed: Printed<'_>) -> Option<String> {
        let whole = (printed.base == 10 && printed.text.len() <= 2 * MOST_DIGITS)
            .then(|| printed.number.trimmed())?;
        (whole.scale() == 0 && whole.to_string().len() <= MOST_DIGITS).then(|| {
            let sign = if whole.is_negative() { "-" } else { "" };
            format!("{sign}{}{}", self.prefix, whole.abs().to_base(self.base).to_lowercase())
        })
    }
}
