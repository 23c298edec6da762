//! What a text does with names, and what GNU bc would make of it, found without running it.

mod extensions;
mod mentions;
mod names;
mod statements;

pub(super) use extensions::has_foreign_blank;
pub use mentions::{Mention, NameKind, mentions, tokens_without_comments};
pub(super) use names::{Name, Statement};
pub(super) use statements::{Item, is_code, items};
