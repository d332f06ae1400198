//! The lower levels and the products. A band of every operand goes forward, is multiplied and comes
//! back, depth first, so that each block is finished while it is in the cache.

use std::array::from_fn;
use std::cell::Cell;

use super::passes;
use super::ring::{Element, Ring};
use super::shape::Shape;
use crate::arith::grid::Grid;
use crate::arith::multiplier::{MAX_OPERANDS, MAX_SUMS, UnsignedSum};
use crate::arith::simd::{Simd, Vector, unrolled};
use crate::arith::{interrupt, workspace};

/// The most levels that one operand takes before the next has its turn.
const BLOCK_LEVELS: usize = 6;

/// What is to be done in one band.
pub struct Band<'a, S: Simd, R> {
    pub ring: R,
    pub shape: Shape,
    /// The operands that are still to be transformed.
    pub fresh: usize,
    /// The whole arrays of further operands, transformed.
    pub cached: &'a [&'a [Element<S>]],
    pub sums: &'a [UnsignedSum],
}

impl<S: Simd, R: Ring<S>> Band<'_, S, R> {
    /// The lines of `arrays` hold band `number` of the fresh operands. Its first lines end as the sums,
    /// with the levels of the band undone. With no sums, the operands end transformed.
    pub fn multiply(&self, number: usize, arrays: Grid<'_, Element<S>>) {
        let simd = self.ring.simd();
        workspace::with_lines(simd.lines(2 << BLOCK_LEVELS), |memory| {
            let buffer = simd.vectors_mut(memory).as_chunks_mut().0;
            let start = number * self.shape.band_stride();
            self.node(self.shape.band_depth(), number, start, arrays, buffer);
        });
    }

    /// `start` is the place of the node in an array.
    fn node(
        &self,
        depth: u32,
        node: usize,
        start: usize,
        mut arrays: Grid<'_, Element<S>>,
        buffer: &mut [Element<S>],
    ) {
        let left = self.shape.depth - depth;
        if left as usize <= BLOCK_LEVELS && left.is_multiple_of(2) {
            return self.block(depth, node, start, arrays, buffer);
        }
        interrupt::point();
        let levels = 2 - left % 2;
        let length = arrays.width() >> levels;
        for line in 0..self.fresh {
            self.pass::<true>(depth, node, levels, arrays.cells(line));
        }
        for part in 0..1 << levels {
            let arrays = arrays.band(part * length..(part + 1) * length);
            self.node(
                depth + levels,
                (node << levels) + part,
                start + part * length,
                arrays,
                buffer,
            );
        }
        for line in 0..self.sums.len() {
            self.pass::<false>(depth, node, levels, arrays.cells(line));
        }
    }

    fn pass<const FORWARD: bool>(
        &self,
        depth: u32,
        node: usize,
        levels: u32,
        cells: &[Cell<Element<S>>],
    ) {
        let length = cells.len() >> levels;
        let part = |index: usize| &cells[index * length..][..length];
        match levels {
            1 => passes::two_parts::<FORWARD, S, R>(self.ring, depth, node, from_fn(part)),
            _ => passes::four_parts::<FORWARD, S, R>(self.ring, depth, node, from_fn(part)),
        }
    }

    /// The last levels, breadth first, so that each root is fetched or made once.
    fn block(
        &self,
        depth: u32,
        node: usize,
        start: usize,
        mut arrays: Grid<'_, Element<S>>,
        mut buffer: &mut [Element<S>],
    ) {
        let (ring, left) = (self.ring, (self.shape.depth - depth) as usize);
        let mut roots = [&[][..]; BLOCK_LEVELS];
        ring.simd().run(
            #[inline(always)]
            || {
                for (level, roots) in roots[..left].iter_mut().enumerate() {
                    let own;
                    (own, buffer) = std::mem::take(&mut buffer).split_at_mut(1 << level);
                    *roots = ring.roots(depth + level as u32, node << level, own);
                }
            },
        );
        let pairs = roots[..left].as_chunks().0;
        for line in 0..self.fresh {
            for &roots in pairs {
                passes::nodes::<true, S, R>(ring, roots, arrays.line(line));
            }
        }
        if self.sums.is_empty() {
            return;
        }
        match self.shape.leaf {
            2 => self.leaves::<2>(roots[left - 1], start, &arrays),
            3 => self.leaves::<3>(roots[left - 1], start, &arrays),
            5 => self.leaves::<5>(roots[left - 1], start, &arrays),
            _ => self.leaves::<7>(roots[left - 1], start, &arrays),
        }
        for line in 0..self.sums.len() {
            for &roots in pairs.iter().rev() {
                passes::nodes::<false, S, R>(ring, roots, arrays.line(line));
            }
        }
    }

    /// The sums of products modulo X^`M` - w and X^`M` + w, for each w of `roots`.
    fn leaves<const M: usize>(
        &self,
        roots: &[Element<S>],
        start: usize,
        arrays: &Grid<'_, Element<S>>,
    ) {
        let (ring, simd, length) = (self.ring, self.ring.simd(), arrays.width());
        assert_eq!(length, 2 * M * roots.len());
        let mut operands = [std::ptr::null::<[Element<S>; M]>(); MAX_OPERANDS];
        for (line, operand) in operands[..self.fresh].iter_mut().enumerate() {
            *operand = arrays.cells(line).as_ptr().cast();
        }
        for (operand, cached) in operands[self.fresh..].iter_mut().zip(self.cached) {
            *operand = cached[start..][..length].as_ptr().cast();
        }
        let mut targets = [&[][..]; MAX_SUMS];
        for (line, target) in targets[..self.sums.len()].iter_mut().enumerate() {
            *target = arrays.cells(line).as_chunks::<M>().0;
        }
        let (sums, operands) = (self.sums, &operands[..self.fresh + self.cached.len()]);
        simd.run(
            #[inline(always)]
            move || {
                let mut results = [[roots[0]; M]; MAX_SUMS];
                for leaf in 0..2 * roots.len() {
                    let modulus = negated_if(simd, leaf % 2 == 1, roots[leaf / 2]);
                    // SAFETY: each operand has this leaf, and nothing is written while these live.
                    let factors = |pair: [usize; 2]| unsafe {
                        [&*operands[pair[0]].add(leaf), &*operands[pair[1]].add(leaf)]
                    };
                    for (sum, result) in sums.iter().zip(&mut results) {
                        let first = factors(sum.first);
                        match sum.second {
                            None => leaf_sum::<M, S, R>(ring, first, None, modulus, result),
                            Some((second, subtracted)) => {
                                leaf_sum::<M, S, R>(
                                    ring,
                                    first,
                                    Some((factors(second), subtracted)),
                                    modulus,
                                    result,
                                );
                            }
                        }
                    }
                    // A sum takes the place of an operand, which the other sums had to read first.
                    for (target, result) in targets[..sums.len()].iter().zip(&results) {
                        for (cell, value) in target[leaf].iter().zip(result) {
                            cell.set(*value);
                        }
                    }
                }
            },
        );
    }
}

type Factors<'a, S, const M: usize> = [&'a [Element<S>; M]; 2];

/// One product, plus or minus another, modulo X^`M` - `modulus`.
#[inline(always)]
pub fn leaf_sum<const M: usize, S: Simd, R: Ring<S>>(
    ring: R,
    first: Factors<'_, S, M>,
    second: Option<(Factors<'_, S, M>, bool)>,
    modulus: Element<S>,
    result: &mut [Element<S>; M],
) {
    unrolled!(POWER in [0 1 2 3 4 5 6] below M, {
        let mut sum = coefficient::<M, POWER, false, S, R>(ring, first, second);
        if const { POWER + 1 < M } {
            let wrapped = coefficient::<M, POWER, true, S, R>(ring, first, second);
            sum = ring.add_product(sum, ring.reduce(wrapped), modulus);
        }
        result[POWER % M] = ring.reduce(sum);
    });
}

/// The coefficient of X^`POWER` in the whole sum, or that of X^(`M` + `POWER`) if `WRAPS`.
#[inline(always)]
fn coefficient<const M: usize, const POWER: usize, const WRAPS: bool, S: Simd, R: Ring<S>>(
    ring: R,
    [a, b]: Factors<'_, S, M>,
    second: Option<(Factors<'_, S, M>, bool)>,
) -> Element<S> {
    let power = if WRAPS { M + POWER } else { POWER };
    let (from, to) = (power.saturating_sub(M - 1), M.min(power + 1));
    let mut sum = match second {
        None => ring.product(a[from], b[power - from]),
        Some(([c, d], subtracted)) => {
            let mut sum = ring.product(c[from], d[power - from]);
            for k in from + 1..to {
                sum = ring.add_product(sum, c[k], d[power - k]);
            }
            ring.add_product(
                negated_if(ring.simd(), subtracted, sum),
                a[from],
                b[power - from],
            )
        }
    };
    for k in from + 1..to {
        sum = ring.add_product(sum, a[k], b[power - k]);
    }
    sum
}

#[inline(always)]
fn negated_if<S: Simd>(simd: S, is_negated: bool, [a, b]: Element<S>) -> Element<S> {
    let sign = simd.splat_word(u64::from(is_negated) << 63);
    [a.xor(sign), b.xor(sign)]
}
