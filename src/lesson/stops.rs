//! The values at which a slider stops, and the choice of one by a seed.

use super::mistake::Mistake;
use super::node::{Node, Value};
use crate::Parameter;
use crate::feedback::mixed;
use crate::problem::number::to_digits;

/// Which value of its range a varied parameter takes.
#[derive(Clone, Copy)]
pub(super) enum Pick<'a> {
    Unvaried,
    Seeded(&'a str),
    Lowest,
    Highest,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stops {
    pub min: f64,
    pub max: f64,
    pub step: f64,
}

/// Without the rounding error of a sum of decimals.
pub(super) fn tidy(value: f64) -> f64 {
    to_digits(value, 12)
}

impl Stops {
    /// Where the problem gives no step, it is the one that www/ui/Slider.tsx takes.
    pub fn of(&Parameter { min, max, step, .. }: &Parameter) -> Self {
        let round_step = || tidy(libm::pow(10.0, libm::log10((max - min) / 50.0).floor()));
        Self { min, max, step: step.unwrap_or_else(|| if max > min { round_step() } else { 1.0 }) }
    }

    /// The first stop from `value` on, upwards for a `direction` of 1 and downwards for −1.
    pub fn next(self, value: f64, direction: f64) -> f64 {
        self.at(self.index(value, direction))
    }

    fn index(self, value: f64, direction: f64) -> f64 {
        direction * (direction * (value - self.min) / self.step - 1e-9).ceil()
    }

    fn at(self, index: f64) -> f64 {
        let value = self.min + index * self.step;
        if value.abs() < 1e-9 * self.step { 0.0 } else { tidy(value) }
    }

    /// The stop that an entry of `vary` takes. Published links rely on the seed's choice, so it never changes.
    pub fn picked(self, range: &Node, pick: Pick) -> Result<Option<f64>, Mistake> {
        let (Value::List, [low, high]) = (&range.value, &range.children[..]) else {
            return range.refuse("write the least and the greatest value, as in [0.8, 1.4].");
        };
        let (first, last) = (self.index(low.number()?, 1.0), self.index(high.number()?, -1.0));
        if !(0.0..1e15).contains(&(last - first)) {
            return range.refuse(&format!(
                "the slider has no stop in this range. It moves in steps of {}. Write the least value first.",
                self.step
            ));
        }
        Ok(match pick {
            Pick::Unvaried => None,
            Pick::Lowest => Some(first),
            Pick::Highest => Some(last),
            Pick::Seeded(seed) => {
                let bits = format!("{seed} {}", range.name)
                    .bytes()
                    .fold(0, |bits, byte| mixed(bits ^ u64::from(byte)));
                Some(first + (bits % (1 + (last - first) as u64)) as f64)
            }
        }
        .map(|index| self.at(index)))
    }
}
