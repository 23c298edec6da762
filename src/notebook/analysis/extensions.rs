//! Finds the parts of a statement that GNU bc refuses, or for which it gives another result.

use bcnb_engine::{Dialect, TokenKind, tokens};

use super::Statement;

/// Where a token stands, which decides whether GNU bc takes a string, a `+` or a void call there.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    StatementStart,
    /// At the start of an item of `print`.
    ItemStart,
    BeforeOperand,
    AfterOperand,
}

impl<'a> Statement<'a, '_> {
    /// A description of each thing in the statement that GNU bc refuses or treats differently.
    pub fn extensions(self) -> impl Iterator<Item = &'static str> {
        self.places().filter_map(move |(index, place)| self.extension(index, place))
    }

    /// The functions whose value it uses. If one is void, GNU bc refuses the whole statement.
    pub fn calls_for_value(self) -> impl Iterator<Item = &'a str> {
        let body = self.body_start();
        let is_used = move |&(index, place): &(usize, Place)| {
            let is_operator = |index: usize| self.kind(index) == Some(TokenKind::Operator);
            self.kind(index) == Some(TokenKind::Name)
                && self.word(index + 1) == "("
                && index >= body
                && (place != Place::StatementStart || {
                    let after = self.after_brackets(index + 1);
                    is_operator(after) && !self.starts_line(after)
                })
        };
        self.places().filter(is_used).map(move |(index, _)| self.word(index))
    }

    /// Whether its results may differ under another `scale`.
    pub fn depends_on_scale(self) -> bool {
        (0..self.tokens.len()).any(|index| match (self.kind(index), self.word(index)) {
            (Some(TokenKind::Number), numeral) => numeral.contains('.'),
            (_, word) => matches!(word, "/" | "/=" | "%" | "%=" | "^" | "^=" | "sqrt"),
        })
    }

    fn extension(self, index: usize, place: Place) -> Option<&'static str> {
        let next = |distance: usize| self.word(index + distance);
        Some(match (self.kind(index)?, self.word(index)) {
            (TokenKind::Number, numeral) if numeral.contains('e') => {
                "GNU bc has no exponents such as 1e3"
            }
            (TokenKind::String, _)
                if !matches!(place, Place::StatementStart | Place::ItemStart) =>
            {
                "GNU bc has no strings as values"
            }
            (TokenKind::Operator, "$") => "GNU bc has no `$`",
            (TokenKind::Operator, "@" | "@=") => "GNU bc has no `@`",
            (TokenKind::Operator, "<<" | ">>" | "<<=" | ">>=") => "GNU bc has no `<<` or `>>`",
            (TokenKind::Operator, "+") if place != Place::AfterOperand => {
                "GNU bc has no leading `+`"
            }
            (TokenKind::Operator, operator) if !operator.is_ascii() => {
                "GNU bc has no `×`, `÷` or `−`"
            }
            (TokenKind::Name, "stream") if self.starts_value(index + 1) => "GNU bc has no `stream`",
            (TokenKind::Keyword, "return") if [next(1), next(2)] == ["(", ")"] => {
                "GNU bc refuses `return ()`"
            }
            (TokenKind::Keyword, "length") if [next(3), next(4)] == ["[", "]"] => {
                "GNU bc has no length of an array"
            }
            (TokenKind::Keyword, "read") => "GNU bc does not see the answers kept for read()",
            (TokenKind::Keyword, "random") => "the numbers of random() differ between systems",
            (TokenKind::Keyword, "warranty") => "GNU bc has a warranty of its own",
            _ => return None,
        })
    }

    /// The index of each token, with its place.
    fn places(self) -> impl Iterator<Item = (usize, Place)> {
        let mut next = Place::StatementStart;
        // For each open `(` or `[`, the place after it closes.
        let mut open: Vec<Place> = Vec::new();
        self.tokens.iter().enumerate().map(move |(index, token)| {
            let place = if self.starts_line(index) && open.is_empty() {
                Place::StatementStart
            } else {
                next
            };
            next = match (token.kind, self.word(index)) {
                (TokenKind::Open, "(" | "[") => {
                    let is_head =
                        matches!(self.word(index.wrapping_sub(1)), "if" | "while" | "for");
                    open.push(if is_head { Place::StatementStart } else { Place::AfterOperand });
                    Place::BeforeOperand
                }
                (TokenKind::Close, ")" | "]") => open.pop().unwrap_or(Place::AfterOperand),
                (TokenKind::Separator, _) if !open.is_empty() => Place::BeforeOperand,
                (TokenKind::Separator, ",") | (TokenKind::Keyword, "print") => Place::ItemStart,
                (TokenKind::Open | TokenKind::Close | TokenKind::Separator, _)
                | (TokenKind::Keyword, "else") => Place::StatementStart,
                (TokenKind::Operator, "++" | "--" | "$") => Place::AfterOperand,
                (TokenKind::Operator, _) | (TokenKind::Keyword, "return") => Place::BeforeOperand,
                _ => Place::AfterOperand,
            };
            (index, place)
        })
    }

    /// Whether the token starts a line. A newline after a backslash or inside a comment does not
    /// count.
    fn starts_line(self, index: usize) -> bool {
        let Some([previous, token]) = self.tokens.get(index.wrapping_sub(1)..=index) else {
            return false;
        };
        let gap = &self.text[previous.span.end..token.span.start];
        gap.contains('\n')
            && tokens(gap.as_bytes(), Dialect::Gnu).any(|blank| blank.kind == TokenKind::Newline)
    }

    /// Whether the token can only be the start of a value, on the same line as the one before it.
    fn starts_value(self, index: usize) -> bool {
        use TokenKind::{Keyword, Name, Number, String};
        matches!(self.kind(index), Some(Name | Number | String | Keyword))
            && self.word(index) != "else"
            && !self.starts_line(index)
    }

    fn kind(self, index: usize) -> Option<TokenKind> {
        self.tokens.get(index).map(|token| token.kind)
    }
}

/// Whether a blank between the text's tokens is one that GNU bc refuses, such as a no-break space.
pub fn has_foreign_blank(text: &str, dialect: Dialect) -> bool {
    let is_foreign = |blank: &str| !blank.is_ascii() || blank.contains('\r');
    let mut end = 0;
    let mut gaps = tokens(text.as_bytes(), dialect)
        .map(|token| &text[std::mem::replace(&mut end, token.span.end)..token.span.start]);
    is_foreign(text) && (gaps.any(is_foreign) || is_foreign(&text[end..]))
}
