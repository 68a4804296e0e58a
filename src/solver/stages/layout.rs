//! Where each unknown lives in a trajectory.

use super::mesh::Shape;
use crate::Problem;
use crate::problem::When;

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

/// What a component is. They are counted in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    State(usize),
    Control(usize),
    Constraint(usize),
    /// How far this state ends from where it starts, in a periodic problem.
    Period(usize),
}

/// Where in an interval an output reads its component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Start,
    Inner,
    End,
    /// The ends of the closest straight line. A straight control can meet two limits on an interval, and with these
    /// the error in the cost is of fourth order.
    Early,
    Late,
    Mean,
}

impl Place {
    /// The weights of the values at the start, at the point that is `inner` of the way along, and at the end.
    pub fn weights(self, inner: f64) -> [f64; 3] {
        let bulge = 1.0 / (6.0 * inner * (1.0 - inner));
        match self {
            Self::Start => [1.0, 0.0, 0.0],
            Self::Inner => [0.0, 1.0, 0.0],
            Self::End => [0.0, 0.0, 1.0],
            Self::Early => [1.0 - bulge * (1.0 - inner), bulge, -bulge * inner],
            Self::Late => [-bulge * (1.0 - inner), bulge, 1.0 - bulge * inner],
            Self::Mean => [0.5, 0.0, 0.5],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Output {
    pub component: usize,
    pub place: Place,
}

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
    pub outputs: Vec<Output>,
    pub width: usize,
    sources: Vec<Source>,
    /// For each component after the controls, about how large its factor on each state and each control is.
    pub levers: Vec<Vec<f64>>,
}

impl Layout {
    pub fn new(problem: &Problem, shape: Shape) -> Self {
        fn sizes<const N: usize, const M: usize>() -> (usize, usize) {
            (N, N + M)
        }
        let (states, controls) = (problem.states(), problem.controls());
        let (first_input, first_output) = in_stage_size!(states, shape.values() * controls, sizes());
        let sources: Vec<Source> = (0..states)
            .map(Source::State)
            .chain((0..controls).map(Source::Control))
            .chain((0..problem.constraints.len()).map(Source::Constraint))
            .chain((0..states).filter(|&i| problem.periodic && problem.is_start_free[i]).map(Source::Period))
            .collect();
        let outputs: Vec<Output> = (sources.iter().enumerate())
            .flat_map(|(component, source)| {
                source.places(problem, shape).iter().map(move |&place| Output { component, place })
            })
            .collect();
        let lever = |source: &Source| (0..states + controls).map(|on| source.lever(problem, on)).collect();
        let (levers, width) =
            (sources[states + controls..].iter().map(lever).collect(), first_output + outputs.len());
        Self { states, controls, shape, first_input, first_output, outputs, width, sources, levers }
    }

    pub fn components(&self) -> usize {
        self.sources.len()
    }

    pub fn source(&self, component: usize) -> Source {
        self.sources[component]
    }

    /// Where the entry at this index of a trajectory is read, if it is an output.
    #[inline(always)]
    pub fn place(&self, index: usize) -> Option<Place> {
        Some(self.outputs[(index % self.width).checked_sub(self.first_output)?].place)
    }

    pub fn ends_interval(&self, index: usize) -> bool {
        self.place(index) == Some(Place::End)
    }

    pub fn inputs(&self) -> usize {
        self.shape.values() * self.controls
    }

    /// The columns of one control at the start and at the end of an interval. They are the same if it is held.
    pub fn control_columns(&self, control: usize) -> [usize; 2] {
        let first = self.first_input + control;
        [first, first + self.inputs() - self.controls]
    }

    /// Each column that is not padding, with its component.
    pub fn columns(&self) -> impl Iterator<Item = (usize, usize)> {
        let inputs = (0..self.inputs()).map(|j| (self.first_input + j, self.states + j % self.controls));
        let outputs =
            self.outputs.iter().enumerate().map(|(j, output)| (self.first_output + j, output.component));
        (0..self.states).map(|i| (i, i)).chain(inputs).chain(outputs)
    }
}

impl Source {
    fn places(self, problem: &Problem, shape: Shape) -> &'static [Place] {
        let is_sloped = shape == Shape::Linear;
        match self {
            Self::State(i) if is_sloped && (problem.x_min.is_bound(i) || problem.x_max.is_bound(i)) => {
                &[Place::Inner]
            }
            Self::State(_) | Self::Control(_) => &[],
            Self::Period(_) => &[Place::End],
            Self::Constraint(place) => {
                match (problem.constraints[place].at, problem.constraints[place].u.is_zero()) {
                    (When::Always, true) if is_sloped => &[Place::Start, Place::Inner, Place::End],
                    (When::Always, true) => &[Place::Start, Place::End],
                    (When::Always, false) if is_sloped => &[Place::Early, Place::Late],
                    (When::Always, false) => &[Place::Mean],
                    (When::Time(time), _) if time == problem.t0 => &[Place::Start],
                    _ => &[Place::End],
                }
            }
        }
    }

    /// Its factor at time t on one state, or on one control, which are counted after the states.
    pub fn factor(self, problem: &Problem, on: usize, t: f64) -> f64 {
        match self {
            Self::State(i) | Self::Period(i) => f64::from(on == i),
            Self::Control(j) => f64::from(on == problem.states() + j),
            Self::Constraint(place) => problem.constraint_factor(place, on, t),
        }
    }

    pub fn lever(self, problem: &Problem, on: usize) -> f64 {
        if let Self::Constraint(which) = self {
            problem.constraint_lever(which, on)
        } else {
            self.factor(problem, on, problem.t0)
        }
    }
}
