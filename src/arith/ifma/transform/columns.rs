//! The first levels of the transform, between the rows of an array, and their inverse.
//!
//! Afterwards, row j holds the operand modulo the polynomial of block j. The work goes by strips of a few
//! columns, which stay in the cache.

use super::passes::{Cells, Engine, cells};
use super::shape::{MAX_ROWS, Shape, coefficients};
use super::truncated::Strip;
use crate::arith::grid::Grid;
use crate::arith::ifma::lanes::{Lanes, WIDTH, Words};
use crate::arith::workspace;

/// Cuts `limbs` into coefficients, and leaves in each row of `array` their residue for that block.
pub fn forward<L: Lanes>(engine: Engine<L>, shape: Shape, limbs: &[u64], array: &mut [Words]) {
    let length = coefficients(limbs.len(), shape.bits).max(1);
    let filled = ((length - 1) >> (shape.width * WIDTH).ilog2()) + 1;
    each_strip(engine, shape, array, &|column, strip| {
        engine.lanes.run(
            #[inline(always)]
            || {
                for (row, target) in strip.rows[..filled].iter().enumerate() {
                    cut(
                        engine,
                        limbs,
                        shape.bits,
                        row * shape.width + column,
                        target,
                    );
                }
            },
        );
        strip.forward(filled, shape.rows);
    });
}

/// From the residues in the rows of `array` back to coefficients.
pub fn inverse<L: Lanes>(engine: Engine<L>, shape: Shape, array: &mut [Words]) {
    each_strip(engine, shape, array, &|_, strip| strip.inverse(shape.rows));
}

/// Gives `job` each strip and its first column. The rows that `array` lacks are lent from a buffer.
fn each_strip<L: Lanes>(
    engine: Engine<L>,
    shape: Shape,
    array: &mut [Words],
    job: &(impl Fn(usize, Strip<'_, L>) + Sync),
) {
    let (width, padded_rows) = (shape.strip_width(), shape.rows.next_power_of_two());
    let grid = Grid::new(array, shape.rows, shape.width, shape.width);
    grid.share_out(shape.band(shape.width, width), &|first, band| {
        workspace::with_lines((padded_rows - shape.rows + 1) * width, |spare| {
            spare[..width].fill([0; WIDTH]);
            let (zeros, spare) = cells(spare).split_at(width);
            let mut rows = [zeros; MAX_ROWS];
            for (index, row) in rows[shape.rows..padded_rows].iter_mut().enumerate() {
                *row = &spare[index * width..][..width];
            }
            for column in (0..band.width() >> width.ilog2()).map(|strip| strip * width) {
                for (index, row) in rows[..shape.rows].iter_mut().enumerate() {
                    *row = &band.cells(index)[column..][..width];
                }
                job(
                    first + column,
                    Strip {
                        engine,
                        rows: &rows[..padded_rows],
                        zeros,
                    },
                );
            }
        });
    });
}

/// Fills `target` with the residues of the coefficients, from vector number `first` on.
#[inline(always)]
fn cut<L: Lanes>(engine: Engine<L>, limbs: &[u64], bits: u32, first: usize, target: Cells<'_>) {
    let (lanes, field) = (engine.lanes, engine.field());
    if bits == 64 {
        let (whole, rest) = limbs[(first * WIDTH).min(limbs.len())..].as_chunks::<WIDTH>();
        for (words, cell) in whole.iter().zip(target) {
            cell.set(lanes.words(field.residue(lanes.load(words))));
        }
        let mut words = lanes.load_padded(rest);
        for cell in target.iter().skip(whole.len()) {
            cell.set(lanes.words(field.residue(words)));
            words = lanes.splat(0);
        }
        return;
    }
    // Coefficient k of a vector starts k (64 - bits) bits before limb k of it.
    let mut early = [0; WIDTH];
    for (lane, early) in early.iter_mut().enumerate() {
        *early = lane as u64 * u64::from(64 - bits);
    }
    let (early, mask) = (lanes.load(&early), lanes.splat(u64::MAX >> (64 - bits)));
    for (vector, cell) in (first..).zip(target) {
        let [before, own] = limbs_at(limbs, vector * bits as usize);
        let before = lanes.shift_right(lanes.load(&before), lanes.sub(lanes.splat(64), early));
        let words = lanes.add(lanes.shift_left(lanes.load(&own), early), before);
        cell.set(lanes.words(field.residue(lanes.and(words, mask))));
    }
}

/// The eight limbs that start a limb before byte `start`, and those that start at it. Zeros surround the number.
#[inline(always)]
fn limbs_at(limbs: &[u64], start: usize) -> [Words; 2] {
    const SPAN: usize = 8 * (WIDTH + 1);
    // SAFETY: the same memory, and any byte is a `u8`.
    let bytes = unsafe { std::slice::from_raw_parts(limbs.as_ptr().cast::<u8>(), 8 * limbs.len()) };
    let mut padded;
    let span = if start >= 8 && start - 8 + SPAN <= bytes.len() {
        &bytes[start - 8..][..SPAN]
    } else {
        padded = [0; SPAN];
        let present = bytes.get(start.saturating_sub(8)..).unwrap_or_default();
        for (target, &byte) in padded[8usize.saturating_sub(start)..]
            .iter_mut()
            .zip(present)
        {
            *target = byte;
        }
        &padded
    };
    // SAFETY: `span` has nine limbs' worth of bytes, and the reads need no alignment.
    unsafe {
        let before = span.as_ptr().cast::<Words>();
        [before.read_unaligned(), before.byte_add(8).read_unaligned()]
    }
}
