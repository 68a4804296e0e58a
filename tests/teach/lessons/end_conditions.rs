use lqsplit::Solution;

use super::claims::{Step, check_lesson};
use super::{cart, cost, costate, solved, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("end-conditions", &[arrive_at_any_speed, stop_anywhere, a_fine_for_missing, a_huge_fine]);
}

/// The cart's optimum between these ends, where `null` is free.
fn between(start: &str, end: &str) -> Solution {
    solved(&cart(&format!(r#""tf": 1, "x0": {start}, "xf": {end}"#)))
}

fn arrive_at_any_speed(step: &mut Step) {
    let ((before, after), free) = (step.solved(), between("[0, 0]", "[1, null]"));
    step.quotes("a cost of 6", &[cost(&before)]);
    step.answers("Zero", near(u(&free).at(1.0), 0.0, 1e-3));
    step.quotes("at $v = 1.5$", &[x(&free, 1).at(1.0)]);
    step.says("the force fades to zero", u(&after).follows([0.0, 1.0], 1e-2, |t| 3.0 - 3.0 * t));
    step.says("\\lambda_2(T) = 0", near(costate(&after, 1).at(1.0), 0.0, 1e-3));
}

fn stop_anywhere(step: &mut Step) {
    let ((before, after), free) = (step.solved(), between("[0, 2]", "[null, 0]"));
    step.says("come back to its start", near(x(&before, 0).at(1.0), before.x[0][0], 1e-6));
    step.answers("It is constant", u(&free).follows([0.0, 1.0], 1e-3, |_| -2.0));
    step.quotes("stops at $p = 1$", &[x(&free, 0).at(1.0)]);
    step.says("under a constant force", u(&after).follows([0.0, 1.0], 1e-3, |_| -2.0));
    step.says("it is zero throughout", costate(&after, 0).follows([0.0, 1.0], 1e-3, |_| 0.0));
    step.says("makes $\\lambda_2$ constant", costate(&after, 1).follows([0.0, 1.0], 1e-3, |_| 2.0));
}

fn a_fine_for_missing(step: &mut Step) {
    let ((_, after), d) = (step.solved(), step.given("d"));
    // The least of 1.5 p² + ½ w (p − d)².
    let end = |w: f64| d * w / (w + 3.0);
    step.quotes("pays $1.5\\,p^2$", &[cost(&between("[0, 0]", "[2, null]")) / 4.0]);
    step.computes("gets only to @", &[end(1.0)]);
    step.answer_is(end(9.0));
    step.computes("The cart ends at @", &[end(9.0)]);
    let slope = 9.0 * (end(9.0) - d);
    step.says("\\lambda_1(T) = w\\,(p - d)", near(costate(&after, 0).at(1.0), slope, 1e-3));
    step.computes("That is @ here", &[slope]);
}

fn a_huge_fine(step: &mut Step) {
    let (before, after) = step.solved();
    let miss = |solution: &Solution| 1.0 - x(solution, 0).at(1.0);
    let price = |solution: &Solution| costate(solution, 0).at(1.0);
    step.quotes("falls short by 0.25", &[miss(&before)]);
    step.quotes("is −2.25", &[price(&before)]);
    let huge = solved(&step.end(&[("w", "10000")]));
    step.answers("It levels off near −3", near(price(&huge), -3.0, 0.01));
    step.quotes("down to 0.029, and $\\lambda_1$ is −2.91", &[miss(&after), price(&after)]);
    step.says("about as fast as $w$ grows", near(miss(&after) / miss(&huge), 100.0, 5.0));
    step.quotes("Its limit is −3", &[price(&between("[0, 0]", "[1, null]"))]);
    step.says("no finite weight", near(miss(&huge), 3.0 / 10003.0, 1e-6));
}
