use lqsplit::{Status, Variable, solve};

use super::claims::{Step, check_lesson};
use super::{arcs, cost, solved, time_on_bounds, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("first", &[beat_the_optimum, from_force_to_motion, twice_as_far, the_weakest_engine]);
}

fn beat_the_optimum(step: &mut Step) {
    let best = solved(&step.start());
    // A force of ±f for half the time each covers f/4.
    let even = 0.5 * 4.0 * 4.0;
    assert!(step.passes(even), "a first, plain idea should pass");
    step.quotes("it costs 6", &[cost(&best)]);
    step.says("fades steadily into a hard brake", u(&best).follows([0.0, 1.0], 1e-2, |t| 6.0 - 12.0 * t));
    step.quotes("would cost 8", &[even]);
}

fn from_force_to_motion(step: &mut Step) {
    let best = solved(&step.start());
    let (force, velocity) = (u(&best), x(&best, 1));
    step.says("largest at the start", force.highest() == force.at(0.0));
    step.says("passes through zero half way", near(force.at(0.5), 0.0, 1e-3));
    step.answers("Half way, under no force", near(velocity.at(0.5), velocity.highest(), 1e-3));
    let rises = [0.1, 0.4, 0.6, 0.9].map(|t| velocity.slope(t - 0.05, t + 0.05) * force.at(t) > 0.0);
    step.says("gains speed for as long as the force is positive", rises == [true; 4]);
}

fn twice_as_far(step: &mut Step) {
    let ((before, after), d) = (step.solved(), step.given("d"));
    step.computes("the optimum costs @", &[6.0 * d * d]);
    step.answer_is(24.0 * d * d);
    step.computes("$d$ to @", &[2.0 * d]);
    step.computes("It costs @, four times as much", &[4.0 * cost(&before)]);
    let doubled = u(&after).follows([0.0, 1.0], 1e-2, |t| 2.0 * u(&before).at(t));
    step.says("Twice the force gives twice the motion", doubled && near(x(&after, 0).at(1.0), 2.0 * d, 1e-6));
}

fn the_weakest_engine(step: &mut Step) {
    let ((before, after), height) = (step.solved(), step.given("h0"));
    let weakest = 18.0 * 18.0 / (2.0 * height) + 9.81;
    step.quotes("at speed $v = 18$", &[-before.x[0][1]]);
    step.answer_is(weakest);
    step.says("$v^2/(2h)$", near(step.given("g"), 9.81, 1e-12));
    step.computes("a thrust of @", &[weakest]);
    let (descent, flat_out) = (2.0 * height / 18.0, arcs(&after, Variable::Control)[0]);
    let nearly_all = flat_out[0] == 0.0 && time_on_bounds(&after) > 0.6 * descent;
    step.says("flat out nearly all the way down", nearly_all && x(&after, 0).at(flat_out[1]) < 0.1 * height);
    let weaker = step.end(&[]).with_parameter("thrust", weakest - 0.05).unwrap();
    step.says("the problem is **infeasible**", solve(&weaker).status == Status::Infeasible);
}
