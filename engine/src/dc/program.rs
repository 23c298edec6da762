//! Reads a whole program for the dc back end, leaving out what bc would not run.

use crate::bytecode::{Functions, Library, Symbols};
use crate::compile::{Program, Target, Unit};
use crate::dialect::Rules;
use crate::host::{Host, Outcome};
use crate::syntax::tree::{Definition, StatementId, Tree};
use crate::syntax::{Parser, Reader, Source};

pub(super) struct Script {
    pub tree: Tree,
    pub parts: Vec<(Part, Source)>,
}

pub(super) enum Part {
    Block(Vec<StatementId>),
    Definition(Box<Definition>),
    /// What `limits` or `warranty` prints when it is read.
    Notice(&'static str),
}

/// Everything is compiled to bytecode too, only to find the errors that bc would.
pub(super) fn read<'a>(
    mut rules: Rules,
    natives: &'static Library,
    reader: Reader<'a>,
    host: &'a mut dyn Host,
) -> Result<Script, Outcome> {
    (rules.evaluation.runs_each_statement, rules.shows_parse) = (false, false);
    let (symbols, functions) = (&mut Symbols::default(), &mut Functions::new(natives));
    let mut program = Program::new(Parser::new(reader, host, rules.grammar), symbols);
    program.parser.keeps_tree = true;
    let mut parts = Vec::new();
    loop {
        let unit = program.next(&mut Target { rules: &rules, symbols, functions, hints: None });
        parts.extend(
            program
                .parser
                .notices
                .drain(..)
                .map(|text| (Part::Notice(text), Source::detached(b""))),
        );
        let source = &program.parser.reader.source;
        match unit {
            Ok(Some(Unit::Block)) => {
                parts.push((Part::Block(program.statements.clone()), source.clone()))
            }
            Ok(Some(Unit::Definition(definition))) => {
                let source = source.extract(definition.span);
                parts.push((Part::Definition(definition), source));
            }
            Ok(None) => {}
            Err(Outcome::Finished | Outcome::Quit) => {
                return Ok(Script { tree: program.parser.tree, parts });
            }
            Err(outcome) => return Err(outcome),
        }
    }
}
