//! Carrying a point from one grid to a finer one, as a start.

use super::level::{Level, Point};
use crate::{Series, Variable};

/// Where a fine row lies: between the coarse rows that start at these two indices, this far along from the first.
type Place = (usize, usize, f64);

pub(super) fn trajectory(coarse: &Level, values: &Series, fine: &Level) -> Series {
    interpolate(&places(coarse, fine), values, fine)
}

/// Multipliers are carried as densities. A row stays active only if its nearest coarse row was.
pub(super) fn point(coarse: &Level, point: &Point, fine: &Level) -> Point {
    let places = places(coarse, fine);
    let mut multipliers = fine.zeros();
    let thinning = fine.grid.spacing / coarse.grid.spacing;
    for channel in &fine.channels {
        let (from, into) = (&point.multipliers.as_flat()[channel.column..], multipliers.as_flat_mut());
        let mut places =
            places[usize::from(channel.variable == Variable::Control)][channel.rows.clone()].iter();
        channel.for_each(|i, limits| {
            let Some(&(first, second, along)) = places.next() else { return };
            let (before, after) = (from[first], from[second]);
            let nearest = if along < 0.5 { before } else { after };
            if nearest != 0.0 && limits[usize::from(nearest > 0.0)].is_finite() {
                into[i] =
                    thinning * if before * after > 0.0 { before + along * (after - before) } else { nearest };
            }
        });
    }
    Point { trajectory: interpolate(&places, &point.trajectory, fine), multipliers }
}

/// For the states, which lie at the nodes, and for the held controls, which stand for the middles of the intervals.
fn places(coarse: &Level, fine: &Level) -> [Vec<Place>; 2] {
    let (grid, width) = (&coarse.grid, coarse.layout.width);
    let nodes =
        grid.locate(fine.grid.times.iter().copied()).map(|(k, along)| (k * width, (k + 1) * width, along));
    let middles =
        grid.locate(fine.grid.times.windows(2).map(|ends| 0.5 * (ends[0] + ends[1]))).map(|(k, along)| {
            if along < 0.5 && k > 0 && !grid.is_switch(k) {
                ((k - 1) * width, k * width, along + 0.5)
            } else if along >= 0.5 && k + 1 < grid.intervals() && !grid.is_switch(k + 1) {
                (k * width, (k + 1) * width, along - 0.5)
            } else {
                (k * width, k * width, 0.0)
            }
        });
    [nodes.collect(), middles.collect()]
}

fn interpolate(places: &[Vec<Place>; 2], values: &Series, fine: &Level) -> Series {
    let mut refined = fine.zeros();
    for column in fine.layout.columns() {
        let from = &values.as_flat()[column..];
        let rows = refined.as_flat_mut().chunks_exact_mut(fine.layout.width);
        for (row, &(first, second, along)) in rows.zip(&places[usize::from(column >= fine.layout.states)]) {
            row[column] = from[first] + along * (from[second] - from[first]);
        }
    }
    refined
}
