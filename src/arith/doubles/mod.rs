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
mod transform;
mod unit_roots;

use std::ops::Range;
use std::sync::Arc;

use rug::Integer;

use super::multiplier::{MAX_OPERANDS, REACH, UnsignedSum};
use super::simd::{Simd, SimdJob};
use super::workspace::Words;
use super::{Arena, limbs, workspace};
use complex::Complex;
use crt::Crt;
use modular::Modular;
use ring::Element;
use shape::Rings;
pub(super) use shape::Shape;
pub use spectra::Spectra;
use spectra::Spectrum;
use strips::Operand;
use transform::Transform;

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

    fn on<S: Simd>(mut self, simd: S) -> Option<usize> {
        let products = self.sums.iter().map(|sum| sum.products().count()).max()?;
        let arrays = (self.operands.len() - self.spectra.len()).max(self.sums.len());
        let bits = self.bits();
        self.in_shape(simd, Shape::for_job(S::WIDTH, products, arrays, bits)?)
            .or_else(|| self.in_shape(simd, Shape::modular(S::WIDTH, products, bits)?))
    }
}

/// The part of a transform's output that makes the results.
struct Wanted {
    /// The limbs by which each fresh operand is lifted.
    lift: usize,
    /// 1 for the upper half alone, or 2.
    halves: usize,
    limbs: Range<usize>,
}

impl Sums<'_> {
    /// The most bits that the two factors of a product have between them.
    fn bits(&self) -> u64 {
        let bits = |operand: usize| limbs::bit_length(self.operands[operand]);
        let products = self.sums.iter().flat_map(UnsignedSum::products);
        products.map(|[a, b]| bits(a) + bits(b)).fold(0, u64::max)
    }

    fn wanted(&self, shape: Shape) -> Wanted {
        let bits = self.bits();
        // A sum of two products, its sign and the lost carries take three more bits.
        let end = (bits + 3).div_ceil(64) as usize;
        let dropped = self.unwanted.min(end - 1).saturating_sub(REACH);

        // Operands are lifted where that puts all wanted limbs into the upper half.
        let half = shape.limbs(shape.points());
        let lift = half.saturating_sub(dropped).div_ceil(2);
        let fits = bits + 128 * lift as u64 <= shape.capacity();
        let is_high = fits && (lift == 0 || self.spectra.is_empty());
        let (lift, halves) = if is_high { (lift, 1) } else { (0, 2) };
        Wanted {
            lift,
            halves,
            limbs: 2 * lift + dropped..2 * lift + end,
        }
    }

    /// `None` if the shape is the FFT's, and the digits are too large for its bound.
    fn in_shape<S: Simd>(&mut self, simd: S, shape: Shape) -> Option<usize> {
        let wanted = self.wanted(shape);
        let (fresh, cached) = self
            .operands
            .split_at(self.operands.len() - self.spectra.len());
        let spectra: Vec<_> = (self.spectra.iter().zip(cached))
            .map(|(spectra, operand)| spectra.get(simd, shape, operand.as_limbs()))
            .collect();
        let mut operands = [Operand {
            limbs: &[],
            lift: wanted.lift,
        }; MAX_OPERANDS];
        for (operand, integer) in operands.iter_mut().zip(fresh) {
            operand.limbs = integer.as_limbs();
        }
        let work = Transform {
            shape,
            fresh: &operands[..fresh.len()],
            sums: self.sums,
        };
        if shape.rings == Rings::Complex {
            in_complex_numbers(simd, &work, &spectra, &wanted, self.results)?;
        } else {
            in_residues(simd, &work, &spectra, &wanted, self.results);
        }
        Some(wanted.limbs.start - 2 * wanted.lift)
    }
}

fn in_complex_numbers<S: Simd>(
    simd: S,
    work: &Transform<'_>,
    spectra: &[Arc<Spectrum>],
    wanted: &Wanted,
    results: &mut [Integer],
) -> Option<()> {
    workspace::with_lines(simd.lines(2 * work.elements()), |memory| {
        let (ring, arrays) = (Complex::new(simd, work.shape), elements(simd, memory));
        let mut norms = work.cut(ring, arrays);
        for (norm, spectrum) in norms[work.fresh.len()..].iter_mut().zip(spectra) {
            *norm = spectrum.norm;
        }
        let is_exact = |sum| complex::error_bound(work.shape, sum, &norms) < 0.5;
        work.sums.iter().all(is_exact).then(|| {
            work.multiply(ring, &arrays_of(simd, spectra, 0), arrays);
            work.write(
                ring,
                arrays,
                wanted.halves,
                &[],
                wanted.limbs.clone(),
                results,
            );
        })
    })
}

fn in_residues<S: Simd>(
    simd: S,
    work: &Transform<'_>,
    spectra: &[Arc<Spectrum>],
    wanted: &Wanted,
    results: &mut [Integer],
) {
    let (shape, halves) = (work.shape, wanted.halves);
    let (crt, last) = (Crt::new(shape), shape.rings.count() - 1);
    let ring = |prime| Modular::new(simd, prime, &crt);
    let per_prime = work.sums.len() * halves * shape.elements();
    let earlier = simd.lines(last * per_prime);
    workspace::with_lines(earlier + simd.lines(2 * work.elements()), |memory| {
        let (earlier, memory) = memory.split_at_mut(earlier);
        let (mut residues, arrays) = (Vec::new(), elements(simd, memory));
        work.cut(ring(0), arrays);
        for (prime, target) in (0..last).zip(simd.vectors_mut(earlier).chunks_mut(per_prime)) {
            work.multiply(ring(prime), &arrays_of(simd, spectra, prime), arrays);
            work.keep_and_cut([ring(prime), ring(prime + 1)], arrays, halves, target);
            residues.push(&*target);
        }
        work.multiply(ring(last), &arrays_of(simd, spectra, last), arrays);
        // The results can have the memory of the operands that no sum has replaced.
        let (sums, spent) = memory.split_at_mut(simd.lines(2 * work.sums.len() * shape.stride()));
        Arena::done_with(spent);
        let sums = elements(simd, sums);
        work.write(
            ring(last),
            sums,
            halves,
            &residues,
            wanted.limbs.clone(),
            results,
        );
    });
}

fn arrays_of<S: Simd>(simd: S, spectra: &[Arc<Spectrum>], prime: usize) -> Vec<&[Element<S>]> {
    let arrays = spectra.iter().map(|spectrum| spectrum.array(simd, prime));
    arrays.collect()
}

fn elements<S: Simd>(simd: S, memory: &mut [Words]) -> &mut [Element<S>] {
    simd.vectors_mut(memory).as_chunks_mut().0
}

#[cfg(test)]
mod tests;
