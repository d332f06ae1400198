//! Compiles and runs the kernels in C and Python.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use num_rational::BigRational;
use rug::Float;
use rug::float::{Constant, Special};
use tempfile::TempDir;

use super::*;
use crate::kernel::Kernel;
use crate::kernel::float::FallingPrecision;
use crate::prove::Theorem;

const ORDERS: [u32; 4] = [1, 4, 37, 1024];
const DRIVERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/kernels");

fn terms(count: u32) -> Terms {
    Terms::new(count).unwrap()
}

fn kernels(orders: impl IntoIterator<Item = u32>, format: KernelFormat, ending: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    for count in orders {
        let source = generate(terms(count), format).unwrap();
        fs::write(folder.path().join(format!("p{count}.{ending}")), source).unwrap();
    }
    folder
}

/// What a shell command prints in `folder`. It must succeed, and warn of nothing.
#[track_caller]
fn shell(folder: &TempDir, command: &str) -> String {
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).env("DRIVERS", DRIVERS);
    let output = shell.current_dir(folder).output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(
        output.status.success() && stderr.is_empty(),
        "{command}\n{stdout}{stderr}"
    );
    stdout
}

#[test]
fn python_gives_the_theorems_polynomial_on_fractions() {
    let folder = kernels(ORDERS, KernelFormat::Python, "py");
    // In hexadecimal, since Python refuses to read long decimal numbers.
    let exact = |q: &BigRational| format!("Fraction({:#x}, {:#x})", q.numer(), q.denom());
    let mut script = "from fractions import Fraction\n".to_owned();
    for count in ORDERS {
        let theorem = Theorem::prove(terms(count)).unwrap();
        let coefficients: Vec<_> = theorem.coefficients().map(|c| exact(&c)).collect();
        writeln!(
            script,
            "import p{count} as kernel
for s in Fraction(1), Fraction(-2, 7), Fraction(0):
    series = sum(c * s ** (2 * k + 1) for k, c in enumerate([{}]))
    found = kernel.step(Fraction(22, 7), s)
    print(kernel.series(s) == series, found == Fraction(22, 7) + series, type(found) is Fraction)",
            coefficients.join(", ")
        )
        .unwrap();
    }
    fs::write(folder.path().join("fractions_test.py"), script).unwrap();
    let verdicts = shell(&folder, "python3 fractions_test.py");
    assert_eq!(verdicts, "True True True\n".repeat(3 * ORDERS.len()));
}

#[test]
#[ignore = "needs SymPy, mpmath and gmpy2"]
fn python_runs_on_sympy_mpmath_and_gmpy2() {
    let folder = kernels(ORDERS, KernelFormat::Python, "py");
    shell(&folder, r#"PYTHONPATH=. python3 "$DRIVERS/libraries.py""#);
}

#[test]
#[ignore = "needs ruff"]
fn ruff_has_nothing_to_say_about_the_python() {
    let folder = kernels((1..=40).chain([333, 1024]), KernelFormat::Python, "py");
    shell(
        &folder,
        "ruff check --quiet --isolated --extend-select E,W,A,B,N,UP,RUF",
    );
    shell(&folder, "ruff format --quiet --isolated --diff");
}

/// Pairs of x and sin x: near pi and far from it, and with every kind of special value.
fn arguments() -> Vec<(Float, Float)> {
    let mut pairs = Vec::new();
    for precision in [2, 53, 64, 1000, 5000] {
        let pi = Float::with_val(precision, Constant::Pi);
        for offset in [0.0, 1e-30, -1e-3, 0.4, -1.57, -3.1, -4.0, 1e9] {
            let x: Float = pi.clone() + offset;
            pairs.push((x.clone(), x.sin()));
        }
    }
    let tiny = Float::with_val(100, 1) >> 1_000_000_000u32;
    let special =
        [Special::Zero, Special::Infinity, Special::Nan].map(|value| Float::with_val(100, value));
    for s in special.into_iter().chain([tiny.clone().recip(), tiny]) {
        pairs.extend([(Float::with_val(100, 3), s.clone()), (s.clone(), s)]);
    }
    pairs
}

#[test]
#[ignore = "needs cc, c++, MPFR's headers and valgrind"]
fn c_and_cxx_give_the_bits_of_the_rust_kernel_and_leak_nothing() {
    let (mut input, mut expected) = (String::new(), Vec::new());
    for count in ORDERS {
        let kernel = Kernel::for_terms(terms(count)).unwrap();
        for (x, s) in arguments() {
            let series = kernel.evaluate(&FallingPrecision::new(&x, &s, x.prec()), &s);
            expected.push(Float::with_val(x.prec(), &x + &series));
            writeln!(input, "{count} {} {x:x} {s:x}", x.prec()).unwrap();
        }
    }
    let folder = kernels(ORDERS, KernelFormat::C, "h");
    fs::write(folder.path().join("input"), input).unwrap();
    for (compiler, runner) in [
        (
            "cc -std=c99 -O1",
            "valgrind -q --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=all",
        ),
        ("c++ -std=c++11 -x c++ -fsanitize=undefined", ""),
    ] {
        let build = r#"-Wall -Wextra -pedantic -I. "$DRIVERS/steps.c" -lmpfr -lgmp"#;
        let output = shell(
            &folder,
            &format!("{compiler} {build} && {runner} ./a.out <input"),
        );
        assert_eq!(output.lines().count(), expected.len());
        for (line, expected) in output.lines().zip(&expected) {
            let found = Float::with_val(expected.prec(), Float::parse_radix(line, 16).unwrap());
            assert!(
                found == *expected || (found.is_nan() && expected.is_nan()),
                "{found} is not {expected}"
            );
        }
    }
}
