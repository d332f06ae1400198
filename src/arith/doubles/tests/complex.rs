use std::f64::consts::PI;

use rug::Float;
use rug::float::Constant;

use super::super::complex::error_bound;
use super::super::ring::block;
use super::super::unit_roots;
use super::*;

/// The furthest that a coefficient of twice a product is from an integer, before it is rounded.
struct ObservedError<'a>(Shape, [&'a Integer; 2]);

impl SimdJob for ObservedError<'_> {
    type Output = f64;

    fn on<S: Simd>(self, simd: S) -> f64 {
        let Self(shape, operands) = self;
        let work = Transform {
            shape,
            fresh: &operands.map(|operand| Operand {
                limbs: operand.as_limbs(),
                lift: 0,
            }),
            sums: &[UnsignedSum::new(TWO_PRODUCTS[0], &operands)],
        };
        // Without its offset, a coefficient is scaled and not rounded.
        let ring = Complex::new(
            simd,
            Shape {
                packer_offset: 0,
                ..shape
            },
        );
        let mut arrays = vec![[simd.splat(0.0); 2]; 2 * shape.stride()];
        let mut coefficients = vec![simd.splat(0.0); 2 * shape.elements()];
        work.cut(ring, &mut arrays);
        work.multiply(ring, &[], &mut arrays);
        work.keep_and_cut([ring; 2], &mut arrays, 2, &mut coefficients);
        let values = coefficients
            .into_iter()
            .flat_map(|vector| simd.words(vector))
            .map(f64::from_bits);
        values.fold(0.0, |worst, value| worst.max((value - value.round()).abs()))
    }
}

/// All digits alike, alternating, and tuned to a low and to a middling frequency of the transform.
fn worst_operands(shape: Shape) -> [Integer; 4] {
    let tuned = |frequency: usize| {
        let angle = PI * (4 * frequency + 1) as f64 / (2 * shape.points()) as f64;
        move |k: usize| (angle * k as f64).cos() > 0.0
    };
    let signs: [&dyn Fn(usize) -> bool; 4] = [
        &|_| true,
        &|k| k % 2 == 0,
        &tuned(1),
        &tuned(shape.points() / 3),
    ];
    signs.map(|signs| extreme(shape.points() - 1, shape.digit_bits, signs))
}

fn assert_under_the_bound(most_points: usize) {
    for (path, width) in paths() {
        let mut closest = 0.0f64;
        for shape in shapes(path, width, 2, most_points).filter(|shape| shape.primes == 0) {
            let bound = error_bound(shape, 2);
            assert!(bound < 0.5);
            for operand in &worst_operands(shape) {
                assert!(
                    is_right(path, shape, &[operand; 2], TWO_PRODUCTS, 0),
                    "{path}, {shape:?}"
                );
                let observed = simd::dispatch(path, ObservedError(shape, [operand; 2])).unwrap();
                assert!(observed <= bound, "{path}, {shape:?}: {observed}");
                closest = closest.max(observed / bound);
            }
        }
        assert!(
            closest > 0.01,
            "{path}: the operands come only to {closest} of the bound"
        );
    }
}

#[test]
fn the_worst_operands_stay_under_the_bound() {
    assert_under_the_bound(1 << 14);
}

#[test]
#[ignore = "takes the longest transforms"]
fn the_worst_operands_stay_under_the_bound_at_every_length() {
    assert_under_the_bound(usize::MAX);
}

#[test]
fn one_more_bit_breaks_the_bound_and_three_more_give_a_wrong_product() {
    for (path, width) in paths() {
        let shape = Shape::widest(width, 3, 9, 0, 2).unwrap();
        assert!(error_bound(shape.with_digit_bits(shape.digit_bits + 1), 2) >= 0.5);
        let greedy = shape.with_digit_bits(shape.digit_bits + 3);
        let is_wrong = |operand| !is_right(path, greedy, &[operand; 2], TWO_PRODUCTS, 0);
        assert!(worst_operands(greedy).iter().any(is_wrong), "{path}");
    }
}

/// The furthest that a root is from MPFR's, over some nodes of each depth.
struct RootError;

impl SimdJob for RootError {
    type Output = f64;

    fn on<S: Simd>(self, simd: S) -> f64 {
        let error = |block: usize, [re, im]: [f64; 2]| {
            let turn =
                Float::with_val(200, Constant::Pi) * (block as u32).reverse_bits() / (1u64 << 32);
            let (sine, cosine) = turn.sin_cos(Float::new(200));
            (cosine - re).hypot(&(sine - im)).to_f64()
        };
        let mut errors: Vec<_> = (0..16)
            .map(|block| error(block, unit_roots::top(simd, block)))
            .collect();
        for depth in 0..Shape::all(S::WIDTH, 1)[0]
            .iter()
            .map(|shape| shape.depth)
            .max()
            .unwrap()
        {
            let roots = unit_roots::at_depth(simd, depth).iter().enumerate().rev();
            for (node, root) in roots.step_by((1 << depth >> 6) | 1) {
                let parts = |lane| root.map(|part| f64::from_bits(simd.words(part)[lane]));
                errors.extend(
                    (0..S::WIDTH)
                        .map(|lane| error(block(S::WIDTH, lane, depth, node), parts(lane))),
                );
            }
        }
        errors.into_iter().fold(0.0, f64::max)
    }
}

#[test]
fn the_roots_of_unity_are_within_their_stated_error_and_hardly_nearer() {
    for (path, _) in paths() {
        let worst = simd::dispatch(path, RootError).unwrap();
        assert!(
            (0.9 * unit_roots::ERROR..=unit_roots::ERROR).contains(&worst),
            "{path}: {worst}"
        );
    }
}
