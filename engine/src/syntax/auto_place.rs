//! Where a definition takes one more `auto` variable.

use super::tree::Definition;
use super::{Source, Span};
use crate::diagnostic::Fix;

#[derive(Clone, Copy, Debug)]
pub(crate) struct AutoPlace {
    position: u32,
    /// What goes before the name, and after it.
    around: [&'static str; 2],
}

impl AutoPlace {
    pub fn of(definition: &Definition, source: &Source) -> Self {
        if let Some(first) = definition.auto_variables.first() {
            return Self { position: first.name.start, around: ["", ", "] };
        }
        let rest = source.slice(Span { start: definition.name.end, ..definition.span });
        let body = rest.iter().position(|&byte| byte == b'{').map_or(0, |brace| brace + 1);
        let around =
            if rest.get(body) == Some(&b'\n') { ["\n  auto ", ""] } else { [" auto ", ";"] };
        Self { position: definition.name.end + body as u32, around }
    }

    pub fn fix(self, source: &Source, names: &str) -> Fix {
        let place = source.locate(Span { start: self.position, end: self.position });
        Fix { summary: format!("auto {names}"), ..Fix::replacing(place, self.around.join(names)) }
    }
}
