//! The lower levels. A row of every operand goes forward, is multiplied and comes back, depth first,
//! so that each block is finished while it is in the cache.

use super::field::Field;
use super::grid::Grid;
use super::passes::{Engine, Split};
use super::roots::TileRoots;
use super::shape::Shape;
use super::{MAX_OPERANDS, Sums};
use crate::arith::Term;
use crate::arith::lanes::{Lanes, WIDTH, Words};

/// The least vectors of one operand in a task for another thread.
const TASK: usize = 1 << 7;

/// The lines of `arrays` hold the operands after [`columns::forward`](super::columns::forward).
/// Its first lines end as the sums, divided by 2^52 and ready for [`columns::inverse`](super::columns::inverse).
pub fn multiply<L: Lanes>(engine: Engine<L>, shape: Shape, sums: &Sums<'_>, arrays: Grid<'_>) {
    let band = shape.band(shape.vectors(), shape.width.max(TASK));
    arrays.share_out(band, &|first, mut band| {
        let [forward, inverse] = engine.lanes.run(
            #[inline(always)]
            || {
                let (tile, modulus) = (first / WIDTH, engine.modulus);
                [
                    TileRoots::starting_at(tile, &modulus.forward, engine.field()),
                    TileRoots::starting_at(tile, &modulus.inverse, engine.field()),
                ]
            },
        );
        let mut walk = Walk {
            engine,
            sums,
            forward,
            inverse,
        };
        for column in (0..band.width()).step_by(shape.width) {
            let row = (first + column) >> shape.width.ilog2();
            walk.block(band.band(column..column + shape.width), row);
        }
    });
}

/// Visits consecutive tiles.
struct Walk<'a, L> {
    engine: Engine<L>,
    sums: &'a Sums<'a>,
    forward: TileRoots<'a>,
    inverse: TileRoots<'a>,
}

impl<L: Lanes> Walk<'_, L> {
    fn block(&mut self, mut arrays: Grid<'_>, block: usize) {
        let (engine, tiles) = (self.engine, arrays.width() / WIDTH);
        if tiles == 1 {
            return engine.lanes.run(
                #[inline(always)]
                || self.tile(arrays),
            );
        }
        let split = Split::new(&engine.modulus.forward, block, tiles);
        for operand in 0..self.sums.operands.len() {
            engine.forward(arrays.line(operand), &split);
        }
        let (parts, length) = (split.parts(), arrays.width() / split.parts());
        for part in 0..parts {
            self.block(
                arrays.band(part * length..(part + 1) * length),
                parts * block + part,
            );
        }
        let split = Split::new(&engine.modulus.inverse, block, tiles);
        for sum in 0..self.sums.terms.len() {
            engine.inverse(arrays.line(sum), &split);
        }
    }

    #[inline(always)]
    fn tile(&mut self, mut arrays: Grid<'_>) {
        let (lanes, field) = (self.engine.lanes, self.engine.field());
        let mut values = [[lanes.splat(0); WIDTH]; MAX_OPERANDS];
        let w = self.forward.next(field);
        for (operand, values) in values[..self.sums.operands.len()].iter_mut().enumerate() {
            let upper = field.forward8(load(lanes, arrays.line(operand)), &w.upper);
            *values = field.forward8(lanes.transpose(upper), &w.lower);
            for value in values {
                *value = field.fold(*value);
            }
        }
        let w = self.inverse.next(field);
        for (sum, terms) in self.sums.terms.iter().enumerate() {
            let lower = field.inverse8(pointwise(field, &values, terms), &w.lower);
            let upper = field.inverse8(lanes.transpose(lower), &w.upper);
            for (target, value) in arrays.line(sum)[..WIDTH].iter_mut().zip(upper) {
                *target = lanes.words(value);
            }
        }
    }
}

#[inline(always)]
fn load<L: Lanes>(lanes: L, tile: &[Words]) -> [L::Vector; WIDTH] {
    let mut values = [lanes.splat(0); WIDTH];
    for (value, words) in values.iter_mut().zip(&tile[..WIDTH]) {
        *value = lanes.load(words);
    }
    values
}

#[inline(always)]
fn pointwise<L: Lanes>(
    field: Field<L>,
    values: &[[L::Vector; WIDTH]],
    terms: &[Term],
) -> [L::Vector; WIDTH] {
    let lanes = field.lanes;
    let (mut low, mut high) = ([lanes.splat(0); WIDTH], [lanes.splat(0); WIDTH]);
    for term in terms {
        let (left, right) = (&values[term.left], &values[term.right]);
        for k in 0..WIDTH {
            let left = if term.subtracted {
                field.negative(left[k])
            } else {
                left[k]
            };
            low[k] = lanes.add_low(low[k], left, right[k]);
            high[k] = lanes.add_high(high[k], left, right[k]);
        }
    }
    for k in 0..WIDTH {
        low[k] = field.descale(low[k], high[k]);
    }
    low
}
