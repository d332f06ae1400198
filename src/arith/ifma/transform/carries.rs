//! The sum of c_k 2^(b k) over the 64 signed coefficients of a tile, as b limbs and a carry.
//!
//! Each c_k comes as three words of b bits, so three words meet at each place. The loops are plain, so that
//! the compiler puts them on vectors.

use super::roots::TILE;
use crate::arith::ifma::lanes::{DIGIT_BITS, WIDTH, Words};

/// Three words of each coefficient, at the positions where they are to be added.
pub struct Parts {
    low: [u64; TILE],
    middle: [u64; TILE + 1],
    /// Signed.
    high: [u64; TILE + 2],
    /// What passes from the sum of a low and a middle word into the next position.
    passed: [u64; TILE + 1],
    totals: [u64; TILE + 1],
}

impl Parts {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            low: [0; TILE],
            middle: [0; TILE + 1],
            high: [0; TILE + 2],
            passed: [0; TILE + 1],
            totals: [0; TILE + 1],
        }
    }

    /// Two words of `bits` bits, and the top digit at the upper end of a third, for a vector of coefficients.
    #[inline(always)]
    pub fn set(&mut self, vector: usize, [low, middle, high]: [Words; 3]) {
        self.low[vector * WIDTH..][..WIDTH].copy_from_slice(&low);
        self.middle[vector * WIDTH + 1..][..WIDTH].copy_from_slice(&middle);
        self.high[vector * WIDTH + 2..][..WIDTH].copy_from_slice(&high);
    }

    /// Adds the coefficients to `carry`, each `bits` above the last. Writes `bits` limbs, and returns the rest.
    #[inline(always)]
    pub fn add_up(&mut self, bits: u32, carry: i128, target: &mut [u64]) -> i128 {
        let (mask, unused) = (u64::MAX >> (64 - bits), 2 * bits + 64 - 3 * DIGIT_BITS);
        self.middle[0] = carry as u64 & mask;
        self.high[1] = ((carry >> bits) as u64) << unused;
        for k in 0..TILE {
            self.low[k] = self.low[k].wrapping_add(self.middle[k]) & mask;
            self.passed[k + 1] = u64::from(self.low[k] < self.middle[k]);
        }
        let small = |k: usize| (self.high[k] as i64 >> unused) + self.passed[k] as i64;

        // What is left to add is far shorter than a word, so it seldom carries.
        let mut carries = false;
        for k in 0..TILE {
            self.totals[k] = self.low[k].wrapping_add_signed(small(k)) & mask;
            carries |= (self.totals[k] < self.low[k]) != (small(k) < 0);
        }
        let mut ripple = 0;
        if carries {
            for k in 0..TILE {
                let total = ripple + i128::from(self.low[k]) + i128::from(small(k));
                (self.totals[k], ripple) = (total as u64 & mask, total >> bits);
            }
        }
        let next = ripple + i128::from(self.middle[TILE]) + i128::from(small(TILE));
        let rest = next + (i128::from(self.high[TILE + 1] as i64 >> unused) << bits);
        self.close_up(bits, target);
        rest
    }

    /// Eight words fill `bits` bytes.
    #[inline(always)]
    fn close_up(&self, bits: u32, target: &mut [u64]) {
        if bits == 64 {
            return target.copy_from_slice(&self.totals[..TILE]);
        }
        let mut bytes = [0; 8 * TILE];
        for vector in 0..WIDTH {
            let words = &self.totals[vector * WIDTH..][..=WIDTH];
            let limbs = bytes[vector * bits as usize..][..8 * WIDTH]
                .as_chunks_mut()
                .0;
            for lane in 0..WIDTH {
                let used = lane as u32 * (64 - bits);
                limbs[lane] =
                    (words[lane] >> used | words[lane + 1] << (bits - used)).to_le_bytes();
            }
        }
        for (limb, bytes) in target.iter_mut().zip(bytes.as_chunks().0) {
            *limb = u64::from_le_bytes(*bytes);
        }
    }
}
