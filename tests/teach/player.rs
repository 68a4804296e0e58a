//! Watching either method: any iteration on request, in bounded memory.

use lqsplit::teach::{Ending, Frame, Player};
use lqsplit::{Problem, Series, solve};

use crate::support::{case, distance, near, paper, peak, with};

fn player(problem: &Problem) -> Player {
    Player::new(problem.clone()).unwrap()
}

fn column(series: &Series, i: usize) -> Vec<f64> {
    series.column(i).collect()
}

#[test]
fn frames_do_not_depend_on_the_order_in_which_they_are_asked_for() {
    let problem = with(&case("oscillator-2"), |settings| settings.intervals = Some(100));
    for problem in [paper(&problem), problem] {
        let mut player = player(&problem);
        let last = player.residuals.len();
        let forward: Vec<Frame> = (1..=last).map(|k| player.frame(k).unwrap()).collect();
        for k in (1..=last).rev().chain([last, 1, last / 2, last / 2, 2, last]) {
            assert_eq!(player.frame(k).as_ref(), Some(&forward[k - 1]), "{k}");
        }
        assert_eq!((player.frame(0), player.frame(last + 1)), (None, None));
    }
}

#[test]
fn each_frame_is_a_douglas_rachford_step() {
    for problem in [paper(&case("oscillator-2")), case("oscillator-2")] {
        let mut player = player(&problem);
        let [lower, upper] = player.bounds();
        assert_eq!(lower[7], [-0.025, f64::NEG_INFINITY, -0.4, -0.5]);
        for k in 1..=5 {
            let frame = player.frame(k).unwrap();
            // The default method holds its controls between nodes, and extrapolates them to the two ends.
            for row in 1..1000 {
                for i in 0..4 {
                    let [z, boxed, reflection, projection, next] =
                        frame.each_ref().map(|point| point[row][i]);
                    assert!(lower[row][i] - 1e-12 <= boxed && boxed <= upper[row][i] + 1e-12);
                    assert!(
                        near(reflection, 2.0 * boxed - z, 1e-9) && near(next, z + projection - boxed, 1e-9)
                    );
                }
            }
            assert!(distance(&frame[3][0][..2], &[0.0, 1.0]) < 1e-12);
            assert!(distance(&frame[3][1000][..2], &[0.0, 0.0]) < 1e-6);
        }
    }
}

#[test]
fn the_last_box_step_is_the_solution() {
    for id in ["oscillator-1", "spring-mass-1"] {
        let problem = with(&case(id), |settings| settings.intervals = Some(1000));
        for problem in [paper(&problem), problem] {
            let (mut player, solution) = (player(&problem), solve(&problem));
            assert_eq!(player.ending, Ending::Converged, "{id}");
            let [_, boxed, ..] = player.frame(player.residuals.len()).unwrap();
            assert!(distance(&column(&boxed, 1), &column(&solution.x, 1)) < 1e-6, "{id}");
        }
    }
}

#[test]
fn a_long_run_keeps_no_more_than_a_short_one() {
    let kept = [128, 12_800].map(|cap| {
        let mut player = player(&with(&paper(&case("brake-infeasible")), |settings| {
            (settings.intervals, settings.max_iterations) = (Some(50), Some(cap));
        }));
        assert_eq!((player.residuals.len(), &player.ending), (cap, &Ending::Cap));
        assert!(player.frame(cap / 3).is_some() && player.frame(cap).is_some());
        player.checkpoint_size()
    });
    assert_eq!(kept[0], kept[1]);
}

#[test]
fn a_fine_grid_is_thinned_and_keeps_its_ends() {
    let mut player =
        player(&with(&paper(&case("oscillator-1")), |settings| settings.intervals = Some(50_001)));
    assert!(player.times.len() <= 2001 && player.checkpoint_size() <= 1 << 21);
    assert_eq!(player.times.last(), Some(&std::f64::consts::TAU));
    let [.., projection, _] = player.frame(3).unwrap();
    assert_eq!(projection.len(), player.times.len());
    assert!(peak(projection[projection.len() - 1][..2].iter().copied()) < 1e-9);
}

#[test]
fn a_breakdown_is_an_ending_with_its_cause() {
    let mut player = player(&paper(&case("long-horizon")));
    assert!(matches!(&player.ending, Ending::Failed(cause) if cause.contains("lost its digits")));
    assert_eq!(player.frame(1), None);
}
