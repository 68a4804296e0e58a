//! The multiplier on one arc, as a smooth density and a point mass at each end.
//!
//! The mesh gives it as atoms, which can be ragged, but are right when summed against a smooth function. So the density
//! is a local polynomial with the atoms' moments under a bump, which vanishes at the arc's ends and is blind to the masses.
//! A mass and its time then match the sum and the first moment of what the density leaves.

use crate::linalg::{Dense, dot};

/// A window reaches over so many atoms to each side.
const REACH: usize = 6;
/// A mass that is off its time by h leaves a hole of length L in the density, where density × L³ ≈ mass × h². The
/// window at an end is the cube root of this times L.
const HOLE_CUBED: f64 = 2000.0;

/// A point at which the bound is imposed.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub time: f64,
    /// The length of time that it stands for.
    pub share: f64,
    pub atom: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct End {
    pub time: f64,
    pub mass: f64,
    pub mass_error: f64,
    /// How far into the arc its mass disturbs the atoms.
    reach: f64,
}

pub(super) struct Arc<'a> {
    samples: &'a [Sample],
    /// The times of the atoms that are not zero.
    atoms: Vec<f64>,
    pub ends: [End; 2],
}

/// A polynomial in the share of the way from `start` to `start + length`.
struct Fit {
    start: f64,
    length: f64,
    powers: Vec<f64>,
}

impl Fit {
    fn at(&self, time: f64) -> f64 {
        self.powers.iter().rev().fold(0.0, |sum, power| sum * (time - self.start) / self.length + power)
    }
}

impl<'a> Arc<'a> {
    /// `pinned` ends are at the first and the last sample. `spacings` are the mesh's at each end, and a mass may be
    /// spread over `blur` however fine that is.
    pub fn new(samples: &'a [Sample], pinned: [bool; 2], spacings: [f64; 2], blur: f64) -> Self {
        let atoms: Vec<f64> =
            samples.iter().filter(|sample| sample.atom > 0.0).map(|sample| sample.time).collect();
        let ends = [samples[0], samples[samples.len() - 1]]
            .map(|sample| End { time: sample.time, ..End::default() });
        let mut arc = Self { samples, atoms, ends };
        // Each end's window depends on its time, so that is found by iteration.
        for side in [0, 1, 0, 1, 0, 1] {
            let reach = arc.reach(side, spacings[side].max(blur));
            let [wide, narrow] = [reach, 0.7 * reach].map(|reach| arc.balance(side, reach, pinned[side]));
            // A third of an interval's density can pass for a mass, and all of it where the time is unknown too. Once
            // there is a mass, its time is known to half an interval.
            let [least, mass_error] = if pinned[side] { [1.0 / 3.0; 2] } else { [1.0, 5.0 / 6.0] }
                .map(|share| share * wide.density * spacings[side] + (wide.mass - narrow.mass).abs());
            let is_real = wide.mass > least.max(1e-9 * samples.iter().map(|sample| sample.atom).sum::<f64>());
            let (mass, shift) =
                if is_real { (wide.mass, wide.shift) } else { (0.0, wide.shift_without_mass) };
            let inward = if pinned[side] || !shift.is_finite() { 0.0 } else { shift.min(0.5 * reach) };
            let time = (arc.ends[side].time + inward * direction(side)).clamp(ends[0].time, ends[1].time);
            arc.ends[side] = End { time, mass, mass_error, reach };
        }
        arc
    }

    /// The density at these times, which are in order and on the arc. Between a few fits it is a straight line.
    pub fn densities(&self, times: &[f64]) -> Vec<f64> {
        let (mut found, mut place) = (Vec::with_capacity(times.len()), 0);
        while let Some(&time) = times.get(place) {
            let window = self.window(time);
            let density = self.fit(window).at(time).max(0.0);
            let (known, before) = (found.len(), found.last().copied().unwrap_or(0.0));
            found.extend((known..place).map(|k| {
                before + (density - before) * (times[k] - times[known - 1]) / (time - times[known - 1])
            }));
            found.push(density);
            let far = times.partition_point(|&other| other <= time + (window[1] - window[0]) / 16.0) - 1;
            place = far.max(place + 1);
        }
        found
    }

    fn window(&self, time: f64) -> [f64; 2] {
        let ([first, last], place) = (self.ends, self.atoms.partition_point(|&atom| atom < time));
        let early = place.checked_sub(REACH + 1).map_or(first.time, |place| self.atoms[place]);
        let late = self.atoms.get(place + REACH).map_or(last.time, |&atom| atom);
        let [near_first, near_last] = [time <= first.time + first.reach, time >= last.time - last.reach];
        [
            if near_first {
                first.time
            } else if near_last {
                early.min(last.time - 2.0 * last.reach)
            } else {
                early
            }
            .max(first.time),
            if near_last {
                last.time
            } else if near_first {
                late.max(first.time + 2.0 * first.reach)
            } else {
                late
            }
            .min(last.time),
        ]
    }

    /// The samples between two times. A mass's atoms lie on both sides of its time, so an end of the arc is no limit.
    fn within(&self, [early, late]: [f64; 2]) -> &[Sample] {
        let from = if early <= self.ends[0].time {
            0
        } else {
            self.samples.partition_point(|sample| sample.time < early)
        };
        let to = if late >= self.ends[1].time {
            self.samples.len()
        } else {
            self.samples.partition_point(|sample| sample.time <= late)
        };
        &self.samples[from..to.max(from)]
    }

    fn fit(&self, window: [f64; 2]) -> Fit {
        let (samples, start, length) = (self.within(window), window[0], window[1] - window[0]);
        // Few atoms have few moments to tell.
        let terms = 1 + (samples.iter().filter(|sample| sample.atom > 0.0).count() / (REACH + 1)).min(2);
        let (mut products, mut moments) = (Dense::zeros(terms, terms), Dense::zeros(terms, 1));
        for sample in samples {
            let along = (sample.time - start) / length;
            // The mesh spreads a mass over a few atoms, which a bump that is flat to fourth order does not see.
            let (bump, powers) = ((along * (1.0 - along)).powi(4), [1.0, along, along * along]);
            for i in 0..terms {
                moments[i][0] += bump * powers[i] * sample.atom;
                (0..terms).for_each(|j| products[i][j] += bump * powers[i] * powers[j] * sample.share);
            }
        }
        products.solve(&mut moments);
        Fit {
            start,
            length,
            powers: moments.rows().map(|row| row[0]).take_while(|power| power.is_finite()).collect(),
        }
    }

    /// The window that reaches so far from one end.
    fn end_window(&self, side: usize, reach: f64) -> [f64; 2] {
        let [first, last] = self.ends.map(|end| end.time);
        if side == 0 { [first, last.min(first + reach)] } else { [first.max(last - reach), last] }
    }

    fn reach(&self, side: usize, spacing: f64) -> f64 {
        let (time, half) = (self.ends[side].time, 0.5 * (self.ends[1].time - self.ends[0].time));
        let place = (REACH + 1).min(self.atoms.len() - 1);
        let mut reach = (self.atoms[if side == 0 { place } else { self.atoms.len() - 1 - place }] - time)
            .abs()
            .max(4.0 * spacing);
        while reach < half {
            let total: f64 = self.within(self.end_window(side, reach)).iter().map(|sample| sample.atom).sum();
            let density = self.fit(self.end_window(side, 2.0 * reach)).at(time + reach * direction(side));
            if density * reach.powi(3) >= HOLE_CUBED * total * spacing * spacing {
                break;
            }
            reach *= 1.3;
        }
        reach.min(half)
    }

    /// With the junction a distance s further in, the sum that the density leaves is mass − density s, and the moment
    /// is mass s − density s² / 2.
    fn balance(&self, side: usize, reach: f64, is_pinned: bool) -> Balance {
        /// Gauss's rule on [0, 1], which is exact for what it integrates here.
        const NODES: [f64; 4] = [
            0.069_431_844_202_973_7,
            0.330_009_478_207_571_9,
            0.669_990_521_792_428_1,
            0.930_568_155_797_026_3,
        ];
        const WEIGHTS: [f64; 4] = [
            0.173_927_422_568_726_9,
            0.326_072_577_431_273_1,
            0.326_072_577_431_273_1,
            0.173_927_422_568_726_9,
        ];
        let (time, fit) = (self.ends[side].time, self.fit(self.end_window(side, 2.0 * reach)));
        let taper = |distance: f64| (1.0 - (distance / reach).powi(2)).powi(2);
        let [sum, moment] = [0, 1].map(|power| {
            let test = |distance: f64| taper(distance) * distance.powi(power);
            let of_atoms: f64 = self
                .within(self.end_window(side, reach))
                .iter()
                .map(|s| s.atom * test((s.time - time) * direction(side)))
                .sum();
            of_atoms
                - reach
                    * dot(
                        &WEIGHTS,
                        &NODES.map(|node| test(node * reach) * fit.at(time + node * reach * direction(side))),
                    )
        });
        let density = fit.at(time).max(0.0);
        let mass = if is_pinned { sum } else { (sum * sum + 2.0 * density * moment).max(0.0).sqrt() };
        let shift = if sum > 0.0 { 2.0 * moment / (mass + sum) } else { (mass - sum) / density };
        Balance { density, mass, shift, shift_without_mass: -sum / density }
    }
}

struct Balance {
    density: f64,
    mass: f64,
    shift: f64,
    shift_without_mass: f64,
}

/// Into the arc.
fn direction(side: usize) -> f64 {
    if side == 0 { 1.0 } else { -1.0 }
}
