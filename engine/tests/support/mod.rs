//! Runs a program and keeps what it gives.

use bcnb_engine::{Diagnostic, Host, Options, Session, SourceId};

#[derive(Default)]
pub struct Ran {
    pub output: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Host for Ran {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        self.output.push_str(&String::from_utf8_lossy(bytes));
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.diagnostics.push(diagnostic.clone());
    }
}

pub fn run(program: &str, choose: impl FnOnce(&mut Options)) -> Ran {
    let mut options = Options::default();
    choose(&mut options);
    let mut ran = Ran::default();
    Session::new(&options).run(SourceId(0), program.as_bytes(), &mut ran);
    ran
}
