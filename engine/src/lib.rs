//! The bc language.
