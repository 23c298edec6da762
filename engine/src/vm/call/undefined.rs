//! The error for a call of a function that does not exist, with what may have been meant.

use crate::bytecode::{CallSite, Meaning, closest};
use crate::diagnostic::{DiagnosticKind, Message};
use crate::library;
use crate::vm::Execution;

impl Execution<'_> {
    #[cold]
    pub(super) fn explain_undefined(&self, site: &CallSite) -> Message {
        let (functions, rules) = (self.functions, &self.machine.state.rules);
        let name = self.source_of(self.function).excerpt(site.name);
        let message = Message::runtime(format!("Function {name} not defined"));
        if matches!(functions.meaning(site.function), Meaning::Declared { .. }) {
            return message.hint("its definition had an error");
        }
        if library::FUNCTIONS.iter().any(|function| function.name == name && function.is_in(rules))
        {
            let message = Message { kind: DiagnosticKind::MissingLibrary, ..message };
            return message.hint("it is in the math library, which -l loads");
        }
        let own = functions.names.sample().filter(|(_, slot)| {
            matches!(functions.meaning(*slot), Meaning::Program(_) | Meaning::Registered(_))
        });
        let offered = library::FUNCTIONS.iter().filter(|function| function.is_offered(rules));
        let candidates = own.map(|(name, _)| name).chain(offered.map(|function| function.name));
        let usual = library::usual_name_for(&name);
        match usual.or_else(|| closest(&name, candidates)) {
            Some(meant) if rules.libraries.math || usual.is_none() => {
                message.hint(format!("did you mean `{meant}`?"))
            }
            Some(meant) => message.hint(format!("did you mean `{meant}`, which -l loads?")),
            None => message,
        }
    }
}
