//! The names in bc text, and the functions that it defines, whether or not it has run.

use bcnb_engine::{Dialect, Token, TokenKind};

use crate::notebook::analysis::tokens_without_comments;
pub use crate::notebook::analysis::{Mention, NameKind, mentions};

/// The head of a function's definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition<'a> {
    /// The offset of `define`.
    pub start: usize,
    pub name: &'a str,
    /// Without blanks: `x`, `a[]` or `*a[]`.
    pub parameters: Vec<String>,
}

/// The definitions in `text`, in order. One that is still being typed counts from its `(` on.
pub fn definitions(text: &str, dialect: Dialect) -> Vec<Definition<'_>> {
    let mut found = Vec::new();
    // This is asked of every cell for each frame, and few cells define anything.
    if memchr::memmem::find(text.as_bytes(), b"define").is_none() {
        return found;
    }
    let word = |token: &Token| &text[token.span.clone()];
    let is_word = |token: &Token| matches!(token.kind, TokenKind::Name | TokenKind::Keyword);
    let mut tokens = tokens_without_comments(text, dialect).peekable();
    while let Some(define) = tokens.find(|token| word(token) == "define") {
        let name = std::iter::from_fn(|| tokens.next_if(is_word)).last();
        let Some((name, _)) = name.zip(tokens.next_if(|token| word(token) == "(")) else {
            continue;
        };
        let is_in_list = |token: &Token| !matches!(word(token), ")" | "{" | "define");
        let list: String =
            std::iter::from_fn(|| tokens.next_if(is_in_list)).map(|token| word(&token)).collect();
        let parameters = list.lines().next().unwrap_or_default().split_terminator(',');
        found.push(Definition {
            start: define.span.start,
            name: word(&name),
            parameters: parameters.map(str::to_owned).collect(),
        });
    }
    found
}

#[cfg(test)]
mod tests {
    use super::NameKind::{Array, Function, Variable};
    use super::*;

    #[test]
    fn what_follows_a_name_decides_its_kind() {
        let text = "define void a(a, *a[]) { a /* a */ (\"a\"); a \\\n[0] }\na\n(1) # a";
        for dialect in [Dialect::Gnu, Dialect::Howard] {
            let kinds: Vec<NameKind> = mentions(text, dialect).map(|name| name.kind).collect();
            assert_eq!(kinds, [Function, Variable, Array, Function, Array, Variable]);
        }
    }

    #[test]
    fn definitions_are_found_in_code_that_is_unfinished_but_not_in_strings_or_comments() {
        let text = "# define a()\n\"define b()\"\ndefine void c(x, * y [ ]) {}\ndefine d()\n{}\n\
                    define\ndefine e(x,\n1 + 1";
        let heads: Vec<String> = definitions(text, Dialect::Gnu)
            .iter()
            .map(|found| format!("{}:{}", found.name, found.parameters.join(" ")))
            .collect();
        assert_eq!(heads, ["c:x *y[]", "d:", "e:x"]);
    }
}
