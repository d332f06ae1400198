//! Refuses a check that would not fit in memory, before an allocation can abort it.

use num_rational::BigRational;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::cli::outcome::Failure;
use crate::prove::{MAX_DENOMINATOR_BITS, Theorem};
use crate::support::memory::{self, Bytes};
use crate::support::units::Terms;

/// Less than this is not worth asking the system for.
const SMALL: u64 = 16 << 20;

/// Both time and memory grow as P^2.
pub fn cost(terms: Terms) -> u64 {
    u64::from(terms.get()).pow(2)
}

/// As many threads as fit. Each keeps the memory of its largest P, even while it is idle.
pub fn pool(list: &[Terms]) -> Result<ThreadPool, Failure> {
    let largest = list.iter().copied().map(cost).max().unwrap_or(1);
    let affordable = (2 * u64::from(Theorem::MAX_TERMS).pow(2) / largest) as usize;
    let most = rayon::current_num_threads().min(list.len()).min(affordable);
    let fits = |&threads: &usize| require(threads as u64 * proof_bytes(largest)).is_ok();
    let threads = match (2..=most).rev().find(fits) {
        Some(threads) => threads,
        None => require(proof_bytes(largest)).map(|()| 1)?,
    };
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| Failure::new(format!("cannot start a thread: {error}")))
}

/// The checker holds up to five polynomials over the common denominator. A list that fails is then
/// compared with the paper's.
pub fn require_for_coefficients(list: &[BigRational]) -> Result<(), Failure> {
    let count = list.len() as u64;
    let denominators: u64 = list.iter().map(|c| c.denom().bits()).sum();
    let numerators: u64 = list.iter().map(|c| c.numer().bits()).sum();
    let polynomial_bits = numerators + count * denominators.min(MAX_DENOMINATOR_BITS);
    require((5 * polynomial_bits / 8).max(proof_bytes(count * count)))
}

/// A little above the measured peak.
fn proof_bytes(cost: u64) -> u64 {
    cost * 13 / 10
}

fn require(bytes: u64) -> Result<(), Failure> {
    if bytes < SMALL {
        return Ok(());
    }
    memory::require(Bytes(bytes), 0).map_err(Failure::new)
}
