//! Big products on each arithmetic path of this processor, on one thread. `portable` is GMP.
//!
//!     cargo bench --no-default-features --features internals,kernels --bench products [-- FILTER]

use std::fmt;

use divan::Bencher;
use pifix::internals::{Matrix, Multiplier};
use rug::Integer;
use rug::ops::Pow;

fn main() -> Result<(), rayon::ThreadPoolBuildError> {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1);
    one_thread.use_current_thread().build_global()?;
    divan::main();
    Ok(())
}

/// Operands of 10^`power` decimals, and a path.
struct Case {
    power: u32,
    multiplier: Multiplier,
}

impl Case {
    fn all() -> impl Iterator<Item = Self> {
        (3..=7).flat_map(|power| {
            Multiplier::available().map(move |multiplier| Self { power, multiplier })
        })
    }

    /// Powers of an odd number have no pattern that a product could exploit.
    fn operand(&self, base: u32) -> Integer {
        let exponent = f64::from(10u32.pow(self.power)) / f64::from(base).log10();
        Integer::from(base).pow(exponent as u32)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "1e{} {}", self.power, self.multiplier.path())
    }
}

#[divan::bench(args = Case::all(), max_time = 3)]
fn product(bencher: Bencher<'_, '_>, case: &Case) {
    let (a, b) = (case.operand(3), case.operand(7));
    assert!(case.multiplier.product(&a, &b) == Integer::from(&a * &b));
    bencher.bench_local(|| case.multiplier.product(&a, &b));
}

/// Eight products that share their operands, as in the sine's product tree.
#[divan::bench(args = Case::all(), max_time = 5)]
fn matrix_product(bencher: Bencher<'_, '_>, case: &Case) {
    let [left, right] = [[3, 7, 11, 13], [17, 19, 23, 29]]
        .map(|bases| Matrix(bases.map(|base| case.operand(base))));
    bencher.bench_local(|| left.times(&right, case.multiplier));
}
