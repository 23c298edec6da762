//! The state of the screen, in small owners. Each keeps its fields private, so its methods are
//! the only way to change it.

mod editor;
mod focus;
mod fold;
mod outbox;
mod panels;
mod undo;

pub use editor::Editor;
pub use focus::{Focus, Panel};
pub use fold::Fold;
pub use outbox::{Effect, Message, Outbox};
pub use panels::{Accepted, PanelItem, Panels};
pub use undo::EditKind;
