//! A prime of a number-theoretic transform, and arithmetic modulo it on single words, for the tables.

use crate::arith::ifma::lanes::{DIGIT_BITS, DIGIT_MASK};

/// Every prime is below 2^`PRIME_BITS`.
pub const PRIME_BITS: u32 = 49;

/// 2^`ROOT_BITS` divides each p - 1.
pub const ROOT_BITS: u32 = 32;

#[derive(Clone, Copy)]
pub struct Prime {
    pub p: u64,
    /// 1 / p modulo 2^52.
    pub inverse: u64,
    /// Of order exactly 2^`ROOT_BITS`.
    pub root: u64,
    pub half: Multiplicand,
}

/// w 2^52 modulo p, for a residue w that is not 0. Products of these need no division.
#[derive(Clone, Copy)]
pub struct Montgomery(pub u64);

/// A residue w with Shoup's quotient floor(w 2^52 / p).
#[derive(Clone, Copy)]
pub struct Multiplicand {
    pub value: u64,
    pub quotient: u64,
}

impl Prime {
    /// Checks, while compiling, what both transforms assume of a prime.
    pub const fn new(p: u64, non_residue: u64) -> Self {
        assert!(p < 1 << PRIME_BITS && p % (1 << ROOT_BITS) == 1);
        // With p = 1 + k 2^32, p (2 - p) = 1 - k^2 2^64.
        let inverse = 2u64.wrapping_sub(p) & DIGIT_MASK;
        let half = Multiplicand {
            value: p.div_ceil(2),
            quotient: (((p.div_ceil(2) as u128) << DIGIT_BITS) / p as u128) as u64,
        };
        let mut prime = Self {
            p,
            inverse,
            root: 0,
            half,
        };
        prime.root = prime.power(non_residue, p >> ROOT_BITS);
        // By Proth's theorem this also proves that p is prime.
        assert!(prime.power(prime.root, 1 << (ROOT_BITS - 1)) == p - 1);
        prime
    }

    pub const fn product(self, a: u64, b: u64) -> u64 {
        (a as u128 * b as u128 % self.p as u128) as u64
    }

    pub const fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.product(result, base);
            }
            base = self.product(base, base);
            exponent >>= 1;
        }
        result
    }

    pub const fn reciprocal(self, a: u64) -> u64 {
        self.power(a, self.p - 2)
    }

    /// The residue `a` as a double of at most p / 2 in size.
    pub const fn balanced(self, a: u64) -> f64 {
        a as f64 - if a > self.p / 2 { self.p as f64 } else { 0.0 }
    }

    pub const fn montgomery(self, a: u64) -> Montgomery {
        Montgomery(self.product(a, 1 << DIGIT_BITS))
    }

    pub fn montgomery_product(self, a: Montgomery, b: Montgomery) -> Montgomery {
        let whole = u128::from(a.0) * u128::from(b.0);
        let multiple = (whole as u64).wrapping_mul(self.inverse) & DIGIT_MASK;
        let rest = ((whole >> DIGIT_BITS) as u64).wrapping_sub(self.upper_digit_of(multiple));
        Montgomery(rest.min(rest.wrapping_add(self.p)))
    }

    /// w 2^52 = quotient p + `form`, which fixes the quotient modulo 2^52, and then w.
    pub const fn multiplicand(self, form: Montgomery) -> Multiplicand {
        let quotient = form.0.wrapping_mul(self.inverse).wrapping_neg() & DIGIT_MASK;
        Multiplicand {
            value: self.upper_digit_of(quotient) + 1,
            quotient,
        }
    }

    const fn upper_digit_of(self, multiple: u64) -> u64 {
        ((multiple as u128 * self.p as u128) >> DIGIT_BITS) as u64
    }
}
