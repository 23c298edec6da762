//! The bc language, to embed: GNU's dialect byte for byte, Howard's, POSIX and two older ones.
//!
//! The engine touches no terminal, file, environment variable or exit status. A [`Session`] runs
//! source text, and gives its output and its [`Diagnostic`]s to a [`Host`]:
//!
//! ```
//! use bcnb_engine::{Diagnostic, Host, Options, Session, SourceId};
//!
//! #[derive(Default)]
//! struct Transcript(Vec<u8>);
//!
//! impl Host for Transcript {
//!     fn write(&mut self, bytes: &[u8]) -> std::io::Result<()> {
//!         self.0.extend_from_slice(bytes);
//!         Ok(())
//!     }
//!
//!     fn report(&mut self, diagnostic: &Diagnostic) {
//!         eprintln!("line {}: {}", diagnostic.location.line, diagnostic.cause);
//!     }
//! }
//!
//! let mut session = Session::new(&Options::default());
//! let mut transcript = Transcript::default();
//! session.run(SourceId(0), b"scale = 5; 22 / 7", &mut transcript);
//! assert_eq!(transcript.0, b"3.14285\n");
//! ```
//!
//! A [`Snapshot`] keeps a session's state, to look into or to resume from. [`tokens`],
//! [`is_complete`], [`block_starts`] and [`library()`] serve editors. `examples/embed.rs` shows more.

#![warn(missing_docs)]

mod compile;
mod diagnostic;
mod dialect;
mod host;
mod interpreter;
mod library;
mod nesting;
mod number;
mod options;
mod session;
mod snapshot;
mod syntax;
mod vm;

pub use compile::dc::emit_dc;
pub use diagnostic::{Call, Diagnostic, DiagnosticKind, Location, Severity, SourceId};
pub use dialect::{Dialect, UnknownDialect};
pub use host::{Host, Reading};
pub use library::{LibraryFunction, library};
pub use number::{InvalidNumber, Number};
pub use options::{Extensions, Limits, OnError, Options};
pub use session::{Outcome, Session};
pub use snapshot::{ArrayView, FunctionInfo, Snapshot, Value};
pub use syntax::{Token, TokenKind, block_starts, is_complete, keywords, tokens, unfinished};
