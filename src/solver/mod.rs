//! The two methods behind one entry point.

/// How far a solve has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub iterations: usize,
    pub intervals: usize,
    pub residual: f64,
}
