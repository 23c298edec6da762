//! The grammar of vi's normal and visual modes: `[count] operator [count] motion`, and the rest.

use super::motion::{CharacterSearch, Motion, Stop, Word};
use crate::notebook::Overwrite;
use crate::tui::input::action::{Action, Direction, ShowAction};
use crate::tui::input::ex::{Changes, ExCommand};

/// A larger count is a slip of the hand, and could keep the screen waiting.
const LARGEST_COUNT: usize = 10_000;

pub struct Command {
    pub count: Option<usize>,
    pub verb: Verb,
}

pub enum Verb {
    Move(Motion),
    Change(Change),
    /// `.`
    Repeat,
    Undo(Direction),
    /// `v` and `V`
    Visual(Shape),
    Select(Object, Extent),
    /// `o` in visual mode.
    SwapEnds,
    /// An operator in visual mode. The shape, if there is one, replaces the selection's own.
    OnSelection(Operator, Option<Shape>),
    /// `/` and `?`
    Search(Direction),
    /// `n` goes on in the search's direction, and `N` goes against it.
    SearchAgain(Direction),
    /// `*` and `#`
    SearchWord(Direction),
    Act(Action),
    Ex(ExCommand),
}

/// What `.` can repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Operate(Operator, Target),
    Insert(Entry),
    /// `r`
    Overwrite(char),
    /// `~`
    ToggleCase,
    /// `P` and `p`
    Put(Direction),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Delete,
    Change,
    Yank,
    Shift(Direction),
    Case(Case),
    Join,
    /// `r` in visual mode.
    Fill(char),
    /// `p` in visual mode.
    PutOver,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Lower,
    Upper,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Motion(Motion),
    Object(Object, Extent),
    /// As many of these as the count says, from the cursor on.
    Run(Shape),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Characters,
    Lines,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Object {
    Word(Word),
    Paragraph,
    Brackets([u8; 2]),
    Quotes(char),
}

/// Whether an object takes its brackets or the blanks beside it: `i` or `a`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Inner,
    Around,
}

/// A way into insert mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Before,
    After,
    LineStart,
    LineEnd,
    NewLine(Direction),
    /// `R`
    Overwriting,
}

pub enum NotACommand {
    /// It is incomplete, and more keys may finish it.
    Yet,
    Unknown,
}

type Parsed<T> = Result<T, NotACommand>;

impl Command {
    pub fn in_normal_mode(keys: &str) -> Parsed<Self> {
        let mut parser = Parser { keys, count: None };
        let key = parser.start()?;
        parser.normal(key).map(|verb| Self { count: parser.count, verb })
    }

    pub fn in_visual_mode(keys: &str) -> Parsed<Self> {
        let mut parser = Parser { keys, count: None };
        let key = parser.start()?;
        parser.visual(key).map(|verb| Self { count: parser.count, verb })
    }
}

struct Parser<'a> {
    keys: &'a str,
    /// The product of the counts so far.
    count: Option<usize>,
}

impl Parser<'_> {
    fn key(&mut self) -> Parsed<char> {
        let key = self.keys.chars().next().ok_or(NotACommand::Yet)?;
        self.keys = &self.keys[key.len_utf8()..];
        Ok(key)
    }

    fn take(&mut self, key: char) -> bool {
        self.keys.strip_prefix(key).map(|rest| self.keys = rest).is_some()
    }

    fn key_after_count(&mut self) -> Parsed<char> {
        let rest = self.keys.trim_start_matches(|key: char| key.is_ascii_digit());
        if rest.len() < self.keys.len() && !self.keys.starts_with('0') {
            let count = self.keys[..self.keys.len() - rest.len()].parse().unwrap_or(usize::MAX);
            self.count = Some(count.saturating_mul(self.count.unwrap_or(1)).min(LARGEST_COUNT));
            self.keys = rest;
        }
        self.key()
    }

    /// There is one register, so a register's name is read and dropped.
    fn start(&mut self) -> Parsed<char> {
        match self.key_after_count()? {
            '"' => self.key().and_then(|_| self.key_after_count()),
            key => Ok(key),
        }
    }

    fn normal(&mut self, key: char) -> Parsed<Verb> {
        let on = |operator, motion| Change::Operate(operator, Target::Motion(motion));
        let on_lines = |operator| Change::Operate(operator, Target::Run(Shape::Lines));
        if let Some((operator, last_key)) = self.operator(key) {
            return Ok(Verb::Change(Change::Operate(operator, self.target(last_key)?)));
        }
        Ok(Verb::Change(match key {
            'x' => on(Operator::Delete, Motion::Right),
            'X' => on(Operator::Delete, Motion::Left),
            's' => on(Operator::Change, Motion::Right),
            'D' => on(Operator::Delete, Motion::LineEnd),
            'C' => on(Operator::Change, Motion::LineEnd),
            'S' => on_lines(Operator::Change),
            'Y' => on_lines(Operator::Yank),
            'J' => on_lines(Operator::Join),
            'i' => Change::Insert(Entry::Before),
            'a' => Change::Insert(Entry::After),
            'I' => Change::Insert(Entry::LineStart),
            'A' => Change::Insert(Entry::LineEnd),
            'o' => Change::Insert(Entry::NewLine(Direction::Forward)),
            'O' => Change::Insert(Entry::NewLine(Direction::Backward)),
            'R' => Change::Insert(Entry::Overwriting),
            'r' => Change::Overwrite(self.key()?),
            '~' => Change::ToggleCase,
            'p' => Change::Put(Direction::Forward),
            'P' => Change::Put(Direction::Backward),
            '.' => return Ok(Verb::Repeat),
            'u' => return Ok(Verb::Undo(Direction::Backward)),
            REDO => return Ok(Verb::Undo(Direction::Forward)),
            'Z' => {
                return match self.key()? {
                    'Z' => Ok(Verb::Ex(ExCommand::Exit(Overwrite::Refuse))),
                    'Q' => Ok(Verb::Ex(ExCommand::Quit(Changes::Discard))),
                    _ => Err(NotACommand::Unknown),
                };
            }
            _ => return self.in_either_mode(key),
        }))
    }

    fn visual(&mut self, key: char) -> Parsed<Verb> {
        if let Some((operator, _)) = self.operator(key) {
            return Ok(Verb::OnSelection(operator, None));
        }
        let operator = match key {
            'x' | 'X' | 'D' => Operator::Delete,
            's' | 'S' | 'C' | 'R' => Operator::Change,
            'Y' => Operator::Yank,
            'J' => Operator::Join,
            'u' => Operator::Case(Case::Lower),
            'U' => Operator::Case(Case::Upper),
            '~' => Operator::Case(Case::Other),
            'r' => Operator::Fill(self.key()?),
            'p' | 'P' => Operator::PutOver,
            'o' | 'O' => return Ok(Verb::SwapEnds),
            'i' => return Ok(Verb::Select(self.object()?, Extent::Inner)),
            'a' => return Ok(Verb::Select(self.object()?, Extent::Around)),
            _ => return self.in_either_mode(key),
        };
        Ok(Verb::OnSelection(operator, "XDSCRY".contains(key).then_some(Shape::Lines)))
    }

    fn in_either_mode(&mut self, key: char) -> Parsed<Verb> {
        Ok(match key {
            'v' => Verb::Visual(Shape::Characters),
            'V' => Verb::Visual(Shape::Lines),
            '/' => Verb::Search(Direction::Forward),
            '?' => Verb::Search(Direction::Backward),
            'n' => Verb::SearchAgain(Direction::Forward),
            'N' => Verb::SearchAgain(Direction::Backward),
            '*' => Verb::SearchWord(Direction::Forward),
            '#' => Verb::SearchWord(Direction::Backward),
            ':' => Verb::Act(Action::Show(ShowAction::CommandLine)),
            'g' if self.take('d') => Verb::Act(Action::Show(ShowAction::Definition)),
            // Marks, macros and scrolling take a second key, which must not act on its own.
            'm' | 'q' | '@' | '\'' | '`' | 'z' | '[' | ']' => {
                return self.key().and(Err(NotACommand::Unknown));
            }
            _ => Verb::Move(self.motion(key)?),
        })
    }

    /// The operator that starts with `key`, and the key that doubles it.
    fn operator(&mut self, key: char) -> Option<(Operator, char)> {
        Some(match key {
            'd' => (Operator::Delete, key),
            'c' => (Operator::Change, key),
            'y' => (Operator::Yank, key),
            '>' => (Operator::Shift(Direction::Forward), key),
            '<' => (Operator::Shift(Direction::Backward), key),
            'g' if self.take('u') => (Operator::Case(Case::Lower), 'u'),
            'g' if self.take('U') => (Operator::Case(Case::Upper), 'U'),
            'g' if self.take('~') => (Operator::Case(Case::Other), '~'),
            _ => return None,
        })
    }

    fn target(&mut self, doubling_key: char) -> Parsed<Target> {
        Ok(match self.key_after_count()? {
            key if key == doubling_key => Target::Run(Shape::Lines),
            'i' => Target::Object(self.object()?, Extent::Inner),
            'a' => Target::Object(self.object()?, Extent::Around),
            key => Target::Motion(self.motion(key)?),
        })
    }

    fn object(&mut self) -> Parsed<Object> {
        Ok(match self.key()? {
            key @ ('w' | 'W') => Object::Word(word(key)),
            'p' => Object::Paragraph,
            '(' | ')' | 'b' => Object::Brackets(*b"()"),
            '[' | ']' => Object::Brackets(*b"[]"),
            '{' | '}' | 'B' => Object::Brackets(*b"{}"),
            '<' | '>' => Object::Brackets(*b"<>"),
            quote @ ('"' | '\'' | '`') => Object::Quotes(quote),
            _ => return Err(NotACommand::Unknown),
        })
    }

    fn motion(&mut self, key: char) -> Parsed<Motion> {
        Ok(match key {
            'h' => Motion::Left,
            'l' | ' ' => Motion::Right,
            'k' => Motion::Line(Direction::Backward),
            'j' => Motion::Line(Direction::Forward),
            '-' => Motion::LineText(Direction::Backward),
            '+' => Motion::LineText(Direction::Forward),
            '0' => Motion::LineStart,
            '^' | '_' => Motion::TextStart,
            '$' => Motion::LineEnd,
            '|' => Motion::Column,
            'w' | 'W' => Motion::WordStart(word(key), Direction::Forward),
            'b' | 'B' => Motion::WordStart(word(key), Direction::Backward),
            'e' | 'E' => Motion::WordEnd(word(key), Direction::Forward),
            'f' | 'F' | 't' | 'T' => Motion::Find(CharacterSearch {
                wanted: self.key()?,
                direction: if key.is_lowercase() {
                    Direction::Forward
                } else {
                    Direction::Backward
                },
                stop: if matches!(key, 'f' | 'F') { Stop::On } else { Stop::Short },
            }),
            ';' => Motion::FindAgain(Direction::Forward),
            ',' => Motion::FindAgain(Direction::Backward),
            '%' => Motion::Partner,
            '{' => Motion::Paragraph(Direction::Backward),
            '}' => Motion::Paragraph(Direction::Forward),
            'G' => Motion::NumberedLine(Direction::Forward),
            'g' => match self.key()? {
                'g' => Motion::NumberedLine(Direction::Backward),
                key @ ('e' | 'E') => Motion::WordEnd(word(key), Direction::Backward),
                _ => return Err(NotACommand::Unknown),
            },
            _ => return Err(NotACommand::Unknown),
        })
    }
}

/// Ctrl+R, as the character that it sends.
pub const REDO: char = '\x12';

fn word(key: char) -> Word {
    if key.is_uppercase() { Word::Big } else { Word::Small }
}
