//! Makes the bc of an equation safe to work out at any value of its unknown.
//!
//! bc cannot catch an error, and the search for a root tries points where a side has no value. So
//! each operand that could cause one goes through a guard from `library/bc/solve.bc`.

use super::Parsed;
use super::translator::{Translated, Translator};
use super::value::{Bc, Value};
use crate::analysis::Name;
use crate::diagnostic::SourceId;
use crate::nesting::descend;
use crate::syntax::tree::{Expression, ExpressionKind};
use crate::syntax::{Operator, Span, UnaryOperator};

/// A power has its base twice, so each one in another's base doubles the text.
const LONGEST: usize = 100_000;

/// The guard for an argument of a library function, with `#` for that argument.
fn guard(function: &str, position: usize, arguments: &[String]) -> &'static str {
    let is_even = |text: &String| text.ends_with(['0', '2', '4', '6', '8']);
    match (function, position) {
        ("sqrt", 0) => "bcnb_at_least(#, 0)",
        ("root", 0) if arguments.last().is_some_and(is_even) => "bcnb_at_least(#, 0)",
        ("acosh", 0) => "bcnb_at_least(#, 1)",
        ("l" | "ln" | "l2" | "l10" | "log2" | "log10" | "log", _) => "bcnb_positive(#)",
        ("asin" | "acos" | "atanh", 0) => "bcnb_at_most(#, 1)",
        ("e" | "exp" | "sinh" | "cosh", 0) => "bcnb_at_most(#, A^3)",
        ("mod" | "remainder", 1) => "bcnb_nonzero(#)",
        ("pmt" | "fv" | "pv" | "npv" | "nper", 0) => "bcnb_positive(1 + (#)) - 1",
        ("pmt" | "fv" | "pv", 1) => "bcnb_nonzero(bcnb_at_most(#, A^4))",
        _ => "#",
    }
}

struct Guarding<'a> {
    parsed: &'a Parsed,
    bc: &'a str,
    unknown: &'a str,
    /// What the library's `pow` is called here.
    pow: &'a str,
    is_own: &'a dyn Fn(&str) -> bool,
}

impl Translator<'_> {
    pub fn guarded(&self, bc: &str, unknown: &Name, span: Span) -> Translated<String> {
        let pow =
            self.library("pow", [Value::new(Bc::default(), span)], span)?.bc.text(self.source);
        let is_own = |name: &str| self.is_own(&Name::function(name));
        let parsed = Parsed::new(SourceId::default(), bc, self.scope.rules.grammar);
        let guarded = parsed.as_ref().and_then(|parsed| {
            let whole = parsed.tree.expressions.all().max_by_key(|node| node.span.len())?;
            let pow = pow.trim_end_matches("()");
            Guarding { parsed, bc, unknown: &unknown.word, pow, is_own: &is_own }.text(whole)
        });
        guarded.map_or_else(|| self.refuse(span, "this equation is too intricate to solve"), Ok)
    }
}

impl Guarding<'_> {
    fn written(&self, span: Span) -> &str {
        &self.bc[span.start as usize..span.end as usize]
    }

    fn varies(&self, node: &Expression) -> bool {
        let mut words =
            self.written(node.span).split(|it: char| !it.is_alphanumeric() && it != '_');
        words.any(|word| word == self.unknown)
    }

    fn text(&self, node: &Expression) -> Option<String> {
        descend(|| self.rewritten(node)).filter(|text| text.len() <= LONGEST)
    }

    fn rewritten(&self, node: &Expression) -> Option<String> {
        let (tree, nodes) = (&self.parsed.tree, &self.parsed.tree.expressions);
        Some(match node.kind {
            ExpressionKind::Parenthesized(inner) => format!("({})", self.text(&nodes[inner])?),
            ExpressionKind::Unary(UnaryOperator::Negate, inner) => {
                match self.text(&nodes[inner])? {
                    text if text.starts_with('-') => format!("-({text})"),
                    text => format!("-{text}"),
                }
            }
            ExpressionKind::Chain(first) => {
                let mut text = self.text(&nodes[first])?;
                for (operator, right) in tree.links(first) {
                    let operand = self.text(right)?;
                    text = match operator {
                        Operator::Power => self.power(&text, &operand, self.varies(node)),
                        Operator::Divide | Operator::Remainder if self.varies(right) => {
                            format!("{text} {} bcnb_nonzero({operand})", operator.symbol())
                        }
                        _ => format!("{text} {} {operand}", operator.symbol()),
                    };
                }
                text
            }
            ExpressionKind::Call(call) if self.varies(node) => {
                let name = self.written(call.name);
                let function =
                    if (self.is_own)(name) { "" } else { name.trim_start_matches("bcnb_lib_") };
                let mut arguments = Vec::new();
                for argument in nodes.iter(call.arguments) {
                    let is_array = matches!(argument.kind, ExpressionKind::Array);
                    arguments.push(self.text(argument)? + if is_array { "[]" } else { "" });
                }
                if let ("pow" | "p", [base, exponent]) = (function, &arguments[..]) {
                    return Some(format!("{name}({base}, bcnb_exponent({base}, {exponent}))"));
                }
                let guarded = nodes.iter(call.arguments).zip(&arguments).enumerate().map(
                    |(position, (node, text))| {
                        if self.varies(node) {
                            guard(function, position, &arguments).replace('#', text)
                        } else {
                            text.clone()
                        }
                    },
                );
                format!("{name}({})", guarded.collect::<Vec<String>>().join(", "))
            }
            _ => self.written(node.span).to_owned(),
        })
    }

    /// In an equation a power is the real one, and `-x^2` is negative, as in maths and unlike in bc.
    fn power(&self, base: &str, exponent: &str, varies: bool) -> String {
        let is_small = exponent.len() <= 2 && exponent.bytes().all(|it| it.is_ascii_digit());
        match base.strip_prefix('-') {
            Some(base) => format!("-({})", self.power(base, exponent, varies)),
            None if is_small || !varies => format!("{base}^{exponent}"),
            None => format!("{}({base}, bcnb_exponent({base}, {exponent}))", self.pow),
        }
    }
}
