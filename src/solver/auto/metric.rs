//! How the metric ρ of Douglas–Rachford follows the active set.
//!
//! A free entry gets a weight so soft that the projection ignores it. An entry on its bound gets a stiff one, which
//! grows with each iteration. At the two extremes this is a Newton step on the active set; the gradual growth keeps
//! the first, poor guesses at that set from cycling. The constants were chosen by a search over a few hundred
//! problems. They decide how fast a solve is, never what it returns.

use super::bounds::Channel;
use super::level::{Level, larger};
use super::scales::Scales;
use crate::Variable;

/// Where the iteration starts from, which says how far to trust the start's active set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Cold,
    CoarserGrid,
    Barrier,
}

/// A free entry's weight, in units of the softest curvature that the cost has.
const FREE: f64 = 1e-8;

/// Weights in units of the cost's own stiffness.
struct Rule {
    /// For an entry that the coarser grid had on its bound.
    inherited: f64,
    /// For an entry that reaches its bound in the first iteration of a cold start, and of a warm one.
    cold_entry: f64,
    warm_entry: f64,
    /// How much stiffer that is in each later iteration.
    growth: f64,
    stiffest: f64,
}

/// A state's neighbours in time press against each other, so its weights have to rise more gently than a control's.
const STATE: Rule = Rule { inherited: 6e5, cold_entry: 0.05, warm_entry: 3e3, growth: 5.0, stiffest: 1e13 };
const CONTROL: Rule =
    Rule { inherited: 1e10, cold_entry: 30.0, warm_entry: 1e10, growth: 20.0, stiffest: 1e10 };
const AFTER_BARRIER: f64 = 1e7;

/// Beside a touch, a state's distance from its bound falls with the square of the spacing. On a fine grid the grip has
/// to keep up with that, or each refinement would take more iterations to place the mass.
fn state_grip(intervals: f64) -> f64 {
    intervals * (0.01 * intervals).max(100.0)
}

/// One channel's weights, in the problem's units.
#[derive(Clone, Copy)]
pub(super) struct Metric {
    /// Off and on the bound.
    first: [f64; 2],
    free: f64,
    /// The least weight of an active entry.
    entry: f64,
    growth: f64,
    stiffest: f64,
    /// An active weight is also at least this times its multiplier, so that a point mass is held as firmly as an arc.
    grip: f64,
    /// Nonzero while the active set seems to cycle.
    shuffle: u32,
}

impl Metric {
    pub fn new(level: &Level, scales: &Scales, channel: &Channel, size: f64, start: Start) -> Self {
        let unit = scales.unit_weight(level, channel.column);
        let free = FREE * scales.soft_weight(level, channel.column);
        let (rule, grip) = match channel.variable {
            Variable::State => (STATE, state_grip(level.grid.intervals() as f64)),
            Variable::Control => (CONTROL, 1e7),
        };
        let (first, entry) = match start {
            Start::Cold => ([unit; 2], rule.cold_entry),
            Start::CoarserGrid => ([free, unit * rule.inherited], rule.warm_entry),
            Start::Barrier => ([free, unit * AFTER_BARRIER], AFTER_BARRIER),
        };
        let (entry, stiffest) = (unit * entry, unit * rule.stiffest);
        Self { first, free, entry, growth: rule.growth, stiffest, grip: grip / size, shuffle: 0 }
    }

    pub fn first_weight(&self, multiplier: f64) -> f64 {
        if multiplier == 0.0 { self.first[0] } else { larger(self.first[1], self.grip * multiplier.abs()) }
    }

    #[inline(always)]
    pub fn is_free(&self, weight: f64) -> bool {
        weight == self.free
    }

    /// The next weight of entry `index`, whose box step left this multiplier.
    #[inline(always)]
    pub fn next_weight(&self, index: usize, weight: f64, multiplier: f64) -> f64 {
        let switches = (multiplier == 0.0) != self.is_free(weight);
        if self.shuffle != 0 && switches && self.defers(index) {
            weight
        } else if multiplier == 0.0 {
            self.free
        } else {
            larger(within(3.0 * weight, self.entry, self.stiffest), self.grip * multiplier.abs())
        }
    }

    /// Entries that all switch at once can chase each other for ever. Holding back a changing half of them ends that.
    fn defers(&self, index: usize) -> bool {
        let mixed = (index as u32).wrapping_add(self.shuffle).wrapping_mul(0x9E37_79B9);
        (mixed ^ (mixed >> 15)).wrapping_mul(0x85EB_CA6B) >> 31 == 0
    }

    /// Moves on to the next iteration.
    pub fn advance(&mut self, is_cycling: bool) {
        self.entry *= self.growth;
        self.shuffle = if is_cycling { self.shuffle.wrapping_add(0x6A09_E667) } else { 0 };
    }
}

/// `high` wins over `low`. Plain comparisons, because `f64::min` is a function call in WebAssembly.
#[inline(always)]
fn within(value: f64, low: f64, high: f64) -> f64 {
    let value = if value < low { low } else { value };
    if value > high { high } else { value }
}
