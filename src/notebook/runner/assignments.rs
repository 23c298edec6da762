//! Finds the assignments at the top level of a cell, so that each can show the value that it gave.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use bcnb_engine::unstable::Kind;
use bcnb_engine::unstable::analysis::{Analysis, Name, Scope, Statement};
use bcnb_engine::{NameKind, Number, Session, Value};

use crate::notebook::Cell;

#[derive(Clone, Debug)]
pub struct Assignment {
    /// Where the variable's name is in the cell's text.
    pub name: Range<usize>,
    /// The offset at which the statement ends.
    pub end: usize,
    pub variable: Box<str>,
    pub value: Number,
    pub kind: Kind,
}

/// `session` has just run the cell. It has only each variable's last value, so an assignment is left
/// out if the text sets its variable again.
pub fn find(cell: &Cell, analysis: &Analysis, session: &Session) -> Vec<Assignment> {
    let set = analysis.mentions().filter(|it| it.is_assignment() && it.scope == Scope::Global);
    let last_set: HashMap<&Name, usize> = set.map(|it| (&it.name, it.span.start)).collect();
    let assignment = |statement: &Statement| {
        let variable = &statement.assignment.as_ref()?.variable;
        // This also leaves out the start of a `for`.
        if last_set.get(&variable.name) != Some(&statement.span.start)
            || variable.name.kind != NameKind::Variable
        {
            return None;
        }
        let Value::Number(value) = session.variable(&variable.name.word)? else { return None };
        let translated = cell.translation()?;
        let name = translated.typed_span(variable.span.clone());
        let end = translated.typed_span(statement.span.clone()).end;
        // A label or a total is assigned only in the bc, and prints its value.
        let is_typed = cell.text.get(name.end..end)?.contains(['=', '＝']);
        is_typed.then(|| Assignment {
            name,
            end,
            variable: variable.name.word.clone(),
            value,
            kind: translated.after.kind_of(&variable.name.word),
        })
    };
    let mut found: Vec<Assignment> = analysis.statements().filter_map(assignment).collect();
    // Every run keeps these, and a notebook can have a hundred thousand runs.
    found.shrink_to_fit();
    found
}

/// The variables that the text's own statements write, in loops too, other than those in `shown`.
pub fn others(
    analysis: &Analysis,
    shown: &[Assignment],
    session: &Session,
) -> Vec<(Box<str>, Number)> {
    let mut seen: HashSet<&str> = shown.iter().map(|assignment| &*assignment.variable).collect();
    let with_value =
        |name: &Name| Some((name.word.clone(), session.variable(&name.word)?.as_number()?.clone()));
    let variables = writes(analysis).filter(|name| name.kind == NameKind::Variable);
    variables.filter(|name| seen.insert(&name.word)).filter_map(with_value).collect()
}

/// The names that the text writes outside its definitions.
pub fn writes(analysis: &Analysis) -> impl Iterator<Item = &Name> {
    analysis
        .statements()
        .filter(|statement| statement.defines().is_none())
        .flat_map(Statement::writes)
}
