//! What GNU bc refuses in a statement, or gives another result for.

use crate::dialect::{Grammar, Keyword};
use crate::syntax::tree::{Expression, ExpressionKind, StatementKind, Tree};
use crate::syntax::{Kind, Operator, Source, UnaryOperator, lexemes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    Exponent,
    StringValue,
    Truncation,
    Places,
    Shift,
    LeadingPlus,
    TypographicSign,
    ForeignBlank,
    Stream,
    EmptyReturn,
    ArrayLength,
    Read,
    Random,
    Warranty,
}

impl Extension {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Exponent => "GNU bc has no exponents such as 1e3",
            Self::StringValue => "GNU bc has no strings as values",
            Self::Truncation => "GNU bc has no `$`",
            Self::Places => "GNU bc has no `@`",
            Self::Shift => "GNU bc has no `<<` or `>>`",
            Self::LeadingPlus => "GNU bc has no leading `+`",
            Self::TypographicSign => "GNU bc has no `×`, `÷` or `−`",
            Self::ForeignBlank => "GNU bc refuses no-break spaces and carriage returns",
            Self::Stream => "GNU bc has no `stream`",
            Self::EmptyReturn => "GNU bc refuses `return ()`",
            Self::ArrayLength => "GNU bc has no length of an array",
            Self::Read => "GNU bc does not see the answers kept for read()",
            Self::Random => "the numbers of random() differ between systems",
            Self::Warranty => "GNU bc has a warranty of its own",
        }
    }
}

/// Adds the extensions in the tree of one statement, which is written as `text`.
pub(super) fn find(
    tree: &Tree,
    source: &Source,
    text: &str,
    grammar: Grammar,
    found: &mut Vec<Extension>,
) {
    let is_string = |node: &&Expression| matches!(node.kind, ExpressionKind::Text(_));
    let mut unprinted_strings = tree.expressions.all().filter(is_string).count();
    for statement in tree.statements.all() {
        let after = || lexemes(source.tail(statement.span.end), 0, grammar);
        match statement.kind {
            StatementKind::Print(items) => {
                unprinted_strings -= tree.expressions.iter(items).filter(is_string).count();
            }
            StatementKind::Stream(_) => found.push(Extension::Stream),
            StatementKind::Return(None)
                if after().next().is_some_and(|(kind, _)| kind == Kind::OpenParenthesis) =>
            {
                found.push(Extension::EmptyReturn);
            }
            StatementKind::Empty
                if grammar.reserved.get(source.slice(statement.span))
                    == Some(Keyword::Warranty) =>
            {
                found.push(Extension::Warranty);
            }
            _ => {}
        }
    }
    found.extend((unprinted_strings > 0).then_some(Extension::StringValue));
    found.extend(tree.expressions.all().filter_map(|node| in_expression(node, tree, source)));
    found.extend(operators(tree).filter_map(|operator| match operator {
        Operator::Places => Some(Extension::Places),
        Operator::ShiftLeft | Operator::ShiftRight => Some(Extension::Shift),
        _ => None,
    }));
    let has_wide_sign = || {
        lexemes(text.as_bytes(), 0, grammar).any(|(kind, span)| {
            matches!(kind, Kind::Operator(_) | Kind::Assign(_)) && !text[span].is_ascii()
        })
    };
    found.extend((!text.is_ascii() && has_wide_sign()).then_some(Extension::TypographicSign));
}

fn in_expression(node: &Expression, tree: &Tree, source: &Source) -> Option<Extension> {
    let text = source.slice(node.span);
    Some(match node.kind {
        ExpressionKind::Number if text.contains(&b'e') => Extension::Exponent,
        ExpressionKind::Unary(UnaryOperator::Truncate, _) => Extension::Truncation,
        ExpressionKind::Parenthesized(_) if text.starts_with(b"+") => Extension::LeadingPlus,
        ExpressionKind::Read => Extension::Read,
        ExpressionKind::Call(call) => {
            let first = call.arguments.map(|first| tree.expressions[first].kind);
            match (source.slice(call.name), first) {
                (b"length", Some(ExpressionKind::Array)) => Extension::ArrayLength,
                (b"random", _) => Extension::Random,
                _ => return None,
            }
        }
        _ => return None,
    })
}

/// Whether a blank between the text's tokens is one that GNU bc refuses, such as a no-break space.
pub(super) fn in_blanks(text: &str, grammar: Grammar) -> Option<Extension> {
    let is_foreign = |blank: &str| !blank.is_ascii() || blank.contains('\r');
    let mut end = 0;
    let mut gaps = lexemes(text.as_bytes(), 0, grammar)
        .map(|(_, span)| &text[std::mem::replace(&mut end, span.end)..span.start]);
    (is_foreign(text) && (gaps.any(is_foreign) || is_foreign(&text[end..])))
        .then_some(Extension::ForeignBlank)
}

pub(super) fn depends_on_scale(tree: &Tree, source: &Source) -> bool {
    use Operator::{Divide, Power, Remainder};
    operators(tree).any(|operator| matches!(operator, Divide | Remainder | Power))
        || tree.expressions.all().any(|node| match node.kind {
            ExpressionKind::Number => source.slice(node.span).contains(&b'.'),
            ExpressionKind::Call(call) => source.slice(call.name) == b"sqrt",
            _ => false,
        })
}

/// Those of compound assignments too.
fn operators(tree: &Tree) -> impl Iterator<Item = Operator> {
    tree.expressions.all().flat_map(|node| {
        let (chain, assigned) = match node.kind {
            ExpressionKind::Chain(first) => (Some(tree.links(first)), None),
            ExpressionKind::Assignment(assignment) => (None, assignment.operator),
            _ => (None, None),
        };
        chain.into_iter().flatten().map(|(operator, _)| operator).chain(assigned)
    })
}
