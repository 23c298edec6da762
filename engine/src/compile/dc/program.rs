//! Reads a whole program for the dc back end, leaving out what bc would not run.

use std::io;

use crate::compile::Target;
use crate::compile::bytecode::Code;
use crate::dialect::{Dialect, Rules};
use crate::syntax::tree::{Definition, Statement};
use crate::syntax::{Abort, Item, Parser, Reader, Source};
use crate::vm::{Functions, Storage};
use crate::{Diagnostic, Host, Outcome, Reading, Severity, SourceId};

pub(super) enum Unit {
    Block(Vec<Statement>, Source),
    Definition(Box<Definition>, Source),
    /// What `limits` or `warranty` prints when it is read.
    Announcement(Vec<u8>),
}

impl Unit {
    pub fn defined_name(&self) -> Option<Vec<u8>> {
        match self {
            Self::Definition(definition, source) => Some(source.slice(definition.name).to_vec()),
            _ => None,
        }
    }
}

/// Passes on all but what the parser prints, which becomes part of the program.
struct Relay<'a> {
    host: Option<&'a mut dyn Host>,
    units: Vec<Unit>,
}

impl Host for Relay<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.units.push(Unit::Announcement(bytes.to_vec()));
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        if let Some(host) = &mut self.host {
            host.report(diagnostic);
        }
    }

    fn read_line(&mut self, reading: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        self.host.as_mut().map_or(Ok(()), |host| host.read_line(reading, line))
    }
}

pub(super) fn read(
    rules: &Rules,
    source: SourceId,
    host: &mut dyn Host,
) -> Result<Vec<Unit>, Outcome> {
    collect(rules, Reader::of_host(source), Relay { host: Some(host), units: Vec::new() })
}

pub(super) fn parse_library(text: &str) -> Vec<Unit> {
    let reader = Reader::of_text(SourceId::default(), text.as_bytes());
    collect(&Rules::of(Dialect::Gnu), reader, Relay { host: None, units: Vec::new() })
        .unwrap_or_default()
}

/// Everything is compiled to bytecode too, only to find the errors that bc would.
fn collect(
    rules: &Rules,
    mut reader: Reader<'_>,
    mut relay: Relay<'_>,
) -> Result<Vec<Unit>, Outcome> {
    let (mut storage, mut functions) = (Storage::default(), Functions::new(false));
    let mut code = Code::new(storage.allocate());
    let mut statements = Vec::new();
    loop {
        let item = match Parser::new(&mut reader, &mut relay, &rules.grammar).next_item() {
            Ok(item) => item,
            Err(Abort::Quit) => return Ok(relay.units),
            Err(abort) => return Err(abort.into()),
        };
        let source = &reader.source;
        let target = Target {
            rules,
            watches: false,
            storage: &mut storage,
            functions: &mut functions,
            source,
        };
        let mut report = |(span, message): crate::compile::CompileError| {
            let diagnostic = message.at(source.locate(span), Severity::Error);
            relay.report(&diagnostic);
            diagnostic.kind
        };
        let error = match item {
            Item::StartOfBlock => None,
            Item::Statement(statement) => {
                let error = target.statement(&statement, &mut code).err().map(report);
                storage.recycle(&mut code);
                statements.push(statement);
                error.inspect(|kind| reader.fail(*kind))
            }
            Item::Definition { definition: None, error } => error,
            Item::Definition { definition: Some(mut definition), error } => {
                let compile_error = target.define(&definition).err().map(&mut report);
                definition.body.take_if(|_| compile_error.is_some());
                let source = source.extract(definition.span);
                relay.units.push(Unit::Definition(definition, source));
                compile_error.or(error)
            }
            Item::EndOfBlock { error } => {
                let statements = std::mem::take(&mut statements);
                if error.is_none() && !statements.is_empty() {
                    relay.units.push(Unit::Block(statements, source.clone()));
                }
                error
            }
            Item::EndOfInput { error: Some(kind) } if rules.stops_at_error => Some(kind),
            Item::EndOfInput { .. } => return Ok(relay.units),
        };
        if let Some(kind) = error.filter(|_| rules.stops_at_error) {
            return Err(Outcome::Failed(kind));
        }
    }
}
