use std::array::from_fn;

use super::super::bands::leaf_sum;
use super::super::crt::is_exact;
use super::*;
use crate::arith::prime::PRIMES;

/// The table in `modular.rs`, in units of p.
const ROOT: f64 = 0.54;
const FORWARD: f64 = 1.79;
const BACK: f64 = 1.38;
const REDUCED: f64 = 0.501;

/// The most that `times` returns.
fn times(a: f64, b: f64) -> f64 {
    assert!(
        a * b < 4.0,
        "the quotient would not be rounded to an integer"
    );
    0.5 + a * b / 8.0
}

#[test]
fn the_sizes_of_lazy_sums_repeat_and_stay_where_doubles_are_exact() {
    let turned = |size| times(size, ROOT);
    assert!(turned(ROOT) <= ROOT);
    assert!(REDUCED + turned(FORWARD) + turned(FORWARD + turned(FORWARD)) <= FORWARD);
    assert!(14.0 * times(FORWARD, FORWARD) + turned(REDUCED) < 13.3);
    assert!(turned(4.0 * BACK).max(2.0 * turned(2.0 * BACK)) <= BACK);
    assert!(times(2.0 * BACK, 0.5) <= 0.7);
}

/// Runs the butterflies and the longest leaf on values near this multiple of their limits. Says whether
/// all results were right modulo p, and within the limits.
struct AtTheLimits(f64);

impl SimdJob for AtTheLimits {
    type Output = bool;

    fn on<S: Simd>(self, simd: S) -> bool {
        let crt = Crt::new(Shape::widest(S::WIDTH, 2, 8, 4, 2).unwrap());
        let splat = |value: i128| [simd.splat(value as f64); 2];
        (0..400u64).all(|seed| {
            let prime = seed as usize % PRIMES.len();
            let (ring, p) = (Modular::new(simd, prime, &crt), i128::from(PRIMES[prime].p));
            let random = noise(64 * 40, seed);
            let mut words = random.as_limbs().iter();
            let mut near = |limit: f64| {
                let word = *words.next().unwrap();
                let size = (limit * p as f64) as i128 - i128::from(word >> 24);
                if word & 1 == 1 || seed % 5 == 0 {
                    size
                } else {
                    -size
                }
            };
            let agree = |found: &[Element<S>], expected: &[i128], limit: f64| {
                let values = found
                    .iter()
                    .map(|element| f64::from_bits(simd.words(element[0])[0]));
                (values.zip(expected)).all(|(value, expected)| {
                    value.abs() <= limit * p as f64
                        && value.fract() == 0.0
                        && (value as i128 - expected) % p == 0
                })
            };
            let [w, x, y] = from_fn(|_| near(ROOT));
            let roots = [w, x, y].map(splat);

            let [a, b, c, d] = from_fn(|_| near(FORWARD * self.0));
            let found = ring.radix4::<true>([a, b, c, d].map(splat), roots);
            let [a, b, c, d] = [a + w * c, (b + w * d) % p, a - w * c, (b - w * d) % p];
            let forward = agree(
                &found,
                &[a + x * b, a - x * b, c + y * d, c - y * d],
                FORWARD,
            );

            let [a, b, c, d] = from_fn(|_| near(BACK * self.0));
            let found = ring.radix4::<false>([a, b, c, d].map(splat), roots);
            let [a, b, c, d] = [a + b, (a - b) * x % p, c + d, (c - d) * y % p];
            let back = agree(&found, &[a + c, b + d, (a - c) * w, (b - d) * w], BACK);

            let [left, right]: [[i128; 7]; 2] = from_fn(|_| from_fn(|_| near(FORWARD * self.0)));
            let (factors, mut found) = ([&left.map(splat), &right.map(splat)], [splat(0); 7]);
            leaf_sum::<7, S, _>(ring, factors, Some((factors, false)), splat(w), &mut found);
            let expected: [i128; 7] = from_fn(|power| {
                let term = |k: usize| {
                    2 * left[k] * right[(7 + power - k) % 7] % p * if k > power { w } else { 1 }
                };
                (0..7).map(term).sum()
            });
            forward && back && agree(&found, &expected, REDUCED)
        })
    }
}

#[test]
fn butterflies_and_leaves_are_exact_at_their_limits_and_not_far_past_them() {
    for (path, _) in paths() {
        assert_eq!(simd::dispatch(path, AtTheLimits(1.0)), Some(true), "{path}");
        assert_eq!(
            simd::dispatch(path, AtTheLimits(3.0)),
            Some(false),
            "{path}"
        );
    }
}

/// With all digits at their extreme, the middle coefficient of `points` comes within an eighth of the
/// bound, and that of the next length passes it.
fn assert_tight(path: ArithmeticPath, width: usize, primes: usize, digit_bits: u32, points: usize) {
    for (leaf, points) in [(7, points), (5, points / 7 * 10)] {
        let shape = Shape::widest(width, leaf, (points / leaf / width).ilog2(), primes, 2).unwrap();
        let greedy = shape.with_digit_bits(digit_bits);
        assert_eq!([shape == greedy, is_exact(greedy, 2)], [leaf == 7; 2]);
        let operand = extreme(2 * points - 2, digit_bits, &|_| true);
        for other in [&operand, &*operand.as_neg()] {
            assert_eq!(
                is_right(path, greedy, &[&operand, other], TWO_PRODUCTS, 0),
                leaf == 7,
                "{path}"
            );
        }
    }
}

#[test]
fn the_worst_operands_are_exact_up_to_the_bound_and_wrong_past_it() {
    for (path, width) in paths() {
        assert_tight(path, width, 4, 46, 7 << 9);
        assert_tight(path, width, 3, 34, 7 << 8);
    }
}

#[test]
#[ignore = "multiplies twenty million digits"]
fn the_worst_operands_of_narrower_digits_are_exact_up_to_the_bound() {
    for (path, width) in paths().filter(|(path, _)| path.is_available()) {
        assert_tight(path, width, 4, 45, 7 << 13);
        assert_tight(path, width, 3, 32, 7 << 16);
    }
}
