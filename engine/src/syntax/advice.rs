//! The messages for syntax errors: what was probably meant, and what to write instead.

use std::fmt;

use super::lexer::first_character;
use super::operator::Operator;
use super::source::{Source, Span};
use super::token::{Kind, Lexeme};
use crate::diagnostic::{Fix, Message, excerpt};
use crate::dialect::Keyword;

const LOWER_CASE: &str = "names are lower case, as capitals are digits";

/// The message for an illegal character, or an unclosed string or comment.
pub(super) fn illegal(kind: Kind, source: &Source, span: Span, is_typed: bool) -> Message {
    let unclosed = |what: &str, end: &str| {
        let line = source.locate(span).line;
        let cause = format!("the {what} that begins on line {line} is never closed");
        Message::syntax(cause).hint(format!("end it with `{end}`"))
    };
    let bytes = source.slice(span);
    let character = match (kind, first_character(bytes)) {
        (Kind::UnclosedString, _) => return unclosed("string", "\""),
        (Kind::UnclosedComment, _) => return unclosed("comment", "*/"),
        (_, Some(character)) => character,
        (_, None) => {
            let cause = format!("illegal character: the byte 0x{:02X} is not UTF-8", bytes[0]);
            return Message::syntax(cause).hint("save the file as UTF-8");
        }
    };
    let hint = match character {
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
            "curly quotes do not make a string; write \""
        }
        '\'' | '_' if is_between_digits(source, span) => "write numbers without separators",
        '\'' | '`' => "strings take double quotes",
        '_' => "a name starts with a letter",
        '–' | '—' | '‐' | '‑' => "a dash is not a minus sign; write -",
        '·' | '⋅' | '∗' => "to multiply, write *",
        ':' if source.text.get(span.end as usize) == Some(&b'=') => "to assign, write =",
        ':' | '∕' | '⁄' => "to divide, write /",
        '²' => "write ^2",
        '³' => "write ^3",
        '√' => "write sqrt(x)",
        'π' if is_typed => "write pi(scale)",
        'π' => "with -l, write 4*a(1)",
        '≤' => "write <=",
        '≥' => "write >=",
        '≠' => "write !=",
        '€' | '£' | '¥' | '°' => "write the number without its unit",
        '|' if is_typed => "write abs(x) for a size, bor(a, b) for bits, or || in a condition",
        '|' => "for the bits of either, write bor(a, b) with -l; in a condition, write ||",
        '\\' => "a backslash must be the last character of its line",
        '\0' => "is this UTF-16 without a byte-order mark? Save it as UTF-8",
        '\x1B' => "is this coloured output of another program?",
        _ if character.is_alphabetic() => "names are made of a to z, digits and `_`",
        _ => "",
    };
    let is_visible = character.is_ascii_graphic()
        || character.is_alphanumeric()
        || !hint.is_empty() && !character.is_control();
    let message = Message::syntax(match is_visible {
        true => format!("illegal character: {character}"),
        false => format!("illegal character: U+{:04X}", u32::from(character)),
    });
    if hint.is_empty() { message } else { message.hint(hint) }
}

fn is_between_digits(source: &Source, span: Span) -> bool {
    let is_digit = |at: Option<u32>| {
        at.and_then(|at| source.text.get(at as usize)).is_some_and(u8::is_ascii_digit)
    };
    is_digit(span.start.checked_sub(1)) && is_digit(Some(span.end))
}

/// What the parser expected, with its description for the message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expected {
    Expression,
    /// A name that the program is introducing.
    Name(&'static str),
    /// An opening bracket or a separator.
    Punctuation(&'static str),
    /// A closing bracket, and a description of every token that may come next.
    Closing(&'static str, &'static str),
    Other(&'static str),
}

impl fmt::Display for Expected {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match *self {
            Self::Expression => "an expression",
            Self::Name(words)
            | Self::Punctuation(words)
            | Self::Closing(_, words)
            | Self::Other(words) => words,
        })
    }
}

/// A token that the grammar does not allow where it stands.
pub(super) struct Unexpected<'a> {
    pub source: &'a Source,
    /// The last token other than a newline. The error points at it if the line is empty.
    pub last_text: Span,
    pub previous: Option<Lexeme>,
    pub found: Lexeme,
    pub expected: Expected,
    pub open_brace: Option<Span>,
    /// The text was typed by hand, so an empty shell variable cannot be the cause.
    pub is_typed: bool,
}

type Explanation = (Span, Message);

impl Unexpected<'_> {
    pub fn explain(&self) -> Explanation {
        self.unclosed_brace()
            .or_else(|| self.comma_in_number())
            .or_else(|| self.misspelt_word())
            .or_else(|| self.previous.and_then(|previous| self.other_language(previous)))
            .or_else(|| self.misplaced_keyword())
            .unwrap_or_else(|| self.expected_and_found())
    }

    fn unclosed_brace(&self) -> Option<Explanation> {
        let brace = self.open_brace.filter(|_| self.found.kind == Kind::End)?;
        let line = self.source.locate(brace).line;
        let cause = format!("the `{{` on line {line} is never closed");
        Some((brace, Message::syntax(cause).hint("end it with `}`")))
    }

    /// The run of bytes around the token that was found.
    fn surroundings(&self, is_part: impl Fn(&u8) -> bool) -> Span {
        let (before, after) = self.source.text.split_at(self.found.span.start as usize);
        let start = before.len() - before.iter().rev().take_while(|byte| is_part(byte)).count();
        Span::new(start, before.len() + after.iter().take_while(|byte| is_part(byte)).count())
    }

    fn comma_in_number(&self) -> Option<Explanation> {
        if self.found.kind != Kind::Comma || !is_between_digits(self.source, self.found.span) {
            return None;
        }
        let span = self.surroundings(|byte| matches!(byte, b'0'..=b'9' | b',' | b'.'));
        let written = self.source.excerpt(span);
        let (head, tail) = written.rsplit_once(',').unwrap_or_default();
        let as_decimal = format!("{}.{tail}", head.replace('.', ""));
        let as_groups = written.replace(',', "");
        let could_be_groups =
            !head.contains('.') && !head.starts_with('0') && tail.split('.').next()?.len() == 3;
        let could_be_decimal = !head.contains(',') && !tail.contains('.');
        let message = match (could_be_groups, could_be_decimal) {
            (true, true) => {
                Message::syntax("a comma is neither a thousands separator nor a decimal point")
                    .hint(format!("write {as_groups} or {as_decimal}"))
            }
            (false, true) => Message::syntax("a comma is not a decimal point")
                .hint(format!("write {as_decimal}")),
            _ => Message::syntax("a comma is not a thousands separator")
                .hint(format!("write {as_groups}")),
        };
        Some((span, message))
    }

    /// A word that the lexer split, or took for a number.
    fn misspelt_word(&self) -> Option<Explanation> {
        let is_used_as_name = matches!(
            self.found.kind,
            Kind::Assign(_) | Kind::OpenParenthesis | Kind::OpenBracket | Kind::Step(_)
        );
        let span = match self.previous {
            Some(Lexeme { kind: Kind::Number, span }) if is_used_as_name => span,
            _ if matches!(self.found.kind, Kind::Name | Kind::Number | Kind::Keyword(_)) => {
                self.surroundings(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
            }
            _ => return None,
        };
        let word = self.source.excerpt(span);
        let prefixed = |prefix: &str, base: u32| {
            let digits = word.strip_prefix(prefix).filter(|digits| {
                !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(base))
            })?;
            let hint = format!("in decimal it is {}", u128::from_str_radix(digits, base).ok()?);
            Some(Message::syntax(format!("numbers have no `{prefix}` prefix")).hint(hint))
        };
        let has_capitals = word.starts_with(|first: char| first.is_ascii_alphabetic())
            && word != word.to_lowercase();
        let is_lower_hex = word.starts_with(|first: char| first.is_ascii_digit())
            && word.chars().all(|digit| digit.is_ascii_hexdigit())
            && word.chars().filter(char::is_ascii_lowercase).count() > 1;
        let message = match prefixed("0x", 16).or(prefixed("0b", 2)).or(prefixed("0o", 8)) {
            Some(message) => message,
            None if has_capitals => {
                Message::syntax(LOWER_CASE).hint(format!("write {}", word.to_lowercase()))
            }
            None if is_lower_hex => Message::syntax("hexadecimal digits are capitals")
                .hint(format!("with ibase at 16, write {}", word.to_uppercase())),
            None => return None,
        };
        Some((span, message))
    }

    /// Notation that is right in another language, or on paper.
    fn other_language(&self, previous: Lexeme) -> Option<Explanation> {
        use Operator::{Divide, Multiply, Remainder};
        let touches = previous.span.end == self.found.span.start;
        let span = previous.span.to(self.found.span);
        let (cause, hint) = match (previous.kind, self.found.kind) {
            (Kind::Operator(Multiply), Kind::Operator(Multiply)) if touches => {
                ("`**` is not an operator", "for a power, write ^")
            }
            (Kind::Operator(Divide), Kind::Operator(Divide)) if touches => {
                ("`//` is not an operator", "/ cuts to `scale` places, and a comment starts with #")
            }
            (Kind::Number, Kind::Name)
                if self.source.slice(self.found.span) == b"x" && !touches =>
            {
                ("`x` is a name", "to multiply, write *")
            }
            (Kind::Number | Kind::CloseParenthesis, Kind::OpenParenthesis)
            | (Kind::Number, Kind::Name)
                if touches =>
            {
                ("an operator is missing", "to multiply, write *")
            }
            (Kind::Number, Kind::Number) if touches => {
                ("a number has only one point", "write it without thousands separators")
            }
            (Kind::Number, Kind::Number) => {
                ("an operator is missing between two numbers", "a number has no spaces in it")
            }
            (Kind::Number, Kind::Not) if self.is_typed => {
                ("`!` is not a factorial", "write factorial(n)")
            }
            (Kind::Number, Kind::Not) => ("`!` is not a factorial", "with -l, write f(n)"),
            (
                Kind::Operator(Remainder),
                Kind::Newline | Kind::CloseParenthesis | Kind::Operator(Multiply | Operator::Add),
            ) => {
                let message = Message::syntax("expected an expression after `%`, the remainder");
                return Some((
                    previous.span,
                    message.hint("for a percentage, multiply by a fraction such as 0.15"),
                ));
            }
            _ => return None,
        };
        Some((span, Message::syntax(cause).hint(hint)))
    }

    fn misplaced_keyword(&self) -> Option<Explanation> {
        let is_reserved = |token: &Lexeme| {
            matches!(token.kind, Kind::Keyword(_)) && self.source.slice(token.span) != b"."
        };
        let span = self.found.span;
        let message = match self.found.kind {
            Kind::Keyword(Keyword::Else) => Message::syntax("`else` has no `if` before it")
                .hint("it must be on the line where the `if`'s statement ends"),
            Kind::Keyword(Keyword::Auto) => {
                Message::syntax("`auto` must be the first statement of a function")
            }
            Kind::Keyword(Keyword::Define) => {
                Message::syntax("`define` must start a line, outside any braces")
            }
            Kind::Dollar if self.is_typed => {
                Message::syntax("unexpected `$`").hint("write amounts and names without it")
            }
            Kind::Dollar => Message::syntax("unexpected `$`").hint(
                "write an amount without it; \
                 a shell variable needs double quotes around the whole expression",
            ),
            _ => {
                let used_as_name = match self.found.kind {
                    Kind::Assign(_) => self
                        .previous
                        .filter(|token| !matches!(token.kind, Kind::Keyword(Keyword::Setting(_)))),
                    _ => Some(self.found).filter(|_| {
                        matches!(self.expected, Expected::Name(_))
                            || self.found.kind == Kind::Keyword(Keyword::Void)
                    }),
                };
                let span = used_as_name.filter(is_reserved)?.span;
                let message =
                    Message::syntax(format!("`{}` is a reserved word", self.source.excerpt(span)));
                return Some((span, message.hint("choose another name")));
            }
        };
        Some((span, message))
    }

    fn expected_and_found(&self) -> Explanation {
        let Self { expected, found, .. } = *self;
        let quote = |token: Lexeme| format!("`{}`", excerpt(self.source.slice(token.span)));
        let previous =
            self.previous.filter(|token| !matches!(token.kind, Kind::Newline | Kind::Semicolon));
        let is_at_end = matches!(found.kind, Kind::Newline | Kind::End);
        let closes =
            matches!(found.kind, Kind::CloseParenthesis | Kind::CloseBracket | Kind::CloseBrace);
        let (span, cause) = match previous {
            Some(previous) if is_at_end => {
                (previous.span, format!("expected {expected} after {}", quote(previous)))
            }
            Some(previous)
                if expected == Expected::Expression && found.kind != Kind::OpenBracket =>
            {
                (found.span, format!("expected {expected} after {}", quote(previous)))
            }
            None if is_at_end => {
                (self.last_text, format!("expected {expected} before the end of the line"))
            }
            _ if found.kind == Kind::OpenBracket && expected == Expected::Expression => {
                let message = Message::syntax("`[` has no array before it");
                return (found.span, message.hint("to group, write ( and )"));
            }
            _ if closes
                && !matches!(expected, Expected::Punctuation(_) | Expected::Closing(..)) =>
            {
                (found.span, format!("{} has nothing to close", quote(found)))
            }
            _ if matches!(found.kind, Kind::Assign(_)) && previous.is_some() => {
                let message =
                    Message::syntax(format!("only a variable can stand before {}", quote(found)));
                let hint = "to compare, write ==; for a result, leave it out";
                return (found.span, message.hint(hint));
            }
            _ => (found.span, format!("expected {expected} before {}", quote(found))),
        };
        let closer = match expected {
            Expected::Closing(closer, _) if is_at_end => Some(closer),
            _ => None,
        };
        let end = self.source.locate(Span { start: span.end, ..span });
        let message = Message::syntax(cause).fix(closer.map(|closer| Fix::replacing(end, closer)));
        let is_operator = |kind: Kind| {
            matches!(kind, Kind::Operator(_) | Kind::Assign(_) | Kind::OpenParenthesis)
        };
        let lacks_operand = expected == Expected::Expression
            && (is_operator(found.kind) || previous.is_some_and(|token| is_operator(token.kind)));
        let hint = if self.is_typed && previous.is_none() && found.kind != Kind::Assign(None) {
            "an operand is missing; the previous result is `last`"
        } else if self.is_typed {
            "an operand is missing"
        } else {
            "an operand is missing, as when a shell variable is empty"
        };
        (span, if lacks_operand { message.hint(hint) } else { message })
    }
}
