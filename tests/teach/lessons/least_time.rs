use std::f64::consts::PI;

use lqsplit::Solution;

use super::claims::{Step, check_lesson};
use super::{costate, duration, solved, switches, switching, time_on_bounds, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson(
        "least-time",
        &[too_fast_to_stop, the_last_moment_to_brake, a_stronger_engine, with_a_spring],
    );
}

/// The position and the velocity at the first switch.
fn corner(solution: &Solution) -> [f64; 2] {
    [0, 1].map(|state| x(solution, state).at(switches(solution)[0]))
}

fn too_fast_to_stop(step: &mut Step) {
    let (before, after) = step.solved();
    let (force, sigma, end) = (u(&after), switching(&after), duration(&after));
    let flat_out = near(before.u[0][0], 1.0, 1e-6) && near(time_on_bounds(&before), 2.0, 1e-2);
    step.says("pushes flat out, and then brakes flat out", flat_out);
    step.says("**switches** once", switches(&before).len() == 1);
    step.says("It will overshoot", x(&after, 0).highest() > 0.5);
    step.answers("Once", switches(&after).len() == 1);
    let never = ["-1", "1", "2.5"].iter().all(|v0| switches(&solved(&step.end(&[("v0", v0)]))).len() == 1);
    step.says("It can cross zero only once", never);
    let held = force.follows([0.0, 2.9], 1e-6, |_| -1.0) && x(&after, 1).at(2.9) < 0.0;
    step.says("the same force, held for longer", held);
    let h = 1.0 + after.costate[0][0] * after.x[0][1] + after.costate[0][1] * after.u[0][0];
    step.says("$H = 1 + \\lambda_1 x_2 + \\lambda_2 u$", near(h, 0.0, 1e-2));
    step.says("$\\sigma = \\lambda_2$", sigma.follows([0.0, end], 1e-3, |t| costate(&after, 1).at(t)));
    let opposed = [1.0, 2.9, 3.1, 3.9].iter().all(|&t| near(force.at(t), -sigma.at(t).signum(), 1e-6));
    step.says("at its lower limit while $\\sigma$ is positive", opposed);
    step.says("is a straight line", sigma.is_straight(0.0, end));
}

fn the_last_moment_to_brake(step: &mut Step) {
    let fastest = (2.0 * step.given("d")).sqrt();
    step.answer_is(fastest);
    step.computes("From a speed of @", &[fastest]);
    let [slow, fast] = ["0.5", "2.5"].map(|v0| solved(&step.end(&[("v0", v0)])));
    let on_curve = [&slow, &fast].map(corner).map(|[x1, x2]| near(x1, -0.5 * x2 * x2.abs(), 2e-3));
    step.says("x_1 = -\\tfrac12\\,x_2\\,|x_2|", on_curve == [true; 2]);
    step.says("full force forward below the curve", near(slow.u[0][0], 1.0, 1e-6));
    step.says("full force backward above it", near(fast.u[0][0], -1.0, 1e-6));
}

fn a_stronger_engine(step: &mut Step) {
    let ((before, after), d) = (step.solved(), step.given("d"));
    let time = |a: f64| 2.0 * (d / a).sqrt();
    step.computes("takes a time of @", &[time(0.5)]);
    step.answer_is(time(2.0));
    step.says("$2\\sqrt{d/a}$", near(duration(&after), time(2.0), 1e-4));
    step.computes("It takes @, which is half as long", &[duration(&before) / 2.0]);
    let (weak, strong) = (corner(&before), corner(&after));
    step.says("The switching curve is steeper", near(strong[1] / weak[1], 2.0, 0.01));
    step.says("half way to the mark", near(weak[0], -d / 2.0, 2e-3) && near(strong[0], -d / 2.0, 2e-3));
}

fn with_a_spring(step: &mut Step) {
    let (before, after) = step.solved();
    let (few, many, sigma) = (switches(&before), switches(&after), switching(&after));
    step.says("it switches twice", few.len() == 2);
    step.quotes("are 3.14 apart", &[few[1] - few[0]]);
    let evenly = many.windows(2).all(|pair| near(pair[1] - pair[0], PI, 5e-3));
    step.answers("There are more, as far apart", many.len() > few.len() && evenly);
    step.says("four switches", many.len() == 4);
    step.quotes("still 3.14 apart", &[many[1] - many[0]]);
    let height = sigma.at(many[0] + PI / 2.0);
    let is_sine =
        sigma.follows([0.0, duration(&after)], 5e-3 * height.abs(), |t| height * (t - many[0]).sin());
    step.says("$\\sigma$ is a sine wave", is_sine);
}
