//! From bytes to tokens to a syntax tree.

mod advice;
mod display;
mod keywords;
mod lexer;
mod outline;
mod parser;
mod precedence;
mod reader;
mod search;
mod source;
mod token;
pub(crate) mod tree;
mod walk;

pub(crate) use display::TreeText;
pub(crate) use keywords::{Keyword, Origin, ReservedWords};
pub(crate) use lexer::{continuation, wide_blank};
pub use outline::{Token, TokenKind, block_starts, is_complete, keywords, tokens, unfinished};
pub(crate) use parser::{Abort, Item, Parser};
pub(crate) use precedence::Precedence;
pub(crate) use reader::Reader;
pub(crate) use source::{Source, Span};
pub(crate) use token::Kind;
pub(crate) use walk::Tokens;
