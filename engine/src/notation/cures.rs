//! Finds the parts of a text that a fix changes, for faults that only turn up while it runs.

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

/// The operands that decide `text`, which is a test, a rounding or an element. Numerals are left out.
pub(crate) fn deciding_operands(text: &str, grammar: Grammar) -> Option<Vec<Span>> {
    let Parsed { tree, items, .. } = &Parsed::new(SourceId::default(), text, grammar)?;
    let &Item::Statement(statement) = items.first()? else { return None };
    let StatementKind::Expression(whole) = tree.statements[statement].kind else { return None };
    let nodes = &tree.expressions;
    let unless_numeral =
        |it: &Expression| (!matches!(it.kind, ExpressionKind::Number)).then_some(it.span);
    let operands = match nodes[whole].kind {
        ExpressionKind::Call(call) => [nodes.iter(call.arguments).next().map(|it| it.span), None],
        ExpressionKind::Element { index, .. } => [Some(nodes[index].span), None],
        ExpressionKind::Chain(first) => {
            match nodes.iter(Some(first)).collect::<Vec<&Expression>>()[..] {
                [left, right] => [left, right].map(unless_numeral),
                [first, .., last, right] => [Some(first.span.to(last.span)), unless_numeral(right)],
                _ => return None,
            }
        }
        _ => [Some(nodes[whole].span), None],
    };
    Some(operands.into_iter().flatten().collect())
}

/// Each statement at the top level that prints or assigns a value, and that value.
pub(crate) fn top_level_values(text: &str, grammar: Grammar) -> Option<Vec<[Span; 2]>> {
    let Parsed { tree, items, .. } = &Parsed::new(SourceId::default(), text, grammar)?;
    let spans = |item: &Item| {
        let &Item::Statement(statement) = item else { return None };
        let StatementKind::Expression(whole) = tree.statements[statement].kind else { return None };
        let value = match tree.expressions[whole].kind {
            ExpressionKind::Assignment(assignment) => assignment.value,
            _ => whole,
        };
        Some([whole, value].map(|id| tree.expressions[id].span))
    };
    Some(items.iter().filter_map(spans).collect())
}
