//! Resuming a backward sweep. It depends only on the weights of later rows, and from one iteration to the next those
//! change only where a bound is pressed or released.

/// A sweep saves its state at the nodes that are multiples of this.
pub(super) const SPACING: usize = 64;

pub(super) struct Checkpoints<State> {
    /// Those of the last sweep, in rows of `width`.
    weights: Vec<f64>,
    width: usize,
    /// In the order of the sweep, so that the last is at node 0.
    states: Vec<State>,
}

impl<State: Copy> Checkpoints<State> {
    pub fn new(width: usize) -> Self {
        Self { weights: Vec::new(), width, states: Vec::new() }
    }

    /// The earliest node whose state holds for these weights too, and that state. The sweep must go on from there, or
    /// from the end if there is none, down to node 0.
    pub fn resume(&mut self, weights: &[f64]) -> Option<(usize, State)> {
        let stale = take_changes(&mut self.weights, weights).div_ceil(self.width * SPACING);
        self.states.truncate(self.states.len().saturating_sub(stale));
        Some((stale * SPACING, *self.states.last()?))
    }

    #[inline(never)]
    pub fn save(&mut self, state: State) {
        self.states.push(state);
    }

    /// For when anything but the weights has changed.
    pub fn forget(&mut self) {
        self.states.clear();
    }
}

/// Makes `known` equal to `wanted`, and says how many entries from the start hold every change.
fn take_changes(known: &mut Vec<f64>, wanted: &[f64]) -> usize {
    if known.is_empty() {
        known.extend_from_slice(wanted);
        return wanted.len();
    }
    let changed =
        known.iter().zip(wanted).rposition(|(known, wanted)| known != wanted).map_or(0, |last| last + 1);
    known[..changed].copy_from_slice(&wanted[..changed]);
    changed
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sums each row and all later ones. Returns the total, and how many rows it had to read.
    fn sweep(checkpoints: &mut Checkpoints<f64>, weights: &[f64]) -> (f64, usize) {
        let rows = weights.len() / 2;
        let (first_kept, mut sum) = checkpoints.resume(weights).unwrap_or((rows, 0.0));
        for k in (0..first_kept).rev() {
            sum += weights[2 * k] + weights[2 * k + 1];
            if k % SPACING == 0 {
                checkpoints.save(sum);
            }
        }
        (sum, first_kept)
    }

    #[test]
    fn a_sweep_redoes_the_rows_up_to_the_last_change() {
        for rows in [1, SPACING, SPACING + 1, 3 * SPACING + 5] {
            let (mut checkpoints, mut weights) = (Checkpoints::new(2), vec![1.0; 2 * rows]);
            assert_eq!(sweep(&mut checkpoints, &weights), (2.0 * rows as f64, rows));
            assert_eq!(sweep(&mut checkpoints, &weights), (2.0 * rows as f64, 0));
            for entry in 0..weights.len() {
                weights[entry] += 1.0;
                let redone = (entry / 2 + 1).next_multiple_of(SPACING).min(rows);
                assert_eq!(sweep(&mut checkpoints, &weights), (weights.iter().sum(), redone));
            }
            checkpoints.forget();
            assert_eq!(sweep(&mut checkpoints, &weights), (4.0 * rows as f64, rows));
        }
    }
}
