//! The upper levels: a strip of columns at a time, in a buffer that stays in the cache.

use super::grid::Grid;
use super::passes::Engine;
use super::shape::{Shape, coefficients};
use super::truncated::Truncated;
use crate::arith::lanes::{Lanes, WIDTH, Words};
use crate::arith::workspace;

/// The most vectors in a row of a strip.
const STRIP_WIDTH: usize = 16;

/// The least vectors in a task for another thread.
const TASK: usize = 1 << 10;

/// Cuts `limbs` into coefficients, and leaves in each row of `array` their residue for that block.
pub fn forward<L: Lanes>(engine: Engine<L>, shape: Shape, limbs: &[u64], array: &mut [Words]) {
    let filled = coefficients(limbs.len(), shape.bits)
        .div_ceil(shape.width * WIDTH)
        .max(1);
    each_strip(shape, array, &|column, mut band, strip| {
        let width = band.width();
        engine.lanes.run(
            #[inline(always)]
            || {
                for row in 0..filled {
                    let target = &mut strip[row * width..][..width];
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
        Truncated { engine, width }.forward(strip, 0, filled * width, shape.rows * width);
        for row in 0..shape.rows {
            band.line(row)
                .copy_from_slice(&strip[row * width..][..width]);
        }
    });
}

/// From the residues in the rows of `array` back to coefficients.
pub fn inverse<L: Lanes>(engine: Engine<L>, shape: Shape, array: &mut [Words]) {
    each_strip(shape, array, &|_, mut band, strip| {
        let width = band.width();
        for row in 0..shape.rows {
            strip[row * width..][..width].copy_from_slice(band.line(row));
        }
        strip[shape.rows * width..].fill([0; WIDTH]);
        Truncated { engine, width }.inverse(strip, 0, shape.rows * width);
        for row in 0..shape.rows {
            band.line(row)
                .copy_from_slice(&strip[row * width..][..width]);
        }
    });
}

/// Gives `job` the first column of a strip, its place in `array`, and a buffer.
fn each_strip(
    shape: Shape,
    array: &mut [Words],
    job: &(impl Fn(usize, Grid<'_>, &mut [Words]) + Sync),
) {
    let width = shape.width.min(STRIP_WIDTH);
    let padded_rows = shape.rows.next_power_of_two();
    let task = (TASK / padded_rows).max(width).max(shape.width / 64);
    let grid = Grid::new(array, shape.rows, shape.width, shape.width);
    grid.share_out(shape.band(shape.width, task), &|first, mut band| {
        workspace::with_vectors(padded_rows * width, |strip| {
            for column in (0..band.width()).step_by(width) {
                job(first + column, band.band(column..column + width), strip);
            }
        });
    });
}

/// Fills `target` with the residues of the coefficients, from vector number `first` on.
#[inline(always)]
fn cut<L: Lanes>(engine: Engine<L>, limbs: &[u64], bits: u32, first: usize, target: &mut [Words]) {
    let (lanes, field) = (engine.lanes, engine.field());
    if bits == 64 {
        for (vector, target) in (first..).zip(target) {
            let words = lanes.load_padded(&limbs[(vector * WIDTH).min(limbs.len())..]);
            *target = lanes.words(field.residue(words));
        }
        return;
    }
    // Coefficient k of a vector starts k (64 - bits) bits before limb k of it.
    let mut early = [0; WIDTH];
    for (lane, early) in early.iter_mut().enumerate() {
        *early = lane as u64 * u64::from(64 - bits);
    }
    let (early, mask) = (lanes.load(&early), lanes.splat(u64::MAX >> (64 - bits)));
    for (vector, target) in (first..).zip(target) {
        let [before, own] = limbs_at(limbs, vector * bits as usize);
        let before = lanes.shift_right(lanes.load(&before), lanes.sub(lanes.splat(64), early));
        let words = lanes.add(lanes.shift_left(lanes.load(&own), early), before);
        *target = lanes.words(field.residue(lanes.and(words, mask)));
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
