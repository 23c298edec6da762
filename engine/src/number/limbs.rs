//! A natural number of up to about 500 digits, on the stack.
//!
//! Each operation returns `None` if its result might not fit. Operands are slices of limbs, lowest
//! first, with no zeros at the top.

use std::cmp::Ordering;

use ruint::algorithms::{add_nx1, addmul, borrowing_sub_n, carrying_add_n, div, mul_nx1};

/// With more limbs than this, clearing them becomes a call of `memset`, which slows every operation.
pub(super) const CAPACITY: usize = 28;

/// The most places by which the point is moved. As in `tens`, that takes a power of five and a shift.
const MOST_PLACES: usize = 300;
const LONGEST_FIVE: usize = 11;

static FIVES: [([u64; LONGEST_FIVE], usize); MOST_PLACES + 1] = {
    let mut table = [([0; LONGEST_FIVE], 1); MOST_PLACES + 1];
    table[0].0[0] = 1;
    let mut exponent = 1;
    while exponent <= MOST_PLACES {
        let (mut power, length) = table[exponent - 1];
        assert!(mul_nx1(&mut power, 5) == 0);
        let has_grown = length < LONGEST_FIVE && power[length] != 0;
        table[exponent] = (power, length + has_grown as usize);
        exponent += 1;
    }
    table
};

pub(super) struct Limbs {
    /// The limbs from index `length` on are zero.
    limbs: [u64; CAPACITY],
    length: usize,
}

#[inline(always)]
pub(super) fn trimmed(mut limbs: &[u64]) -> &[u64] {
    while let [lower @ .., 0] = limbs {
        limbs = lower;
    }
    limbs
}

#[inline(always)]
pub(super) fn compare(left: &[u64], right: &[u64]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

impl Limbs {
    pub const ZERO: Self = Self { limbs: [0; CAPACITY], length: 0 };

    #[inline(always)]
    pub fn as_slice(&self) -> &[u64] {
        &self.limbs[..self.length]
    }

    /// Sets `length`, given that the limbs from `most` on are zero.
    #[inline(always)]
    fn find_length(&mut self, most: usize) {
        self.length = trimmed(&self.limbs[..most]).len();
    }

    /// Sets `self` to `left * right`. `self` must be zero.
    pub fn set_product(&mut self, left: &[u64], right: &[u64]) -> Option<()> {
        let most = left.len() + right.len();
        addmul(self.limbs.get_mut(..most)?, left, right);
        self.find_length(most);
        Some(())
    }

    /// Sets `self` to `base` to the power `exponent`. `self` must be zero, and `exponent` must not.
    pub fn set_power(&mut self, base: &[u64], exponent: u32) -> Option<()> {
        if exponent == 1 {
            return self.set_shifted_up(base, 0);
        }
        let (mut root, mut square) = (Self::ZERO, Self::ZERO);
        root.set_power(base, exponent / 2)?;
        if exponent.is_multiple_of(2) {
            return self.set_product(root.as_slice(), root.as_slice());
        }
        square.set_product(root.as_slice(), root.as_slice())?;
        self.set_product(square.as_slice(), base)
    }

    /// Sets `self` to `value` × 10^`places`. `self` must be zero.
    #[inline(always)]
    pub fn set_shifted_up(&mut self, value: &[u64], places: u32) -> Option<()> {
        if places == 0 {
            self.limbs.get_mut(..value.len())?.copy_from_slice(value);
            self.length = value.len();
            return Some(());
        }
        let (five, length) = FIVES.get(places as usize)?;
        let (skipped, bits) = (places as usize / 64, places % 64);
        let most = skipped + value.len() + length + 1;
        let product = self.limbs.get_mut(skipped..most)?;
        addmul(product, value, &five[..*length]);
        mul_nx1(product, 1 << bits);
        self.find_length(most);
        Some(())
    }

    /// Divides by 10^`places`.
    #[inline(always)]
    pub fn shift_down(&mut self, places: u32) -> Option<()> {
        if places > 0 {
            let (mut five, length) = *FIVES.get(places as usize)?;
            self.drop_bits(places);
            self.divide(&mut five[..length]);
        }
        Some(())
    }

    fn drop_bits(&mut self, count: u32) {
        let (skipped, bits) = (count as usize / 64, count % 64);
        let limbs = &mut self.limbs[..self.length];
        for index in 0..limbs.len() {
            let [low, high] = [0, 1].map(|above| {
                limbs.get(index + skipped + above).map_or(0, |&limb| u128::from(limb))
            });
            limbs[index] = ((high << 64 | low) >> bits) as u64;
        }
    }

    /// `divisor` must not be zero.
    #[inline(always)]
    pub fn divide_by(&mut self, divisor: &[u64]) -> Option<()> {
        if let &[limb] = divisor {
            self.take_remainder(limb);
        } else {
            let copy = &mut [0; CAPACITY];
            let copy = copy.get_mut(..divisor.len())?;
            copy.copy_from_slice(divisor);
            self.divide(copy);
        }
        Some(())
    }

    /// Divides by `divisor`, which must not be zero, and overwrites `divisor` with the remainder.
    fn divide(&mut self, divisor: &mut [u64]) {
        div(&mut self.limbs[..self.length], divisor);
        self.find_length(self.length);
    }

    /// Sets `self` to `dividend % self`, and `dividend` to the quotient. `self` must not be zero.
    #[inline(always)]
    pub fn become_remainder_of(&mut self, dividend: &mut Self) {
        dividend.divide(&mut self.limbs[..self.length]);
        self.find_length(self.length);
    }

    /// Divides by `divisor`, which must not be zero, and gives the remainder.
    pub fn take_remainder(&mut self, divisor: u64) -> u64 {
        let mut remainder = [divisor];
        self.divide(&mut remainder);
        remainder[0]
    }

    #[inline(always)]
    pub fn add(&mut self, term: &[u64]) -> Option<()> {
        let most = self.length.max(term.len()) + 1;
        let (low, high) = self.limbs.get_mut(..most)?.split_at_mut(term.len());
        add_nx1(high, carrying_add_n(low, term, false).into());
        self.find_length(most);
        Some(())
    }

    /// Sets `self` to `|self - term|`, and says whether `term` was the larger.
    #[inline(always)]
    pub fn subtract(&mut self, term: &[u64]) -> Option<bool> {
        let most = self.length.max(term.len());
        let limbs = self.limbs.get_mut(..most)?;
        let (low, high) = limbs.split_at_mut(term.len());
        let mut borrows = borrowing_sub_n(low, term, false);
        for limb in high {
            (*limb, borrows) = limb.overflowing_sub(borrows.into());
        }
        if borrows {
            limbs.iter_mut().for_each(|limb| *limb = !*limb);
            add_nx1(limbs, 1);
        }
        self.find_length(most);
        Some(borrows)
    }
}
