//! Seeded random problems with general costs and constraints, or of least time, against Clarabel.

mod collocation;
mod fixed_time;
mod least_time;
mod oracle;
mod problem;
mod replay;
mod restate;
mod rule;
mod soundness;
mod witness;

use std::path::PathBuf;

use super::chosen_seeds;
use rule::{Counts, compare_fixed_time, compare_least_time};

/// Development uses seeds under 100,000, so these are fresh.
const FIRST_FRESH_SEED: u64 = 3_000_000;

/// None is wrong, 99.5% are finished, and Clarabel has an answer to 95%.
#[track_caller]
fn assert_agreement(counts: &Counts) {
    let Counts { confirmed, unconfirmed, infeasible, wrong, unfinished } = counts;
    let all = confirmed + infeasible + unconfirmed.len() + unfinished.len();
    assert!(wrong.is_empty() && 200 * unfinished.len() <= all && 20 * unconfirmed.len() <= all, "{counts:?}");
}

#[test]
fn a_few_fixed_time_problems_agree_with_clarabel() {
    assert_agreement(&compare_fixed_time(0..16));
}

#[test]
fn a_few_least_times_agree_with_clarabel() {
    assert_agreement(&compare_least_time(0..12));
}

#[test]
#[ignore = "takes minutes; docs/methods.md has the command"]
fn a_thousand_fixed_time_problems_agree_with_clarabel() {
    assert_agreement(&compare_fixed_time(chosen_seeds(FIRST_FRESH_SEED, 1000)));
}

#[test]
#[ignore = "takes a minute; docs/methods.md has the command"]
fn two_hundred_least_times_agree_with_clarabel() {
    assert_agreement(&compare_least_time(chosen_seeds(FIRST_FRESH_SEED, 200)));
}

#[test]
#[ignore = "writes fixed-SEED.json and time-SEED.json into the folder PROBLEMS"]
fn problems_are_written_as_files_that_can_be_read() {
    let folder =
        std::env::var_os("PROBLEMS").map_or(PathBuf::from(env!("CARGO_TARGET_TMPDIR")), PathBuf::from);
    std::fs::create_dir_all(&folder).unwrap();
    for seed in chosen_seeds(0, 100) {
        for (kind, problem) in [("fixed", fixed_time::draw(seed)), ("time", least_time::draw(seed))] {
            let (file, text) = (folder.join(format!("{kind}-{seed}.json")), problem.to_json().to_string());
            std::fs::write(&file, &text).unwrap();
            assert_eq!(lqsplit::Problem::from_json(&text).err(), None, "{}", file.display());
        }
    }
}
