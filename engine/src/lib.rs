//! The bc language, to embed: GNU's dialect byte for byte, Howard's, POSIX and two older ones.
//!
//! ```
//! let mut session = bcnb_engine::Session::default();
//! session.set_scale(5);
//! assert_eq!(session.evaluate("22 / 7").unwrap().to_string(), "3.14285");
//! ```
//!
//! The engine touches no terminal, file, environment variable or exit status. A [`Session`] runs
//! programs, and gives their output and [`Diagnostic`]s to a [`Host`], such as a [`Transcript`]:
//!
//! ```
//! use bcnb_engine::{Session, SourceId, Transcript};
//!
//! let (mut session, mut transcript) = (Session::default(), Transcript::default());
//! session.set_variable("n", 3)?;
//! session.run(SourceId(0), b"for (i = 1; i <= n; i++) i^2", &mut transcript);
//! assert_eq!(transcript.text(), "1\n4\n9\n");
//! # Ok::<(), bcnb_engine::Error>(())
//! ```
//!
//! A [`Snapshot`] keeps a session's state, to look into or to resume from. [`is_complete`],
//! [`blocks`] and [`library()`] serve editors. `examples/embed.rs` shows more.

#![warn(missing_docs)]

mod analysis;
mod bytecode;
mod compile;
mod dc;
mod diagnostic;
mod dialect;
mod host;
mod library;
mod nesting;
mod notation;
mod number;
mod options;
mod runtime;
mod session;
mod step;
mod supervisor;
mod syntax;
mod units;
#[doc(hidden)]
pub mod unstable;
mod value;
mod vm;

pub use analysis::NameKind;
pub use diagnostic::{Call, Diagnostic, DiagnosticKind, Fix, Location, Severity, SourceId};
pub use dialect::{Dialect, Extensions, UnknownDialect};
pub use host::{Host, Outcome, Reading, Transcript};
pub use library::{LibraryFunction, library, library_definition};
pub use notation::Surroundings;
pub use number::{InvalidNumber, MathError, NotAnInteger, Number, Rounding, set_thread_limit};
pub use options::{Limits, OnError, Options};
pub use runtime::{Doubt, Value};
pub use session::{Argument, ArrayView, Error, FunctionInfo, Session, Snapshot, Verdict, emit_dc};
pub use supervisor::{Supervisor, interruptible, set_supervisor};
#[allow(deprecated)]
pub use syntax::{
    Block, Token, TokenKind, block_starts, blocks, is_complete, keywords, tokens, unfinished,
};
