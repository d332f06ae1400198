//! The last levels of the transform, the products, and the inverse of those levels, within each row.
//!
//! Row j of each operand comes as a residue modulo the polynomial of block j, and row j of each sum is left
//! as one. It goes depth first, so that each block is finished while it is in the cache.

use super::Sums;
use super::passes::Engine;
use super::roots::TileRoots;
use super::shape::Shape;
use super::tile::{self, Tile};
use crate::arith::grid::Grid;
use crate::arith::ifma::lanes::{Lanes, WIDTH, Words};
use crate::arith::workspace;

/// The least vectors of one operand in a task for another thread.
const TASK: usize = 1 << 7;

/// The lines of `arrays` hold the fresh operands, with their columns transformed. Its first lines end
/// as the sums, ready for the way back down the columns. With no sums, the first ends as a spectrum.
pub fn multiply<L: Lanes>(
    engine: Engine<L>,
    shape: Shape,
    sums: &Sums<'_>,
    arrays: Grid<'_, Words>,
) {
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
        workspace::with_lines((sums.fresh.len() + sums.kept.len()) * WIDTH, |values| {
            let mut walk = Walk {
                engine,
                sums,
                forward,
                inverse,
                values: values.as_chunks_mut().0,
                row_width: shape.width,
            };
            let row_bits = shape.width.ilog2();
            for row in 0..band.width() >> row_bits {
                walk.block(
                    band.band(row << row_bits..(row + 1) << row_bits),
                    (first >> row_bits) + row,
                );
            }
        });
    });
}

/// Visits consecutive tiles.
struct Walk<'a, L> {
    engine: Engine<L>,
    sums: &'a Sums<'a>,
    forward: TileRoots<'a>,
    inverse: TileRoots<'a>,
    /// The current tile of each operand, fully transformed.
    values: &'a mut [Tile],
    row_width: usize,
}

impl<L: Lanes> Walk<'_, L> {
    fn block(&mut self, arrays: Grid<'_, Words>, block: usize) {
        match arrays.width() / WIDTH {
            1 => self.engine.lanes.run(
                #[inline(always)]
                || self.tile(arrays, block),
            ),
            2 => self.in_parts::<2>(arrays, block),
            4 | 16 => self.in_parts::<4>(arrays, block),
            _ => self.in_parts::<8>(arrays, block),
        }
    }

    fn in_parts<const PARTS: usize>(&mut self, mut arrays: Grid<'_, Words>, block: usize) {
        self.pass::<true, PARTS>(&mut arrays, block, self.sums.fresh.len());
        let length = arrays.width() / PARTS;
        for part in 0..PARTS {
            self.block(
                arrays.band(part * length..(part + 1) * length),
                PARTS * block + part,
            );
        }
        self.pass::<false, PARTS>(&mut arrays, block, self.sums.terms.len());
    }

    fn pass<const FORWARD: bool, const PARTS: usize>(
        &self,
        arrays: &mut Grid<'_, Words>,
        block: usize,
        lines: usize,
    ) {
        self.engine.lanes.run(
            #[inline(always)]
            || {
                let pass = self.engine.pass::<FORWARD, PARTS>(block);
                for line in 0..lines {
                    pass.in_place(arrays.line(line));
                }
            },
        );
    }

    #[inline(always)]
    fn tile(&mut self, mut arrays: Grid<'_, Words>, number: usize) {
        let field = self.engine.field();
        let (fresh, kept) = self.values.split_at_mut(self.sums.fresh.len());
        for (pairs, spectrum) in kept.iter_mut().zip(self.sums.kept) {
            *pairs = spectrum[number];
            prefetch(
                field.lanes,
                spectrum.as_ptr().wrapping_add(number + 2).cast(),
            );
        }
        let forward = self.forward.next(field);
        for (operand, pairs) in fresh.iter_mut().enumerate() {
            // The first pass over the next row would otherwise wait for main memory.
            let below = arrays.line(operand).as_ptr().wrapping_add(self.row_width);
            prefetch(field.lanes, below);
            tile::forward(field, &forward, tile_in(&mut arrays, operand), pairs);
        }
        if self.sums.terms.is_empty() {
            *tile_in(&mut arrays, 0) = self.values[0];
            return;
        }
        let inverse = self.inverse.next(field);
        for (sum, terms) in self.sums.terms.iter().enumerate() {
            tile::sum(
                field,
                [&forward, &inverse],
                self.values,
                terms,
                tile_in(&mut arrays, sum),
            );
        }
    }
}

#[inline(always)]
fn prefetch<L: Lanes>(lanes: L, tile: *const Words) {
    for vector in 0..WIDTH {
        lanes.prefetch(tile.wrapping_add(vector));
    }
}

#[inline(always)]
fn tile_in<'a>(arrays: &'a mut Grid<'_, Words>, line: usize) -> &'a mut Tile {
    &mut arrays.line(line).as_chunks_mut().0[0]
}
