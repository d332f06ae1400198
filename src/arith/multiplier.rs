//! Exact products of integers, on the best instructions that the processor has.

use std::fmt;

use rug::Integer;

use super::ifma::transform::{Spectrum, Transform};
use super::{Magnitude, ifma::lanes};

/// The instructions that big products run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArithmeticPath {
    /// The transform on AVX-512 with IFMA.
    Avx512,
    /// The transform on AVX2 with FMA.
    Avx2,
    /// GMP, through rug.
    Portable,
}

impl ArithmeticPath {
    /// Fastest first.
    pub(crate) const ALL: [Self; 3] = [Self::Avx512, Self::Avx2, Self::Portable];

    fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        }
    }

    fn is_available(self) -> bool {
        self == Self::Portable || lanes::are_available(self)
    }
}

impl fmt::Display for ArithmeticPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The environment variable `PIFIX_ARITH` asks for a path that cannot be had.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ArithmeticPathError {
    /// No path has this name.
    #[error("PIFIX_ARITH is {0:?}; set it to avx512, avx2 or portable, or leave it unset")]
    Unknown(String),
    /// The processor lacks the instructions.
    #[error(
        "PIFIX_ARITH asks for {0}, which this processor lacks; leave it unset for the best it has"
    )]
    Unavailable(ArithmeticPath),
}

/// One product in a sum of products. The numbers are positions in a list of operands.
#[derive(Clone, Copy, Debug)]
pub struct Summand {
    pub(super) left: usize,
    pub(super) right: usize,
    pub(super) subtracted: bool,
}

impl Summand {
    pub const fn plus(left: usize, right: usize) -> Self {
        Self {
            left,
            right,
            subtracted: false,
        }
    }

    pub const fn minus(left: usize, right: usize) -> Self {
        Self {
            left,
            right,
            subtracted: true,
        }
    }
}

/// Sums of products without their lowest limbs.
pub struct HighProducts<const N: usize> {
    /// In units of limb `dropped`.
    pub sums: [Integer; N],
    pub dropped: usize,
}

impl<const N: usize> HighProducts<N> {
    /// How far the carries that were lost with the dropped limbs may reach, in limbs.
    pub(super) const REACH: usize = 2;

    /// At least the error of each sum, in units of limb 0.
    pub fn error(&self) -> Magnitude {
        match self.dropped {
            0 => Magnitude::ZERO,
            dropped => Magnitude::power_of_two(64 * (dropped + Self::REACH) as i64),
        }
    }
}

/// Multiplies on a path that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub struct Multiplier {
    path: ArithmeticPath,
    #[cfg(test)]
    tamper: Option<Tamper>,
}

/// Sees every product, and may spoil it as faulty hardware would.
#[cfg(test)]
#[derive(Clone, Copy)]
struct Tamper(&'static (dyn Fn(&mut Integer) + Sync));

#[cfg(test)]
impl fmt::Debug for Tamper {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Tamper")
    }
}

impl Multiplier {
    /// `None` if the processor lacks the path.
    pub fn on(path: ArithmeticPath) -> Option<Self> {
        path.is_available().then_some(Self {
            path,
            #[cfg(test)]
            tamper: None,
        })
    }

    /// On GMP, which every processor has.
    pub fn portable() -> Self {
        Self {
            path: ArithmeticPath::Portable,
            #[cfg(test)]
            tamper: None,
        }
    }

    /// One for each path of this processor, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        ArithmeticPath::ALL.into_iter().filter_map(Self::on)
    }

    /// The path that `PIFIX_ARITH` names, or else the fastest.
    pub fn from_environment() -> Result<Self, ArithmeticPathError> {
        let setting = std::env::var_os("PIFIX_ARITH").unwrap_or_default();
        let name = setting.to_string_lossy();
        if name.trim().is_empty() {
            return Ok(Self::available().next().unwrap_or_else(Self::portable));
        }
        let path = (ArithmeticPath::ALL.into_iter())
            .find(|path| path.name().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| ArithmeticPathError::Unknown(name.into_owned()))?;
        Self::on(path).ok_or(ArithmeticPathError::Unavailable(path))
    }

    /// Hands every product to `tamper` before it is used.
    #[cfg(test)]
    pub fn tampered(self, tamper: impl Fn(&mut Integer) + Sync + 'static) -> Self {
        Self {
            tamper: Some(Tamper(Box::leak(Box::new(tamper)))),
            ..self
        }
    }

    /// The instructions in use.
    pub fn path(self) -> ArithmeticPath {
        self.path
    }

    /// Cheaper when `a` and `b` are the same integer.
    pub fn product(self, a: &Integer, b: &Integer) -> Integer {
        if std::ptr::eq(a, b) {
            return self.square(a);
        }
        let [product] = self.sums(&[a, b], [&[Summand::plus(0, 1)]]);
        product
    }

    /// Two transforms, where a product takes three.
    pub fn square(self, a: &Integer) -> Integer {
        let [square] = self.sums(&[a], [&[Summand::plus(0, 0)]]);
        square
    }

    /// Sums of one or two products each. An operand is transformed once, however often it occurs.
    pub fn sums<const N: usize>(
        self,
        operands: &[&Integer],
        sums: [&[Summand]; N],
    ) -> [Integer; N] {
        self.high_sums(operands, sums, 0).sums
    }

    /// As `sums`, but each may be off by one unit of limb `unwanted`. That spares the time and memory
    /// of most limbs below it.
    pub fn high_sums<const N: usize>(
        self,
        operands: &[&Integer],
        sums: [&[Summand]; N],
        unwanted: usize,
    ) -> HighProducts<N> {
        self.evaluate(operands, sums, |job| job.without_lowest(unwanted))
    }

    /// `spectra` belong to the last operands.
    pub(super) fn sums_with_spectra<const N: usize>(
        self,
        operands: &[&Integer],
        spectra: &[&Spectrum],
        sums: [&[Summand]; N],
    ) -> [Integer; N] {
        self.evaluate(operands, sums, |job| job.with_spectra(spectra))
            .sums
    }

    fn evaluate<'a, const N: usize>(
        self,
        operands: &'a [&'a Integer],
        sums: [&'a [Summand]; N],
        adapt: impl FnOnce(Transform<'a, N>) -> Transform<'a, N>,
    ) -> HighProducts<N> {
        super::interrupt::point();
        let results = (self.transform_pays(operands, &sums))
            .then(|| lanes::dispatch(self.path, adapt(Transform::new(operands, sums)?)))
            .flatten()
            .unwrap_or_else(|| HighProducts {
                sums: sums.map(|terms| sum_on_gmp(operands, terms)),
                dropped: 0,
            });
        #[cfg(test)]
        let results = HighProducts {
            sums: results.sums.map(|mut sum| {
                self.tamper.inspect(|tamper| tamper.0(&mut sum));
                sum
            }),
            ..results
        };
        results
    }

    /// Compares estimates of the two costs, in GMP's products of two limbs.
    fn transform_pays(self, operands: &[&Integer], sums: &[&[Summand]]) -> bool {
        let per_coefficient = match self.path {
            ArithmeticPath::Avx512 => 8,
            ArithmeticPath::Avx2 => 70,
            ArithmeticPath::Portable => return false,
        };
        let (mut schoolbook, mut length) = (0, 0);
        for term in sums.iter().copied().flatten() {
            let [left, right] = [term.left, term.right].map(|at| operands[at].as_limbs().len());
            schoolbook += left * right;
            length = length.max(left + right);
        }
        let transforms = operands.len() + sums.len();
        schoolbook > per_coefficient * transforms * (length + 32)
    }
}

pub(super) fn sum_on_gmp(operands: &[&Integer], terms: &[Summand]) -> Integer {
    terms.iter().fold(Integer::new(), |total, term| {
        let product = operands[term.left] * operands[term.right];
        if term.subtracted {
            total - product
        } else {
            total + product
        }
    })
}
