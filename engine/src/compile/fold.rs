//! Works out a plain formula at once, when it is the first statement of a block.
//!
//! Nothing can run between compiling such a statement and running it, so its variables, scale and
//! base are known. A pipe of one-line formulas then needs no constants and almost no code.

use super::bytecode::{Instruction, PrintStyle};
use super::{Compiler, Within};
use crate::number::Inline;
use crate::syntax::tree::{Expression, ExpressionKind, UnaryOperator};

/// Deeper formulas are compiled, so this needs no care for the stack.
const DEEPEST: u8 = 16;

impl Compiler<'_> {
    /// Says whether it has dealt with the printing of `expression`.
    pub(super) fn print_folded(&mut self, expression: &Expression, style: PrintStyle) -> bool {
        let is_first = self.within == Within::Block && self.code.instructions.is_empty();
        let Some(value) = is_first.then(|| self.fold(expression, DEEPEST)).flatten() else {
            return false;
        };
        let source = self.free_temporary();
        self.target.storage[source].set_inline(value);
        self.emit(Instruction::Print { source, style }, expression.span);
        true
    }

    /// `None` for anything that needs a big integer, has an effect, or fails.
    fn fold(&self, expression: &Expression, depth: u8) -> Option<Inline> {
        let (arithmetic, base) = self.target.present?;
        match &expression.kind {
            ExpressionKind::Number => Inline::from_literal(self.text(expression.span), base),
            ExpressionKind::Variable => {
                let storage = &self.target.storage;
                storage[storage.variables.get(self.text(expression.span))?].number()?.as_inline()
            }
            ExpressionKind::Parenthesized(inner) => self.fold(inner, depth.checked_sub(1)?),
            ExpressionKind::Unary(UnaryOperator::Negate, inner) => {
                Some(self.fold(inner, depth.checked_sub(1)?)?.negated())
            }
            ExpressionKind::Chain(chain) => {
                let depth = depth.checked_sub(1)?;
                chain.links.iter().try_fold(
                    self.fold(&chain.first, depth)?,
                    |left, (operator, right)| {
                        arithmetic.on_inline(*operator, left, self.fold(right, depth)?)
                    },
                )
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::number::tests::{number, scale, seeded};
    use crate::{Diagnostic, Host, Options, Session, SourceId};

    struct Printed(Vec<u8>);

    impl Host for Printed {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<()> {
            self.0.extend(bytes);
            Ok(())
        }

        fn report(&mut self, diagnostic: &Diagnostic) {
            self.0.extend(diagnostic.cause.bytes());
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 5000, ..seeded() })]

        #[test]
        fn a_formula_prints_the_same_first_in_its_block_and_second(
            x in number(), y in number(), scale in scale(), operators in "[-+*/%<]{2}", base in "[A8]",
        ) {
            let (first, second) = operators.split_at(1);
            let [folded, compiled] = ["", "z = 0;"].map(|before| {
                let text = format!("scale = {scale}; x = {x}; ibase = {base}\n{before} -(x {first} ({y})) {second} 12.5");
                let mut printed = Printed(Vec::new());
                Session::new(&Options::default()).run(SourceId(0), text.as_bytes(), &mut printed);
                printed.0
            });
            prop_assert_eq!(folded, compiled);
        }
    }
}
