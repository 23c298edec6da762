//! What a text says, found without running it: the names that it reads, assigns, defines and calls,
//! what GNU bc would refuse in it, and what each token is.
//!
//! The answers come from the parser's tree. The parser keeps the nodes that it made before an error,
//! so unfinished and faulty text has answers too. Nodes are visited in the order in which they were
//! made, and never by walking down, so a new form of notation needs no rule here: a word in an
//! expression that is no name of the tree's is a word of the notation.

#![allow(missing_docs, reason = "it is no part of the stable interface")]

mod classes;
mod extensions;
mod items;
mod layout;
mod names;

pub use classes::{Class, classes};
pub use extensions::Extension;
pub use items::{Analysis, Assignment, Fault, Item, Statement, is_complete_as_typed};
pub use layout::*;
pub use names::{Access, Mention, Name, NameKind, Scope, check_name};
