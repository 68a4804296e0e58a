//! price × |w| in the barrier method: the least price × h for which w ≤ h and −w ≤ h, with h eliminated.

/// Each pair is for those two inequalities. Their multipliers add up to the price.
pub(super) struct Fuel {
    pub index: usize,
    /// Its share of the duality gap, as a multiple of the mean.
    pub share: f64,
    slacks: [f64; 2],
    multipliers: [f64; 2],
    slack_steps: [f64; 2],
    /// That of the first multiplier. The second takes the opposite.
    multiplier_step: f64,
}

const SIGNS: [f64; 2] = [1.0, -1.0];

impl Fuel {
    /// A start at this value, at which both products of slack and multiplier are `gap`.
    pub fn new(index: usize, price: f64, value: f64, gap: f64, share: f64) -> Self {
        let least = gap / price;
        let root = libm::hypot(least, value);
        let small = least + least * least / (root + value.abs());
        let slacks = SIGNS.map(|sign| if sign * value > 0.0 { small } else { small + 2.0 * value.abs() });
        Self {
            index,
            share,
            slacks,
            multipliers: slacks.map(|slack| gap / slack),
            slack_steps: [0.0; 2],
            multiplier_step: 0.0,
        }
    }

    pub fn weight(&self) -> f64 {
        4.0 / (self.slacks[0] / self.multipliers[0] + self.slacks[1] / self.multipliers[1])
    }

    /// Begins the Newton step towards products of `centre`, and returns the force on w if that does not move.
    pub fn aim(&mut self, value: f64, centre: f64, correction: f64) -> f64 {
        for side in 0..2 {
            let wanted = centre * self.share
                - correction * self.slack_steps[side] * SIGNS[side] * self.multiplier_step;
            self.slack_steps[side] = wanted / self.multipliers[side] - self.slacks[side];
        }
        let [first, second] = [0, 1].map(|side| self.slacks[side] + self.slack_steps[side]);
        self.multiplier_step = 0.5 * self.weight() * (value - 0.5 * (second - first));
        self.multipliers[0] - self.multipliers[1] + 2.0 * self.multiplier_step
    }

    /// Ends it, given the move of w. Returns the inverse of the length at which it leaves the interior.
    pub fn follow(&mut self, moved: f64) -> f64 {
        self.multiplier_step += 0.5 * self.weight() * moved;
        let mut steepest = 0.0_f64;
        for side in 0..2 {
            let growth = self.growth(side);
            self.slack_steps[side] -= self.slacks[side] * growth;
            steepest = steepest.max(-growth).max(-self.slack_steps[side] / self.slacks[side]);
        }
        steepest
    }

    fn growth(&self, side: usize) -> f64 {
        SIGNS[side] * self.multiplier_step / self.multipliers[side]
    }

    pub fn advance(&mut self, length: f64) {
        for side in 0..2 {
            self.slacks[side] += length * self.slack_steps[side];
            self.multipliers[side] += length * SIGNS[side] * self.multiplier_step;
        }
    }

    pub fn gap_after(&self, length: f64) -> f64 {
        let product = |side: usize| {
            (self.slacks[side] + length * self.slack_steps[side])
                * (self.multipliers[side] + length * SIGNS[side] * self.multiplier_step)
        };
        product(0) + product(1)
    }

    /// Whether both slacks are vanishing faster than their multipliers.
    pub fn is_at_zero(&self) -> bool {
        (0..2).all(|side| self.growth(side) > self.slack_steps[side] / self.slacks[side])
    }
}
