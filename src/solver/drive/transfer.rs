//! Carrying a point from one mesh to another.

use crate::Series;
use crate::problem::timeline::Cell;
use crate::solver::qp::program::Program;
use crate::solver::stages::mesh::Shape;
use crate::solver::stages::row::{Kind, Row};

/// Where the new mesh only cuts the old one's intervals, this is the very same trajectory.
pub(super) fn trajectory(old: &Program, values: &Series, new: &Program) -> Series {
    let (intervals, layout) = (&old.mesh.intervals, &new.layout);
    let (mut carried, mut known) = (new.zeros(), vec![true; new.mesh.len() + 1]);
    let between = |ends: [f64; 2], source: usize, time: f64| {
        let Cell { start, end, width } = intervals[source];
        if time >= end { ends[1] } else { ends[0] + (time - start) / width * (ends[1] - ends[0]) }
    };
    // The old intervals in which a new one starts and ends.
    let mut sources = [0, 0];
    for (k, interval) in new.mesh.intervals.iter().enumerate() {
        let before = sources[0];
        let times =
            if layout.shape == Shape::Held { [interval.middle(); 2] } else { [interval.start, interval.end] };
        for (source, (time, side)) in sources.iter_mut().zip([(interval.start, 1e-3), (times[1], -1e-3)]) {
            // Nodes that differ by rounding are the same node.
            let is_passed = |old: Cell| old.end <= time + side * old.width.min(interval.width);
            while *source + 1 < intervals.len() && is_passed(intervals[*source]) {
                *source += 1;
            }
        }
        known[k] = k == 0 || sources[0] > before;
        for i in 0..layout.states {
            carried[k][i] =
                between([0, 1].map(|end| values[sources[0] + end][i]), sources[0], interval.start);
        }
        for (j, end) in (0..layout.controls).flat_map(|j| [(j, 0), (j, 1)]) {
            let ends = old.layout.control_columns(j).map(|column| values[sources[end]][column]);
            carried[k][layout.control_columns(j)[end]] = between(ends, sources[end], times[end]);
        }
    }
    carried[new.mesh.len()][..layout.states].copy_from_slice(&values[intervals.len()][..layout.states]);
    if new.additions.delay.is_some() {
        carried[new.mesh.len()][layout.first_input] = old.delay(values);
    }
    new.sweeps.roll_out(carried.as_flat_mut(), &|node| known[node]);
    carried
}

/// One row of the old mesh.
#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    multiplier: f64,
    density: f64,
    is_free: bool,
}

/// Multipliers are carried as densities, to the rows whose nearest old row was active. A touch is carried whole.
pub(super) fn multipliers(old: &Program, values: &Series, new: &Program) -> Series {
    let mut carried = new.zeros();
    let ((old_bounds, old_targets), (bounds, targets)) = (old.bounds_and_targets(), new.bounds_and_targets());
    for (from, to) in old_targets.iter().zip(targets) {
        carried.as_flat_mut()[to.index()] = values.as_flat()[from.index()];
    }
    let mut is_active = vec![false; new.layout.components()];
    old_bounds.iter().for_each(|row| is_active[row.component()] |= values.as_flat()[row.index()] != 0.0);
    for component in (0..is_active.len()).filter(|&component| is_active[component]) {
        let sample = |row: &Row| {
            let ((time, share), multiplier) = (old.time_of(row), values.as_flat()[row.index()]);
            Sample {
                time,
                multiplier,
                density: multiplier / share,
                is_free: row.corner(multiplier).is_none(),
            }
        };
        let mut samples: Vec<Sample> =
            old_bounds.iter().filter(|row| row.component() == component).map(sample).collect();
        let rows: Vec<&Row> = bounds.iter().filter(|row| row.component() == component).collect();
        if rows.first().is_some_and(|row| row.kind == Kind::State) {
            for (time, mass) in take_touches(&mut samples) {
                let after = rows.partition_point(|row| new.time_of(row).0 < time).min(rows.len() - 1);
                let pair = [rows[after.saturating_sub(1)], rows[after]];
                let [early, late] = pair.map(|row| new.time_of(row).0);
                let along =
                    if late > early { ((time - early) / (late - early)).clamp(0.0, 1.0) } else { 1.0 };
                carried.as_flat_mut()[pair[usize::from(along > 0.5)].index()] += mass;
            }
        }
        let mut place = 0;
        for row in rows {
            let (time, share) = new.time_of(row);
            while place + 1 < samples.len() && samples[place + 1].time - time < time - samples[place].time {
                place += 1;
            }
            let multiplier = &mut carried.as_flat_mut()[row.index()];
            *multiplier += samples[place].density * share;
            let is_fuel = samples[place].is_free && row.price > 0.0;
            *multiplier = if is_fuel { row.free_slope(*multiplier) } else { row.admissible(*multiplier) };
        }
    }
    carried
}

/// Removes the multipliers that stand alone or in pairs, and returns their times and sums.
fn take_touches(samples: &mut [Sample]) -> Vec<(f64, f64)> {
    let mut touches = Vec::new();
    for run in samples
        .chunk_by_mut(|a, b| a.multiplier * b.multiplier > 0.0)
        .filter(|run| run.len() <= 2 && run[0].multiplier != 0.0)
    {
        let mass: f64 = run.iter().map(|sample| sample.multiplier).sum();
        touches.push((run.iter().map(|sample| sample.time * sample.multiplier).sum::<f64>() / mass, mass));
        run.iter_mut().for_each(|sample| sample.density = 0.0);
    }
    touches
}
