//! Turns key presses into actions. Also holds the text buffer that editing actions apply to.

pub mod action;
pub mod commands;
pub mod ex;
pub mod key;
pub mod keymap;
pub mod keys_page;
mod layouts;
pub mod paste;
pub mod text_buffer;
