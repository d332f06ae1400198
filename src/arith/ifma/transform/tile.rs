//! The last five levels, in registers, and the products of the linear polynomials that remain.
//!
//! Three levels split a tile into its eight vectors. Transposed, each lane is one of those, and two
//! more levels leave four pairs of coefficients in each lane.

use super::field::Field;
use super::roots::TileFactors;
use crate::arith::Summand;
use crate::arith::ifma::lanes::{Lanes, WIDTH, Words};

pub type Tile = [Words; WIDTH];

const PAIRS: usize = WIDTH / 2;

/// From coefficients to pairs, which are below 8 p.
#[inline(always)]
pub fn forward<L: Lanes>(
    field: Field<L>,
    w: &TileFactors<L>,
    coefficients: &Tile,
    pairs: &mut Tile,
) {
    let lanes = field.lanes;
    let mut values = [lanes.splat(0); WIDTH];
    for k in 0..WIDTH {
        values[k] = lanes.load(&coefficients[k]);
    }
    let [a, b, c, d, e, f, g, h] = lanes.transpose(field.forward8(values, &w.upper));
    let even = field.forward4([a, c, e, g], w.lower);
    let odd = field.forward4([b, d, f, h], w.lower);
    for pair in 0..PAIRS {
        pairs[2 * pair] = lanes.words(even[pair]);
        pairs[2 * pair + 1] = lanes.words(odd[pair]);
    }
}

/// The coefficients of a sum of products of `operands`, divided by 2^52.
///
/// Modulo x^2 - m, (a + b x) (c + d x) = (a c + m b d) + (a d + b c) x.
#[inline(always)]
pub fn sum<L: Lanes>(
    field: Field<L>,
    [forward, inverse]: [&TileFactors<L>; 2],
    operands: &[Tile],
    terms: &[Summand],
    coefficients: &mut Tile,
) {
    let (lanes, zero) = (field.lanes, field.lanes.splat(0));
    let (mut even, mut odd) = ([zero; PAIRS], [zero; PAIRS]);
    let mut sums = [[[zero; 2]; 3]; PAIRS];
    for term in terms {
        let (left, right) = (&operands[term.left], &operands[term.right]);
        for (pair, [constant, linear, square]) in sums.iter_mut().enumerate() {
            let (mut a, mut b) = (lanes.load(&left[2 * pair]), lanes.load(&left[2 * pair + 1]));
            let (c, d) = (
                lanes.load(&right[2 * pair]),
                lanes.load(&right[2 * pair + 1]),
            );
            if term.subtracted {
                (a, b) = (field.negative(a, 8), field.negative(b, 8));
            }
            *constant = field.add_product(*constant, a, c);
            *linear = field.add_product(field.add_product(*linear, a, d), b, c);
            *square = field.add_product(*square, b, d);
        }
    }
    for (pair, [constant, linear, square]) in sums.into_iter().enumerate() {
        let constant = field.add_product(constant, field.descale(square), forward.moduli[pair]);
        even[pair] = field.descale(constant);
        odd[pair] = field.descale(linear);
    }
    let [a, c, e, g] = field.inverse4(even, inverse.lower);
    let [b, d, f, h] = field.inverse4(odd, inverse.lower);
    let values = field.inverse8(lanes.transpose([a, b, c, d, e, f, g, h]), &inverse.upper);
    for k in 0..WIDTH {
        coefficients[k] = lanes.words(values[k]);
    }
}
