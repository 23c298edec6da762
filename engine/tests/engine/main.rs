//! The engine, tried through its public interface. These are one binary, so that it is linked once.

mod analysis;
mod calculator;
mod embedding;
mod equations;
mod exact;
mod first_release;
mod hints;
mod invariants;
mod library;
mod notation;
mod proof;
mod review;
mod robustness;
mod session;
mod shortcuts;
mod snapshots;
mod support;
mod trace;
