use lqsplit::Solution;

use super::claims::{Step, check_lesson};
use super::{cost, costate, duration, solved, switches, switching, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("least-fuel", &[beat_the_optimum_again, a_mighty_thruster, landing]);
}

/// Two burns of length b at the limit a cover ab(3 − b).
fn fuel(distance: f64, limit: f64) -> f64 {
    limit * (3.0 - (9.0 - 4.0 * distance / limit).sqrt())
}

fn beat_the_optimum_again(step: &mut Step) {
    let best = solved(&step.start());
    let (force, sigma) = (u(&best), switching(&best));
    // The least-energy move peaks at 1.5 times the average speed, which it gains and loses.
    let straight = 2.0 * 1.5 / 3.0;
    let passes = step.passes(straight);
    step.says("The old straight line will not do", !passes);
    let values = [0.1, 1.5, 2.9].map(|t| force.at(t));
    step.says("**bang-off-bang**", switches(&best).len() == 2 && values == [1.0, 0.0, -1.0]);
    step.says("**coast**", best.switching.coasts.len() == 1 && near(cost(&best), fuel(1.0, 1.0), 1e-4));
    step.quotes("It burns 0.764, where the straight line burns 1", &[cost(&best), straight]);
    step.says("$\\sigma = \\lambda_2$", sigma.follows([0.0, 3.0], 1e-3, |t| costate(&best, 1).at(t)));
    let obeys = |t: f64| near(force.at(t).abs(), f64::from(sigma.at(t).abs() > 1.0), 1e-6);
    step.says("While $|\\sigma| < 1$", (0..=30).all(|k| obeys(f64::from(k) / 10.0)));
}

fn a_mighty_thruster(step: &mut Step) {
    let ((before, after), d) = (step.solved(), step.given("d"));
    step.quotes("a time of 3", &[duration(&before)]);
    step.computes("it burns @", &[fuel(d, 1.0)]);
    step.answer_is(fuel(d, 20.0));
    step.says("roughly?", step.accepts(2.0 * d / 3.0));
    step.computes("It burns @", &[fuel(d, 20.0)]);
    step.says("twice the top speed", near(cost(&after), 2.0 * x(&after, 1).highest(), 1e-3));
    step.computes("no engine burns less than @", &[fuel(d, 1e6)]);
    step.says("the briefer the burns", switches(&after)[0] < switches(&before)[0] / 20.0);
}

fn landing(step: &mut Step) {
    let (before, after) = step.solved();
    let (thrust, ignition) = (u(&before), switches(&before)[0]);
    let falls = thrust.follows([0.0, ignition - 0.05], 1e-6, |_| 0.0);
    step.says(
        "falls freely, and then brakes",
        falls && thrust.follows([ignition + 0.05, 7.0], 1e-6, |_| 15.0),
    );
    step.quotes("That burns 77.2", &[cost(&before)]);
    step.answers("Less fuel", cost(&after) < cost(&before));
    step.quotes("only 55.4", &[cost(&after)]);
    let (speed, gravity) = (step.given("v0"), step.given("g"));
    let adds_up = |landing: &Solution| near(cost(landing), speed + gravity * duration(landing), 1e-3);
    step.says("= v_0 + g\\,t_f", adds_up(&before) && adds_up(&after));
    step.says("leave the braking until later", switches(&after)[0] > ignition);
    step.quotes("down at 4.62 instead of 6.85", &[duration(&after), duration(&before)]);
}
