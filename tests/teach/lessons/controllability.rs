use lqsplit::{Problem, Status, Structure, gains, solve};

use super::claims::{Step, check_lesson};
use super::{cost, solved, u, x};
use crate::support::{distance, peak};

#[test]
fn its_claims_hold() {
    check_lesson(
        "controllability",
        &[one_force_four_states, use_the_test, in_half_the_time, a_mode_out_of_reach],
    );
}

fn structure(problem: &Problem) -> Structure {
    gains(problem).unwrap().structure.unwrap()
}

fn one_force_four_states(step: &mut Step) {
    let (before, after) = step.solved();
    let [first, second] = [&before, &after].map(|solution| &solution.x[solution.t.len() - 1]);
    step.says("both move forward by 1", distance(first, &[1.0, 0.0, 1.0, 0.0]) < 1e-6);
    step.quotes("forward by 1, but the rear one back by 1", &[second[0], -second[2]]);
    step.answers("Yes, exactly", distance(second, &[1.0, 0.0, -1.0, 0.0]) < 1e-6);
    step.says("for any target", structure(&step.start()).controllable);
    let mut column = vec![0.0, 1.0, 0.0, 0.0];
    // Each product with A reaches one more state, so the four columns are independent.
    let reaches_each = [1, 0, 3, 2].iter().all(|&state| {
        let is_reached = column[state] != 0.0;
        column = vec![column[1], column[2] - column[0], column[3], column[0] - column[2]];
        is_reached
    });
    step.says("A^{n-1}B", reaches_each);
}

fn use_the_test(step: &mut Step) {
    let (c, at) = (step.given("c"), step.end(&[]));
    // det [B AB] = c − 2b.
    let b = c / 2.0;
    let poles = structure(&step.start()).poles.concat();
    step.says("-1 & 0", distance(&poles, &[-3.0, 0.0, -1.0, 0.0]) < 1e-9);
    step.computes("@ & -3 \\end{bmatrix}, \\qquad B = \\begin{bmatrix} 1", &[c]);
    step.says("that is enough", structure(&step.start()).controllable);
    step.answer_is(b);
    step.computes("slowly to @", &[b]);
    step.computes("At $b = @$", &[b]);
    let beside = [b - 0.05, b + 0.05].map(|b| solve(&at.with_parameter("b", b).unwrap()).status);
    step.says("Then move it further", beside == [Status::Solved; 2]);
    step.says("the target is not on it", solve(&at).status == Status::Infeasible);
    let hidden = structure(&at).hidden_modes;
    step.says("$\\dot z = -3z$", hidden.iter().any(|mode| distance(&mode.pole, &[-3.0, 0.0]) < 1e-6));
    step.says("still fail the test", !structure(&at).controllable);
}

fn in_half_the_time(step: &mut Step) {
    let ((before, after), d) = (step.solved(), step.given("d"));
    // The least-jerk move costs 360 d²/T⁵.
    step.computes("dt = @$", &[360.0 * d * d / 32.0]);
    step.answer_is(360.0 * d * d);
    step.computes("It costs @", &[360.0 * d * d]);
    step.quotes("32 times as much", &[cost(&after) / cost(&before)]);
    let slow = u(&before);
    step.says("eight times as large", u(&after).follows([0.0, 1.0], 0.3 * d, |t| 8.0 * slow.at(2.0 * t)));
    step.says("as soon as you like", solve(&step.end(&[("T", "0.05")])).status == Status::Solved);
}

fn a_mode_out_of_reach(step: &mut Step) {
    let (before, after) = step.solved();
    let settles = |solution: &lqsplit::Solution| peak(solution.x[solution.t.len() - 1].to_vec()) < 0.03;
    step.says("grows by itself", structure(&step.start()).poles.contains(&[1.0, 0.0]));
    step.says("No control moves the gust", x(&before, 1).follows([0.0, 2.0], 1e-3, |t| (-2.0 * t).exp()));
    step.says("With $k = 2$ they do", settles(&before));
    let [level, stuck] = ["1", "0"].map(|k| step.end(&[("k", k)]));
    let only_there = settles(&solved(&level)) && solve(&stuck).status == Status::Infeasible;
    step.answers("At $k = 0$, where the gust no longer fades", only_there);
    step.says("all the way to 0", step.parameter("k").min == 0.0);
    step.says("is ridden out", settles(&after));
    step.says("Only at $k = 0$", !structure(&stuck).stabilisable);
    let fading = structure(&step.end(&[]));
    step.says("this weaker property is enough", fading.stabilisable && !fading.controllable);
}
