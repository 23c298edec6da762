//! Completes a name at the prompt, when Tab is pressed.

use std::collections::BTreeSet;

use bcnb_engine::unstable::analysis::{Access, Analysis, Class, Scope, classes};
use bcnb_engine::{Dialect, NameKind, Options, keywords, library};
use rustyline::Context;

/// Past this many bytes, more of the program is not searched for names.
const LONGEST_PROGRAM: usize = 1 << 20;

pub struct Completion {
    dialect: Dialect,
    has_math_library: bool,
    /// What has been read so far, from files and from the prompt.
    program: String,
}

impl Completion {
    pub fn new(options: &Options) -> Self {
        let Options { dialect, math_library, .. } = *options;
        Self { dialect, has_math_library: math_library, program: String::new() }
    }

    pub fn learn(&mut self, line: &[u8]) {
        if self.program.len() + line.len() <= LONGEST_PROGRAM {
            self.program += &String::from_utf8_lossy(line);
        }
    }

    /// Every name that could follow `typed`, a function's with its `(` and an array's with its `[`.
    fn names(&self, typed: &str) -> BTreeSet<String> {
        let analysis = Analysis::of_bc(&format!("{}{typed}", self.program), self.dialect);
        let own = analysis.mentions().filter(|mention| {
            mention.scope != Scope::Reserved
                && (mention.is_assignment() || mention.access == Access::Declare)
        });
        let own = own.map(|mention| match mention.name.kind {
            NameKind::Variable => mention.name.word.to_string(),
            NameKind::Array => format!("{}[", mention.name.word),
            NameKind::Function => format!("{}(", mention.name.word),
        });
        let mut names: BTreeSet<String> = library(self.dialect)
            .filter(|function| self.has_math_library || !function.needs_math_library)
            .map(|function| format!("{}(", function.name))
            .chain(own)
            .collect();
        for word in keywords(self.dialect) {
            // Some keywords, such as `sqrt`, are in the library too.
            names.remove(&format!("{word}("));
            names.insert(word.to_owned());
        }
        names
    }
}

impl rustyline::completion::Completer for Completion {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let (typed, is_in_name) = (&line[..cursor], |it: char| it.is_alphanumeric() || it == '_');
        let (before, begun) = typed.split_at(typed.trim_end_matches(is_in_name).len());
        let class = classes(typed, before.len()..cursor, self.dialect).pop();
        if begun.is_empty() || matches!(class, Some((_, Class::String | Class::Comment))) {
            return Ok((cursor, Vec::new()));
        }
        let names = self.names(before).into_iter().filter(|name| name.starts_with(begun));
        Ok((before.len(), names.collect()))
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::Helper for Completion {}
