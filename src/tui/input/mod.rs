//! From a key press to an action, and the text editor that many actions end up in.

pub mod action;
pub mod commands;
pub mod editor;
pub mod key;
pub mod keymap;
pub mod manual;
pub mod paste;
