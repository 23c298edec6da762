//! The table of units, read from `units.txt` when it is first needed.

use std::sync::LazyLock;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::conversion::traits::FromSciString;
use malachite_q::Rational;
use rustc_hash::FxHashMap;

use super::{Name, Size, Unit};
use crate::number::written::Currency;

pub(super) static TABLE: LazyLock<Table> = LazyLock::new(Table::load);

pub(super) struct Prefix {
    /// The first is the one that is shown.
    pub symbols: &'static [&'static str],
    pub name: &'static str,
    base: u32,
    pub exponent: i64,
}

const fn prefix(
    symbols: &'static [&'static str],
    name: &'static str,
    (base, exponent): (u32, i64),
) -> Prefix {
    Prefix { symbols, name, base, exponent }
}

/// The first is the lack of a prefix.
pub(super) const PREFIXES: [Prefix; 21] = [
    prefix(&[""], "", (10, 0)),
    prefix(&["f"], "femto", (10, -15)),
    prefix(&["p"], "pico", (10, -12)),
    prefix(&["n"], "nano", (10, -9)),
    prefix(&["µ", "μ", "u"], "micro", (10, -6)),
    prefix(&["m"], "milli", (10, -3)),
    prefix(&["c"], "centi", (10, -2)),
    prefix(&["d"], "deci", (10, -1)),
    prefix(&["h"], "hecto", (10, 2)),
    prefix(&["k", "K"], "kilo", (10, 3)),
    prefix(&["M"], "mega", (10, 6)),
    prefix(&["G"], "giga", (10, 9)),
    prefix(&["T"], "tera", (10, 12)),
    prefix(&["P"], "peta", (10, 15)),
    prefix(&["E"], "exa", (10, 18)),
    prefix(&["Ki"], "kibi", (2, 10)),
    prefix(&["Mi"], "mebi", (2, 20)),
    prefix(&["Gi"], "gibi", (2, 30)),
    prefix(&["Ti"], "tebi", (2, 40)),
    prefix(&["Pi"], "pebi", (2, 50)),
    prefix(&["Ei"], "exbi", (2, 60)),
];

impl Prefix {
    pub fn factor(&self) -> Rational {
        Rational::from(self.base).pow(self.exponent)
    }
}

pub(super) struct Row {
    pub singular: &'static str,
    pub plural: &'static str,
    /// What it measures, such as `length`.
    pub quantity: &'static str,
    pub names: &'static str,
    pub definition: &'static str,
    prefixes: &'static str,
    /// One of it is `size` of `base`.
    pub size: Size,
    pub base: Unit,
    pub is_named: bool,
    /// What it is shorthand for, but for a factor.
    pub parts: Option<Unit>,
    /// How far its zero is above absolute zero, in its own degrees.
    pub zero: Option<Rational>,
}

impl Row {
    pub fn takes(&self, prefix: &Prefix) -> bool {
        let sets = self.prefixes.split(' ').map(|word| match word {
            "si" => "f p n µ m k M G T P",
            "bytes" => "k M G T P E Ki Mi Gi Ti Pi Ei",
            symbol => symbol,
        });
        prefix.name.is_empty()
            || sets.flat_map(|set| set.split(' ')).any(|it| it == prefix.symbols[0])
    }
}

#[derive(Default)]
pub(super) struct Table {
    pub rows: Vec<Row>,
    pub symbols: FxHashMap<&'static str, usize>,
    pub names: FxHashMap<&'static str, usize>,
}

impl Table {
    fn load() -> Self {
        let (mut table, mut quantity) = (Self::default(), "");
        for line in include_str!("units.txt").lines().filter(|line| !line.starts_with('#')) {
            match line.split('|').map(str::trim).collect::<Vec<&str>>()[..] {
                [symbols, names, prefixes, definition] => {
                    table.add(quantity, [symbols, names, prefixes, definition])
                }
                [heading] if !heading.is_empty() => quantity = heading.trim_matches(['[', ']']),
                _ => {}
            }
        }
        table
    }

    fn add(&mut self, quantity: &'static str, fields: [&'static str; 4]) {
        let ([symbols, names, prefixes, marked], row) = (fields, self.rows.len());
        let definition = marked.trim_start_matches(['=', '~', ' ']);
        let (definition, zero) = definition.split_once(" from ").unwrap_or((definition, ""));
        let ((size, base), parts) = match definition {
            "base" => ((Size::ONE, Unit::of(Name::Row { row, prefix: 0 })), None),
            _ => {
                let (factor, unit) = self.definition(definition).expect("a unit's definition");
                let (size, base) = self.in_base_units(&unit);
                ((size.times(&factor, 1), base), Some(unit).filter(|_| marked.starts_with('~')))
            }
        };
        let shown = symbols.split(' ').next().unwrap_or_default();
        let (singular, plural) = shown.split_once(',').unwrap_or((shown, shown));
        let (is_named, zero) = (marked.starts_with('='), Rational::from_sci_string(zero));
        self.rows.push(Row {
            singular,
            plural,
            quantity,
            names,
            definition,
            prefixes,
            size,
            base,
            is_named,
            parts,
            zero,
        });
        self.symbols.extend(symbols.split([' ', ',']).map(|symbol| (symbol, row)));
        self.names.extend(names.split_whitespace().map(|name| (name, row)));
    }

    /// Reads such as `pi/180 rad`.
    pub fn definition(&self, text: &str) -> Option<(Size, Unit)> {
        let (factor, unit) = text.split_once(' ')?;
        let part = |text: &str| match text {
            "pi" => Some(Size { pi: 1, ..Size::ONE }),
            _ => Rational::from_sci_string(text).map(Size::from),
        };
        let (top, bottom) = factor.split_once('/').unwrap_or((factor, "1"));
        Some((part(top)?.times(&part(bottom)?, -1), self.unit_at_start(unit, &|_| false)?.0))
    }

    /// One of `unit` is the size of the base unit.
    pub fn in_base_units(&self, unit: &Unit) -> (Size, Unit) {
        let (mut size, mut base) = (Size::ONE, Unit::default());
        for &(name, power) in &unit.terms {
            let Name::Row { row, prefix } = name else {
                base.multiply(name, power);
                continue;
            };
            let row = &self.rows[row];
            size = size.times(&row.size, power).times(&PREFIXES[prefix].factor().into(), power);
            row.base.terms.iter().for_each(|&(name, own)| base.multiply(name, own * power));
        }
        base.terms.sort_by_key(|(name, _)| match name {
            Name::Row { row, .. } => (*row + 1, String::new()),
            Name::Money(currency) => (0, currency.to_string()),
        });
        (size, base)
    }

    /// The unit that all of `word` spells.
    pub fn find(&self, word: &str) -> Option<Name> {
        // Whoever writes hertz with no capital may have left out that of mega too.
        if word == "mhz" {
            return None;
        }
        let lowered = word.to_lowercase();
        let by_name = |name: &str| {
            let forms = [Some(name), name.strip_suffix('s'), name.strip_suffix("es")];
            forms.into_iter().find_map(|form| self.names.get(form?))
        };
        let found = PREFIXES.iter().enumerate().find_map(|(index, prefix)| {
            let by_symbol = |symbol: &&str| self.symbols.get(word.strip_prefix(symbol)?);
            let row = prefix.symbols.iter().find_map(by_symbol);
            let row = *row.or_else(|| by_name(lowered.strip_prefix(prefix.name)?))?;
            self.rows[row].takes(prefix).then_some(Name::Row { row, prefix: index })
        });
        found.or_else(|| currency(word).map(Name::Money))
    }
}

/// The currency that all of `word` names. The `R` of the rand is more often a resistor.
pub(crate) fn currency(word: &str) -> Option<Currency> {
    Currency::named(match word.to_lowercase().trim_end_matches('s') {
        "dollar" | "usd" => "$",
        "euro" | "eur" => "€",
        "gbp" => "£",
        "yen" => "¥",
        "rupee" => "₹",
        _ if word == "R" => return None,
        _ => word,
    })
}
