//! Exact sums of products of integers, by a number-theoretic transform modulo three primes.
//!
//! An operand is cut into coefficients of up to 64 bits, which stand in rows ([`shape`]). For each prime,
//! butterflies run down the [`columns`] and then along the [`rows`], where the products are taken, and come
//! back the same way. The Chinese remainder theorem then gives the integer ([`recombine`]).

mod carries;
mod columns;
mod field;
mod layout;
mod passes;
mod recombine;
mod roots;
mod rows;
mod shape;
mod spectrum;
mod tile;
mod truncated;

use std::array::from_fn;

use rayon::prelude::*;
use rug::Integer;

use super::lanes::{Lanes, VectorJob, Words};
use crate::arith::grid::Grid;
use crate::arith::multiplier::{MAX_OPERANDS, MAX_SUMMANDS, REACH};
use crate::arith::prime::{self, Prime};
use crate::arith::{HighProducts, Summand, workspace};
use layout::Layout;
use passes::Engine;
use roots::MODULI;
use shape::Shape;
pub use spectrum::{Analysis, Spectrum};
use tile::Tile;

/// Largest first. The lazy reductions need each to be this near to 2^49.
const PRIMES: [Prime; 3] = {
    let first = Prime::new(0x1_FFFE_0000_0001, 11);
    let second = Prime::new(0x1_FFFC_0000_0001, 3);
    let third = Prime::new(0x1_FFE7_0000_0001, 3);
    assert!(
        first.p > second.p && second.p > third.p && (1 << prime::PRIME_BITS) - third.p < 28 << 32
    );
    [first, second, third]
};

/// Sums of products of numbers that are not negative, modulo one prime.
struct Sums<'a> {
    fresh: &'a [&'a [u64]],
    /// The spectra of further operands.
    kept: &'a [&'a [Tile]],
    terms: &'a [&'a [Summand]],
}

/// The job behind [`Multiplier::sums`](crate::arith::Multiplier::sums).
#[derive(Clone, Copy)]
pub struct Transform<'a, const N: usize> {
    operands: &'a [&'a Integer],
    sums: [&'a [Summand]; N],
    /// Of the last operands.
    spectra: &'a [&'a Spectrum],
    shape: Shape,
    /// The lowest tiles of each sum that are left out.
    skipped: usize,
}

impl<'a, const N: usize> Transform<'a, N> {
    /// `None` if the operands are longer than the transform can keep exact.
    pub fn new(operands: &'a [&'a Integer], sums: [&'a [Summand]; N]) -> Option<Self> {
        assert!(operands.len() <= MAX_OPERANDS);
        assert!(
            sums.iter()
                .all(|terms| (1..=MAX_SUMMANDS).contains(&terms.len()))
        );
        let lengths = limbs_of(operands).map(<[u64]>::len);
        let shape = Shape::new(&lengths[..operands.len()], &sums)?;
        Some(Self {
            operands,
            sums,
            spectra: &[],
            shape,
            skipped: 0,
        })
    }

    /// Uses these spectra of the last operands, if they are long enough.
    pub fn with_spectra(self, spectra: &'a [&'a Spectrum]) -> Self {
        let lengths = limbs_of(self.operands).map(<[u64]>::len);
        let shape = (spectra.first())
            .and_then(|first| {
                Shape::with_bits(first.bits(), &lengths[..self.operands.len()], &self.sums)
            })
            .filter(|&shape| spectra.iter().all(|spectrum| spectrum.serves(shape)));
        shape.map_or(self, |shape| Self {
            spectra,
            shape,
            ..self
        })
    }

    /// Leaves out coefficients whose sum is below one unit of limb `unwanted`.
    ///
    /// A coefficient is below 2^146, so those before a tile reach less than two limbs into it.
    pub fn without_lowest(self, unwanted: usize) -> Self {
        let tiles = unwanted.saturating_sub(REACH) / self.shape.tile_limbs();
        Self {
            skipped: tiles.min(self.shape.tiles()),
            ..self
        }
    }
}

fn limbs_of<'a>(operands: &[&'a Integer]) -> [&'a [u64]; MAX_OPERANDS] {
    from_fn(|index| {
        operands
            .get(index)
            .map_or(&[][..], |operand| operand.as_limbs())
    })
}

impl<const N: usize> VectorJob for Transform<'_, N> {
    type Output = HighProducts<N>;

    fn on<L: Lanes>(self, lanes: L) -> HighProducts<N> {
        // Signs move into the terms. Each sum is taken with its first term positive, which mostly
        // saves a pass to negate it.
        let negated = self.sums.map(|terms| terms[0].is_negative(self.operands));
        let terms: [[Summand; MAX_SUMMANDS]; N] = from_fn(|sum| {
            from_fn(|index| {
                let term = self.sums[sum][index.min(self.sums[sum].len() - 1)];
                Summand {
                    subtracted: term.is_negative(self.operands) != negated[sum],
                    ..term
                }
            })
        });
        let terms = &from_fn::<_, N, _>(|sum| &terms[sum][..self.sums[sum].len()]);
        let fresh = &limbs_of(self.operands)[..self.operands.len() - self.spectra.len()];

        let layout = Layout::new(self.shape, fresh.len(), N, self.skipped);
        let sums = workspace::with_lines(layout.vectors(), |memory| {
            for (prime, modulus) in MODULI.iter().enumerate() {
                let kept: [_; MAX_OPERANDS] = from_fn(|at| {
                    self.spectra
                        .get(at)
                        .map_or(&[][..], |spectrum| spectrum.tiles(prime))
                });
                let sums = Sums {
                    fresh,
                    kept: &kept[..self.spectra.len()],
                    terms,
                };
                layout.work_on(prime, memory, |arrays| {
                    residues(Engine { lanes, modulus }, self.shape, &sums, arrays);
                });
            }
            from_fn(|sum| {
                recombine::integer(
                    lanes,
                    self.shape,
                    layout.residues(sum, memory),
                    negated[sum],
                )
            })
        });
        HighProducts {
            sums,
            dropped: self.skipped * self.shape.tile_limbs(),
        }
    }
}

/// Leaves the coefficients of the sums, modulo one prime, in the first arrays.
fn residues<L: Lanes>(engine: Engine<L>, shape: Shape, sums: &Sums<'_>, arrays: &mut [Words]) {
    each_array(shape, arrays, sums.fresh.len(), |operand, array| {
        columns::forward(engine, shape, sums.fresh[operand], array);
    });
    let lines = sums.fresh.len().max(sums.terms.len());
    rows::multiply(
        engine,
        shape,
        sums,
        Grid::new(arrays, lines, shape.stride(), shape.vectors()),
    );
    each_array(shape, arrays, sums.terms.len(), |_, array| {
        columns::inverse(engine, shape, array)
    });
}

fn each_array(
    shape: Shape,
    arrays: &mut [Words],
    count: usize,
    job: impl Fn(usize, &mut [Words]) + Sync,
) {
    let arrays = &mut arrays[..count * shape.stride()];
    let job = |(index, array): (usize, &mut [Words])| job(index, array);
    if shape.parallel {
        arrays
            .par_chunks_mut(shape.stride())
            .enumerate()
            .for_each(job);
    } else {
        arrays.chunks_mut(shape.stride()).enumerate().for_each(job);
    }
}

#[cfg(test)]
mod tests;
