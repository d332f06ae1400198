//! The lanes of AVX-512 IFMA in plain Rust, stray bits included, for processors that lack them.

use std::array::from_fn;

use super::{DIGIT_BITS, DIGIT_MASK, Lanes, PRIME_BITS, WIDTH, Words};

#[derive(Clone, Copy)]
pub struct Model;

/// Not inlined, since the tests would take far longer to compile than they would save.
#[inline(never)]
fn each(mut a: Words, b: Words, operation: impl Fn(u64, u64) -> u64) -> Words {
    for lane in 0..WIDTH {
        a[lane] = operation(a[lane], b[lane]);
    }
    a
}

fn digit_product(a: u64, b: u64) -> u128 {
    u128::from(a & DIGIT_MASK) * u128::from(b & DIGIT_MASK)
}

impl Lanes for Model {
    type Vector = Words;
    type Factor = [Words; 2];

    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        job()
    }

    fn splat(self, word: u64) -> Words {
        [word; WIDTH]
    }

    fn load(self, words: &Words) -> Words {
        *words
    }

    fn load_padded(self, words: &[u64]) -> Words {
        from_fn(|lane| words.get(lane).copied().unwrap_or(0))
    }

    fn words(self, a: Words) -> Words {
        a
    }

    #[inline(never)]
    fn transpose(self, rows: [Words; WIDTH]) -> [Words; WIDTH] {
        from_fn(|row| from_fn(|lane| rows[lane][row]))
    }

    fn add(self, a: Words, b: Words) -> Words {
        each(a, b, u64::wrapping_add)
    }

    fn sub(self, a: Words, b: Words) -> Words {
        each(a, b, u64::wrapping_sub)
    }

    fn and(self, a: Words, b: Words) -> Words {
        each(a, b, |a, b| a & b)
    }

    fn shift_left(self, a: Words, counts: Words) -> Words {
        each(a, counts, |a, count| a.unbounded_shl(count as u32))
    }

    fn shift_right(self, a: Words, counts: Words) -> Words {
        each(a, counts, |a, count| a.unbounded_shr(count as u32))
    }

    fn fold(self, a: Words, bound: Words) -> Words {
        each(a, bound, |a, bound| a.min(a.wrapping_sub(bound)))
    }

    fn add_low(self, sum: Words, a: Words, b: Words) -> Words {
        self.add(
            sum,
            each(a, b, |a, b| digit_product(a, b) as u64 & DIGIT_MASK),
        )
    }

    fn add_high(self, sum: Words, a: Words, b: Words) -> Words {
        self.add(
            sum,
            each(a, b, |a, b| (digit_product(a, b) >> DIGIT_BITS) as u64),
        )
    }

    fn factor(self, value: Words, quotient: Words) -> [Words; 2] {
        [value, quotient]
    }

    #[inline(never)]
    fn add_times(self, sum: Words, a: Words, [value, quotient]: [Words; 2], p: Words) -> Words {
        let estimate = self.add_high([0; WIDTH], a, quotient);
        self.add_low(
            self.add_low(sum, a, value),
            estimate,
            self.sub([0; WIDTH], p),
        )
    }

    fn add_reduced(self, sum: Words, a: Words, p: Words) -> Words {
        self.add(
            sum,
            each(a, p, |a, p| a.wrapping_sub((a >> PRIME_BITS & 7) * p)),
        )
    }
}
