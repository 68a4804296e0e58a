use std::cell::Cell;

use super::{solve, solve_in_time};
use crate::{Draft, Problem};

/// The result when the time runs out after so many looks at the clock, and how many there were.
fn with_time_for(problem: &Problem, looks: usize) -> (Option<crate::Solution>, usize) {
    let taken = Cell::new(0);
    let solution = solve_in_time(problem, &|| taken.replace(taken.get() + 1) >= looks);
    (solution, taken.get())
}

#[test]
fn a_solve_in_time_is_the_usual_one_and_a_late_one_is_nothing() {
    for (preset, key, value) in [
        ("oscillator-2", "v0", "1"),
        ("bryson-denham", "l", "0.1"),
        ("production-inventory", "capacity", "11"),
    ] {
        let mut draft = Draft::preset(preset).unwrap();
        draft.set(key, value).unwrap();
        let problem = draft.check().unwrap();
        let (solution, needed) = with_time_for(&problem, usize::MAX);
        assert_eq!(solution, Some(solve(&problem)), "{preset}");
        assert!(needed >= solution.unwrap().iterations, "{preset}");
        for looks in 0..needed {
            assert!(with_time_for(&problem, looks).0.is_none(), "{preset} after {looks}");
        }
    }
}

#[test]
fn a_solve_that_could_not_be_cut_short_is_not_begun() {
    for (key, value) in [("intervals", "100"), ("method", "paper")] {
        let mut draft = Draft::preset("oscillator-1").unwrap();
        draft.set(key, value).unwrap();
        assert_eq!(with_time_for(&draft.check().unwrap(), usize::MAX), (None, 0), "{key}");
    }
}
