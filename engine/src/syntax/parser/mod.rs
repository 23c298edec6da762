//! The parser: recursive descent, one top-level statement at a time.
//!
//! ```text
//! program     = { statements NEWLINE | definition }
//! statements  = [ statement ] { ";" [ statement ] }
//! definition  = "define" [ "void" ] NAME "(" [ locals ] ")" [ NEWLINE ]
//!               "{" { NEWLINE } [ "auto" locals ( ";" | NEWLINE ) ] list "}"
//! locals      = local { "," local }
//! local       = NAME | [ "*" ] NAME "[" "]"
//! list        = [ statement ] { ( ";" | NEWLINE ) [ statement ] }
//! statement   = expression | STRING | "{" list "}" | ( "print" | "stream" ) value { "," value }
//!             | "if" "(" expression ")" body [ "else" body ] | "while" "(" expression ")" body
//!             | "for" "(" [ expression ] ";" [ expression ] ";" [ expression ] ")" body
//!             | "return" [ value ] | "break" | "continue" | "halt" | "quit" | "limits" | "warranty"
//! body        = [ NEWLINE ] statement
//! value       = expression | STRING
//! expression  = operand { "$" } { OPERATOR expression }
//! operand     = NUMBER | "(" value ")" | ( "-" | "+" ) operand | "!" expression | STEP place
//!             | place [ STEP | ASSIGN value ] | NAME "(" [ argument { "," argument } ] ")"
//! place       = NAME | NAME "[" expression "]" | "scale" | "ibase" | "obase" | "last" | ...
//! argument    = value | NAME "[" "]"
//! ```
//!
//! # Recovery
//!
//! What GNU bc prints after a syntax error depends on how its yacc parser recovers, so this one
//! recovers alike. It gives up the statement, skips to a token that can start another, and goes on
//! in the innermost braces; the block that all this is part of never runs. The skipping stops at a
//! newline only if the error was in a line's first statement or between two. An error within three
//! tokens of the last does not count against its block, unless the skipping reaches that newline.

mod definition;
mod expression;
mod statement;
mod stream;

use std::io;

use super::keywords::Keyword;
use super::token::{Kind, Lexeme};
use super::tree::{Definition, Expression, Statement};
use super::{Reader, Span};
use crate::dialect::Grammar;
use crate::{DiagnosticKind, Host};

/// What the top level of a program is made of.
#[repr(u32)]
pub(crate) enum Item {
    /// The block's first line has been read. [`Reader::pass_block`] keeps the parser from it.
    StartOfBlock,
    Statement(Statement),
    /// With no `definition`, its head had an error and nothing is defined.
    Definition {
        definition: Option<Box<Definition>>,
        error: Option<DiagnosticKind>,
    },
    /// The statements since the last one of these are to run now, unless there was an error.
    EndOfBlock {
        error: Option<DiagnosticKind>,
    },
    EndOfInput {
        error: Option<DiagnosticKind>,
    },
}

/// Why parsing cannot go on.
pub(crate) enum Abort {
    Quit,
    Io(io::Error),
}

/// Why a rule of the grammar gave up. One byte, so that results travel in registers.
#[derive(Clone, Copy)]
enum Stop {
    /// An error, already reported.
    Error,
    /// A limit, already reported. All that has been read is dropped.
    Overflow,
    /// `quit`, or the error in the parser's `io_error`.
    Abort,
}

type Parse<T> = Result<T, Stop>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Position {
    /// The last block is done with, and its text can go.
    #[default]
    BetweenBlocks,
    LineStart,
    AfterSemicolon,
    AfterStatement,
    Recovering {
        stops_at_newline: bool,
    },
}

/// What the parser remembers from one item to the next.
#[derive(Debug, Default)]
pub(super) struct Progress {
    position: Position,
    lookahead: Option<Lexeme>,
    previous: Option<Lexeme>,
    /// The first error of the block.
    error: Option<DiagnosticKind>,
    /// The tokens still to be accepted before an error counts again.
    grace: u8,
    /// The end of the line of the last report, to keep to one a line.
    reported_through: Option<u32>,
}

pub(crate) struct Parser<'a, 'text> {
    reader: &'a mut Reader<'text>,
    host: &'a mut dyn Host,
    grammar: &'a Grammar,
    depth: u32,
    /// The depth at which POSIX allows one comparison, in a condition.
    comparison_allowed_at: Option<u32>,
    /// An estimate of the memory that the item's tree takes.
    tree_bytes: usize,
    /// The innermost `{` that is open.
    open_brace: Option<Span>,
    io_error: Option<io::Error>,
}

impl<'a, 'text> Parser<'a, 'text> {
    pub fn new(
        reader: &'a mut Reader<'text>,
        host: &'a mut dyn Host,
        grammar: &'a Grammar,
    ) -> Self {
        Self {
            reader,
            host,
            grammar,
            depth: 0,
            comparison_allowed_at: None,
            tree_bytes: 0,
            open_brace: None,
            io_error: None,
        }
    }

    pub fn next_item(mut self) -> Result<Item, Abort> {
        loop {
            match self.top_level() {
                Ok(Some(item)) => return Ok(item),
                Ok(None) => {}
                Err(Stop::Abort) => return Err(self.io_error.map_or(Abort::Quit, Abort::Io)),
                Err(Stop::Error) if self.grammar.resynchronizes => {
                    let position = &mut self.reader.progress.position;
                    let stops_at_newline = match *position {
                        Position::Recovering { stops_at_newline } => stops_at_newline,
                        position => position != Position::AfterSemicolon,
                    };
                    *position = Position::Recovering { stops_at_newline };
                }
                Err(Stop::Error | Stop::Overflow) => {
                    self.reader.skip_to_end();
                    self.reader.progress.lookahead = None;
                    self.reader.progress.grace = 0;
                    return Ok(self.end_block());
                }
            }
        }
    }

    /// The one expression that a line given to `read()` holds; `None` after reporting an error.
    pub fn lone_expression(mut self) -> Option<Expression> {
        let expression = self.value().ok()?;
        self.expect(Kind::Newline, "the end of the line").ok()?;
        self.reader.progress.error.is_none().then_some(expression)
    }

    fn top_level(&mut self) -> Parse<Option<Item>> {
        if self.reader.progress.position == Position::BetweenBlocks {
            self.reader.start_block();
            self.reader.progress =
                Progress { grace: self.reader.progress.grace, ..Progress::default() };
            self.reader.progress.position = Position::LineStart;
            // The grace after an error runs out by tokens, which only the parser counts.
            if self.reader.progress.grace == 0 {
                self.reader.ensure_line(self.host).map_err(|error| self.fail_to_read(error))?;
                return Ok(Some(Item::StartOfBlock));
            }
        }
        let position = self.reader.progress.position;
        let is_recovering = matches!(position, Position::Recovering { .. });
        let (next, item) = match (self.peek()?, position) {
            (Kind::End, Position::LineStart | Position::Recovering { .. }) => {
                return Ok(Some(Item::EndOfInput { error: self.reader.progress.error }));
            }
            (Kind::Newline, position)
                if position != Position::Recovering { stops_at_newline: false } =>
            {
                self.advance();
                if is_recovering {
                    self.reader.progress.grace = 0;
                    self.reader.fail(DiagnosticKind::Syntax);
                }
                return Ok(Some(self.end_block()));
            }
            (kind, _) if is_recovering && !kind.starts_statement() => {
                self.skip();
                (position, None)
            }
            (Kind::Semicolon, _) => {
                self.advance();
                (Position::AfterSemicolon, None)
            }
            (_, Position::AfterStatement) => return Err(self.unexpected_after_statement()),
            (Kind::Keyword(Keyword::Define), _)
                if position == Position::LineStart || self.grammar.free_layout =>
            {
                let definition = self.definition()?.map(Box::new);
                self.reader.is_continuing = false;
                let error = self.reader.progress.error.take();
                (Position::LineStart, Some(Item::Definition { definition, error }))
            }
            _ => (Position::AfterStatement, Some(Item::Statement(self.statement()?))),
        };
        self.reader.progress.position = next;
        Ok(item)
    }

    fn end_block(&mut self) -> Item {
        self.reader.progress.position = Position::BetweenBlocks;
        Item::EndOfBlock { error: self.reader.progress.error.take() }
    }
}

impl Reader<'_> {
    /// The first error of the block being read, if it has had one.
    pub fn error(&self) -> Option<DiagnosticKind> {
        self.progress.error
    }

    /// Counts an error that the compiler found against the block being read.
    pub fn fail(&mut self, kind: DiagnosticKind) {
        self.progress.error.get_or_insert(kind);
    }

    /// Takes the first `length` bytes of a block that has just started as the whole of it.
    pub fn pass_block(&mut self, length: usize) {
        self.position = length;
        self.progress.position = Position::BetweenBlocks;
    }

    /// Drops all that has been read and not yet parsed.
    pub fn abandon_block(&mut self) {
        self.skip_to_end();
        self.progress = Progress::default();
    }
}
