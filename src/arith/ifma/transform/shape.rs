//! The bits of a coefficient, and the rows that the coefficients of a job fill.
//!
//! The coefficients are the widest for which [`max_overlap`] keeps the result exact.

use std::ops::RangeInclusive;

use super::roots::TILE;
use crate::arith::Summand;
use crate::arith::ifma::lanes::WIDTH;

/// The most coefficients: the roots of the tile after the last must still exist.
const MAX_LENGTH: usize = 1 << 31;

/// The fewest bits a coefficient, which serve for every length.
pub const NARROWEST: u32 = 57;

/// More rows follow the length more closely, and make the strips larger.
pub const MAX_ROWS: usize = 32;

/// In vectors. Long runs let the processor fetch ahead, and the strip still fits its last cache.
const STRIP_WIDTHS: RangeInclusive<usize> = 16..=2048;

/// Jobs with fewer coefficients than this, over all operands, stay on one thread.
const WORTH_THREADS: usize = 1 << 14;

/// The most products of two `bits`-bit coefficients that may meet in one coefficient of a result.
///
/// **The bound on which exactness rests.** Their sum is below (63/64) 2^146 in size. The product M of
/// the primes is above (1 - 2^-11) 2^147, so the sum is within (1/2 - 2^-8) M of 0.
pub const fn max_overlap(bits: u32) -> usize {
    63 << (140 - 2 * bits)
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Of a coefficient.
    pub bits: u32,
    /// The vectors in a row: a power of two, and at least a tile.
    pub width: usize,
    /// The rows that the longest result fills.
    pub rows: usize,
    pub parallel: bool,
}

impl Shape {
    /// The widest coefficients that keep the sums exact. `None` if the operands are too long for any.
    pub fn new(limbs: &[usize], sums: &[&[Summand]]) -> Option<Self> {
        (NARROWEST..=64)
            .rev()
            .find_map(|bits| Self::with_bits(bits, limbs, sums))
    }

    pub fn with_bits(bits: u32, limbs: &[usize], sums: &[&[Summand]]) -> Option<Self> {
        let count = |operand: usize| coefficients(limbs[operand], bits);
        let mut length = (0..limbs.len()).map(count).max()?;
        for terms in sums {
            let mut overlap = 0;
            for term in *terms {
                let (left, right) = (count(term.left), count(term.right));
                overlap += left.min(right);
                length = length.max((left + right).saturating_sub(1));
            }
            if overlap > max_overlap(bits) || length > MAX_LENGTH {
                return None;
            }
        }
        let row = (length.next_power_of_two() / MAX_ROWS).max(TILE);
        Some(Self {
            bits,
            width: row / WIDTH,
            rows: length.div_ceil(row).max(1),
            parallel: length * limbs.len() >= WORTH_THREADS && rayon::current_num_threads() > 1,
        })
    }

    pub fn tiles(self) -> usize {
        self.vectors() / WIDTH
    }

    /// A tile makes as many limbs as a coefficient has bits.
    pub fn tile_limbs(self) -> usize {
        self.bits as usize
    }

    /// The columns that are transformed together: few enough to give each thread some.
    pub fn strip_width(self) -> usize {
        let shares = if self.parallel {
            rayon::current_num_threads().next_power_of_two() * 2
        } else {
            1
        };
        let widths = (self.width / shares).clamp(*STRIP_WIDTHS.start(), *STRIP_WIDTHS.end());
        widths.min(self.width)
    }

    /// The vectors of one operand or result.
    pub fn vectors(self) -> usize {
        self.rows * self.width
    }

    /// The distance between operands, with a gap that puts them into different sets of the cache.
    pub fn stride(self) -> usize {
        self.vectors() + WIDTH + 1
    }

    /// The levels of butterflies. They stop at pairs of coefficients.
    pub fn levels(self) -> u32 {
        (self.rows.next_power_of_two() * self.width * WIDTH).ilog2() - 1
    }

    /// The width of the bands in which `whole` columns are shared out, given the least that is of use.
    pub fn band(self, whole: usize, least: usize) -> usize {
        if self.parallel { least } else { whole }
    }
}

/// The coefficients of a number of this many limbs.
pub fn coefficients(limbs: usize, bits: u32) -> usize {
    if bits == 64 {
        limbs
    } else {
        (64 * limbs).div_ceil(bits as usize)
    }
}
