//! A factor of many products, transformed once for all of them.

use rug::Integer;

use super::ifma::transform::{Analysis, Spectrum};
use super::{Multiplier, Summand, ifma::lanes};

/// A spectrum takes three times the memory of a product, and saves a third of its time. That pays
/// from this many products on.
const LEAST_USES: u64 = 4;

/// Shorter products are GMP's. The spectra of longer ones would raise the peak of memory.
const KEPT_LIMBS: std::ops::Range<usize> = 128..1 << 20;

pub struct CachedFactor {
    value: Integer,
    spectrum: Option<Spectrum>,
}

impl CachedFactor {
    /// For about `uses` products of up to `product_bits` bits. Longer ones are still right.
    pub fn new(value: Integer, uses: u64, product_bits: u64, multiplier: Multiplier) -> Self {
        let length = product_bits.div_ceil(64) as usize;
        let analysis = Analysis {
            limbs: value.as_limbs(),
            length,
        };
        let spectrum = (uses >= LEAST_USES && KEPT_LIMBS.contains(&length))
            .then(|| lanes::dispatch(multiplier.path(), analysis)?)
            .flatten();
        Self { value, spectrum }
    }

    pub fn value(&self) -> &Integer {
        &self.value
    }

    pub fn times(&self, other: &Integer, multiplier: Multiplier) -> Integer {
        let spectrum = self.spectrum.as_ref();
        let [product] = multiplier.sums_with_spectra(
            &[other, &self.value],
            spectrum.as_slice(),
            [&[Summand::plus(0, 1)]],
        );
        product
    }

    /// `x` times one pair of numbers, plus `y` times another.
    pub fn combine(
        [(x, [a, b]), (y, [c, d])]: [(&Self, &[Integer; 2]); 2],
        multiplier: Multiplier,
    ) -> [Integer; 2] {
        let spectra = (x.spectrum.as_ref().zip(y.spectrum.as_ref())).map(<[_; 2]>::from);
        multiplier.sums_with_spectra(
            &[a, b, c, d, &x.value, &y.value],
            spectra.as_ref().map_or(&[], |both| both),
            [
                &[Summand::plus(0, 4), Summand::plus(2, 5)],
                &[Summand::plus(1, 4), Summand::plus(3, 5)],
            ],
        )
    }
}
