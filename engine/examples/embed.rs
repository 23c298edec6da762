//! Embeds bc: runs a program, calls its functions, and tries a change on a snapshot.
//!
//! Run it with `cargo run -p bcnb-engine --example embed`.

use bcnb_engine::{Error, Options, Rounding, Session, SourceId, Transcript};

const LOAN: &[u8] = b"
rate = 0.045 / 12
define payment(months) { return cents(amount * rate / (1 - (1 + rate) ^ -months)) }
";

fn main() -> Result<(), Error> {
    let mut options = Options::default();
    options.math_library = true;
    // Text from users should not run for ever.
    options.limits.steps = 100_000;

    let mut session = Session::new(&options);
    session.set_variable("amount", 250_000)?;
    session.register("cents", &["x"], |values, _scale| {
        let amount = values[0].as_number().ok_or("cents needs a number")?;
        Ok(amount.round(2, Rounding::HalfEven).into())
    })?;
    let mut transcript = Transcript::default();
    session.run(SourceId(1), LOAN, &mut transcript);

    let mut what_if = Session::resume(&session.snapshot());
    what_if.evaluate("rate = 0.06 / 12")?;
    println!("at 6%: {}", what_if.evaluate("payment(360)")?);

    // The first session still has its own rate.
    if let Some(payment) = session.invoke("payment", &[360.into()], &mut transcript)? {
        println!("at 4.5%: {payment}");
    }
    session.run(SourceId(2), b"while (1) {}", &mut transcript);
    transcript.errors().for_each(|error| println!("line {}: {error}", error.location.line));
    Ok(())
}
