//! Static analysis of bc text: the names that it reads, writes and defines, and what GNU bc would
//! refuse in it.

mod extensions;
mod mentions;
mod names;
mod statements;

pub use bcnb_engine::NameKind;
pub(super) use extensions::has_foreign_blank;
pub use mentions::{Mention, mentions, tokens_without_comments};
pub(super) use names::{Name, Statement};
pub(super) use statements::{Item, is_code, items};
