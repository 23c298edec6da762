//! The walk over a text's tree: what it keeps on the way, and how it reports and copies.

use std::ops::Range;

use super::scope::{Read, Scope};
use super::value::{Bc, Value};
use super::vocabulary::Known;
use super::{Parsed, Purpose};
use crate::analysis::Name;
use crate::diagnostic::{Diagnostic, Fix, Message, Severity, excerpt};
use crate::nesting::descend;
use crate::number::written::plain_character;
use crate::syntax::everyday::{is_blank, words};
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind, Tree};
use crate::syntax::{Kind as Token, Operator, Precedence, Span, UnaryOperator, lexemes};

/// The error says why the text cannot be translated.
pub(super) type Translated<T = Value> = Result<T, Box<Diagnostic>>;

/// The bc that takes the place of one whole expression.
pub(super) struct Replacement {
    pub typed: Span,
    /// What stands before and after the value, as for a label.
    pub around: [Bc; 2],
    pub value: Value,
    pub is_printed: bool,
}

pub(super) struct Translator<'a> {
    pub parsed: &'a Parsed,
    pub tree: &'a Tree,
    pub source: &'a str,
    pub known: &'a Known<'a>,
    pub purpose: Purpose,
    /// As it is at the point that the walk has reached.
    pub scope: Scope,
    pub replacements: Vec<Replacement>,
    pub hints: Vec<Diagnostic>,
    /// What the statement or the function being walked has read and assigned so far.
    pub reads: Vec<Read>,
    pub writes: Vec<Name>,
    /// How many times it has printed, read input or drawn a random number.
    pub effects: usize,
    /// How many branches and loops enclose the walk.
    pub depth: usize,
    /// How many of those loops are being walked for the second time.
    pub repeats: usize,
    /// In a function's body, the values that it returns.
    pub returns: Option<Vec<Value>>,
    /// The position of each `^` beside bits, and whether it has bits on both sides.
    pub carets: Vec<(u32, bool)>,
    pub asks_comma: bool,
    /// Where the text last mentions `ibase`.
    pub last_base_change: Option<usize>,
    /// Each `today`, and its date.
    pub dates: Vec<(Span, String)>,
}

impl<'a> Translator<'a> {
    pub fn new(
        parsed: &'a Parsed,
        source: &'a str,
        known: &'a Known<'a>,
        purpose: Purpose,
    ) -> Self {
        let (replacements, hints, reads, writes, carets, dates) = Default::default();
        Self {
            parsed,
            tree: &parsed.tree,
            source,
            known,
            purpose,
            scope: known.scope.clone(),
            replacements,
            hints,
            reads,
            writes,
            effects: 0,
            depth: 0,
            repeats: 0,
            returns: None,
            carets,
            asks_comma: false,
            last_base_change: source.rfind("ibase"),
            dates,
        }
    }

    pub fn node(&self, id: ExpressionId) -> &'a Expression {
        &self.tree.expressions[id]
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.between(span.start, span.end)
    }

    pub fn between(&self, start: u32, end: u32) -> &'a str {
        self.source.get(start as usize..end as usize).unwrap_or_default()
    }

    /// For a message.
    pub fn quote(&self, span: Span) -> String {
        if span.len() == 0 {
            "the last result".to_owned()
        } else {
            excerpt(self.text(span).as_bytes())
        }
    }

    fn tokens(&self, from: u32) -> impl Iterator<Item = (Token, Range<usize>)> + 'a {
        lexemes(self.parsed.source.tail(0), from as usize, self.parsed.grammar)
    }

    /// The first token at or after `position` that is not a comment.
    pub fn token_at(&self, position: u32) -> (Token, Span) {
        let found = self.tokens(position).find(|(kind, _)| *kind != Token::BlockComment);
        let end = Span::new(self.source.len(), self.source.len());
        found.map_or((Token::End, end), |(kind, range)| (kind, Span::new(range.start, range.end)))
    }

    /// Whether the walk only follows text that runs as it is.
    pub fn is_following(&self) -> bool {
        self.purpose == Purpose::Follow
    }

    pub fn is_decimal(&self) -> bool {
        self.scope.input_base == Some(10)
    }

    pub fn refusal(&self, span: Span, message: Message) -> Box<Diagnostic> {
        Box::new(message.at(self.parsed.source.locate(span), Severity::Error))
    }

    pub fn refuse<T>(&self, span: Span, cause: impl Into<String>) -> Translated<T> {
        Err(self.refusal(span, Message::syntax(cause)))
    }

    /// Refuses text that has two readings, with the edits that make it each of them.
    pub fn ask<T>(&self, span: Span, readings: [&[(Span, &str)]; 2]) -> Translated<T> {
        let message = Message::syntax(format!("{} has two readings", self.quote(span)));
        Err(self.refusal(span, self.offering(message, &readings)))
    }

    /// Notes that text which runs as bc may have been meant otherwise.
    pub fn doubt(&mut self, span: Span, message: Message) {
        let hint = message.at(self.parsed.source.locate(span), Severity::Hint);
        if !self.hints.contains(&hint) && self.hints.len() < 20 {
            self.hints.push(hint);
        }
    }

    /// Adds a fix for each list of edits, and a hint that shows what they give.
    pub fn offering(&self, message: Message, choices: &[&[(Span, &str)]]) -> Message {
        let fixes: Vec<Fix> = choices.iter().map(|edits| self.fix(edits)).collect();
        let texts: Vec<String> = fixes.iter().map(|fix| excerpt(fix.summary.as_bytes())).collect();
        message.hint(format!("write {}", texts.join(" or "))).fix(fixes)
    }

    /// Its summary is the first line that it changes.
    pub fn fix(&self, edits: &[(Span, &str)]) -> Fix {
        let edit = |(span, text): &(Span, &str)| {
            (span.start as usize..span.end as usize, (*text).to_owned())
        };
        let source = self.parsed.source.locate(Span::default()).source;
        let fix = Fix {
            summary: String::new(),
            source,
            edits: edits.iter().map(edit).collect(),
            is_certain: false,
        };
        super::summarised(fix, self.source)
    }

    /// The text between two positions, with each token spelt as bc spells it.
    pub fn copy(&self, start: u32, end: u32) -> Bc {
        let (text, mut bc, mut position) = (self.between(start, end), Bc::default(), start);
        let is_ordinary = |it: char| it.is_ascii() && !it.is_ascii_uppercase();
        if self.is_following()
            || text.chars().all(is_ordinary) && !text.contains("**") && !text.contains("length")
        {
            return Bc::copied(Span { start, end: end.max(start) });
        }
        for (kind, token) in self.tokens(start).chain([(Token::End, end as usize..end as usize)]) {
            let gap = Span { start: position, end: end.min(token.start as u32) };
            let is_odd = |it: char| is_blank(it) && !it.is_ascii();
            bc = bc
                + if self.text(gap).contains(is_odd) {
                    Bc::written(" ", gap)
                } else {
                    Bc::copied(gap)
                };
            if gap.end == end {
                break;
            }
            let token = Span { start: gap.end, end: end.min(token.end as u32) };
            let spelling =
                self.spelling(kind, self.text(token)).filter(|it| it != self.text(token));
            bc = bc + spelling.map_or(Bc::copied(token), |spelling| Bc::written(spelling, token));
            position = token.end;
        }
        bc
    }

    fn spelling(&self, kind: Token, written: &str) -> Option<String> {
        Some(match kind {
            Token::Name => self.known.spelt(written),
            Token::Keyword(_) if written.starts_with(char::is_alphabetic) => words::spelt(written),
            Token::Operator(operator) => operator.symbol().to_owned(),
            Token::Assign(Some(operator)) if !written.starts_with('=') => {
                format!("{}=", operator.symbol())
            }
            Token::String => format!("\"{}\"", written.strip_prefix('“')?.strip_suffix('”')?),
            _ if kind.is_comment() => return None,
            _ => written.chars().map(plain_character).collect(),
        })
    }

    /// The text of `span`, with the bc of these parts of it in their places.
    pub fn around(&self, span: Span, parts: impl IntoIterator<Item = Value>) -> Value {
        let (mut bc, mut position) = (Bc::default(), span.start);
        for part in parts {
            bc = bc + self.copy(position, part.span.start) + part.bc;
            position = part.span.end;
        }
        Value::new(bc + self.copy(position, span.end), span)
    }

    pub fn value(&mut self, id: ExpressionId) -> Translated {
        self.expression(self.node(id))
    }

    pub fn expression(&mut self, expression: &'a Expression) -> Translated {
        Ok(descend(|| self.translate(expression))?.at(expression.span))
    }

    fn translate(&mut self, expression: &'a Expression) -> Translated {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Number => self.numeral(span, None),
            ExpressionKind::Variable => self.variable(span),
            ExpressionKind::Setting(setting) => self.setting(setting, span),
            ExpressionKind::Element { array, index } => self.element(array, index, span),
            ExpressionKind::Array => Ok(self.array(span)),
            ExpressionKind::Everyday(form, operand) => self.form(form, self.node(operand), span),
            ExpressionKind::Chain(first) => self.chain(first),
            ExpressionKind::Call(call) => self.call(call, span),
            ExpressionKind::Assignment(assignment) => self.assignment(assignment, span),
            ExpressionKind::Step(_, place) => self.step(self.node(place), span),
            ExpressionKind::Unary(operator, operand) => {
                let operand = self.value(operand)?;
                Ok(self.unary(operator, operand, span))
            }
            ExpressionKind::Parenthesized(inner) => {
                let mut inner = self.value(inner)?;
                if !self.is_following()
                    && self.token_at(span.start).0 == Token::Operator(Operator::Add)
                {
                    // A plus that stands apart from its number may be what is left of a slip.
                    return match self.between(span.start, inner.span.start).ends_with(is_blank) {
                        true => self.refuse(span, "there is no operand before `+`"),
                        false => Ok(inner),
                    };
                }
                let bc =
                    self.around(span, [Value::new(std::mem::take(&mut inner.bc), inner.span)]).bc;
                Ok(Value { bc, precedence: Precedence::Enclosed, ..inner })
            }
            ExpressionKind::Read => {
                self.effects += 1;
                Ok(self.around(span, []))
            }
            ExpressionKind::Text(_) => Ok(self.around(span, [])),
        }
    }

    pub fn unary(&mut self, operator: UnaryOperator, operand: Value, span: Span) -> Value {
        let is_doubled =
            operator == UnaryOperator::Negate && self.between(span.start, span.start + 2) == "--";
        if is_doubled {
            return operand.negated(span);
        }
        let (kind, constant, mark) = (operand.kind.clone(), operand.constant.clone(), operand.mark);
        let (inner, is_kept) = (operand.span, operand.is_as_typed());
        let needed = match operator {
            _ if is_kept => Precedence::Or,
            // `5$` would be read as money again.
            UnaryOperator::Truncate => Precedence::Enclosed,
            _ => Precedence::Unary,
        };
        let value = self.around(span, [Value::new(operand.operand(needed), inner)]);
        match operator {
            UnaryOperator::Negate => {
                Value { kind, constant: constant.map(|it| -it), mark, ..value }
            }
            UnaryOperator::Truncate => Value { kind, ..value },
            // In GNU bc, `!a + b` is `!(a + b)`.
            UnaryOperator::Not => Value { precedence: Precedence::Or, ..value },
        }
    }
}
