use lqsplit::teach::{Ending, Plane, Player, Point};
use lqsplit::{Problem, Status, solve};

use super::claims::{Step, check_lesson};
use super::solved;
use crate::support::{distance, near, paper, peak, with};

#[test]
fn its_claims_hold() {
    check_lesson(
        "douglas-rachford",
        &[a_line_and_a_box, sets_that_do_not_meet, with_curves, the_role_of_gamma],
    );
}

/// The step's picture, and the points of the iteration at which its explanation stands.
fn picture(step: &Step) -> (Plane, [Point; 5]) {
    let [tilt, offset, gamma, x, y] =
        ["tilt", "offset", "gamma", "x", "y"].map(|key| step.shown("predict", key));
    let plane = Plane { corner: Plane::CORNER, tilt, offset, gamma, relaxation: 1.0 };
    let iterations = step.shown("explain", "iteration") as usize;
    (plane, (1..iterations).fold(plane.step([x, y]), |[.., next], _| plane.step(next)))
}

fn a_line_and_a_box(step: &mut Step) {
    let (plane, [z, boxed, _, projection, next]) = picture(step);
    let optimum = plane.optimum().unwrap();
    let meet = distance(&boxed, &optimum).max(distance(&projection, &optimum)) < 1e-3;
    step.answers("The box step and the projection", meet && distance(&z, &optimum) > 0.5);
    step.says("$z$ stops moving", distance(&z, &next) < 1e-3);
    step.says("outside the box", z[1] > plane.corner[1]);
    // z − x is β times the cost's gradient, plus a push out of the active side.
    let beta = 1.0 / plane.gamma - 1.0;
    let push = [0, 1].map(|i| z[i] - boxed[i] - beta * boxed[i]);
    step.says("how hard the cost and the bound press", near(push[0], 0.0, 1e-9) && push[1] > 0.1);
}

fn sets_that_do_not_meet(step: &mut Step) {
    let (plane, [z, boxed, _, projection, next]) = picture(step);
    let [.., after_next] = plane.step(next);
    let difference = |to: Point, from: Point| [to[0] - from[0], to[1] - from[1]];
    step.quotes("misses the box by 0.26", &[plane.gap()]);
    step.says("No point lies in both", plane.optimum().is_none());
    let steady = distance(&difference(next, z), &difference(after_next, next)) < 1e-6;
    step.answers("It drifts away for ever", steady && plane.gap() > 0.0);
    step.says("the two closest points", near(Plane::distance(boxed, projection), plane.gap(), 1e-6));
    step.quotes("stays at 0.26", &[Plane::distance(z, next)]);
    step.says(
        "from the box to the line",
        distance(&difference(next, z), &difference(projection, boxed)) < 1e-9,
    );
}

fn with_curves(step: &mut Step) {
    let (problem, optimum) = (step.start(), solved(&step.start()));
    let mut player = Player::new(problem).unwrap();
    let [lower, upper] = player.bounds();
    let [_, boxed, _, projection, _] = player.frame(step.shown("explain", "iteration") as usize).unwrap();
    let (state, control) =
        (step.shown("predict", "state") as usize - 1, step.shown("predict", "control") as usize + 3);
    let excess = |point: &lqsplit::Series, i: usize| {
        point.column(i).map(|value| (value - upper[0][i]).max(lower[0][i] - value)).fold(0.0, f64::max)
    };

    let h = player.times[1];
    let defect = peak(projection.rows().zip(projection.rows().skip(1)).flat_map(|(now, next)| {
        let rates = [now[1], 2.0 * now[2] - 3.0 * now[0] + now[4], now[3], 2.0 * (now[0] - now[2]) + now[5]];
        (0..4).map(move |i| next[i] - now[i] - h * rates[i])
    }));
    let joins = projection[0][..4] == [0.0, 1.0, 1.0, -1.0] && peak(projection[1000][..4].to_vec()) < 1e-9;
    step.answers("It obeys the dynamics", defect < 1e-12 && joins);
    step.says("its control breaks a bound", excess(&projection, control) > 0.05);
    step.says("The box step keeps the bounds", (0..6).all(|i| excess(&boxed, i) == 0.0));
    step.says("does not even start in the right place", !near(boxed[0][state], optimum.x[0][state], 0.2));

    let last = player.residuals.len();
    let [_, boxed, _, projection, _] = player.frame(last).unwrap();
    step.quotes("After 75 iterations", &[last as f64]);
    step.says("agree to eight decimals", distance(boxed.as_flat(), projection.as_flat()) <= 1e-8);
    let best = super::x(&solved(&step.end(&[("method", "auto")])), state);
    // What is left is the error of Euler's method.
    let on_it = player.times.iter().zip(boxed.column(state)).all(|(&t, value)| near(value, best.at(t), 0.05));
    step.says("both lie along the optimum", player.ending == Ending::Converged && on_it);
}

fn the_role_of_gamma(step: &mut Step) {
    let (before, after) = step.solved();
    let count = |problem: Problem| Player::new(problem).unwrap().residuals.len();
    let counts: Vec<usize> =
        (1..10).map(|tenths| count(step.end(&[("gamma", &format!("0.{tenths}"))]))).collect();
    let best = (0..9).min_by_key(|&i| counts[i]).unwrap();
    step.quotes("takes 31 iterations", &[before.iterations as f64]);
    step.answers("One in the middle", (3..=5).contains(&best));
    let valley = counts[..=best].iter().rev().is_sorted() && counts[best..].is_sorted();
    step.says("climbs steeply towards both ends", valley && counts[0].min(counts[8]) > 3 * counts[best]);
    step.quotes(
        "With $\\gamma = 0.9$ it is 110",
        &[step.end(&[]).settings().gamma.unwrap(), after.iterations as f64],
    );
    let braking =
        |gamma: f64| solve(&with(&paper(&Problem::preset("brake").unwrap()), |s| s.gamma = Some(gamma)));
    let (middle, high) = (braking(0.5), braking(0.8));
    let is_unfinished = middle.status == Status::IterationLimit && middle.iterations == 200;
    step.says("$\\gamma = 0.5$ has not finished after 200 iterations", is_unfinished);
    step.says("$\\gamma = 0.8$ takes 144", high.status == Status::Solved && high.iterations == 144);
    step.says("does not depend on $\\gamma$", distance(before.u.as_flat(), after.u.as_flat()) < 1e-6);
    let [one, other] = ["0.1", "0.9"].map(|gamma| solve(&step.end(&[("method", "auto"), ("gamma", gamma)])));
    step.says("has no $\\gamma$ to choose", one.status == Status::Solved && one.residuals == other.residuals);
}
