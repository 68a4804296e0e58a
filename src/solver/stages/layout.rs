//! Where each unknown lives in a trajectory.

use super::mesh::Shape;
use crate::Problem;

/// Calls `function::<N, M>(arguments)` for the first size that holds so many states and inputs.
macro_rules! in_stage_size {
    ($states:expr, $inputs:expr, $function:ident($($argument:expr),*)) => {
        match ($states, $inputs) {
            (..=2, ..=2) => $function::<2, 2>($($argument),*),
            (..=2, ..=4) => $function::<2, 4>($($argument),*),
            (..=4, ..=2) => $function::<4, 2>($($argument),*),
            (..=4, ..=4) => $function::<4, 4>($($argument),*),
            (..=8, ..=4) => $function::<8, 4>($($argument),*),
            (..=12, ..=8) => $function::<12, 8>($($argument),*),
            _ => $function::<12, 12>($($argument),*),
        }
    };
}
pub(crate) use in_stage_size;

/// A trajectory has a row for each node. It holds the state there, the inputs of the interval that follows, and that
/// interval's outputs. States and inputs are padded with zeros.
///
/// The inputs are the controls at the interval's start, and then at its end unless they are held. An output is the
/// value of a general row, a linear function of the state and the inputs. So every constraint bounds one entry.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub states: usize,
    pub controls: usize,
    pub shape: Shape,
    pub first_input: usize,
    pub first_output: usize,
    /// The bounded states, whose values at the interval's inner point are the outputs.
    pub outputs: Vec<usize>,
    pub width: usize,
}

impl Layout {
    pub fn new(problem: &Problem, shape: Shape) -> Self {
        fn sizes<const N: usize, const M: usize>() -> (usize, usize) {
            (N, N + M)
        }
        let (states, controls) = (problem.states(), problem.controls());
        let (first_input, first_output) = in_stage_size!(states, shape.values() * controls, sizes());
        let is_bounded = |&i: &usize| problem.x_min.is_bound(i) || problem.x_max.is_bound(i);
        let outputs: Vec<usize> = (0..states).filter(is_bounded).filter(|_| shape == Shape::Linear).collect();
        Self {
            states,
            controls,
            shape,
            first_input,
            first_output,
            width: first_output + outputs.len(),
            outputs,
        }
    }

    pub fn inputs(&self) -> usize {
        self.shape.values() * self.controls
    }

    /// The columns of one control at the start and at the end of an interval. They are the same if it is held.
    pub fn control_columns(&self, control: usize) -> [usize; 2] {
        let first = self.first_input + control;
        [first, first + self.inputs() - self.controls]
    }

    /// Each column that is not padding, with its component: states are counted first, and then controls.
    pub fn columns(&self) -> impl Iterator<Item = (usize, usize)> {
        let inputs = (0..self.inputs()).map(|j| (self.first_input + j, self.states + j % self.controls));
        let outputs = self.outputs.iter().enumerate().map(|(j, &state)| (self.first_output + j, state));
        (0..self.states).map(|i| (i, i)).chain(inputs).chain(outputs)
    }
}
