//! Runs a program and keeps what it gives.

use bcnb_engine::{Options, Session, SourceId, Transcript};

pub fn run(program: &str, choose: impl FnOnce(&mut Options)) -> Transcript {
    let mut options = Options::default();
    choose(&mut options);
    let mut transcript = Transcript::default();
    Session::new(&options).run(SourceId(0), program.as_bytes(), &mut transcript);
    transcript
}
