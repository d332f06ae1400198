//! The operations that a kernel is made of.

/// `Damping(k)` marks a value that is multiplied by s^k, at least, on its way into the result.
/// Its absolute error may therefore be |s|^-k times that of the result. Exact arithmetic ignores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damping(pub u32);

/// A number system in which a kernel can run.
pub trait Arithmetic {
    /// A number.
    type Value;

    /// `a * a`.
    fn square(&self, a: &Self::Value, damping: Damping) -> Self::Value;

    /// `a * b`.
    fn product(&self, a: &Self::Value, b: &Self::Value, damping: Damping) -> Self::Value;

    /// The sum of `weight * value` over `terms`, divided by `divisor`, which is not 0.
    fn weighted_sum(
        &self,
        terms: &[(u64, &Self::Value)],
        divisor: u64,
        damping: Damping,
    ) -> Self::Value;
}
