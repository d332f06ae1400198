//! The value of an expression: a sum of rational multiples of 1, of pi, or of powers of a variable.

use std::collections::BTreeMap;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Cause;
use super::budget::{Budget, afford, digits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    Letter(char),
    SineOf(char),
}

/// What a coefficient multiplies. A variable's degree is at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Power {
    One,
    Pi,
    Of(Variable, u32),
}

impl Power {
    fn times(self, other: Self) -> Result<Self, Cause> {
        match (self, other) {
            (Self::One, power) | (power, Self::One) => Ok(power),
            (Self::Of(a, m), Self::Of(b, n)) if a == b => Ok(Self::Of(a, m.saturating_add(n))),
            _ => Err(self.misused()),
        }
    }

    fn misused(self) -> Cause {
        match self {
            Self::Pi => Cause::MisusedPi,
            _ => Cause::NotASeries,
        }
    }
}

/// No coefficient is 0.
#[derive(Debug, Default)]
pub struct Sum(BTreeMap<Power, Rational>);

impl Sum {
    pub fn term(coefficient: Rational, power: Power) -> Self {
        let term = (!coefficient.is_zero()).then_some((power, coefficient));
        Self(term.into_iter().collect())
    }

    /// The powers that occur, lowest first.
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = Power> {
        self.0.keys().copied()
    }

    /// Removes a term, and gives its coefficient.
    pub fn take(&mut self, power: Power) -> Rational {
        self.0.remove(&power).unwrap_or_default()
    }

    fn into_number(mut self) -> Result<Rational, Cause> {
        let number = self.take(Power::One);
        let other = self.powers().next();
        other.map_or(Ok(number), |power| Err(power.misused()))
    }

    fn add_term(&mut self, power: Power, term: Rational, budget: &mut Budget) -> Result<(), Cause> {
        let earlier = self.take(power);
        if !earlier.is_zero() {
            // Each denominator occurs above the line too.
            afford(2 * (digits(&earlier) + digits(&term)))?;
        }
        let coefficient = earlier + term;
        budget.charge(&coefficient)?;
        if !coefficient.is_zero() {
            self.0.insert(power, coefficient);
        }
        Ok(())
    }

    pub fn negated(mut self) -> Self {
        self.0
            .values_mut()
            .for_each(rug::ops::NegAssign::neg_assign);
        self
    }

    pub fn plus(mut self, other: Self, budget: &mut Budget) -> Result<Self, Cause> {
        for (power, coefficient) in other.0 {
            self.add_term(power, coefficient, budget)?;
        }
        Ok(self)
    }

    pub fn times(self, other: Self, budget: &mut Budget) -> Result<Self, Cause> {
        let mut product = Self::default();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                afford(digits(a) + digits(b))?;
                product.add_term(left.times(*right)?, (a * b).into(), budget)?;
            }
        }
        Ok(product)
    }

    pub fn over(self, divisor: Self, budget: &mut Budget) -> Result<Self, Cause> {
        let inverse = inverse(divisor.into_number()?)?;
        self.times(Self::term(inverse, Power::One), budget)
    }

    /// Only a single term has powers.
    pub fn raised(mut self, exponent: Self, budget: &mut Budget) -> Result<Self, Cause> {
        let (exponent, denominator) = exponent.into_number()?.into_numer_denom();
        if denominator != 1 {
            return Err(Cause::FractionalExponent);
        }
        let (base, coefficient) = self.0.pop_last().unwrap_or((Power::One, Rational::new()));
        let power = match (base, exponent.to_u32()) {
            _ if !self.0.is_empty() => return Err(base.misused()),
            (Power::One, _) | (_, Some(0)) => Power::One,
            (Power::Pi, Some(1)) => Power::Pi,
            (Power::Of(variable, m), Some(n)) => Power::Of(variable, m.saturating_mul(n)),
            _ => return Err(base.misused()),
        };
        let coefficient = raised(coefficient, exponent, budget.limit)?;
        budget.charge(&coefficient)?;
        Ok(Self::term(coefficient, power))
    }
}

fn inverse(number: Rational) -> Result<Rational, Cause> {
    if number.is_zero() {
        return Err(Cause::ZeroDenominator);
    }
    Ok(number.recip())
}

/// `base`^`exponent`, unless its numerator or denominator would be above 10^`limit`.
fn raised(base: Rational, exponent: Integer, limit: u32) -> Result<Rational, Cause> {
    if exponent.is_negative() {
        return raised(inverse(base)?, -exponent, limit);
    }
    let height = Integer::from(base.numer().abs_ref()).max(base.denom().clone());
    if height == 1 && !exponent.is_zero() {
        return Ok(base.pow(2 - exponent.mod_u(2)));
    }
    let (mantissa, twos) = height.to_f64_exp();
    let digits = (mantissa.log2() + f64::from(twos)) * std::f64::consts::LOG10_2;
    match exponent.to_u32() {
        // The margin lets 10^limit through, however its logarithm was rounded.
        Some(n) if digits * f64::from(n) < f64::from(limit) + 0.01 => {
            afford((digits * f64::from(n)) as u64)?;
            Ok(base.pow(n))
        }
        _ => Err(Cause::TooLong(limit)),
    }
}
