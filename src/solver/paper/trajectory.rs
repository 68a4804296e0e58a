//! The points that the iteration moves, and their sizes.

use crate::Series;

/// States and controls at the nodes of a grid: a point of the space in which Douglas–Rachford moves.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Trajectory {
    /// The states.
    pub x: Series,
    /// The controls.
    pub u: Series,
}

impl Trajectory {
    pub(crate) fn zeros(nodes: usize, states: usize, controls: usize) -> Self {
        Self { x: Series::zeros(nodes, states), u: Series::zeros(nodes, controls) }
    }

    /// Replaces each value by `rule` of it and the matching values of `a` and `b`.
    pub(super) fn combine(&mut self, a: &Self, b: &Self, rule: impl Fn(f64, f64, f64) -> f64) {
        for (own, a, b) in [(&mut self.x, &a.x, &b.x), (&mut self.u, &a.u, &b.u)] {
            for ((own, &a), &b) in own.as_flat_mut().iter_mut().zip(a.as_flat()).zip(b.as_flat()) {
                *own = rule(*own, a, b);
            }
        }
    }

    /// The L∞ distance.
    pub(super) fn distance(&self, other: &Self) -> f64 {
        let part = |a: &Series, b: &Series| largest(a.as_flat().iter().zip(b.as_flat()).map(|(a, b)| a - b));
        part(&self.x, &other.x).max(part(&self.u, &other.u))
    }
}

/// The largest magnitude. NaN counts as infinite, so that it cannot pass for convergence.
pub(crate) fn magnitude(values: &[f64]) -> f64 {
    largest(values.iter().copied())
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    // Magnitudes are ordered as their bits are, with NaN last.
    f64::from_bits(values.map(|value| value.abs().to_bits()).max().unwrap_or(0).min(f64::INFINITY.to_bits()))
}
