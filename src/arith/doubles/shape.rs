//! Which transform a product takes, how long it is, and how many bits a digit has.
//!
//! The bits come from the bounds in [`complex`] and [`crt`], by computation. A length is a power of two
//! times 2, 3, 5 or 7, so it exceeds the need by a tenth on average.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::cutter::per_load;
use super::packer::packer_offset;
use super::{complex, crt};
use crate::arith::multiplier::MAX_SUMMANDS;

/// The degrees of the polynomials at which the butterflies stop.
pub const LEAVES: [usize; 4] = [2, 3, 5, 7];

/// Past this the FFT's digits are too narrow to beat the number-theoretic transform.
const COMPLEX_POINTS: RangeInclusive<usize> = 1..=1 << 18;

/// Over all arrays of a job, at 16 bytes each. Past this the FFT takes too much cache and memory.
const MOST_COMPLEX_POINTS_IN_ALL: usize = 1 << 19;

/// The primes have no finer roots of unity.
const MODULAR_POINTS: RangeInclusive<usize> = 1 << 10..=1 << 30;

/// Where the coefficients are multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rings {
    Complex,
    /// Modulo each of 3 or 4 primes.
    Primes(usize),
}

impl Rings {
    pub fn count(self) -> usize {
        match self {
            Self::Complex => 1,
            Self::Primes(count) => count,
        }
    }
}

/// N = `width` x `leaf` x 2^`depth` points. An array holds them as elements of `width` lanes, in bands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub width: usize,
    pub leaf: usize,
    /// The levels after each lane has got a block of its own.
    pub depth: u32,
    pub rings: Rings,
    pub digit_bits: u32,
    pub packer_offset: u64,
}

impl Shape {
    /// The cheapest for sums of so many `products`, whose two factors have `bits` between them, in a job
    /// with so many `arrays`. One of the FFT's may yet refuse the operands.
    pub fn for_job(width: usize, products: usize, arrays: usize, bits: u64) -> Option<Self> {
        Self::shortest(&Self::all(width, products)[0], bits)
            .filter(|shape| arrays * shape.points() <= MOST_COMPLEX_POINTS_IN_ALL)
            .or_else(|| Self::modular(width, products, bits))
    }

    /// The cheapest that is exact for any operands.
    pub fn modular(width: usize, products: usize, bits: u64) -> Option<Self> {
        Self::shortest(&Self::all(width, products)[1], bits)
    }

    fn shortest(shapes: &[Self], bits: u64) -> Option<Self> {
        let too_short = shapes.partition_point(|shape| shape.capacity() < bits);
        shapes.get(too_short).copied()
    }

    /// Those of the FFT and those of the number-theoretic transform, by rising cost and capacity.
    pub fn all(width: usize, products: usize) -> &'static [Vec<Self>; 2] {
        static ALL: [[OnceLock<[Vec<Shape>; 2]>; MAX_SUMMANDS]; 3] =
            [const { [const { OnceLock::new() }; MAX_SUMMANDS] }; 3];
        let worth_taking = |choices: &[Rings], points: RangeInclusive<usize>| {
            let lengths = (2..28).flat_map(|depth| LEAVES.map(|leaf| (leaf, depth)));
            let mut shapes: Vec<_> = lengths
                .filter(|&(leaf, depth)| points.contains(&((width * leaf) << depth)))
                .flat_map(|(leaf, depth)| choices.iter().map(move |&rings| (leaf, depth, rings)))
                .filter_map(|(leaf, depth, rings)| {
                    Self::widest(width, leaf, depth, rings, products)
                })
                .collect();
            shapes.sort_by_key(|shape| shape.rings.count() * shape.points());
            let mut reached = 0;
            shapes.retain(|shape| {
                let is_longer = shape.capacity() > reached;
                reached = reached.max(shape.capacity());
                is_longer
            });
            shapes
        };
        ALL[width.ilog2() as usize - 1][products - 1].get_or_init(|| {
            [
                worth_taking(&[Rings::Complex], COMPLEX_POINTS),
                worth_taking(&[3, 4].map(Rings::Primes), MODULAR_POINTS),
            ]
        })
    }

    /// With the widest digits that the bound of its ring allows, and that end each chunk on a limb.
    pub fn widest(
        width: usize,
        leaf: usize,
        depth: u32,
        rings: Rings,
        products: usize,
    ) -> Option<Self> {
        let with = |digit_bits| Self {
            width,
            leaf,
            depth,
            rings,
            digit_bits,
            packer_offset: 0,
        };
        let is_narrow_enough = |&shape: &Self| match rings {
            Rings::Complex => complex::suits_random_digits(shape, products),
            Rings::Primes(_) => crt::is_exact(shape, products),
        };
        let is_aligned = |shape: &Self| {
            let columns = shape.strip_width();
            columns.is_multiple_of(width.max(4) * per_load(shape.digits()))
                && (columns * shape.coefficient_bits()).is_multiple_of(64)
        };
        let allowed = match rings {
            Rings::Complex => 8..=24,
            Rings::Primes(_) => 25..=46,
        };
        let shape = allowed
            .rev()
            .map(with)
            .filter(is_aligned)
            .find(is_narrow_enough)?;
        Some(shape.with_digit_bits(shape.digit_bits))
    }

    pub fn with_digit_bits(self, digit_bits: u32) -> Self {
        Self {
            digit_bits,
            packer_offset: packer_offset(digit_bits),
            ..self
        }
    }

    /// The most bits that the two factors of a product may have between them. A factor of n bits has at
    /// most n / c + 1 coefficients of c bits, so they have at most 2N + 1, and their product at most 2N.
    pub fn capacity(self) -> u64 {
        ((2 * self.points() - 1) * self.coefficient_bits()) as u64
    }

    /// About the vector operations of twelve transforms, with their cutting, and of eight products.
    pub fn matrix_cost(self) -> u64 {
        let (levels, leaf) = (self.levels() as usize + 6, self.leaf);
        let per_element = match self.rings {
            Rings::Complex => 12 * 4 * levels + 8 * 4 * leaf,
            Rings::Primes(count) => count * (12 * 7 * levels + 8 * 10 * leaf),
        };
        (self.elements() * per_element) as u64
    }

    fn coefficient_bits(self) -> usize {
        self.digit_bits as usize * self.digits()
    }

    /// In a coefficient.
    fn digits(self) -> usize {
        if self.rings == Rings::Complex { 1 } else { 2 }
    }

    pub fn points(self) -> usize {
        self.width * self.elements()
    }

    pub fn elements(self) -> usize {
        self.leaf << self.depth
    }

    /// Of butterflies, in all.
    pub fn levels(self) -> u32 {
        self.width.ilog2() + self.depth
    }

    /// The limbs that so many elements of one lane stand for.
    pub fn limbs(self, elements: usize) -> usize {
        elements * self.coefficient_bits() / 64
    }

    /// The levels that are taken down the strips. They leave an even number, and bands that fit a cache.
    pub fn band_depth(self) -> u32 {
        let most = match self.depth {
            ..8 => return 0,
            8..11 => 2,
            11..16 => 4,
            16..20 => 6,
            _ => 8,
        };
        most - self.depth % 2
    }

    pub fn bands(self) -> usize {
        1 << self.band_depth()
    }

    pub fn band_width(self) -> usize {
        self.elements() >> self.band_depth()
    }

    /// The distance between bands, with a gap that puts them into different sets of the cache.
    pub fn band_stride(self) -> usize {
        self.band_width() + 5
    }

    /// The distance between arrays.
    pub fn stride(self) -> usize {
        self.bands() * self.band_stride()
    }

    /// The columns that are cut, or packed, together.
    pub fn strip_width(self) -> usize {
        self.band_width().min(self.leaf << 6)
    }

    pub fn strips(self) -> usize {
        self.band_width() / self.strip_width()
    }
}
