//! Puts runs of neighbouring coefficients on one denominator that fits a word.
//!
//! A division by a word costs as much as seven scalings, so a run is as long as will fit.

use num_integer::Integer;

/// A coefficient divided by the one before it, as (numerator, denominator).
pub type Ratio = (u64, u64);

/// A coefficient as a multiple of the one just before its run: `weight` over the run's divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    pub weight: u64,
    /// The run's divisor, if the run starts with this coefficient.
    pub divisor: Option<u64>,
}

/// One share for each ratio. Runs fill from the front, where divisions are longest.
pub fn shares(ratios: &[Ratio]) -> Vec<Share> {
    let mut shares = Vec::with_capacity(ratios.len());
    while let Some(&(numerator, denominator)) = ratios.get(shares.len()) {
        let mut run = vec![denominator, numerator];
        for &ratio in &ratios[shares.len() + 1..] {
            match extended(&run, ratio) {
                Some(longer) => run = longer,
                None => break,
            }
        }
        let mut divisor = Some(run[0]);
        shares.extend(run[1..].iter().map(|&weight| Share {
            weight,
            divisor: divisor.take(),
        }));
    }
    shares
}

/// The least multiple of `run` that stays whole when its last entry times `ratio` joins it.
fn extended(run: &[u64], (numerator, denominator): Ratio) -> Option<Vec<u64>> {
    let next = u128::from(*run.last()?) * u128::from(numerator);
    let common = next.gcd(&u128::from(denominator));
    let factor = u128::from(denominator) / common;
    run.iter()
        .map(|&entry| u128::from(entry) * factor)
        .chain([next / common])
        .map(|entry| u64::try_from(entry).ok())
        .collect()
}
