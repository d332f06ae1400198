//! The transform of a number, kept for many products.

use super::passes::Engine;
use super::roots::MODULI;
use super::shape::Shape;
use super::tile::Tile;
use super::{MAX_SUMMANDS, Sums, columns, rows};
use crate::arith::Summand;
use crate::arith::arena::Loan;
use crate::arith::grid::Grid;
use crate::arith::ifma::lanes::{Lanes, VectorJob};

/// A tile's values do not depend on the length of the transform, so one spectrum serves all shorter ones.
pub struct Spectrum {
    shape: Shape,
    /// One prime after the other.
    values: Loan,
}

impl Spectrum {
    /// Of a coefficient.
    pub(super) fn bits(&self) -> u32 {
        self.shape.bits
    }

    pub(super) fn serves(&self, shape: Shape) -> bool {
        shape.bits == self.bits() && shape.tiles() <= self.shape.tiles()
    }

    pub(super) fn tiles(&self, prime: usize) -> &[Tile] {
        &self.values.as_slice().as_chunks().0[prime * self.shape.tiles()..][..self.shape.tiles()]
    }
}

/// Makes the spectrum of `limbs` for products of up to `length` limbs.
pub struct Analysis<'a> {
    pub limbs: &'a [u64],
    pub length: usize,
}

impl VectorJob for Analysis<'_> {
    type Output = Option<Spectrum>;

    fn on<L: Lanes>(self, lanes: L) -> Option<Spectrum> {
        // The shape of the most demanding sum of this length.
        let half = self.length.max(self.limbs.len()) / 2 + 1;
        let shape = Shape::new(&[half], &[&[Summand::plus(0, 0); MAX_SUMMANDS]])?;
        let mut values = Loan::lasting(MODULI.len() * shape.vectors());
        let sums = Sums {
            fresh: &[self.limbs],
            kept: &[],
            terms: &[],
        };
        let targets = values.as_mut_slice().chunks_mut(shape.vectors());
        for (modulus, array) in MODULI.iter().zip(targets) {
            let engine = Engine { lanes, modulus };
            columns::forward(engine, shape, self.limbs, array);
            rows::multiply(
                engine,
                shape,
                &sums,
                Grid::new(array, 1, shape.vectors(), shape.vectors()),
            );
        }
        Some(Spectrum { shape, values })
    }
}
