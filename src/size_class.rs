//! The few sizes that generic code is compiled for. A problem is padded up to the first that holds it.

/// Calls `function::<N, M>(arguments)` for the size class of a problem. Mark it `#[inline(never)]`: a browser optimises
/// whole functions, and would spend its time on the classes that are not in use.
macro_rules! in_size_class {
    ($states:expr, $controls:expr, $function:ident($($argument:expr),*)) => {
        match ($states, $controls) {
            (..=2, ..=2) => $function::<2, 2>($($argument),*),
            (..=4, ..=2) => $function::<4, 2>($($argument),*),
            (..=8, ..=4) => $function::<8, 4>($($argument),*),
            _ => $function::<12, 6>($($argument),*),
        }
    };
}
pub(crate) use in_size_class;

/// The numbers of states and controls after padding. Memory and time follow these.
pub(crate) fn padded(states: usize, controls: usize) -> (usize, usize) {
    fn sizes<const N: usize, const M: usize>() -> (usize, usize) {
        (N, M)
    }
    in_size_class!(states, controls, sizes())
}
