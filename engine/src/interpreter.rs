//! Parses, compiles and runs one input, an execution block at a time.

use crate::compile::bytecode::{Code, Instruction};
use crate::compile::{CompileError, Target};
use crate::diagnostic::Message;
use crate::syntax::{Item, Parser, Reader, Source, TreeText};
use crate::vm::{Ending, Functions, Machine, Run, State};
use crate::{DiagnosticKind, Extensions, Host, Outcome, Severity};

pub(crate) fn interpret(
    machine: &mut Machine,
    functions: &mut Functions,
    reader: Reader<'_>,
    host: &mut dyn Host,
) -> Outcome {
    let block = Code::new(machine.storage.allocate());
    let mut interpreter = Interpreter { machine, functions, reader, block, host };
    loop {
        if let Err(outcome) = interpreter.take_item() {
            interpreter.machine.storage.release_code(&interpreter.block);
            return outcome;
        }
    }
}

struct Interpreter<'a, 'text> {
    machine: &'a mut Machine,
    functions: &'a mut Functions,
    reader: Reader<'text>,
    /// The statements that are waiting for the end of their block.
    block: Code,
    host: &'a mut dyn Host,
}

impl Interpreter<'_, '_> {
    /// `Err` when the run is over.
    fn take_item(&mut self) -> Result<(), Outcome> {
        let Self { machine, functions, .. } = self;
        let rules = &machine.state.rules;
        let runs_each_statement = rules.evaluation.runs_each_statement;
        let item = Parser::new(&mut self.reader, self.host, &rules.grammar).next_item()?;
        let source = &self.reader.source;
        if rules.shows_parse {
            show_parse(&item, source, self.host);
        }
        let target = Target::of(machine, functions, source);
        match item {
            Item::StartOfBlock => self.take_formulas(),
            Item::Statement(_) if self.reader.error().is_some() => Ok(()),
            Item::Statement(statement) => {
                let compiled = target.statement(&statement, &mut self.block);
                drop(statement);
                match compiled.err().map(|error| self.report(error)) {
                    Some(kind) if runs_each_statement => {
                        self.reader.abandon_block();
                        self.drop_block(kind)
                    }
                    Some(kind) => {
                        self.reader.fail(kind);
                        self.stop_if_asked(kind)
                    }
                    None if runs_each_statement => self.run_block(),
                    None => Ok(()),
                }
            }
            Item::Definition { definition, error } => {
                let compiled = definition.map_or(Ok(()), |definition| target.define(&definition));
                let error = compiled.err().map(|error| self.report(error)).or(error);
                error.map_or(Ok(()), |kind| self.stop_if_asked(kind))
            }
            Item::EndOfBlock { error: None } => self.run_block(),
            Item::EndOfBlock { error: Some(kind) } => self.drop_block(kind),
            Item::EndOfInput { error } => {
                error.map_or(Ok(()), |kind| self.stop_if_asked(kind))?;
                Err(Outcome::Finished)
            }
        }
    }

    /// Runs the line that has just been read without the parser, if it is plain formulas.
    fn take_formulas(&mut self) -> Result<(), Outcome> {
        let Self { machine, functions, .. } = self;
        let State { rules, watches, settings, .. } = &machine.state;
        if *watches || rules.shows_parse || rules.grammar.extensions != Extensions::Allow {
            return Ok(());
        }
        let (source, base) = (&self.reader.source, settings.input_base);
        if let Some(answer) = machine.instant_answer(source) {
            self.reader.pass_block(answer.line_length);
            let ending = machine.print_answer(answer, &self.reader.source, self.host);
            return self.conclude(ending);
        }
        let Some(length) = Target::of(machine, functions, source).formulas(base, &mut self.block)
        else {
            machine.storage.recycle(&mut self.block);
            return Ok(());
        };
        self.reader.pass_block(length);
        self.run_block()
    }

    fn report(&mut self, (span, message): CompileError) -> DiagnosticKind {
        let diagnostic = message.at(self.reader.source.locate(span), Severity::Error);
        self.host.report(&diagnostic);
        diagnostic.kind
    }

    fn stop_if_asked(&self, kind: DiagnosticKind) -> Result<(), Outcome> {
        if self.machine.state.rules.stops_at_error { Err(Outcome::Failed(kind)) } else { Ok(()) }
    }

    fn drop_block(&mut self, kind: DiagnosticKind) -> Result<(), Outcome> {
        self.machine.storage.recycle(&mut self.block);
        self.stop_if_asked(kind)
    }

    fn run_block(&mut self) -> Result<(), Outcome> {
        let Some(&span) = self.block.spans.last() else {
            return Ok(());
        };
        self.block.push(Instruction::End, span);
        let Self { machine, functions, .. } = self;
        let ending =
            Run::new(machine, functions, self.host, &self.block, &self.reader.source).finish();
        machine.storage.recycle(&mut self.block);
        self.conclude(ending)
    }

    #[inline]
    fn conclude(&mut self, ending: Ending) -> Result<(), Outcome> {
        match ending {
            Ending::Finished => Ok(()),
            Ending::Error(kind) => {
                if self.machine.state.rules.evaluation.runs_each_statement {
                    self.reader.abandon_block();
                }
                self.stop_if_asked(kind)
            }
            Ending::OutOfSteps => Err(Outcome::Failed(DiagnosticKind::Limit)),
            Ending::Interrupted => Err(Outcome::Interrupted),
            Ending::Halted => Err(Outcome::Halted),
            Ending::Io(error) => Err(Outcome::Io(error)),
        }
    }
}

fn show_parse(item: &Item, source: &Source, host: &mut dyn Host) {
    let (span, tree) = match item {
        Item::Statement(statement) => (statement.span, TreeText::of_statement(statement, source)),
        Item::Definition { definition: Some(definition), .. } => {
            (definition.span, TreeText::of_definition(definition, source))
        }
        _ => return,
    };
    host.report(&Message::syntax(tree).at(source.locate(span), Severity::Parse));
}
