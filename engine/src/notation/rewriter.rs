//! The walk over a program's tree, which collects its edits in the order of the text.
//!
//! Each method returns `None` if its part of the text cannot be written as bc.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Context, NameKind, Parsed};
use crate::dialect::Setting;
use crate::nesting::descend;
use crate::syntax::tree::{
    Assignment, Expression, ExpressionId, ExpressionKind, List, Statement, StatementKind, Tree,
};
use crate::syntax::{Form, Item, Kind, Operator, Precedence, Span, UnaryOperator, next_token};

/// The names that a text assigns, defines or declares, spelt as it spells them.
pub(super) type Declarations = FxHashSet<(NameKind, String)>;

/// A way in which a text may be meant otherwise than it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    /// It is not bc, and there are two things that it could stand for.
    SecondReading,
    /// As `SecondReading`, where a `^` may be a power or an exclusive or.
    Caret,
    /// As `SecondReading`, where a comma may part arguments or thousands.
    Thousands,
    /// As `SecondReading`, where `-15%` may be taken off the last result.
    Discount,
    PercentBeforeMinus,
    BitShift,
    Dollars,
    LeadingMinus,
    CapitalName,
    CalledVariable,
}

impl Doubt {
    /// Whether it keeps a text from being rewritten.
    pub fn is_ambiguity(self) -> bool {
        matches!(self, Self::SecondReading | Self::Caret | Self::Thousands | Self::Discount)
    }

    pub fn cause(self, text: &str) -> String {
        match self {
            Self::SecondReading | Self::Caret | Self::Thousands | Self::Discount => {
                format!("{text} has two readings")
            }
            Self::PercentBeforeMinus => format!("{text} is a remainder, not a percentage"),
            Self::BitShift => format!("{text} moves the decimal point, and shifts no bits"),
            Self::Dollars => format!("the $ in {text} drops the fraction"),
            Self::LeadingMinus => {
                format!("{text} is a new calculation, not a subtraction from the last")
            }
            Self::CapitalName => format!("{text} is a number, as capitals are digits"),
            Self::CalledVariable => format!("{text} is a call, not a product"),
        }
    }
}

pub(super) struct Rewriter<'a> {
    pub parsed: &'a Parsed,
    pub tree: &'a Tree,
    pub context: Context<'a>,
    pub declarations: Declarations,
    pub edits: Vec<(Range<usize>, String)>,
    pub doubts: Vec<(Doubt, Span)>,
    /// Whether the expression being walked is about bits, so that `<<` can only be a bit shift.
    pub is_about_bits: bool,
    /// The word after a number that stopped the walk, as it names nothing.
    pub unknown_unit: Option<Span>,
    /// Where the text has programmers' notation, in order.
    bit_notation: Vec<Span>,
    /// Where the text last mentions `ibase`.
    last_base_change: Option<usize>,
    pub source: &'a str,
    assumed: &'a [Doubt],
}

impl<'a> Rewriter<'a> {
    pub fn new(
        parsed: &'a Parsed,
        source: &'a str,
        context: Context<'a>,
        assumed: &'a [Doubt],
    ) -> Self {
        let (edits, doubts, bit_notation, declarations) = Default::default();
        let tree = &parsed.tree;
        let mut rewriter = Self {
            parsed,
            tree,
            context,
            declarations,
            edits,
            doubts,
            is_about_bits: false,
            unknown_unit: None,
            bit_notation,
            last_base_change: source.rfind("ibase"),
            source,
            assumed,
        };
        rewriter.declarations = rewriter.find_declarations();
        let about_bits = tree.expressions.all().filter(|node| rewriter.is_bit_notation(node));
        rewriter.bit_notation = about_bits.map(|node| node.span).collect();
        rewriter.bit_notation.sort_unstable_by_key(|span| span.start);
        rewriter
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

    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        let text = text.into();
        if span.len() > 0 || !text.is_empty() {
            self.edits.push((span.start as usize..span.end as usize, text));
        }
    }

    pub fn insert(&mut self, at: u32, text: impl Into<String>) {
        self.replace(Span { start: at, end: at }, text);
    }

    /// The first token at or after `position` that is not a comment.
    pub fn token_at(&self, position: u32) -> Span {
        let mut range = position as usize..position as usize;
        loop {
            let kind;
            (kind, range) = next_token(self.source.as_bytes(), range.end, &self.parsed.grammar);
            if kind != Kind::BlockComment {
                return Span::new(range.start, range.end);
            }
        }
    }

    /// `span`, with the spaces on both its sides.
    pub fn padded(&self, span: Span) -> Span {
        let before = self.source[..span.start as usize].trim_end_matches(' ');
        let after = self.source[span.end as usize..].trim_start_matches(' ');
        Span::new(before.len(), self.source.len() - after.len())
    }

    /// Notes a doubt, and returns whether this walk assumes the other meaning.
    pub fn doubt(&mut self, doubt: Doubt, span: Span) -> bool {
        self.doubts.push((doubt, span));
        self.assumed.contains(&doubt)
    }

    pub fn has_percentage(&self) -> bool {
        self.tree
            .expressions
            .all()
            .any(|node| matches!(node.kind, ExpressionKind::Everyday(Form::Percent, _)))
    }

    pub fn program(&mut self) -> Option<()> {
        let statements = self.parsed.items.iter().filter(|item| matches!(item, Item::Statement(_)));
        let is_alone = statements.count() == 1;
        for item in &self.parsed.items {
            match item {
                &Item::Statement(id) => self.top_level(&self.tree.statements[id], is_alone)?,
                Item::Definition { definition: Some(definition), .. } => {
                    let base = self.context.input_base;
                    self.statements(definition.body.flatten())?;
                    self.context.input_base = base;
                }
                _ => {}
            }
        }
        Some(())
    }

    fn top_level(&mut self, statement: &Statement, is_alone: bool) -> Option<()> {
        let StatementKind::Expression(id) = statement.kind else {
            return self.statement(statement);
        };
        let expression = self.node(id);
        let text = self.text(expression.span);
        if is_alone
            && self.context.follows_result
            && !expression.has_effects
            && text.starts_with(['-', '−'])
            && !text.contains('^')
        {
            self.doubt(self.leading_minus(expression), expression.span);
        }
        if let ExpressionKind::Assignment(assignment) = expression.kind {
            match self.node(assignment.place).kind {
                ExpressionKind::Call(call) => return self.definition(call, assignment),
                ExpressionKind::Setting(Setting::InputBase) if assignment.operator.is_none() => {
                    let base = self.base_written_as(self.node(assignment.value));
                    self.whole(id)?;
                    self.context.input_base = base;
                    return Some(());
                }
                _ => {}
            }
        }
        self.whole(id)?;
        self.context.follows_result = !expression.only_assigns;
        Some(())
    }

    /// `-5` is bc, so it runs as it is. `-15%` is not, and has two readings.
    fn leading_minus(&self, mut first: &'a Expression) -> Doubt {
        while let ExpressionKind::Chain(inner) | ExpressionKind::Unary(_, inner) = first.kind {
            first = self.node(inner);
        }
        if self.percentage(first).is_some() { Doubt::Discount } else { Doubt::LeadingMinus }
    }

    fn statements(&mut self, list: List<Statement>) -> Option<()> {
        descend(|| {
            self.tree.statements.iter(list).try_for_each(|statement| self.statement(statement))
        })
    }

    fn statement(&mut self, statement: &Statement) -> Option<()> {
        let nodes = &self.tree.statements;
        match statement.kind {
            StatementKind::Expression(value) | StatementKind::Return(Some(value)) => {
                self.whole(value)
            }
            StatementKind::Print(items) | StatementKind::Stream(items) => {
                self.tree.expressions.iter(items).try_for_each(|item| self.whole_node(item))
            }
            StatementKind::Block(list) => self.statements(list),
            StatementKind::If(branches) => {
                self.whole(branches.condition)?;
                let mut bodies = [Some(branches.then), branches.otherwise].into_iter().flatten();
                descend(|| bodies.try_for_each(|body| self.statement(&nodes[body])))
            }
            StatementKind::Loop(parts) => {
                // A later turn may read the loop's numerals in another base.
                if self.last_base_change.is_some_and(|at| at > statement.span.start as usize) {
                    self.context.input_base = None;
                }
                [parts.start, parts.condition, parts.step]
                    .into_iter()
                    .flatten()
                    .try_for_each(|part| self.whole(part))?;
                descend(|| self.statement(&nodes[parts.body]))
            }
            _ => Some(()),
        }
    }

    /// An expression that is part of no other.
    pub fn whole(&mut self, id: ExpressionId) -> Option<()> {
        self.whole_node(self.node(id))
    }

    fn whole_node(&mut self, expression: &'a Expression) -> Option<()> {
        self.is_about_bits = self.has_bit_notation(expression.span);
        self.expression(expression, Precedence::Or)
    }

    pub fn has_bit_notation(&self, span: Span) -> bool {
        let first = self.bit_notation.partition_point(|notation| notation.start < span.start);
        let mut within = self.bit_notation[first..].iter().take_while(|it| it.start < span.end);
        within.any(|notation| notation.end <= span.end)
    }

    /// An operand whose place needs at least this precedence. If its rewrite binds less tightly
    /// than that, it gets parentheses.
    pub fn expression(&mut self, expression: &'a Expression, needed: Precedence) -> Option<()> {
        let needs_parentheses =
            self.rewritten_precedence(expression).is_some_and(|own| own < needed);
        self.enclosed_if(needs_parentheses, expression)
    }

    /// As [`Self::expression`], in a place that the rewrite has made, where plain bc may need
    /// parentheses too.
    pub fn moved(&mut self, expression: &'a Expression, needed: Precedence) -> Option<()> {
        let own = match expression.kind {
            ExpressionKind::Chain(first) => self.tree.links(first).next()?.0.precedence().0,
            ExpressionKind::Assignment(_) | ExpressionKind::Unary(UnaryOperator::Not, _) => {
                Precedence::Or
            }
            _ => return self.expression(expression, needed),
        };
        self.enclosed_if(own < needed, expression)
    }

    fn enclosed_if(&mut self, is_enclosed: bool, expression: &'a Expression) -> Option<()> {
        if is_enclosed {
            self.insert(expression.span.start, "(");
        }
        descend(|| self.rewrite(expression))?;
        if is_enclosed {
            self.insert(expression.span.end, ")");
        }
        Some(())
    }

    fn rewrite(&mut self, expression: &'a Expression) -> Option<()> {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Number => self.numeral(span, None),
            ExpressionKind::Variable => self.variable(span),
            ExpressionKind::Everyday(form, operand) => self.form(form, self.node(operand), span),
            ExpressionKind::Chain(first) => self.chain(first, span),
            ExpressionKind::Call(call) => self.call(call, span),
            ExpressionKind::Assignment(assignment) => self.assignment(assignment),
            ExpressionKind::Parenthesized(inner) if self.text(span).starts_with('+') => {
                // A plus that stands apart from its number may be what is left of a slip.
                (self.node(inner).span.start == span.start + 1).then_some(())?;
                self.replace(Span { end: span.start + 1, ..span }, "");
                self.expression(self.node(inner), Precedence::Unary)
            }
            ExpressionKind::Parenthesized(inner) | ExpressionKind::Element { index: inner, .. } => {
                self.expression(self.node(inner), Precedence::Or)
            }
            ExpressionKind::Unary(operator, inner) => {
                let inner = self.node(inner);
                self.expression(inner, Precedence::Unary)?;
                let is_amount = matches!(inner.kind, ExpressionKind::Number)
                    && (self.text(inner.span).contains(['.', ','])
                        || self.assumed.contains(&Doubt::Dollars));
                if operator == UnaryOperator::Truncate
                    && is_amount
                    && self.doubt(Doubt::Dollars, span)
                {
                    self.replace(Span { start: inner.span.end, ..span }, "");
                }
                Some(())
            }
            ExpressionKind::Step(_, place) => self.expression(self.node(place), Precedence::Or),
            // A calculation that goes on from the last result has no text for it.
            ExpressionKind::Setting(_) if span.len() == 0 => {
                self.context.follows_result.then(|| self.insert(span.start, "last"))
            }
            ExpressionKind::Text(_)
            | ExpressionKind::Setting(_)
            | ExpressionKind::Array
            | ExpressionKind::Read => Some(()),
        }
    }

    fn assignment(&mut self, assignment: Assignment) -> Option<()> {
        let (place, value) = (self.node(assignment.place), self.node(assignment.value));
        if matches!(place.kind, ExpressionKind::Call(_)) {
            return None;
        }
        self.expression(place, Precedence::Or)?;
        match (assignment.operator, self.percentage(value)) {
            (Some(sign @ (Operator::Add | Operator::Subtract)), Some(amount)) => {
                self.replace(self.token_at(place.span.end), "*=");
                self.change_by_percentage(sign, amount, value.span)?;
            }
            _ => self.expression(value, Precedence::Assignment)?,
        }
        if matches!(place.kind, ExpressionKind::Setting(Setting::InputBase)) {
            self.context.input_base = None;
        }
        Some(())
    }
}
