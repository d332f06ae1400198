//! Eight runs of a recurrence at once, one in each lane, on digits of 52 bits.
//!
//! The digits are not negative, and a column of digit products is summed in 64 bits.

use std::array::from_fn;

use rug::Integer;

use super::{Batch, Recurrence};
use crate::arith::ifma::lanes::{DIGIT_BITS, DIGIT_MASK, Lanes, VectorJob, WIDTH, Words};
use crate::arith::limbs::{self, bit_length};
use crate::arith::{Matrix, workspace};

/// The digits of a result that are summed in registers together.
const BLOCK: usize = 4;

/// The most digits of d or c. A column then sums to less than 2^61 either way.
const MAX_FACTOR_DIGITS: usize = 255;

/// Rides on every carry, and keeps the columns positive.
const CARRY_BIAS: u64 = 1 << 10;

impl Batch<'_> {
    /// Whether the factors are short enough for [`VectorJob::on`].
    pub fn fits_ifma(&self) -> bool {
        digits_in(self.step_bits[0] + self.step_bits[1]) <= MAX_FACTOR_DIGITS
    }

    /// One row of each of the eight matrices. The upper one starts from x_0 = 1, the lower from x_1 = 1.
    #[inline(always)]
    fn row<L: Lanes>(
        &self,
        lanes: L,
        skipped: u64,
        factors: &Factors,
        numbers: &mut [Words],
    ) -> [[Integer; 2]; WIDTH] {
        numbers.fill([0; WIDTH]);
        let (older, rest) = numbers.split_at_mut(numbers.len() / 3);
        let (old, new) = rest.split_at_mut(older.len());
        let [mut older, mut old, mut new] = [older, old, new];
        let margin = factors.margin();
        old[margin] = [1; WIDTH];

        let (mut diagonals, mut bits) = (factors.diagonals.clone(), 0);
        for step in 0..self.steps {
            let parity = step as usize % 2;
            if step >= skipped {
                bits += self.step_bits[parity];
                difference(
                    lanes,
                    (&diagonals[parity], old),
                    (&factors.coupling, older),
                    margin,
                    new,
                    digits_in(bits),
                );
                [older, old, new] = [old, new, older];
            }
            add(lanes, &mut diagonals[parity], &factors.increments[parity]);
        }
        let length = digits_in(self.bits()) + factors.coupling.len();
        difference(
            lanes,
            (&factors.coupling, older),
            (&[], older),
            margin,
            new,
            length,
        );
        from_fn(|lane| {
            [
                gather(&old[margin..][..length], lane),
                -gather(&new[margin..][..length], lane),
            ]
        })
    }
}

struct Factors {
    /// The first two of each run, and what two steps add to them.
    diagonals: [Vec<Words>; 2],
    increments: [Vec<Words>; 2],
    coupling: Vec<Words>,
}

impl Factors {
    /// The zeros below each number, which spare the loops a test.
    fn margin(&self) -> usize {
        let [even, odd] = &self.diagonals;
        even.len().max(odd.len()).max(self.coupling.len())
    }
}

impl VectorJob for Batch<'_> {
    type Output = Vec<Matrix>;

    fn on<L: Lanes>(self, lanes: L) -> Self::Output {
        let Recurrence { scales, coupling } = self.recurrence;
        let diagonals = |parity: usize| {
            let first = |lane: usize| self.start + lane as u64 * self.steps + parity as u64;
            let diagonals: [_; WIDTH] = from_fn(|lane| self.recurrence.diagonal(first(lane)));
            spread(diagonals.each_ref(), self.step_bits[parity])
        };
        let increments = |parity: usize| {
            let increment = Integer::from(&scales[parity] * 8);
            spread([&increment; WIDTH], self.step_bits[parity])
        };
        let factors = Factors {
            diagonals: from_fn(diagonals),
            increments: from_fn(increments),
            coupling: spread([coupling; WIDTH], bit_length(coupling)),
        };
        let room = 2 * factors.margin() + digits_in(self.bits()) + BLOCK;
        let [upper, lower] = workspace::with_lines(3 * room, |numbers| {
            [0, 1].map(|skipped| {
                lanes.run(
                    #[inline(always)]
                    || self.row(lanes, skipped, &factors, numbers),
                )
            })
        });
        let rows = upper.into_iter().zip(lower);
        rows.map(|([a, b], [c, d])| Matrix([a, b, c, d])).collect()
    }
}

fn digits_in(bits: u64) -> usize {
    bits.div_ceil(DIGIT_BITS.into()) as usize
}

/// A factor, and a number that has `margin` zeros below it.
type Product<'a> = (&'a [Words], &'a [Words]);

/// Writes at least `length` digits of `plus - minus` above the margin of `target`.
#[inline(always)]
fn difference<L: Lanes>(
    lanes: L,
    plus: Product<'_>,
    minus: Product<'_>,
    margin: usize,
    target: &mut [Words],
    length: usize,
) {
    let (zero, mask, digit) = (
        lanes.splat(0),
        lanes.splat(DIGIT_MASK),
        lanes.splat(DIGIT_BITS.into()),
    );
    let bias = lanes.splat((CARRY_BIAS << DIGIT_BITS) - CARRY_BIAS);
    let mut carry = lanes.splat(CARRY_BIAS);
    let blocks = target[margin..][..length.next_multiple_of(BLOCK)]
        .as_chunks_mut::<BLOCK>()
        .0;
    for (index, block) in blocks.iter_mut().enumerate() {
        let end = margin + (index + 1) * BLOCK;
        let mut columns = accumulate(lanes, [zero; BLOCK + 1], minus, end);
        for column in &mut columns[..BLOCK] {
            *column = lanes.sub(bias, *column);
        }
        columns[BLOCK] = lanes.sub(zero, columns[BLOCK]);
        let columns = accumulate(lanes, columns, plus, end);
        for k in 0..BLOCK {
            let total = lanes.add(columns[k], carry);
            block[k] = lanes.words(lanes.and(total, mask));
            carry = lanes.shift_right(total, digit);
        }
        carry = lanes.add(carry, columns[BLOCK]);
    }
}

/// Adds the digit products that start in the block before `end`. The last column takes what passes it.
#[inline(always)]
fn accumulate<L: Lanes>(
    lanes: L,
    mut columns: [L::Vector; BLOCK + 1],
    (factor, number): Product<'_>,
    end: usize,
) -> [L::Vector; BLOCK + 1] {
    for (digit, window) in factor.iter().zip(number[..end].windows(BLOCK).rev()) {
        let digit = lanes.load(digit);
        for k in 0..BLOCK {
            let other = lanes.load(&window[k]);
            columns[k] = lanes.add_low(columns[k], digit, other);
            columns[k + 1] = lanes.add_high(columns[k + 1], digit, other);
        }
    }
    columns
}

#[inline(always)]
fn add<L: Lanes>(lanes: L, total: &mut [Words], more: &[Words]) {
    let mut carry = lanes.splat(0);
    for (total, more) in total.iter_mut().zip(more) {
        let sum = lanes.add(lanes.add(lanes.load(total), lanes.load(more)), carry);
        *total = lanes.words(lanes.and(sum, lanes.splat(DIGIT_MASK)));
        carry = lanes.shift_right(sum, lanes.splat(DIGIT_BITS.into()));
    }
}

/// The digits of eight numbers of at most `bits` bits.
fn spread(numbers: [&Integer; WIDTH], bits: u64) -> Vec<Words> {
    (0..digits_in(bits))
        .map(|index| numbers.map(|number| limbs::digit(number, index, DIGIT_BITS)))
        .collect()
}

/// The number in one lane.
fn gather(digits: &[Words], lane: usize) -> Integer {
    /// Sixteen digits fill thirteen limbs, which makes every shift a constant.
    const GROUP: (usize, usize) = (16, 13);
    limbs::build(digits.len().div_ceil(GROUP.0) * GROUP.1, |target| {
        for (digits, target) in digits
            .chunks(GROUP.0)
            .zip(target.as_chunks_mut::<{ GROUP.1 }>().0)
        {
            let mut packed = [0; GROUP.1 + 1];
            for index in 0..GROUP.0 {
                let start = index * DIGIT_BITS as usize;
                let digit = digits.get(index).map_or(0, |words| words[lane]);
                let placed = u128::from(digit) << (start % 64);
                packed[start / 64] |= placed as u64;
                packed[start / 64 + 1] |= (placed >> 64) as u64;
            }
            target.copy_from_slice(&packed[..GROUP.1]);
        }
    })
}
