//! The points from which a computation can go on, and the interface of whatever keeps them.
//!
//! Each is a claim about a few balls that holds however they were found. So a run may go on from it on
//! other threads, on another processor, or with other pieces.

use crate::arith::Ball;
use crate::support::units::Bits;

/// A point of the last step. A later one makes those before it needless.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Milestone {
    /// `[x, a, b, e]`: |exp(i x) - z / conj(z)| is at most the radius of `e` for one point of `x`,
    /// where z = a + i b is exact. It is reached after each piece of the sine.
    Rotation,
    /// `[x, s]`: `s` contains the sine of one point of `x`.
    Sine,
    /// `[pi]`: the ball contains pi.
    Pi,
}

/// Keeps milestones. `precision` tells the attempts of one computation apart.
pub trait Store: Sync {
    /// The balls last saved under this milestone and precision.
    fn load(&self, milestone: Milestone, precision: Bits) -> Option<Vec<Ball>>;

    /// It may decline to keep them.
    fn save(&self, milestone: Milestone, precision: Bits, balls: &[&Ball]);
}

/// A store, if there is one, and the precision of the attempt under way.
#[derive(Clone, Copy)]
pub struct Milestones<'a>(Option<(&'a dyn Store, Bits)>);

impl<'a> Milestones<'a> {
    /// Nothing is kept.
    pub const NONE: Self = Self(None);

    pub fn new(store: Option<&'a dyn Store>, precision: Bits) -> Self {
        Self(store.map(|store| (store, precision)))
    }

    pub fn are_kept(self) -> bool {
        self.0.is_some()
    }

    pub fn load<const N: usize>(self, milestone: Milestone) -> Option<[Ball; N]> {
        let (store, precision) = self.0?;
        store.load(milestone, precision)?.try_into().ok()
    }

    pub fn save(self, milestone: Milestone, balls: &[&Ball]) {
        if let Some((store, precision)) = self.0 {
            store.save(milestone, precision, balls);
        }
    }
}
