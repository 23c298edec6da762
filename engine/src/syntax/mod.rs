//! From bytes to tokens to a syntax tree.

mod advice;
mod arena;
mod auto_place;
mod display;
mod editing;
pub(crate) mod everyday;
mod lexer;
mod operator;
mod parser;
mod reader;
mod search;
mod source;
mod token;
pub(crate) mod tree;

pub(crate) use auto_place::AutoPlace;
pub(crate) use display::show_parse;
#[allow(deprecated)]
pub use editing::{
    Block, Token, TokenKind, block_starts, blocks, is_complete, keywords, tokens, unfinished,
};
pub(crate) use editing::{left_open, lenient_grammar, parse_blocks};
pub(crate) use lexer::{continuation, is_name, lexemes, next as next_token, wide_blank};
pub(crate) use operator::{Operator, Precedence, Relation, UnaryOperator};
pub(crate) use parser::{Item, Parser};
pub(crate) use reader::Reader;
pub(crate) use source::{Source, Span};
pub(crate) use token::{Form, Kind};
pub(crate) use tree::unescape;
