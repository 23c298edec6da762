//! The names that one top-level statement or definition reads, writes and defines.

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

use bcnb_engine::{Token, TokenKind};

use super::NameKind;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name<Word = Box<str>> {
    pub kind: NameKind,
    pub word: Word,
}

impl Name {
    /// The variables that every statement depends on.
    pub const SETTINGS: [&str; 3] = ["ibase", "obase", "scale"];

    pub fn function(word: &str) -> Self {
        Self { kind: NameKind::Function, word: word.into() }
    }

    pub fn variable(word: &str) -> Self {
        Self { kind: NameKind::Variable, word: word.into() }
    }

    pub fn is_function(&self) -> bool {
        self.kind == NameKind::Function
    }

    pub fn is_setting(&self) -> bool {
        self.kind == NameKind::Variable && Self::SETTINGS.contains(&&*self.word)
    }
}

impl From<Name<&str>> for Name {
    fn from(name: Name<&str>) -> Self {
        Self { kind: name.kind, word: name.word.into() }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let brackets = if self.kind == NameKind::Array { "[]" } else { "" };
        write!(formatter, "{}{brackets}", self.word)
    }
}

/// A top-level statement or definition with no syntax error.
#[derive(Clone, Copy)]
pub struct Statement<'a, 'tokens> {
    pub(super) text: &'a str,
    /// Never empty, and without comments and line ends.
    pub(super) tokens: &'tokens [Token],
}

impl<'a> Statement<'a, '_> {
    pub fn span(self) -> Range<usize> {
        self.tokens[0].span.start..self.tokens[self.tokens.len() - 1].span.end
    }

    /// The function, if this is a definition.
    pub fn defines(self) -> Option<Name<&'a str>> {
        (self.word(0) == "define").then(|| self.name(self.find("(", 0).checked_sub(1)?)).flatten()
    }

    /// The variable that the statement sets before it does anything else with it.
    pub fn sets(self) -> Option<Name<&'a str>> {
        let place = if self.word(0) == "for" { 2 } else { 0 };
        let name = self.name(place).filter(|_| self.word(place + 1) == "=")?;
        let mut value = place + 2..self.find(";", place);
        (!value.any(|index| self.name(index).as_ref() == Some(&name))).then_some(name)
    }

    /// The global names whose earlier value or definition it depends on. There may be duplicates.
    pub fn reads(self) -> impl Iterator<Item = Name<&'a str>> {
        let set = self.sets();
        self.globals()
            .filter(move |(index, name)| self.word(index + 1) != "=" && set.as_ref() != Some(name))
            .map(|(_, name)| name)
    }

    /// The global variables and arrays that it may change, other than through a call.
    pub fn writes(self) -> impl Iterator<Item = Name<&'a str>> {
        let is_step = |word: &str| matches!(word, "++" | "--");
        let is_assignment = |word: &str| {
            (word.ends_with('=') || word.starts_with('='))
                && !matches!(word, "==" | "!=" | "<=" | ">=")
        };
        let is_written = move |(index, name): &(usize, Name<&str>)| {
            let after = match name.kind {
                NameKind::Function => return false,
                NameKind::Variable => index + 1,
                // The function may take the array by reference.
                NameKind::Array if self.word(index + 2) == "]" => return true,
                NameKind::Array => self.after_brackets(index + 1),
            };
            let is_operator =
                self.tokens.get(after).is_some_and(|token| token.kind == TokenKind::Operator);
            is_step(self.word(index.wrapping_sub(1)))
                || is_operator && (is_step(self.word(after)) || is_assignment(self.word(after)))
        };
        self.globals().filter(is_written).map(|(_, name)| name)
    }

    /// The names that are not parameters or auto variables, each with the index of its token.
    fn globals(self) -> impl Iterator<Item = (usize, Name<&'a str>)> {
        let body = self.body_start();
        let locals: HashSet<Name<&str>> = (0..body)
            .filter_map(|index| self.name(index))
            .filter(|name| name.kind != NameKind::Function)
            .collect();
        (body..self.tokens.len())
            .filter_map(move |index| Some((index, self.name(index)?)))
            .filter(move |(_, name)| !locals.contains(name))
    }

    /// The index of the first token after a definition's head and its `auto` list.
    pub(super) fn body_start(self) -> usize {
        if self.word(0) != "define" {
            return 0;
        }
        let mut index = self.find("{", 0) + 1;
        while matches!(self.word(index), "auto" | ",") {
            index += if self.word(index + 2) == "[" && self.word(index + 3) == "]" { 4 } else { 2 };
        }
        index
    }

    fn name(self, index: usize) -> Option<Name<&'a str>> {
        let kind = self.tokens.get(index)?.kind;
        if !matches!(kind, TokenKind::Name | TokenKind::Keyword) {
            return None;
        }
        let word = self.word(index);
        let kind = match (kind, self.word(index + 1)) {
            (TokenKind::Name, "(") => NameKind::Function,
            (TokenKind::Name, "[") => NameKind::Array,
            (_, next)
                if kind == TokenKind::Name || next != "(" && Name::SETTINGS.contains(&word) =>
            {
                NameKind::Variable
            }
            _ => return None,
        };
        Some(Name { kind, word })
    }

    pub(super) fn word(self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.clone()])
    }

    /// The index of the first `word` at or after `from`, or else the number of tokens.
    fn find(self, word: &str, from: usize) -> usize {
        let end = self.tokens.len();
        (from..end).find(|&index| self.word(index) == word).unwrap_or(end)
    }

    /// The index of the token after the bracket that closes the one at `open`.
    pub(super) fn after_brackets(self, open: usize) -> usize {
        let mut depth = 0_isize;
        let length = self.tokens[open..].iter().position(|token| {
            depth += isize::from(token.kind == TokenKind::Open);
            depth -= isize::from(token.kind == TokenKind::Close);
            depth == 0
        });
        length.map_or(self.tokens.len(), |length| open + length + 1)
    }
}
