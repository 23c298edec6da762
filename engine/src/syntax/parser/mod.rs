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
//! What GNU bc prints after a syntax error depends on how its yacc parser recovers, so this parser
//! recovers the same way. It abandons the statement, skips to a token that can start another, and
//! continues inside the innermost braces. The enclosing execution block never runs. Skipping stops
//! at a newline only if the error was in a line's first statement or between two statements. An
//! error within three tokens of the previous one does not fail its block, unless the skipping
//! reaches that newline.

mod cursor;
mod definition;
mod everyday;
mod expression;
mod statement;

use std::collections::VecDeque;
use std::io;

use super::advice::Expected;
use super::everyday::{Guesses, Vocabulary};
use super::reader::Reader;
use super::source::Span;
use super::token::{Kind, Lexeme};
use super::tree::{Definition, ExpressionId, StatementId, Tree};
use crate::diagnostic::DiagnosticKind;
use crate::dialect::{Grammar, Keyword};
use crate::host::Host;

/// One top-level item of a program. Its nodes are valid until the next item is parsed.
pub(crate) enum Item {
    /// One statement of an execution block.
    Statement(StatementId),
    /// `definition` is `None` if the header had an error. Nothing is then defined.
    Definition { definition: Option<Box<Definition>>, error: Option<DiagnosticKind> },
    /// The end of an execution block. Its statements should run now, unless there was an error.
    EndOfBlock { error: Option<DiagnosticKind> },
    /// With an `error`, the input ended inside a block.
    EndOfInput { error: Option<DiagnosticKind> },
    /// `quit` was read.
    Quit,
    /// The host failed to give a line.
    Unreadable(io::Error),
}

/// Why a grammar rule failed. It is one byte, so that results are returned in registers.
#[derive(Clone, Copy)]
enum Stop {
    /// An error, already reported.
    Error,
    /// A limit was passed, and has been reported. All the text read so far is dropped.
    Overflow,
    /// `quit`, or the error in the parser's `io_error`.
    Abort,
}

type Parse<T> = Result<T, Stop>;

/// Where the parser stands at the top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Position {
    BetweenBlocks,
    LineStart,
    AfterSemicolon,
    AfterStatement,
    Recovering { stops_at_newline: bool },
}

/// One parser reads a whole input, so that its buffers serve every line.
pub(crate) struct Parser<'a> {
    pub reader: Reader<'a>,
    pub host: &'a mut dyn Host,
    pub tree: Tree,
    /// Whether the nodes of earlier items stay in the tree.
    pub keeps_tree: bool,
    /// The pending output of `limits` and `warranty`. bc prints it when it parses them, before
    /// their block runs.
    pub notices: VecDeque<&'static str>,
    /// The names of the functions whose `define` was read, but whose header had an error.
    pub failed_definitions: Vec<Box<[u8]>>,
    /// Everyday notation reads `2m` by what `m` is.
    pub vocabulary: &'a dyn Vocabulary,
    grammar: Grammar,
    position: Position,
    lookahead: Option<Lexeme>,
    previous: Option<Lexeme>,
    /// The last token read, other than a newline.
    last_text: Span,
    /// The first error of the block.
    error: Option<DiagnosticKind>,
    /// The tokens still to be accepted before an error counts again.
    grace: u8,
    /// The line of the last error reported.
    reported_line: usize,
    depth: u32,
    /// The depth at which POSIX allows one comparison, in a condition.
    comparison_allowed_at: Option<u32>,
    /// The innermost `{` that is open.
    open_brace: Option<Span>,
    /// Whether a comma here would separate arguments, so that it cannot be part of a numeral.
    is_in_list: bool,
    /// How many `|` of everyday notation's `|x|` are open.
    open_bars: u32,
    io_error: Option<io::Error>,
}

impl<'a> Parser<'a> {
    pub fn new(reader: Reader<'a>, host: &'a mut dyn Host, grammar: Grammar) -> Self {
        Self {
            reader,
            host,
            tree: Tree::EMPTY,
            keeps_tree: false,
            notices: VecDeque::new(),
            failed_definitions: Vec::new(),
            vocabulary: &Guesses,
            grammar,
            position: Position::BetweenBlocks,
            lookahead: None,
            previous: None,
            last_text: Span::default(),
            error: None,
            grace: 0,
            reported_line: 0,
            depth: 0,
            comparison_allowed_at: None,
            open_brace: None,
            is_in_list: false,
            open_bars: 0,
            io_error: None,
        }
    }

    pub fn next_item(&mut self) -> Item {
        if !self.keeps_tree {
            self.tree.expressions.clear();
            self.tree.statements.clear();
        }
        loop {
            match self.top_level() {
                Ok(item) => return item,
                Err(Stop::Abort) => {
                    return self.io_error.take().map_or(Item::Quit, Item::Unreadable);
                }
                Err(Stop::Error) if self.grammar.resynchronizes => {
                    let stops_at_newline = match self.position {
                        Position::Recovering { stops_at_newline } => stops_at_newline,
                        position => position != Position::AfterSemicolon,
                    };
                    self.position = Position::Recovering { stops_at_newline };
                }
                Err(Stop::Error | Stop::Overflow) => {
                    let error = self.error;
                    self.abandon_block();
                    return Item::EndOfBlock { error };
                }
            }
        }
    }

    /// The items up to and including the one that ends the input.
    pub fn items(&mut self) -> impl Iterator<Item = Item> {
        let mut has_ended = false;
        std::iter::from_fn(move || {
            let item = (!has_ended).then(|| self.next_item())?;
            has_ended = matches!(item, Item::EndOfInput { .. } | Item::Quit | Item::Unreadable(_));
            Some(item)
        })
    }

    /// Parses a text that is one expression or string. `None` after reporting an error.
    pub fn lone_expression(&mut self) -> Option<ExpressionId> {
        let expression = self.value().ok()?;
        let expected = Expected::Other("the end of the line");
        self.expect(Kind::Newline, expected).ok()?;
        while self.accept(Kind::Newline).ok()? {}
        self.expect(Kind::End, expected).ok()?;
        self.error.is_none().then_some(expression)
    }

    /// Whether the block being read has had an error.
    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Marks the current block as failed, so that it will not run.
    pub fn fail_block(&mut self, kind: DiagnosticKind) {
        self.error.get_or_insert(kind);
    }

    /// Drops all that has been read and not yet parsed.
    pub fn abandon_block(&mut self) {
        self.reader.skip_to_end();
        (self.position, self.lookahead, self.error, self.grace) =
            (Position::BetweenBlocks, None, None, 0);
    }

    #[inline(always)]
    fn top_level(&mut self) -> Parse<Item> {
        if self.position == Position::BetweenBlocks {
            self.reader.start_block();
            let start = Span::new(self.reader.position, self.reader.position);
            (self.position, self.previous, self.last_text) = (Position::LineStart, None, start);
            self.reported_line = 0;
            self.reader.ensure_line(self.host).map_err(|error| self.fail_to_read(error))?;
        }
        loop {
            let is_recovering = matches!(self.position, Position::Recovering { .. });
            match (self.peek()?, self.position) {
                (Kind::End, Position::LineStart | Position::Recovering { .. }) => {
                    return Ok(Item::EndOfInput { error: self.error });
                }
                (Kind::Newline, position)
                    if position != Position::Recovering { stops_at_newline: false } =>
                {
                    self.advance();
                    if is_recovering {
                        self.grace = 0;
                        self.fail_block(DiagnosticKind::Syntax);
                    }
                    self.position = Position::BetweenBlocks;
                    return Ok(Item::EndOfBlock { error: self.error.take() });
                }
                (kind, _) if is_recovering && !kind.starts_statement() => self.discard(kind),
                (Kind::Semicolon, _) => {
                    self.advance();
                    self.position = Position::AfterSemicolon;
                }
                (_, Position::AfterStatement) => return Err(self.unexpected_after_statement()),
                (Kind::Keyword(Keyword::Define), position)
                    if position == Position::LineStart || self.grammar.free_layout =>
                {
                    let definition = self.definition()?.map(Box::new);
                    (self.reader.is_continuing, self.position) = (false, Position::LineStart);
                    return Ok(Item::Definition { definition, error: self.error.take() });
                }
                _ => {
                    let statement = self.statement()?;
                    self.position = Position::AfterStatement;
                    if !self.grammar.resynchronizes {
                        self.end_of_statement()?;
                    }
                    return Ok(Item::Statement(statement));
                }
            }
        }
    }

    /// Howard's bc runs a statement only once it has seen its end, and the token after a `;`.
    fn end_of_statement(&mut self) -> Parse<()> {
        let has_ended = match self.peek()? {
            Kind::CloseBrace => self.previous.is_some_and(|token| token.kind == Kind::CloseBrace),
            kind => matches!(kind, Kind::Semicolon | Kind::Newline | Kind::End),
        };
        if !has_ended {
            return Err(self.unexpected_after_statement());
        }
        while self.accept(Kind::Semicolon)? {
            self.position = Position::AfterSemicolon;
        }
        Ok(())
    }
}
