//! The words of everyday notation: operators, multipliers, what follows `to`, and labels.

use super::{Vocabulary, is_blank, length_of, word};
use crate::number::written::{plain_character, subscript};
use crate::syntax::operator::Operator;
use crate::units::{Unit, currency};

/// The longer of two that start alike comes first.
const OPERATORS: &[(&str, Operator)] = &[
    ("as % of", Operator::ShareOf),
    ("as a % of", Operator::ShareOf),
    ("as percent of", Operator::ShareOf),
    ("as a percent of", Operator::ShareOf),
    ("as a percentage of", Operator::ShareOf),
    ("is what % of", Operator::ShareOf),
    ("is what percent of", Operator::ShareOf),
    ("of", Operator::Of),
    ("on", Operator::On),
    ("off of", Operator::Off),
    ("off", Operator::Off),
    ("mod", Operator::Modulo),
    ("xor", Operator::BitXor),
    ("and", Operator::WordAnd),
    ("or", Operator::WordOr),
    ("choose", Operator::Choose),
    ("ncr", Operator::Choose),
    ("npr", Operator::Arrange),
    ("plus", Operator::Add),
    ("minus", Operator::Subtract),
    ("times", Operator::Multiply),
    ("multiplied by", Operator::Multiply),
    ("x", Operator::Multiply),
    ("divided by", Operator::Divide),
    ("per", Operator::Divide),
];

/// The text after `phrase`, if it starts with those words in any letter case.
fn after<'t>(text: &'t str, phrase: &str) -> Option<&'t str> {
    phrase.split(' ').try_fold(text, |text, wanted| {
        let (found, rest) = text.trim_start_matches(is_blank).split_at_checked(wanted.len())?;
        (found.eq_ignore_ascii_case(wanted) && (wanted == "%" || word(rest).is_empty()))
            .then_some(rest)
    })
}

/// Whether the word is one of these, in any letter case.
pub(crate) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

/// The operator in words that starts `text`, and the text after it.
pub(in crate::syntax) fn operator(text: &str) -> Option<(Operator, &str)> {
    OPERATORS.iter().find_map(|(phrase, operator)| Some((*operator, after(text, phrase)?)))
}

/// What a word such as `million` or `k` multiplies by. More letters do so after money.
pub(crate) fn multiplier(word: &str, is_money: bool) -> Option<u64> {
    Some(match (word, word.to_lowercase().trim_end_matches('s')) {
        (_, "dozen") => 12,
        (_, "hundred") => 100,
        ("k" | "K", _) | (_, "thousand") => 1_000,
        (_, "lakh") => 100_000,
        ("M", _) | (_, "million") => 1_000_000,
        ("m" | "mn" | "MM", _) if is_money => 1_000_000,
        (_, "crore") => 10_000_000,
        ("B" | "G" | "bn", _) | (_, "billion") => 1_000_000_000,
        ("b", _) if is_money => 1_000_000_000,
        (_, "trillion") => 1_000_000_000_000,
        ("T" | "tn", _) if is_money => 1_000_000_000_000,
        _ => return None,
    })
}

/// What a conversion asks for.
#[derive(Clone)]
pub(crate) enum Target {
    Base(u32),
    /// A machine integer, such as `u8`.
    Word {
        bits: u32,
        is_signed: bool,
    },
    Fraction,
    Places(u32),
    Significant(u32),
    Percent,
    Time,
    Multiple(u64),
    Unit(Unit),
    /// A word that is none of these.
    Unknown,
}

/// The conversion that starts `text`, such as `to hex` or `in km/h`: its target, the target's text,
/// and the text after it.
pub(crate) fn conversion(text: &str) -> Option<(Target, &str, &str)> {
    let after_word = |word: &str| after(text, word).filter(|rest| rest.starts_with(is_blank));
    let start = ["to", "in", "as", "into"].into_iter().find_map(after_word);
    let start = start.or_else(|| text.trim_start_matches(is_blank).strip_prefix('→'))?;
    let start = start.trim_start_matches(is_blank);
    // `as a fraction` has an article, and `to A` has amperes.
    let (target, rest) =
        target(start.strip_prefix("a ").unwrap_or(start).trim_start_matches(is_blank))?;
    Some((target, &start[..start.len() - rest.len()], rest))
}

fn target(text: &str) -> Option<(Target, &str)> {
    let any = |text, phrases: &[&str]| phrases.iter().find_map(|phrase| after(text, phrase));
    let count = |text: &str| {
        let length = length_of(text, |it| it.is_ascii_digit());
        Some((text[..length].parse::<u32>().ok()?, length))
    };
    if let Some((count, length)) = count(text) {
        let places = ["dp", "decimal places", "decimal place", "decimals", "places", "place"];
        let figures = ["sf", "sig figs", "significant figures", "significant digits", "digits"];
        return (any(&text[length..], &places).map(|rest| (Target::Places(count), rest)))
            .or_else(|| Some((Target::Significant(count), any(&text[length..], &figures)?)));
    }
    if let Some(digits) = after(text, "base").map(|it| it.trim_start_matches(is_blank)) {
        return count(digits).map(|(base, length)| (Target::Base(base), &digits[length..]));
    }
    if let Some(rest) = text.strip_prefix(|it| plain_character(it) == '%') {
        return Some((Target::Percent, rest));
    }
    let (word, rest) = text.split_at(word(text).len());
    let named = match &*word.to_ascii_lowercase() {
        "hex" | "hexadecimal" => Target::Base(16),
        "dec" | "decimal" => Target::Base(10),
        "oct" | "octal" => Target::Base(8),
        "bin" | "binary" => Target::Base(2),
        "fraction" | "frac" => Target::Fraction,
        "percent" | "percentage" => Target::Percent,
        "time" => Target::Time,
        size @ ("u8" | "u16" | "u32" | "u64" | "u128" | "i8" | "i16" | "i32" | "i64" | "i128") => {
            Target::Word { bits: size[1..].parse().ok()?, is_signed: size.starts_with('i') }
        }
        _ => match (Unit::at_start(text, &|_| false), multiplier(word, false)) {
            (Some((unit, rest)), _) => return Some((Target::Unit(unit), rest)),
            (None, Some(factor)) => Target::Multiple(factor),
            (None, None) => word.starts_with(char::is_alphabetic).then_some(Target::Unknown)?,
        },
    };
    Some((named, rest))
}

/// The length of the currency that starts `text` and comes before an amount: `$5`, `US$5`, `EUR 5`.
pub(in crate::syntax) fn leading_currency(text: &str) -> Option<usize> {
    let length = length_of(text, |it| !it.is_numeric() && !is_blank(it) && !"(.-−\n".contains(it));
    let (sign, rest) = text.split_at(length);
    let amount = rest.trim_start_matches(is_blank);
    // `kr5` and `kr - 5` are about a variable.
    let fits = match sign.ends_with(char::is_alphabetic) {
        true => amount.len() < rest.len() && amount.starts_with(char::is_numeric),
        false => amount.starts_with(|it: char| it.is_numeric() || "(.-−".contains(it)),
    };
    (fits && currency(sign).is_some()).then_some(length)
}

/// The length of the label that starts a statement: `car insurance:` with its colon, or `rent`
/// before an amount. With no colon, words that could be a calculation are no label.
pub(in crate::syntax) fn label(
    text: &str,
    names: &dyn Vocabulary,
    is_keyword: bool,
) -> Option<usize> {
    let is_colon = |it: char| plain_character(it) == ':';
    let length = length_of(text, |it| !is_colon(it) && !"\n=\";#{}?*^<>".contains(it));
    let (words, rest) = text.split_at(length);
    if let Some(value) = rest.strip_prefix(is_colon)
        && !(words.ends_with(char::is_numeric) && value.starts_with(char::is_numeric))
    {
        let is_label = words.contains(char::is_alphabetic)
            && !(value.starts_with('=') || is_keyword && words.contains('('));
        return is_label.then_some(text.len() - value.len());
    }
    let mut rest = text;
    while !is_keyword && rest.starts_with(char::is_alphabetic) && leading_currency(rest).is_none() {
        let (word, after) = rest.split_at(word(rest).len());
        let calculates = operator(rest).is_some() && word != "x"
            || conversion(rest).is_some()
            || names.is_function(word)
            || is_among(word, "not else root half twice negative how");
        rest = after.trim_start_matches(is_blank);
        (!calculates && rest.len() < after.len()).then_some(())?;
        let is_amount = rest.strip_prefix('.').unwrap_or(rest).starts_with(char::is_numeric);
        if is_amount || leading_currency(rest).is_some() {
            let is_only_word = after.len() + word.len() == text.len();
            let is_operation = word == "x" && !is_only_word
                || is_among(word, "double triple square cube in to as by from than");
            return (!is_operation).then_some(text.len() - after.len());
        }
    }
    None
}

/// A name or a label as bc spells it: `Rate` is `rate`, and `Mum's café:` is `mums_cafe`.
pub(crate) fn spelt(written: &str) -> String {
    const ACCENTED: &str = "àáâãäåçèéêëìíîïñòóôõöøùúûüýÿ";
    const PLAIN: &[u8] = b"aaaaaaceeeeiiiinoooooouuuuyy";
    let mut name = String::new();
    for character in written.chars().map(plain_character).flat_map(char::to_lowercase) {
        match (character, ACCENTED.chars().position(|it| it == character)) {
            ('a'..='z' | '0'..='9' | '_', _) => name.push(character),
            (_, Some(index)) => name.push(PLAIN[index].into()),
            ('π', _) => name += "pi",
            ('τ', _) => name += "tau",
            ('\'', _) => {}
            ('₀'..='₉', _) => name.extend(subscript(character)),
            _ if character.is_alphabetic() => name += &format!("u{:x}", u32::from(character)),
            _ if name.is_empty() || name.ends_with('_') => {}
            _ => name.push('_'),
        }
    }
    if !written.ends_with('_') {
        name.truncate(name.trim_end_matches('_').len());
    }
    if name.starts_with(|first: char| first.is_ascii_lowercase()) {
        name
    } else {
        format!("n{name}")
    }
}

/// A label without its colon.
pub(crate) fn label_words(label: &str) -> &str {
    label.trim_end_matches(|it: char| is_blank(it) || plain_character(it) == ':')
}
