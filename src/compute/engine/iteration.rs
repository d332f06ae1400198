//! The steps x -> S(x), at growing precision, and the bound that encloses pi.

use rug::Integer;

use super::progress::{Meter, Phase};
use super::{KernelArithmetic, Unproved};
use crate::arith::{Ball, FixedPoint, Magnitude, workspace};
use crate::compute::engine::sine::{self, ShortAngle};
use crate::support::units::{Base, Bits, Terms};

/// The paper's start value, 3.14159265358979324, as a fraction.
const START: (u64, u64) = (314_159_265_358_979_324, 100_000_000_000_000_000);

/// The bits of pi that the start value has. Only the schedule relies on this, and no proof.
const START_ACCURACY: Bits = Bits(58);

/// Keeps the roundings of a step below its goal.
const GUARD_BITS: u64 = 8;

/// A kernel: the first `terms` terms of the arcsine series, as a function of s = sin x.
#[derive(Clone, Copy)]
pub struct Series<'a> {
    pub terms: Terms,
    pub evaluate: &'a (dyn Fn(&KernelArithmetic, &Ball) -> Ball + Sync),
}

impl Series<'_> {
    /// S(x) - x, given `s` = sin x.
    pub fn at(self, s: &Ball, arithmetic: FixedPoint) -> Ball {
        (self.evaluate)(&KernelArithmetic::new(arithmetic, s), s)
    }
}

/// A ball that contains pi.
pub struct Enclosure {
    pub pi: Ball,
    /// The steps of the iteration that led to it.
    pub steps: u32,
}

/// S(x) for any `x`.
pub fn step(x: &Ball, series: Series<'_>, arithmetic: FixedPoint) -> Ball {
    arithmetic.sum(x, &series.at(&sine::sine(x, arithmetic), arithmetic))
}

/// Pi, with a radius below the precision of `arithmetic`.
pub fn enclose_pi(series: Series<'_>, arithmetic: FixedPoint) -> Result<Enclosure, Unproved> {
    enclose(series, arithmetic, &Meter::new(&|_, _| (), Base::Decimal))
}

pub(super) fn enclose(
    series: Series<'_>,
    arithmetic: FixedPoint,
    meter: &Meter<'_>,
) -> Result<Enclosure, Unproved> {
    let goals = schedule(series.terms, arithmetic.precision);
    let total_bits: u64 = goals.iter().map(|goal| goal.0).sum();
    let mut x = arithmetic
        .with_precision(Bits(128))
        .ratio(START.0.into(), START.1.into());
    for &goal in &goals {
        let share = goal.0 as f64 / total_bits as f64;
        let advance = |phase, done: f64| meter.advance(phase, done * share);
        x = step_to_pi(&x, series, arithmetic.with_precision(goal), &advance)?;
    }
    Ok(Enclosure {
        pi: x,
        steps: goals.len() as u32,
    })
}

/// The accuracy that each step is to reach, first to last.
fn schedule(terms: Terms, last: Bits) -> Vec<Bits> {
    let earlier =
        |&goal: &Bits| Some(accuracy_before(goal, terms)).filter(|&bits| bits > START_ACCURACY);
    let mut goals: Vec<_> = std::iter::successors(Some(last), earlier).collect();
    goals.reverse();
    goals
}

/// The accuracy from which one step reaches `goal`. The short angle may be three times further off.
fn accuracy_before(goal: Bits, terms: Terms) -> Bits {
    Bits(goal.0.div_ceil(terms.order()).max(8) + 3)
}

/// One step, from a short angle x that is about as near to pi as `iterate` is. The iteration corrects
/// itself, so nothing about `iterate` needs proof.
///
/// For |x - pi| < pi / 2 and s = sin x, |S(x) - pi| <= c_(P+1) |s|^(2P+1) / (1 - s^2). Here c_(P+1)
/// is at most 1/6, so with |s| <= 1/2 that is at most |s|^(2P+1).
fn step_to_pi(
    iterate: &Ball,
    series: Series<'_>,
    goal: FixedPoint,
    advance: &(dyn Fn(Phase, f64) + Sync),
) -> Result<Ball, Unproved> {
    let arithmetic = goal.with_precision(goal.precision + GUARD_BITS);
    if !is_near_three(iterate, arithmetic) {
        return Err(Unproved);
    }
    let angle = ShortAngle::near(
        iterate,
        accuracy_before(goal.precision, series.terms),
        goal.multiplier,
    );
    let (x, s) = angle.value_and_sine(arithmetic, &|done| advance(Phase::Sine, done));
    // The kernel holds more numbers than the sine, and needs less scratch memory.
    workspace::release();
    if !is_near_three(&x, arithmetic) || s.magnitude() > Magnitude::power_of_two(-1) {
        return Err(Unproved);
    }
    advance(Phase::Kernel, 0.0);
    let correction = series.at(&s, arithmetic);
    advance(Phase::Kernel, 1.0);
    Ok(arithmetic
        .sum(&x, &correction)
        .widened(s.magnitude().pow(series.terms.order())))
}

/// |x - 3| <= 1/2, which puts x within pi / 2 of pi, as 3 < pi < 4.
fn is_near_three(x: &Ball, arithmetic: FixedPoint) -> bool {
    let offset = arithmetic
        .with_precision(Bits(64))
        .difference(x, &Integer::from(3).into());
    offset.magnitude() <= Magnitude::power_of_two(-1)
}
