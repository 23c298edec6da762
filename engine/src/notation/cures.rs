//! Fixes for operations that turned out, while running, to need a function in place of an operator.

use super::Parsed;
use crate::diagnostic::SourceId;
use crate::dialect::Grammar;
use crate::syntax::tree::{Expression, ExpressionKind, StatementKind};
use crate::syntax::{Item, Operator, Span};

/// `text` with its last operation as a call: `a * b % c` gives `mod(a * b, c)`, and `x ^= y` gives
/// `x = pow(x, y)`. A power of `1/n` becomes a root, which is exact where the power is not.
pub(crate) fn as_call(
    text: &str,
    function: &str,
    may_use_root: bool,
    grammar: Grammar,
) -> Option<String> {
    let Parsed { tree, items, .. } = &Parsed::new(SourceId::default(), text, grammar)?;
    let &Item::Statement(statement) = items.first()? else { return None };
    let StatementKind::Expression(whole) = tree.statements[statement].kind else { return None };
    let nodes = &tree.expressions;
    let slice = |span: Span| &text[span.start as usize..span.end as usize];
    let inside = |expression: &'_ Expression| match expression.kind {
        ExpressionKind::Parenthesized(inner) => (nodes[inner].kind, nodes[inner].span),
        kind => (kind, expression.span),
    };
    let (assigned, left, right) = match nodes[whole].kind {
        ExpressionKind::Assignment(assignment) if !nodes[assignment.place].has_effects => {
            let place = nodes[assignment.place].span;
            (format!("{} = ", slice(place)), place, &nodes[assignment.value])
        }
        ExpressionKind::Chain(first) => {
            match nodes.iter(Some(first)).collect::<Vec<&Expression>>()[..] {
                [left, right] => (String::new(), inside(left).1, right),
                [first, .., last, right] => (String::new(), first.span.to(last.span), right),
                _ => return None,
            }
        }
        _ => return None,
    };
    let (left, (kind, right)) = (slice(left), inside(right));
    if let ExpressionKind::Chain(one) = kind
        && let [(Operator::Divide, degree)] =
            tree.links(one).collect::<Vec<(Operator, &Expression)>>()[..]
        && may_use_root
        && slice(nodes[one].span) == "1"
        && slice(degree.span).parse::<u32>().is_ok()
    {
        return Some(format!("{assigned}root({left}, {})", slice(degree.span)));
    }
    Some(format!("{assigned}{function}({left}, {})", slice(right)))
}
