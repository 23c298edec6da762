//! The engine against the bare big-integer library, on numbers of a million digits.
//!
//! `cargo bench --bench overhead`

use std::hint::black_box;
use std::io;
use std::time::{Duration, Instant};

use bcnb_engine::{Diagnostic, Host, Options, Session, SourceId};
use malachite_base::num::arithmetic::traits::{FloorSqrt, Pow};
use malachite_nz::natural::Natural;

const ROUNDS: usize = 9;

struct Sink;

impl Host for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        black_box(bytes);
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        panic!("{diagnostic:?}");
    }
}

fn time(work: &mut dyn FnMut()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn main() {
    let mut session = Session::new(&Options::default());
    session.run(SourceId(0), b"a = 3^2095903; b = 7^1183294; c = 7^591647", &mut Sink);
    let power = |base: u32, exponent: u64| Natural::from(base).pow(exponent);
    let (a, b, c) = (power(3, 2_095_903), power(7, 1_183_294), power(7, 591_647));
    let operations: [(&str, &mut dyn FnMut()); 4] = [
        ("x = a * b", &mut || drop(black_box(&a * &b))),
        ("x = a / c", &mut || drop(black_box(&a / &c))),
        ("x = sqrt(a)", &mut || drop(black_box((&a).floor_sqrt()))),
        ("a", &mut || drop(black_box(a.to_string()))),
    ];
    for (program, bare) in operations {
        let mut through_engine = || drop(session.run(SourceId(0), program.as_bytes(), &mut Sink));
        let (mut ours, mut theirs) = (Duration::MAX, Duration::MAX);
        for _ in 0..ROUNDS {
            (ours, theirs) = (ours.min(time(&mut through_engine)), theirs.min(time(bare)));
        }
        println!(
            "{program:12} engine {ours:9.2?}  bare {theirs:9.2?}  {:.2}x",
            theirs.div_duration_f64(ours)
        );
    }
}
