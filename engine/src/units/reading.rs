//! Reads a unit as people write it: `km`, `miles per hour`, `kg·m/s²`, `J/(kg*K)`, `square feet`.

use super::table::Table;
use super::{HIGHEST_POWER, Name, Unit};
use crate::number::written::superscript;

type IsVariable<'a> = &'a dyn Fn(&str) -> bool;

fn is_letter(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

impl Table {
    /// The longest unit that starts `text`, and the text after it.
    pub fn unit_at_start<'t>(
        &self,
        text: &'t str,
        is_variable: IsVariable<'_>,
    ) -> Option<(Unit, &'t str)> {
        let (mut unit, mut rest) = self.term(text).unwrap_or((Unit::default(), text));
        loop {
            let is_first = rest.len() == text.len();
            let per = if is_first { "per " } else { " per " };
            let next = match rest.strip_prefix('/').or_else(|| rest.strip_prefix(per)) {
                Some(divisor) => self.divisor(divisor, is_variable).map(|found| (found, -1)),
                None => (rest.strip_prefix(['*', '·', '⋅']).filter(|_| !is_first))
                    .filter(|factor| !is_variable(first_word(factor)))
                    .and_then(|factor| Some((self.term(factor)?, 1))),
            };
            let Some(((term, after), sign)) = next else {
                return (!is_first).then_some((unit, rest));
            };
            term.terms.iter().for_each(|&(name, power)| unit.multiply(name, sign * power));
            rest = after;
        }
    }

    fn divisor<'t>(&self, text: &'t str, is_variable: IsVariable<'_>) -> Option<(Unit, &'t str)> {
        let Some(inside) = text.strip_prefix('(') else {
            let word = first_word(text);
            return self
                .term(text)
                .filter(|_| !(word.ends_with(char::is_numeric) && is_variable(word)));
        };
        let (unit, rest) = self.unit_at_start(inside, is_variable)?;
        Some((unit, rest.strip_prefix(')').filter(|_| !is_variable(first_word(inside)))?))
    }

    /// One name with its power.
    fn term<'t>(&self, text: &'t str) -> Option<(Unit, &'t str)> {
        let words = [("square ", 2), ("sq ", 2), ("cubic ", 3), ("cu ", 3)];
        let by_word = |(word, power): (&str, i32)| Some((text.strip_prefix(word)?, power));
        let (text, first_power) = words.into_iter().find_map(by_word).unwrap_or((text, 1));
        let (name, rest) = self.name(text)?;
        let (power, rest) = self.power(name, rest).unwrap_or((1, rest));
        let is_call = rest.starts_with(['(', '[']);
        (!is_call)
            .then(|| (Unit { terms: vec![(name, first_power * power)], ..Unit::default() }, rest))
    }

    /// The longest spelling of a unit that starts `text`. It may have up to three words.
    fn name<'t>(&self, text: &'t str) -> Option<(Name, &'t str)> {
        let mut spaces = 0;
        let ends = text.char_indices().take(32).take_while(|&(at, character)| {
            spaces += usize::from(character == ' ');
            spaces < 3
                && !matches!(character, '\n' | '+' | '-' | '*' | '(' | ')' | ',')
                && (at > 0 || spaces == 0)
        });
        let ends: Vec<usize> = ends.map(|(at, character)| at + character.len_utf8()).collect();
        ends.into_iter().rev().find_map(|end| {
            let (word, rest) = text.split_at(end);
            let is_cut = word.ends_with(is_letter) && rest.starts_with(is_letter);
            // `S/` is a currency, and a point may end an abbreviation.
            (!is_cut && !word.ends_with([' ', '/', '.'])).then_some(())?;
            Some((self.find(&word.replace(' ', "_"))?, rest))
        })
    }

    /// `^2`, `²`, or the `2` of `m2`.
    fn power<'t>(&self, name: Name, text: &'t str) -> Option<(i32, &'t str)> {
        let raised = text.trim_start_matches(|it: char| superscript(it).is_some());
        let (digits, rest): (String, &str) = match text.strip_prefix('^') {
            Some(signed) => {
                let rest = signed.strip_prefix('-').unwrap_or(signed);
                let rest = rest.trim_start_matches(|it: char| it.is_ascii_digit());
                (signed[..signed.len() - rest.len()].to_owned(), rest)
            }
            None if raised.len() < text.len() => {
                (text.chars().map_while(superscript).collect(), raised)
            }
            None => {
                let is_metre = matches!(name, Name::Row { row: 0, .. });
                let rest = text.strip_prefix(['2', '3']).filter(|_| is_metre)?;
                (!rest.starts_with(char::is_alphanumeric)).then(|| (text[..1].to_owned(), rest))?
            }
        };
        let power = digits
            .parse()
            .ok()
            .filter(|it: &i32| (1..=HIGHEST_POWER).contains(&it.saturating_abs()))?;
        (!rest.starts_with('.')).then_some((power, rest))
    }
}

/// The letters and digits that start `text`.
pub(crate) fn first_word(text: &str) -> &str {
    &text[..text.len()
        - text.trim_start_matches(|it: char| is_letter(it) || it.is_ascii_digit()).len()]
}
