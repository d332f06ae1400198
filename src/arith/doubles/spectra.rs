//! The transforms of one number, kept for the products that have the same shape.

use std::sync::{Arc, Mutex, PoisonError};

use super::complex::Complex;
use super::crt::Crt;
use super::cutter::SquaredNorm;
use super::modular::Modular;
use super::ring::Element;
use super::shape::{Rings, Shape};
use super::strips::Operand;
use super::transform::Transform;
use crate::arith::arena::Loan;
use crate::arith::simd::Simd;

/// The products of a level of a tree differ a little in length, and so fall into a few shapes.
const MOST_SHAPES: usize = 2;

/// The newest come last.
#[derive(Default)]
pub struct Spectra(Mutex<Vec<Arc<Spectrum>>>);

pub struct Spectrum {
    shape: Shape,
    /// One ring after the other.
    arrays: Loan,
    pub(super) norm: SquaredNorm,
}

impl Spectra {
    /// The transform of `limbs`, which must be the same in every call.
    pub(super) fn get<S: Simd>(&self, simd: S, shape: Shape, limbs: &[u64]) -> Arc<Spectrum> {
        let all = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = all().iter().find(|spectrum| spectrum.shape == shape) {
            return found.clone();
        }
        // Not under the lock, since a thread that waits for this transform may take on a job that needs it.
        let made = Arc::new(Spectrum::new(simd, shape, limbs));
        let mut all = all();
        all.retain(|spectrum| spectrum.shape != shape);
        if all.len() == MOST_SHAPES {
            all.remove(0);
        }
        all.push(made.clone());
        made
    }
}

impl Spectrum {
    fn new<S: Simd>(simd: S, shape: Shape, limbs: &[u64]) -> Self {
        let mut memory = Loan::lasting(simd.lines(2 * shape.rings.count() * shape.stride()));
        let arrays = simd.vectors_mut(memory.as_mut_slice()).as_chunks_mut().0;
        let work = Transform {
            shape,
            fresh: &[Operand { limbs, lift: 0 }],
            sums: &[],
        };
        let mut norm = SquaredNorm(0);
        if shape.rings == Rings::Complex {
            norm = work.transform(Complex::new(simd, shape), arrays);
        } else {
            let crt = Crt::new(shape);
            for (prime, array) in (0..shape.rings.count()).zip(arrays.chunks_mut(shape.stride())) {
                work.transform(Modular::new(simd, prime, &crt), array);
            }
        }
        Self {
            shape,
            arrays: memory,
            norm,
        }
    }

    pub(super) fn array<S: Simd>(&self, simd: S, prime: usize) -> &[Element<S>] {
        let arrays = simd.vectors(self.arrays.as_slice()).as_chunks().0;
        &arrays[prime * self.shape.stride()..][..self.shape.stride()]
    }
}
