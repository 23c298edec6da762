//! The units and the constants, as an editor lists them.

use super::constants;
use super::table::{PREFIXES, TABLE};

/// A unit or a constant.
#[derive(Clone, Debug)]
pub struct Term {
    /// The shortest way to write it, such as `km`.
    pub symbol: String,
    /// Such as `kilo`, or nothing.
    pub prefix: &'static str,
    /// Its names without that prefix, such as `metre` and `meter`.
    pub names: Vec<&'static str>,
    /// What it measures, or `constant`.
    pub quantity: &'static str,
    /// What one of it is, such as `0.0254 m`. It is empty for a base unit, or one with a prefix.
    pub definition: &'static str,
}

/// Every unit, and then each again with every prefix that it takes.
pub fn unit_terms() -> impl Iterator<Item = Term> {
    PREFIXES.iter().flat_map(|prefix| {
        let has_prefix = !prefix.name.is_empty();
        TABLE.rows.iter().filter(|row| row.takes(prefix)).map(move |row| Term {
            symbol: match format!("{}{}", prefix.symbols[0], row.singular) {
                // `kt` is a knot, so a kilotonne has only its name.
                taken if has_prefix && TABLE.symbols.contains_key(&*taken) => {
                    format!("{}{}", prefix.name, row.names.split(' ').next().unwrap_or_default())
                }
                symbol => symbol,
            },
            prefix: prefix.name,
            names: row.names.split_whitespace().collect(),
            quantity: row.quantity,
            definition: if has_prefix || row.definition == "base" { "" } else { row.definition },
        })
    })
}

/// Every physical constant.
pub fn constant_terms() -> impl Iterator<Item = Term> {
    constants().map(|(name, definition)| Term {
        symbol: name.to_owned(),
        prefix: "",
        names: Vec::new(),
        quantity: "constant",
        definition,
    })
}

impl Term {
    /// Its names, with their prefix.
    pub fn full_names(&self) -> impl Iterator<Item = String> {
        self.names.iter().map(|name| format!("{}{name}", self.prefix))
    }

    /// `inch: length, 0.0254 m`
    pub fn summary(&self) -> String {
        let name = self
            .full_names()
            .next()
            .map_or(String::new(), |name| format!("{}: ", name.replace('_', " ")));
        let comma = if self.definition.is_empty() { "" } else { ", " };
        format!("{name}{}{comma}{}", self.quantity, self.definition)
    }
}
