//! Exact sums of products of integers, by transforms that live in doubles. See docs/arithmetic.md.
//!
//! One transform serves two rings ([`ring`]): the complex numbers for short products, and residues
//! modulo three or four primes for long ones. It is written once for every width of vector.

mod bands;
mod complex;
mod crt;
mod cutter;
mod leaves;
mod modular;
mod modular_leaves;
mod modular_roots;
mod output;
pub mod packer;
mod passes;
mod ring;
mod row_levels;
mod shape;
mod spectra;
mod strips;
mod unit_roots;

use std::ops::Range;

use rug::Integer;

use super::grid::Grid;
use super::multiplier::{MAX_OPERANDS, MAX_SUMS, REACH, UnsignedSum};
use super::simd::{Simd, SimdJob};
use super::workspace::Words;
use super::{Arena, forks, limbs, workspace};
use bands::Band;
use complex::Complex;
use crt::Crt;
use modular::Modular;
use ring::{Element, Ring};
pub(super) use shape::Shape;
pub use spectra::Spectra;
use strips::{Operand, Strip};

/// Jobs with fewer points than this, over all arrays, stay on one thread.
const WORTH_THREADS: usize = 1 << 13;

/// Sums of products of the sizes of integers.
pub(super) struct Sums<'a> {
    pub operands: &'a [&'a Integer],
    /// Where the transforms of the last operands are kept.
    pub spectra: &'a [&'a Spectra],
    pub sums: &'a [UnsignedSum],
    /// Each result may be off by a unit of this limb.
    pub unwanted: usize,
    pub results: &'a mut [Integer],
}

impl SimdJob for Sums<'_> {
    /// The lowest limbs that the results lack. `None` if no transform is long enough.
    type Output = Option<usize>;

    fn on<S: Simd>(self, simd: S) -> Option<usize> {
        let products = self.sums.iter().map(|sum| sum.products().count()).max()?;
        let bits = self.sums.iter().map(|sum| self.bits(sum)).max()?;
        let arrays = (self.operands.len() - self.spectra.len()).max(self.sums.len());
        Some(self.in_shape(simd, Shape::for_job(S::WIDTH, products, arrays, bits)?))
    }
}

impl Sums<'_> {
    /// The most bits that the two factors of a product in `sum` have between them.
    fn bits(&self, sum: &UnsignedSum) -> u64 {
        let bits = |operand: usize| limbs::bit_length(self.operands[operand]);
        (sum.products().map(|[a, b]| bits(a) + bits(b))).fold(0, u64::max)
    }

    fn in_shape<S: Simd>(self, simd: S, shape: Shape) -> usize {
        let bits = self.sums.iter().map(|sum| self.bits(sum)).fold(0, u64::max);
        // A sum of two products, its sign and the lost carries take three more bits.
        let end = (bits + 3).div_ceil(64) as usize;
        let dropped = self.unwanted.min(end - 1).saturating_sub(REACH);

        // Operands are lifted where that puts all wanted limbs into the upper half.
        let half = shape.limbs(shape.points());
        let lift = half.saturating_sub(dropped).div_ceil(2);
        let fits = bits + 128 * lift as u64 <= shape.capacity();
        let is_high = fits && (lift == 0 || self.spectra.is_empty());
        let lift = if is_high { lift } else { 0 };

        let spectra: Vec<_> = (self.spectra.iter().rev().zip(self.operands.iter().rev()))
            .map(|(spectra, operand)| spectra.get(simd, shape, operand.as_limbs()))
            .rev()
            .collect();
        let fresh = &self.operands[..self.operands.len() - spectra.len()];
        let mut operands = [Operand { limbs: &[], lift }; MAX_OPERANDS];
        for (operand, integer) in operands.iter_mut().zip(fresh) {
            operand.limbs = integer.as_limbs();
        }
        let work = Transform {
            shape,
            fresh: &operands[..fresh.len()],
            sums: self.sums,
        };
        let cached = |prime: usize| -> Vec<_> {
            let arrays = spectra.iter().map(|spectrum| spectrum.array(simd, prime));
            arrays.collect()
        };
        let halves = if is_high { 1 } else { 2 };
        let kept = 2 * lift + dropped..2 * lift + end;
        let per_prime = self.sums.len() * halves * shape.elements();
        let earlier = shape.primes.saturating_sub(1) * per_prime;
        let at_work = fresh.len().max(self.sums.len()) * shape.stride();
        let earlier = simd.lines(earlier);
        workspace::with_lines(earlier + simd.lines(2 * at_work), |memory| {
            let (earlier, memory) = memory.split_at_mut(earlier);
            if shape.primes == 0 {
                let (ring, arrays) = (Complex::new(simd, shape), elements(simd, memory));
                work.cut(ring, arrays);
                work.multiply(ring, &cached(0), arrays);
                return work.write(ring, arrays, halves, &[], kept, self.results);
            }
            let (crt, last) = (Crt::new(shape), shape.primes - 1);
            let (mut residues, arrays) = (Vec::new(), elements(simd, memory));
            let ring = |prime| Modular::new(simd, prime, &crt);
            work.cut(ring(0), arrays);
            for (prime, target) in (0..last).zip(simd.vectors_mut(earlier).chunks_mut(per_prime)) {
                work.multiply(ring(prime), &cached(prime), arrays);
                work.keep_and_cut([ring(prime), ring(prime + 1)], arrays, halves, target);
                residues.push(&*target);
            }
            let ring = ring(last);
            work.multiply(ring, &cached(last), arrays);
            // The results can have the memory of the operands that no sum has replaced.
            let (sums, spent) =
                memory.split_at_mut(simd.lines(2 * self.sums.len() * shape.stride()));
            Arena::done_with(spent);
            work.write(
                ring,
                elements(simd, sums),
                halves,
                &residues,
                kept,
                self.results,
            );
        });
        dropped
    }
}

fn elements<S: Simd>(simd: S, memory: &mut [Words]) -> &mut [Element<S>] {
    simd.vectors_mut(memory).as_chunks_mut().0
}

/// The work in one ring.
struct Transform<'a> {
    shape: Shape,
    fresh: &'a [Operand<'a>],
    sums: &'a [UnsignedSum],
}

impl Transform<'_> {
    fn is_parallel(&self) -> bool {
        self.shape.points() * (self.fresh.len() + self.sums.len()) >= WORTH_THREADS
    }

    /// The strips of the first `count` arrays, each with the number of its array.
    fn strips<'a, S: Simd>(
        &self,
        arrays: &'a mut [Element<S>],
        count: usize,
    ) -> impl Iterator<Item = (usize, Strip<'a, S>)> + use<'a, S> {
        let shape = self.shape;
        let arrays = arrays.chunks_mut(shape.stride()).take(count).enumerate();
        arrays.flat_map(move |(index, array)| {
            let grid = Grid::new(
                array,
                shape.bands(),
                shape.band_stride(),
                shape.band_width(),
            );
            (grid
                .into_bands(shape.strip_width(), shape.strip_width())
                .enumerate())
            .map(move |(number, bands)| {
                (
                    index,
                    Strip {
                        shape,
                        number,
                        bands,
                    },
                )
            })
        })
    }

    /// Fills the first arrays from the operands, and takes the levels above the bands.
    fn cut<S: Simd, R: Ring<S>>(&self, ring: R, arrays: &mut [Element<S>]) {
        let strips = self.strips::<S>(arrays, self.fresh.len());
        forks::each(self.is_parallel(), strips, |(operand, strip)| {
            strip.forward(ring, self.fresh[operand]);
        });
    }

    /// After `cut`, leaves the sums in the first arrays, with the levels above the bands still to be undone.
    fn multiply<S: Simd, R: Ring<S>>(
        &self,
        ring: R,
        cached: &[&[Element<S>]],
        arrays: &mut [Element<S>],
    ) {
        let shape = self.shape;
        let band = Band {
            ring,
            shape,
            fresh: self.fresh.len(),
            cached,
            sums: self.sums,
            is_parallel: self.is_parallel(),
        };
        let lines = self.fresh.len().max(self.sums.len());
        let grid = Grid::new(arrays, lines, shape.stride(), shape.stride());
        let bands = grid.into_bands(shape.band_stride(), shape.band_width());
        forks::each(self.is_parallel(), bands.enumerate(), |(number, arrays)| {
            band.multiply(number, arrays);
        });
    }

    /// For a job without sums.
    fn transform<S: Simd, R: Ring<S>>(&self, ring: R, arrays: &mut [Element<S>]) {
        self.cut(ring, arrays);
        self.multiply(ring, &[], arrays);
    }

    /// Keeps the last `halves` of the coefficients of each sum in one ring, and `cut`s for the next.
    /// A strip does both while it is in the cache.
    fn keep_and_cut<S: Simd, R: Ring<S>>(
        &self,
        [ring, next]: [R; 2],
        arrays: &mut [Element<S>],
        halves: usize,
        kept: &mut [S::Vector],
    ) {
        let mut kept = kept.chunks_mut(halves * self.shape.bands() * self.shape.strip_width());
        let strips = self.strips::<S>(arrays, self.fresh.len().max(self.sums.len()));
        let strips = strips.map(|strip| (strip, kept.next()));
        forks::each(self.is_parallel(), strips, |((array, strip), kept)| {
            if let Some(kept) = kept {
                strip.keep(ring, halves, kept);
            }
            if let Some(&operand) = self.fresh.get(array) {
                strip.forward(next, operand);
            }
        });
    }

    /// Makes the `kept` limbs of each sum, from this ring and from what was kept of earlier ones.
    fn write<S: Simd, R: Ring<S>>(
        &self,
        ring: R,
        arrays: &mut [Element<S>],
        halves: usize,
        earlier: &[&[S::Vector]],
        kept: Range<usize>,
        results: &mut [Integer],
    ) {
        let shape = self.shape;
        let half = shape.limbs(shape.points());
        assert!(
            (2 - halves) * half <= kept.start && kept.end <= 2 * half && results.len() <= MAX_SUMS
        );
        let per_strip = halves * shape.bands() * shape.strip_width();
        let sums = results.iter_mut().zip(arrays.chunks_mut(shape.stride()));
        forks::each(
            self.is_parallel(),
            sums.enumerate(),
            |(sum, (result, array))| {
                let fill = |output: &output::ResultLimbs<'_>| {
                    forks::each(
                        self.is_parallel(),
                        self.strips::<S>(array, 1),
                        |(_, strip)| {
                            let start = (sum * shape.strips() + strip.number) * per_strip;
                            let mut residues = [&[][..]; 3];
                            for (residues, all) in residues.iter_mut().zip(earlier) {
                                *residues = &all[start..][..per_strip];
                            }
                            // SAFETY: each strip comes once.
                            unsafe {
                                strip.write(ring, halves, &residues[..earlier.len()], output)
                            };
                        },
                    );
                };
                // SAFETY: the strips cover these halves, and `kept` lies in them.
                let size =
                    unsafe { output::build(kept.clone(), shape.limbs(shape.strip_width()), fill) };
                *result = if self.sums[sum].is_negated {
                    -size
                } else {
                    size
                };
            },
        );
    }
}

#[cfg(test)]
mod tests;
