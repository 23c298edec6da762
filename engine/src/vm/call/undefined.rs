//! The error for a call of a function that does not exist, with what may have been meant.

use crate::bytecode::{CallSite, Meaning, closest};
use crate::diagnostic::{DiagnosticKind, Fix, Message};
use crate::library;
use crate::vm::Execution;

impl Execution<'_> {
    #[cold]
    pub(super) fn explain_undefined(&self, site: &CallSite) -> Message {
        let (functions, rules) = (self.functions, &self.machine.state.rules);
        let source = self.source_of(self.function());
        if let Some(refusal) = self.explain_refusal(source.slice(site.name)) {
            return refusal;
        }
        let name = source.excerpt(site.name);
        let message = Message::runtime(format!("Function {name} not defined"));
        if matches!(functions.meaning(site.function), Meaning::Declared { .. }) {
            return message.hint("its definition had an error");
        }
        if library::FUNCTIONS.iter().any(|function| function.name == name && function.is_in(rules))
        {
            let message = Message { kind: DiagnosticKind::MissingLibrary, ..message };
            return message.hint("it is in the math library, which -l loads");
        }
        let own = functions.names.resembling(&name, |slot| {
            matches!(functions.meaning(slot), Meaning::Program(_) | Meaning::Registered(_))
        });
        let offered = library::FUNCTIONS.iter().filter(|function| function.is_offered(rules));
        let candidates =
            own.iter().map(String::as_str).chain(offered.map(|function| function.name));
        let usual = library::FUNCTIONS
            .iter()
            .find(|function| function.is_in(rules) && function.other_names.contains(&&*name));
        match usual.map(|function| function.name).or_else(|| closest(&name, candidates)) {
            Some(meant) if usual.is_some_and(|function| !function.is_offered(rules)) => {
                let origin =
                    if rules.grammar.is_typed { "from the math library" } else { "which -l loads" };
                message.hint(format!("did you mean `{meant}`, {origin}?"))
            }
            Some(meant) => {
                let fix = Fix::replacing(source.locate(site.name), meant);
                message.hint(format!("did you mean `{meant}`?")).fix([fix])
            }
            None => message,
        }
    }

    /// The library's bc source rejects an argument by calling an undefined `bcnb_error_*` function.
    /// This turns that name into a message.
    fn explain_refusal(&self, name: &[u8]) -> Option<Message> {
        let words = String::from_utf8_lossy(library::complaint(name)?).replace('_', " ");
        let calls = (0..self.calls.depth()).rev().filter_map(|level| self.calls.active(level));
        let mut callees = calls.map(|call| &call.callee.name);
        let function = callees.find_map(|name| match name.starts_with("bcnb_solve") {
            true => Some("solve"),
            false => (!library::is_helper(name)).then_some(&**name),
        })?;
        Some(Message::math(format!("{function} {words}")))
    }
}
