//! Carrying a point from one grid to a finer one, as a start.

use super::level::{Level, Point};
use crate::{Series, Variable};

/// States are interpolated between nodes, and held controls between the middles of their intervals.
pub(super) fn trajectory(coarse: &Level, values: &Series, fine: &Level) -> Series {
    let mut refined = fine.zeros();
    let (grid, first_control) = (&fine.grid, fine.layout.first_control);
    for (row, (k, along)) in coarse.grid.locate(grid.times.iter().copied()).enumerate() {
        blend(&mut refined[row][..first_control], &values[k], &values[k + 1], along);
    }
    for (row, place) in coarse.grid.locate((0..grid.intervals()).map(|k| grid.middle(k))).enumerate() {
        let (k, next, along) = between_middles(coarse, place);
        blend(
            &mut refined[row][first_control..],
            &values[k][first_control..],
            &values[next][first_control..],
            along,
        );
    }
    refined
}

/// Multipliers are carried as densities. A row stays active only if its nearest coarse row was.
pub(super) fn point(coarse: &Level, point: &Point, fine: &Level) -> Point {
    let mut multipliers = fine.zeros();
    let grid = &fine.grid;
    let thinning = grid.spacing / coarse.grid.spacing;
    for channel in &fine.channels {
        let is_control = channel.variable == Variable::Control;
        let times = channel.rows.clone().map(|k| if is_control { grid.middle(k) } else { grid.times[k] });
        for (row, place) in channel.rows.clone().zip(coarse.grid.locate(times)) {
            let (k, next, along) =
                if is_control { between_middles(coarse, place) } else { (place.0, place.0 + 1, place.1) };
            let (before, after) =
                (point.multipliers[k][channel.column], point.multipliers[next][channel.column]);
            let nearest = if along < 0.5 { before } else { after };
            let density = if before * after > 0.0 {
                before + along.clamp(0.0, 1.0) * (after - before)
            } else {
                nearest
            };
            if density != 0.0 && channel.limits(row)[usize::from(density > 0.0)].is_finite() {
                multipliers[row][channel.column] = density * thinning;
            }
        }
    }
    Point { trajectory: trajectory(coarse, &point.trajectory, fine), multipliers }
}

/// The two intervals whose middles lie around a place, and how far along from the first it is.
fn between_middles(coarse: &Level, (k, along): (usize, f64)) -> (usize, usize, f64) {
    if along < 0.5 && k > 0 && !coarse.grid.is_switch(k) {
        (k - 1, k, along + 0.5)
    } else if along >= 0.5 && k + 1 < coarse.grid.intervals() && !coarse.grid.is_switch(k + 1) {
        (k, k + 1, along - 0.5)
    } else {
        (k, k, 0.0)
    }
}

#[inline(always)]
fn blend(into: &mut [f64], before: &[f64], after: &[f64], along: f64) {
    for ((value, before), after) in into.iter_mut().zip(before).zip(after) {
        *value = before + along * (after - before);
    }
}
