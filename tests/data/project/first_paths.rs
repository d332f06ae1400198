//! Uses a generated crate by the paths and signatures that its first version had.

use pifix_p37::arith::{Ball, FixedPoint, KernelArithmetic, Multiplier, Path, PathError};
use pifix_p37::calculator::{self, Enclosure, ProvedDigits, Request, Series, Unproved};
use pifix_p37::digits::radix::Expansion;
use pifix_p37::kernel::{self, Arithmetic, Damping};
use pifix_p37::memory::{self, Bytes, MemoryError};
use pifix_p37::units::{Base, Bits, Places, Terms};
use pifix_p37::{TERMS, decimals, require_memory, sine};

fn main() {
    let _: Terms = TERMS;
    let _: fn(Places) -> Result<(), MemoryError> = require_memory;
    let _: fn(Places, Multiplier) -> Result<ProvedDigits, Unproved> = decimals;
    let _: fn(Bytes, usize) -> Result<(), MemoryError> = memory::require;
    let _: fn(Bits, Terms, usize) -> u64 = calculator::peak_memory;
    let _: fn(&Ball, FixedPoint) -> Ball = sine::sine;
    let _ = |arithmetic: &KernelArithmetic, s: &Ball| arithmetic.square(s, Damping(0));

    let multiplier: Result<Multiplier, PathError> = Multiplier::from_environment();
    let multiplier = multiplier.unwrap();
    let _: Path = multiplier.path();
    let request = Request {
        places: Places(8),
        base: Base::Hexadecimal,
        series: Series {
            terms: TERMS,
            evaluate: &|arithmetic, s| kernel::series(arithmetic, s),
        },
        multiplier,
        guard: calculator::GUARD,
    };
    let digits = calculator::proved_digits(request, &|_, _| ()).unwrap();
    let (expansion, _): (Expansion, Enclosure) = (digits.expansion, digits.enclosure);
    assert!(expansion.fraction.eq_ignore_ascii_case(b"243f6a88"));
}
