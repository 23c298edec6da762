//! Function definitions.

use rustc_hash::FxHashSet;

use super::{Parse, Parser};
use crate::diagnostic::Message;
use crate::dialect::Keyword;
use crate::syntax::advice::Expected;
use crate::syntax::lexer;
use crate::syntax::operator::Operator;
use crate::syntax::token::Kind;
use crate::syntax::tree::{Definition, Local, LocalKind};

impl Parser<'_> {
    /// `None` if the header had an error, which leaves an earlier definition of the name in place.
    pub(super) fn definition(&mut self) -> Parse<Option<Definition>> {
        let start = self.advance();
        let is_void = self.accept_void()?;
        let name = self.name(Expected::Name("the function's name"))?;
        self.failed_definitions.push(self.text(name).into());
        self.expect_mark(Kind::OpenParenthesis, "`(`")?;
        let parameters = match self.peek()? {
            Kind::CloseParenthesis => Vec::new(),
            _ => self.locals()?,
        };
        self.expect_mark(Kind::CloseParenthesis, "`,` or `)`")?;
        if self.accept(Kind::Newline)? {
            self.extension(self.previous_span(), "a line break before a definition's `{`")?;
            self.free_line_breaks()?;
        }
        let brace = self.expect_mark(Kind::OpenBrace, "`{`")?;
        if !self.accept(Kind::Newline)? {
            self.extension(brace, "a body on the line of its definition's `{`")?;
        }
        while self.accept(Kind::Newline)? {}
        let auto_variables = self.auto_variables()?;
        self.check_locals(&parameters, &auto_variables)?;

        let header_is_valid = self.error.is_none();
        let own_entry = self.failed_definitions.len() - 1;
        let body = self.list(brace)?;
        if header_is_valid {
            self.failed_definitions.remove(own_entry);
        }
        let body = self.error.is_none().then_some(body);
        let span = start.to(self.previous_span());
        let definition = Definition { name, is_void, parameters, auto_variables, body, span };
        Ok(header_is_valid.then_some(definition))
    }

    /// Drops the peeked token during error recovery. If it is a misplaced `define`, the name after
    /// it is recorded as a failed definition, so that calls do not reach a library function of that
    /// name.
    pub(super) fn discard(&mut self, kind: Kind) {
        if kind == Kind::Keyword(Keyword::Define) {
            let (text, mut position) = (&self.reader.source.text, self.reader.position);
            let words = std::iter::from_fn(|| {
                let (kind, span) = lexer::next(text, position, &self.grammar);
                position = span.end;
                matches!(kind, Kind::Name | Kind::Keyword(Keyword::Void)).then(|| &text[span])
            });
            self.failed_definitions.extend(words.take(2).last().map(Box::from));
        }
        self.skip();
    }

    /// Where `void` is not reserved, it is still special before a function's name.
    fn accept_void(&mut self) -> Parse<bool> {
        let is_void = match self.peek()? {
            Kind::Name => {
                self.text(self.here()) == b"void"
                    && self.reader.next_kind(&self.grammar) == Kind::Name
            }
            kind => kind == Kind::Keyword(Keyword::Void),
        };
        if is_void {
            let span = self.advance();
            self.extension(span, "a `void` function")?;
        }
        Ok(is_void)
    }

    fn auto_variables(&mut self) -> Parse<Vec<Local>> {
        if !self.accept(Kind::Keyword(Keyword::Auto))? {
            return Ok(Vec::new());
        }
        let locals = self.locals()?;
        let ends_with_body = self.grammar.free_layout && self.peek()? == Kind::CloseBrace;
        if !ends_with_body && !self.accept(Kind::Semicolon)? {
            self.expect_mark(Kind::Newline, "`,`, `;` or the end of the line")?;
        }
        Ok(locals)
    }

    fn locals(&mut self) -> Parse<Vec<Local>> {
        let mut locals = Vec::new();
        self.separated_by_commas(|parser| parser.local().map(|local| locals.push(local)))?;
        Ok(locals)
    }

    fn local(&mut self) -> Parse<Local> {
        let is_reference = self.accept(Kind::Operator(Operator::Multiply))?
            || self.grammar.extra_signs && self.accept(Kind::Ampersand)?;
        if is_reference {
            self.extension(self.previous_span(), "an array passed by reference")?;
        }
        let name = self.name(Expected::Name("a name"))?;
        if !is_reference && self.peek()? != Kind::OpenBracket {
            return Ok(Local { name, kind: LocalKind::Variable });
        }
        self.expect_mark(Kind::OpenBracket, "`[]`, as only arrays are passed by reference,")?;
        self.expect_mark(Kind::CloseBracket, "`]`")?;
        Ok(Local {
            name,
            kind: if is_reference { LocalKind::ArrayReference } else { LocalKind::Array },
        })
    }

    fn check_locals(&mut self, parameters: &[Local], auto_variables: &[Local]) -> Parse<()> {
        let source = &self.reader.source;
        let mut seen = FxHashSet::default();
        let repeated = parameters.iter().chain(auto_variables).find(|local| {
            !seen.insert((source.slice(local.name), local.kind == LocalKind::Variable))
        });
        if let Some(local) = repeated {
            let cause = format!(
                "duplicate name `{}` among the parameters and auto variables",
                source.excerpt(local.name)
            );
            return self.fail(local.name, Message::syntax(cause));
        }
        match auto_variables.iter().find(|local| local.kind == LocalKind::ArrayReference) {
            Some(local) => {
                self.fail(local.name, Message::syntax("an auto array cannot be a reference"))
            }
            None => Ok(()),
        }
    }
}
