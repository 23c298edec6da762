//! Embeds bc: runs a program, takes its results as numbers, and tries a change on a snapshot.
//!
//! Run it with `cargo run -p bcnb-engine --example embed`.

use std::io;

use bcnb_engine::{Diagnostic, Host, Number, Options, Session, SourceId};

/// Keeps the numbers that a program prints, and drops its text.
#[derive(Default)]
struct Results(Vec<Number>);

impl Host for Results {
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn write_number(&mut self, number: &Number, _base: u32, _text: &[u8]) -> io::Result<()> {
        self.0.push(number.clone());
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        println!("line {}: {}", diagnostic.location.line, diagnostic.cause);
    }
}

const LOAN: &[u8] = b"
rate = 0.045 / 12
define payment(months) { return r(250000 * rate / (1 - (1 + rate) ^ -months), 2) }
";

fn main() {
    let mut options = Options::default();
    options.math_library = true;
    // Text from users should not run for ever.
    options.limits.steps = 100_000;

    let mut results = Results::default();
    let mut session = Session::new(&options);
    session.run(SourceId(1), LOAN, &mut results);

    let mut what_if = Session::resume(&session.snapshot());
    what_if.run(SourceId(2), b"rate = 0.06 / 12; payment(360)", &mut results);
    for result in &results.0 {
        println!("at 6%: {result}");
    }

    // The first session still has its own rate.
    if let Some(payment) = session.call("payment", &[Number::from(360)], &mut results) {
        println!("at 4.5%: {payment}");
    }
    session.run(SourceId(3), b"while (1) {}", &mut results);
}
