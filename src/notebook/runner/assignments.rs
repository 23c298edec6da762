//! Finds the assignments at the top level of a cell, so that each can show the value that it gave.

use std::collections::HashMap;
use std::ops::Range;

use bcnb_engine::unstable::analysis::{self, Access, Analysis, Name, Scope, Statement};
use bcnb_engine::{Dialect, NameKind, Number, Session, Value};

#[derive(Clone, Debug)]
pub struct Assignment {
    /// Where the variable's name is in the cell's text.
    pub name: Range<usize>,
    /// The offset at which the statement ends.
    pub end: usize,
    pub value: Number,
}

/// `session` has just run `text`. It has only each variable's last value, so an assignment is left
/// out if the text sets its variable again. So is `x = 5`, which shows its value as it is.
pub fn find(text: &str, dialect: Dialect, session: &Session) -> Vec<Assignment> {
    let analysis = Analysis::of_bc(text, dialect);
    let set = analysis.mentions().filter(|it| it.is_assignment() && it.scope == Scope::Global);
    let last_set: HashMap<&Name, usize> = set.map(|it| (&it.name, it.span.start)).collect();
    let assignment = |statement: &Statement| {
        let analysis::Assignment { variable, value: written } = statement.assignment.as_ref()?;
        // This also leaves out the start of a `for`.
        if last_set.get(&variable.name) != Some(&statement.span.start)
            || variable.name.kind != NameKind::Variable
        {
            return None;
        }
        let Value::Number(value) = session.variable(&variable.name.word)? else { return None };
        let written = &text[written.clone()];
        let is_decimal = |byte: u8| matches!(byte, b'0'..=b'9' | b'.' | b'-');
        let is_evident = variable.access == Access::Set
            && written.bytes().all(is_decimal)
            && written.parse().is_ok_and(|written: Number| written.compare(&value).is_eq());
        let (name, end) = (variable.span.clone(), statement.span.end);
        (!is_evident).then_some(Assignment { name, end, value })
    };
    analysis.statements().filter_map(assignment).collect()
}
