//! The two random generators: one for `rand()` and related functions, and one for GNU bc's
//! `random()`.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};

use malachite_base::num::arithmetic::traits::ModPowerOf2;
use malachite_base::num::conversion::traits::PowerOf2Digits;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;
use rand_pcg::Pcg64Mcg;
use rand_pcg::rand_core::Rng;

use crate::number::Number;

/// Saved notebooks replay from a seed, so the numbers that a seed gives must never change.
#[derive(Clone, Debug)]
pub(crate) struct Generator {
    sequence: Pcg64Mcg,
    /// What `seed` reads as until the first number is drawn.
    given_seed: Option<Number>,
    /// Whether the program has set the seed, or has read the one from the system.
    pub is_settled: bool,
}

impl Generator {
    pub fn from_system() -> Self {
        let entropy = RandomState::new();
        Self::from_state(
            u128::from(entropy.hash_one(0u8)) << 64 | u128::from(entropy.hash_one(1u8)),
        )
    }

    /// A whole number below 2^127 is the state itself, so that `seed` can be saved and set again.
    /// Any other number is hashed to a state.
    pub fn from_seed(seed: &Number) -> Self {
        const MIXER: u128 = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835;
        let pieces: Vec<u128> = seed.units().unsigned_abs_ref().to_power_of_2_digits_desc(127);
        let form = u128::from(seed.scale()) << 1 | u128::from(seed.is_negative());
        let state = pieces.iter().fold(form, |state, piece| state.wrapping_mul(MIXER) ^ piece);
        Self { given_seed: Some(seed.clone()), is_settled: true, ..Self::from_state(state) }
    }

    fn from_state(state: u128) -> Self {
        Self { sequence: Pcg64Mcg::new(state << 1 | 1), given_seed: None, is_settled: false }
    }

    pub fn seed(&mut self) -> Number {
        self.is_settled = true;
        self.given_seed.clone().unwrap_or_else(|| Number::whole(self.sequence.state() >> 1))
    }

    pub fn next_word(&mut self) -> u64 {
        (self.given_seed, self.is_settled) = (None, true);
        self.sequence.next_u64()
    }

    /// A uniformly distributed number below `bound`. A bound of 0 or 1 leaves the seed alone.
    pub fn below(&mut self, bound: &Natural) -> Natural {
        if *bound <= 1u32 {
            return Natural::from(0u32);
        }
        let bits = (bound - Natural::from(1u32)).significant_bits();
        loop {
            let limbs = (0..bits.div_ceil(64)).map(|_| self.next_word()).collect();
            let drawn = Natural::from_owned_limbs_asc(limbs).mod_power_of_2(bits);
            if drawn < *bound {
                return drawn;
            }
        }
    }
}

/// GNU bc never seeds the C library's `random()`, so it prints the same numbers in every run.
/// This is the GNU C library's sequence: each term is the sum of the 3rd and the 31st before it.
#[derive(Clone, Debug, Default)]
pub(crate) struct CLibraryRandom(VecDeque<u32>);

impl CLibraryRandom {
    pub fn next(&mut self) -> u32 {
        const DISCARDED: usize = 310;
        if self.0.is_empty() {
            let lehmer =
                std::iter::successors(Some(1u64), |term| Some(term * 16807 % 2_147_483_647));
            self.0 = lehmer.take(31).map(|term| term as u32).collect();
            self.0.rotate_left(3);
            for _ in 0..DISCARDED {
                self.advance();
            }
        }
        self.advance() >> 1
    }

    fn advance(&mut self) -> u32 {
        let term = self.0[0].wrapping_add(self.0[28]);
        self.0.pop_front();
        self.0.push_back(term);
        term
    }
}
