//! The keywords of all dialects, and the set that one of them reserves.

/// The variables that are part of the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Setting {
    Scale,
    InputBase,
    OutputBase,
    Last,
    History,
    Seed,
}

/// What a function takes in one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ParameterKind {
    Value,
    Array,
    ValueOrArray,
}

/// The parameters of a reserved function. The parser checks them, so `sqrt(1, 2)` is a syntax
/// error.
pub(crate) const fn builtin_parameters(name: &[u8]) -> &'static [ParameterKind] {
    use ParameterKind::{Array, Value, ValueOrArray};
    match name {
        b"sqrt" | b"scale" | b"abs" | b"irand" | b"is_number" | b"is_string" => &[Value],
        b"length" | b"asciify" => &[ValueOrArray],
        b"modexp" => &[Value, Value, Value],
        b"divmod" => &[Value, Value, Array],
        _ => &[],
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Auto,
    Break,
    Continue,
    Define,
    Else,
    For,
    Halt,
    If,
    Limits,
    Print,
    Quit,
    Read,
    Return,
    Stream,
    Void,
    Warranty,
    While,
    Setting(Setting),
    /// A function of the library's table whose name the dialect reserves.
    Builtin,
}

/// The dialects that reserve a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Posix,
    /// Both GNU's bc and Howard's.
    Common,
    Gnu,
    Howard,
    Sco,
}

const KEYWORDS: &[(&str, Keyword, Origin)] = &[
    ("auto", Keyword::Auto, Origin::Posix),
    ("break", Keyword::Break, Origin::Posix),
    ("define", Keyword::Define, Origin::Posix),
    ("for", Keyword::For, Origin::Posix),
    ("ibase", Keyword::Setting(Setting::InputBase), Origin::Posix),
    ("if", Keyword::If, Origin::Posix),
    ("length", Keyword::Builtin, Origin::Posix),
    ("obase", Keyword::Setting(Setting::OutputBase), Origin::Posix),
    ("quit", Keyword::Quit, Origin::Posix),
    ("return", Keyword::Return, Origin::Posix),
    ("scale", Keyword::Setting(Setting::Scale), Origin::Posix),
    ("sqrt", Keyword::Builtin, Origin::Posix),
    ("while", Keyword::While, Origin::Posix),
    ("continue", Keyword::Continue, Origin::Common),
    ("else", Keyword::Else, Origin::Common),
    ("halt", Keyword::Halt, Origin::Common),
    ("last", Keyword::Setting(Setting::Last), Origin::Common),
    ("limits", Keyword::Limits, Origin::Common),
    ("print", Keyword::Print, Origin::Common),
    ("read", Keyword::Read, Origin::Common),
    ("history", Keyword::Setting(Setting::History), Origin::Gnu),
    ("random", Keyword::Builtin, Origin::Gnu),
    ("void", Keyword::Void, Origin::Gnu),
    ("warranty", Keyword::Warranty, Origin::Gnu),
    ("abs", Keyword::Builtin, Origin::Howard),
    ("asciify", Keyword::Builtin, Origin::Howard),
    ("divmod", Keyword::Builtin, Origin::Howard),
    ("global_stacks", Keyword::Builtin, Origin::Howard),
    ("irand", Keyword::Builtin, Origin::Howard),
    ("is_number", Keyword::Builtin, Origin::Howard),
    ("is_string", Keyword::Builtin, Origin::Howard),
    ("leading_zero", Keyword::Builtin, Origin::Howard),
    ("line_length", Keyword::Builtin, Origin::Howard),
    ("maxibase", Keyword::Builtin, Origin::Howard),
    ("maxobase", Keyword::Builtin, Origin::Howard),
    ("maxrand", Keyword::Builtin, Origin::Howard),
    ("maxscale", Keyword::Builtin, Origin::Howard),
    ("modexp", Keyword::Builtin, Origin::Howard),
    ("rand", Keyword::Builtin, Origin::Howard),
    ("seed", Keyword::Setting(Setting::Seed), Origin::Howard),
    ("stream", Keyword::Stream, Origin::Howard),
    ("base", Keyword::Setting(Setting::InputBase), Origin::Sco),
];

/// For each letter, the set of rows whose keyword starts with it, as a bit mask.
static ROWS_BY_INITIAL: [u64; 26] = {
    let (mut table, mut row) = ([0; 26], 0);
    while row < KEYWORDS.len() {
        table[(KEYWORDS[row].0.as_bytes()[0] - b'a') as usize] |= 1 << row;
        row += 1;
    }
    table
};

fn position(word: &[u8]) -> Option<usize> {
    let mut rows = *ROWS_BY_INITIAL.get(usize::from(word.first()?.wrapping_sub(b'a')))?;
    while let Some((name, ..)) = KEYWORDS.get(rows.trailing_zeros() as usize) {
        if name.as_bytes() == word {
            return Some(rows.trailing_zeros() as usize);
        }
        rows &= rows - 1;
    }
    None
}

/// A set of keywords, one bit for each row of the table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReservedWords(u64);

impl ReservedWords {
    pub(super) fn of(origins: &[Origin]) -> Self {
        let rows = KEYWORDS.iter().enumerate().filter(|(_, (.., origin))| origins.contains(origin));
        Self(rows.map(|(row, _)| 1 << row).sum())
    }

    pub fn is_posix(word: &[u8]) -> bool {
        position(word).is_some_and(|row| KEYWORDS[row].2 == Origin::Posix)
    }

    pub fn can_free(word: &str) -> bool {
        position(word.as_bytes()).is_some() && !Self::is_posix(word.as_bytes())
    }

    pub fn remove(&mut self, word: &str) {
        if let Some(row) = position(word.as_bytes()) {
            self.0 &= !(1 << row);
        }
    }

    pub fn get(self, word: &[u8]) -> Option<Keyword> {
        if word.len() == 1 {
            return None;
        }
        position(word).filter(|row| self.0 >> row & 1 == 1).map(|row| KEYWORDS[row].1)
    }

    pub fn words(self) -> impl Iterator<Item = &'static str> {
        let names = KEYWORDS.iter().map(|(name, ..)| *name);
        names.filter(move |name| self.get(name.as_bytes()).is_some())
    }
}
