//! Each compiled kernel against a plain Horner loop at full precision, on the s of a last step.
//!
//! Both multiply with rug on one thread, so only the plan differs.
//!
//!     cargo bench --no-default-features --features internals,kernels --bench kernels [-- P...]

use std::hint::black_box;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use pifix::internals::{FallingPrecision, Kernel};
use pifix::{Terms, Theorem};
use rug::float::Constant;
use rug::{Float, Rational};

/// A million decimals.
const PRECISION: u32 = 3_321_929;

/// The two sides take turns, and each is given its best time.
const ROUNDS: usize = 3;

fn main() -> io::Result<()> {
    let chosen: Vec<u32> = std::env::args()
        .filter_map(|word| word.parse().ok())
        .collect();
    let pi = Float::with_val(PRECISION + 64, Constant::Pi);
    let mut out = io::stdout();
    writeln!(out, "|   P | Horner loop |    kernel | ratio |")?;
    writeln!(out, "|----:|------------:|----------:|------:|")?;
    for kernel in Kernel::compiled() {
        let count = kernel.terms().get();
        if chosen.is_empty() || chosen.contains(&count) {
            let [horner, kernel] = race(&kernel, &pi).map(|time| 1e3 * time.as_secs_f64());
            let ratio = horner / kernel;
            writeln!(
                out,
                "| {count:3} | {horner:8.2} ms | {kernel:6.2} ms | {ratio:5.1} |"
            )?;
        }
    }
    Ok(())
}

/// The times of the loop and of the kernel, once their results have been seen to agree.
fn race(kernel: &Kernel, pi: &Float) -> [Duration; 2] {
    let (x, s) = last_step(kernel.terms(), pi);
    let coefficients = coefficients(kernel.terms());
    let by_loop = || horner(&coefficients, &s);
    let by_kernel = || kernel.evaluate(&FallingPrecision::new(&x, &s, PRECISION), &s);
    let sides: [&dyn Fn() -> Float; 2] = [&by_loop, &by_kernel];

    let mut best = [Duration::MAX; 2];
    for _ in 0..ROUNDS {
        for (side, best) in sides.iter().zip(&mut best) {
            let start = Instant::now();
            let series = black_box(side());
            *best = start.elapsed().min(*best);
            let error = Float::with_val(PRECISION, &x + &series) - pi;
            assert!(error.abs() << PRECISION < 8, "the step does not reach pi");
        }
    }
    best
}

/// An x that is one step from the full precision, and its sine.
fn last_step(terms: Terms, pi: &Float) -> (Float, Float) {
    let correct_bits = PRECISION / terms.order() as u32 + 3;
    let x = Float::with_val(correct_bits, pi);
    let s = Float::with_val(PRECISION, pi - &x).sin();
    (x, s)
}

/// Rounded beforehand, so that the loop pays for no division.
fn coefficients(terms: Terms) -> Vec<Float> {
    let theorem = Theorem::prove(terms).expect("the theorem holds");
    let rounded = theorem.coefficients().map(|coefficient| {
        let exact: Rational = coefficient.to_string().parse().expect("a fraction");
        Float::with_val(PRECISION, exact)
    });
    rounded.collect()
}

fn horner(coefficients: &[Float], s: &Float) -> Float {
    let (last, rest) = coefficients.split_last().expect("P is at least 1");
    let mut sum = last.clone();
    if !rest.is_empty() {
        let s_squared = s.clone().square();
        for coefficient in rest.iter().rev() {
            sum *= &s_squared;
            sum += coefficient;
        }
    }
    sum * s
}
