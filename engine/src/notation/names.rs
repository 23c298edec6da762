//! Which names are the person's own, and the constants that the others stand for.

use super::NameKind;
use super::rewriter::{Declarations, Rewriter};
use crate::library;
use crate::syntax::tree::{ExpressionKind, LocalKind};
use crate::syntax::{Item, Span};

/// A name as bc spells it.
pub(super) fn spelt(name: &str) -> String {
    match name {
        "π" => "pi".to_owned(),
        "τ" => "tau".to_owned(),
        _ => name.to_ascii_lowercase(),
    }
}

impl Rewriter<'_> {
    pub fn find_declarations(&self) -> Declarations {
        let mut found = Declarations::default();
        let mut add = |kind: NameKind, span: Span| {
            let name = self.text(span);
            found.extend([(kind, name.to_owned()), (kind, spelt(name))]);
        };
        for node in self.tree.expressions.all() {
            let place = match node.kind {
                ExpressionKind::Assignment(assignment) => self.node(assignment.place),
                ExpressionKind::Step(_, place) => self.node(place),
                _ => continue,
            };
            match place.kind {
                ExpressionKind::Variable => add(NameKind::Variable, place.span),
                ExpressionKind::Element { array, .. } => add(NameKind::Array, array),
                ExpressionKind::Call(call) => {
                    add(NameKind::Function, call.name);
                    self.tree
                        .expressions
                        .iter(call.arguments)
                        .for_each(|it| add(NameKind::Variable, it.span));
                }
                _ => {}
            }
        }
        for item in &self.parsed.items {
            let Item::Definition { definition: Some(definition), .. } = item else { continue };
            add(NameKind::Function, definition.name);
            for local in definition.parameters.iter().chain(&definition.auto_variables) {
                let is_array = local.kind != LocalKind::Variable;
                add(if is_array { NameKind::Array } else { NameKind::Variable }, local.name);
            }
        }
        found
    }

    pub fn is_own(&self, kind: NameKind, name: &str) -> bool {
        let name = spelt(name);
        self.declarations.contains(&(kind, name.clone())) || (self.context.defines)(kind, &name)
    }

    /// The first of these library functions that the dialect has and the person has not replaced.
    pub fn function(&self, names: &[&'static str]) -> Option<&'static str> {
        let is_usable =
            |name: &&str| self.is_in_library(name) && !self.is_own(NameKind::Function, name);
        names.iter().copied().find(is_usable)
    }

    /// Whether the dialect has the function, with the math library on.
    pub fn is_in_library(&self, name: &str) -> bool {
        library::has_function(name, self.context.rules)
    }

    /// The bc for a well-known name that is not the person's own.
    pub fn constant(&self, name: &str) -> Option<String> {
        let name = spelt(name);
        if !matches!(&*name, "pi" | "tau" | "e" | "ans") || self.is_own(NameKind::Variable, &name) {
            return None;
        }
        Some(match (&*name, self.function(&["pi", "a"])) {
            ("ans", _) => "last".to_owned(),
            ("e", _) => format!("{}(1)", self.function(&["e", "exp"])?),
            ("pi", Some("pi")) => "pi(scale)".to_owned(),
            ("tau", Some("pi")) => "2 * pi(scale)".to_owned(),
            ("pi", Some(_)) => "4 * a(1)".to_owned(),
            (_, Some(_)) => "8 * a(1)".to_owned(),
            (_, None) => return None,
        })
    }

    pub fn variable(&mut self, span: Span) -> Option<()> {
        let name = self.text(span);
        let base = u32::from(self.context.input_base.unwrap_or(10));
        let is_numeral =
            name != spelt(name) && name.chars().all(|it| it.is_digit(base) || it == '_');
        if is_numeral && !self.is_own(NameKind::Variable, name) {
            return None;
        }
        if let Some(constant) = self.constant(name) {
            self.replace(span, constant);
        }
        Some(())
    }
}
