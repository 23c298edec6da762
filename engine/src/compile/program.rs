//! Parses and compiles an input piece by piece, and reports its errors on the way.

use super::{CompileError, Compiler, Target};
use crate::bytecode::{Code, Instruction, Register, Symbols};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Severity, SourceId};
use crate::dialect::Rules;
use crate::host::{Outcome, Transcript};
use crate::syntax::tree::{Definition, StatementId};
use crate::syntax::{Item, Parser, Reader, Source, show_parse};

/// What bc runs or defines in one step.
pub(crate) enum Unit {
    /// The program's `block` is ready to run.
    Block,
    /// A function was defined, or lost its definition if this has no body.
    Definition(Box<Definition>),
}

pub(crate) struct Program<'a> {
    pub parser: Parser<'a>,
    pub block: Code,
    /// The statements of `block`, if the parser keeps its tree.
    pub statements: Vec<StatementId>,
}

impl<'a> Program<'a> {
    pub fn new(parser: Parser<'a>, symbols: &mut Symbols) -> Self {
        Self { parser, block: Code::new(symbols.allocate()), statements: Vec::new() }
    }

    /// Reads on to the next unit. It is `None` after a block that is empty or had an error, and
    /// `Err` when the program is over. The caller prints the parser's notices in every case.
    pub fn next(&mut self, target: &mut Target<'_>) -> Result<Option<Unit>, Outcome> {
        let rules = target.rules;
        target.symbols.recycle(&mut self.block);
        self.statements.clear();
        loop {
            let item = self.parser.next_item();
            if rules.shows_parse {
                show_parse(&item, &mut self.parser);
            }
            while let Some(name) = self.parser.failed_definitions.pop() {
                target.functions.disown(&name, rules, target.symbols);
            }
            match item {
                Item::Statement(_) if self.parser.has_failed() => {}
                Item::Statement(statement) => match self.compile(statement, target) {
                    Ok(()) if rules.evaluation.runs_each_statement => return Ok(self.end_block()),
                    Ok(()) => {}
                    Err(kind) if rules.evaluation.runs_each_statement => {
                        self.parser.abandon_block();
                        return stop_if_asked(Some(kind), rules).map(|()| None);
                    }
                    Err(kind) => {
                        self.parser.fail_block(kind);
                        stop_if_asked(Some(kind), rules)?;
                    }
                },
                Item::Definition { mut definition, mut error } => {
                    let Parser { tree, reader, .. } = &self.parser;
                    if let Some(definition) = &mut definition
                        && let Err(failure) = target.define(definition, tree, &reader.source)
                    {
                        (definition.body, error) = (None, Some(self.report(*failure)));
                    }
                    return stop_if_asked(error, rules).map(|()| definition.map(Unit::Definition));
                }
                Item::EndOfBlock { error: None } => return Ok(self.end_block()),
                Item::EndOfBlock { error } => return stop_if_asked(error, rules).map(|()| None),
                Item::EndOfInput { error } => {
                    return stop_if_asked(error, rules).and(Err(Outcome::Finished));
                }
                Item::Quit => return Err(Outcome::Quit),
                Item::Unreadable(error) => return Err(Outcome::of_host_error(error)),
            }
        }
    }

    fn compile(
        &mut self,
        statement: StatementId,
        target: &mut Target<'_>,
    ) -> Result<(), DiagnosticKind> {
        let Parser { tree, reader, keeps_tree, .. } = &self.parser;
        if *keeps_tree {
            self.statements.push(statement);
        }
        let mut compiler = Compiler::new(target, tree, &reader.source, &mut self.block);
        compiler.statement(&tree.statements[statement]);
        let Compiler { error, .. } = compiler;
        error.map_or(Ok(()), |error| Err(self.report(*error)))
    }

    fn end_block(&mut self) -> Option<Unit> {
        let span = *self.block.spans.last()?;
        self.block.push(Instruction::End, span);
        Some(Unit::Block)
    }

    fn report(&mut self, (span, message): CompileError) -> DiagnosticKind {
        let diagnostic = message.at(self.parser.reader.source.locate(span), Severity::Error);
        self.parser.host.report(&diagnostic);
        diagnostic.kind
    }
}

fn stop_if_asked(error: Option<DiagnosticKind>, rules: &Rules) -> Result<(), Outcome> {
    error.filter(|_| rules.stops_at_error).map_or(Ok(()), |kind| Err(Outcome::Failed(kind)))
}

/// Standalone code that computes one value into `result`, as for `Session::evaluate`.
pub(crate) struct Formula {
    pub code: Code,
    pub source: Source,
    pub result: Register,
}

impl Formula {
    /// An empty formula.
    pub fn new(source: Source, symbols: &mut Symbols) -> Self {
        Self { code: Code::new(symbols.allocate()), source, result: symbols.allocate() }
    }

    /// Compiles a text that is one expression or string.
    pub fn compile(text: &[u8], target: &mut Target<'_>) -> Result<Self, Box<Diagnostic>> {
        let (id, mut transcript) = (SourceId::default(), Transcript::default());
        let mut parser =
            Parser::new(Reader::of_text(id, text), &mut transcript, target.rules.grammar);
        let expression = parser.lone_expression();
        let Parser { tree, reader: Reader { source, .. }, .. } = parser;
        let Some(expression) = expression.map(|id| &tree.expressions[id]) else {
            let error = transcript.errors().next().cloned();
            return Err(error.unwrap_or_else(|| Diagnostic::internal(id, "no expression")).into());
        };
        let mut formula = Self::new(source, target.symbols);
        let mut compiler = Compiler::new(target, &tree, &formula.source, &mut formula.code);
        compiler.value_into(expression, formula.result);
        compiler.emit(Instruction::End, expression.span);
        let Compiler { error, .. } = compiler;
        let Some((span, message)) = error.map(|error| *error) else { return Ok(formula) };
        formula.release(target.symbols);
        Err(Box::new(message.at(formula.source.locate(span), Severity::Error)))
    }

    /// Gives back its registers.
    pub fn release(&self, symbols: &mut Symbols) {
        symbols.release(&self.code);
        symbols.released.push(self.result);
    }
}
