//! Long operands, at each length where the arithmetic changes its method, against GNU bc.

use fastrand::Rng;

use super::support::{clean, has_oracle, plain, run};
use super::{GNU_BC, assert_same, seeds};

/// In limbs of 64 bits: the thresholds in the engine's `number/long`, and the end of the stack's size.
const LENGTHS: [u32; 11] = [2, 8, 16, 20, 24, 28, 40, 48, 96, 105, 220];

/// A power of three, or a number whose limbs are nearly all zeros or all ones.
fn operand(random: &mut Rng, limbs: u32) -> String {
    let bits = 64 * (limbs + random.u32(..3) - 1);
    match random.u8(..4) {
        0 => format!("2^{bits} + {}", random.i8(-2..3)),
        1 => format!("1 - 3^{}", bits * 63 / 100),
        _ => format!("3^{}", bits * 63 / 100),
    }
}

#[test]
fn long_operands_give_what_gnu_bc_gives() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    for seed in seeds(4).take(100) {
        let random = &mut Rng::with_seed(seed);
        for limbs in LENGTHS {
            let (a, b) = (operand(random, limbs), operand(random, limbs));
            let word = random
                .choice(["10", "-7", "2^24 - 1", "2^24 + 1", "2^32 - 1", "2^32", "2^52 + 1"])
                .unwrap();
            let program = format!(
                "a = {a}; b = {b}; w = {word}; p = a * b; p; a * a
                 for (i = 0; i < 3; i++) {{ (p + i - 1) / b; (p + i - 1) % b }}
                 (a * w + 5) % a; if (a > 0) sqrt(a * a - 1)
                 v[0] = p; for (i = 0; i < 3; i++) {{ p *= w; p -= a; p /= w; v[0] -= p; v[0] *= w }}
                 v[1] = a; for (i = 0; i < 3; i++) {{ v[1] += v[0]; v[300] -= v[1] }}; v[300]
                 p; v[0]
                 scale = {}; x = a / 7^{limbs}; y = b / (a + 9); x * y; y * y; x / 3\n",
                limbs * 19
            );
            let theirs = run(&mut clean("bc"), &program);
            assert!(theirs.stdout.lines().count() >= 14, "{program}");
            assert_same(&run(&mut plain(&[]), &program), &theirs, &program);
        }
    }
}

/// From scale 100 on, a series has quicker ways to multiply, one of them for short arguments.
#[test]
fn long_series_give_what_gnu_bc_gives() {
    if !has_oracle("bc", GNU_BC) {
        return;
    }
    for seed in seeds(20).take(500) {
        let random = &mut Rng::with_seed(seed);
        let (scale, places) = (random.u32(64..250), random.choice([0, 1, 2, 3, 7, 150]).unwrap());
        let program = format!(
            "scale = {places}; x = {} / {}; scale = {scale}; a(x); l(x); e(x); e(-x); s(x); j(1, x)\n",
            random.u32(7..40),
            random.u32(1..8)
        );
        let theirs = run(clean("bc").arg("-l"), &program);
        assert!(theirs.stdout.lines().count() >= 6, "{program}");
        assert_same(&run(&mut plain(&["-l"]), &program), &theirs, &program);
    }
}
