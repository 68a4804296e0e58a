//! One side of a peak in the multipliers: how far the point mass reaches, and the density beyond it.
//!
//! Moving a mass by δ moves the state by about δ³, so a converged iteration still leaves the mass a little smeared.

/// A value this many times its surroundings is not part of a smooth curve.
pub(super) const CONTRAST: f64 = 4.0;

pub(super) struct Flank {
    /// How many nodes hold the mass.
    pub core: usize,
    /// How many nodes it disturbs.
    pub width: usize,
    /// The amount on each node beyond those.
    pub level: f64,
}

impl Flank {
    /// Takes the amounts going away from the peak. `reach` is how many nodes a mass may be spread over.
    pub fn new(outward: impl Iterator<Item = f64>, reach: usize, peak: f64) -> Self {
        let amounts: Vec<f64> = outward.take(15 * reach).collect();
        let part =
            |from: usize, count: usize| &amounts[from.min(amounts.len())..(from + count).min(amounts.len())];
        let far = median_of_pairs(part(10 * reach, 5 * reach));
        // Two masses this close cannot be told apart, so they count as one.
        let bulk =
            part(0, 3 * reach).iter().rposition(|&amount| amount > (0.1 * peak).max(2.0 * CONTRAST * far));
        let core = bulk.map_or(0, |k| k + 2).max(reach).min(amounts.len());
        let mass = peak + part(0, core).iter().sum::<f64>();

        // A mass leaves holes and echoes in the density beside it, which are small and soon die out.
        let beside = part(core, 10 * reach - core);
        let is_disturbed = |amount: &f64| (amount - far).abs() > 0.5 * far + 1e-6 * peak;
        let disturbance: f64 =
            beside.iter().filter(|a| is_disturbed(a)).map(|amount| (amount - far).abs()).sum();
        if let Some(end) = beside.iter().rposition(is_disturbed)
            && disturbance < if far > 0.0 { 0.15 } else { 0.05 } * mass
        {
            let width = (core + end + 1 + reach).min(amounts.len());
            return Self { core, width, level: median_of_pairs(part(width, 3 * reach)) };
        }

        // Beside a mass the grid's solution leaves the bound for a few nodes, and overshoots where it returns.
        let level_from = |k: usize| pair_means(part(k, 3 * reach)).reduce(f64::min).unwrap_or(0.0);
        let mut width = core;
        let hole = part(core, 3 * reach).iter().position(|&amount| amount > 1e-5 * peak);
        if let Some(hole) = hole.filter(|&hole| hole > 0 || amounts[core - 1] <= 1e-5 * peak) {
            let landing = part(core + hole, 2);
            width = core + hole + landing.len();
            if landing.iter().any(|&amount| amount >= CONTRAST * level_from(width)) {
                return Self { core, width: core, level: 0.0 };
            }
        }
        Self { core, width, level: level_from(width) }
    }
}

/// Pairs, so that a single dip does not count.
fn pair_means(amounts: &[f64]) -> impl Iterator<Item = f64> {
    amounts.windows(2).map(|pair| 0.5 * (pair[0] + pair[1]))
}

fn median_of_pairs(amounts: &[f64]) -> f64 {
    let mut means: Vec<f64> = pair_means(amounts).collect();
    means.sort_unstable_by(f64::total_cmp);
    means.get(means.len() / 2).copied().unwrap_or(0.0)
}
