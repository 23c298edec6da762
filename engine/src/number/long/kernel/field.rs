//! What the transform needs of a processor: arithmetic modulo a prime, on vectors of residues.

/// Residues are reduced lazily. A *tight* one is within a small multiple of the prime. A *loose* one
/// may be as large as the sum or difference of two tight ones.
///
/// A value of the type can only be made on a processor that has the instructions which it uses.
pub(super) trait Field: Copy + Send + Sync {
    type Vector: Copy + Send;
    /// A residue that is ready to multiply by.
    type Factor: Copy;

    const LANES: usize;
    const ZERO: Self::Vector;
    /// Every product is also divided by this, as in Montgomery's method.
    const RADIX: u64;

    /// Runs `work` with those instructions enabled. All that it calls should be inlined.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;

    /// The tight residues of as many limbs as there are lanes, or of fewer and zeros.
    fn load(self, limbs: &[u64]) -> Self::Vector;

    /// `value` must be below the prime.
    fn factor(self, value: u64) -> Self::Factor;

    /// Turns loose residues into tight ones.
    fn reduce(self, value: Self::Vector) -> Self::Vector;

    /// Turns tight residues into those from 0 up to the prime.
    fn least(self, value: Self::Vector) -> Self::Vector;

    /// Takes tight residues, and gives loose ones.
    fn add(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;

    /// Takes tight residues, and gives loose ones.
    fn subtract(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;

    /// Takes loose residues, and gives tight ones.
    fn multiply(self, value: Self::Vector, factor: Self::Factor) -> Self::Vector;

    /// The product of two polynomials with a coefficient in each lane, where x^`LANES` stands for
    /// `wrap`. Takes loose residues, and gives tight ones.
    fn multiply_polynomials(
        self,
        left: Self::Vector,
        right: Self::Vector,
        wrap: Self::Factor,
    ) -> Self::Vector;

    /// The limbs of a product whose coefficients are a + p × (b + q × c), given the least residues
    /// a, b and c. The first two primes are p and q.
    fn to_limbs(self, digits: [&[Self::Vector]; 3]) -> Vec<u64>;
}
