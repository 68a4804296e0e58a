use super::claims::{Step, check_lesson};
use super::{cart, cost, costate, solved, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("costate", &[the_cheapest_push, a_head_start, the_cost_of_hurry]);
}

fn the_cheapest_push(step: &mut Step) {
    let (before, after) = step.solved();
    let (force, second) = (u(&after), costate(&after, 1));
    // What remains of the move at time t, with the velocity changed.
    let remaining = |t: f64, more: f64| {
        let (position, velocity) = (t * t * (3.0 - 2.0 * t), 6.0 * t * (1.0 - t) + more);
        let ends = format!(r#""t0": {t}, "tf": 1, "x0": [{position}, {velocity}], "xf": [1, 0]"#);
        cost(&solved(&cart(&ends)))
    };
    let [early, late] = [0.0, 0.9].map(|t| (remaining(t, 0.01) - remaining(t, -0.01)) / 0.02);
    let first_costate = costate(&before, 1);
    let is_slope = near(early, first_costate.at(0.0), 0.01) && near(late, first_costate.at(0.9), 0.01);
    step.says("would add to the cost that remains", is_slope);
    step.says("more velocity would save cost", early < 0.0);
    step.answers("Positive", late > 0.0 && second.at(1.0) > 0.0);
    let h = |u: f64| 0.5 * u * u + costate(&after, 0).at(0.2) * x(&after, 1).at(0.2) + second.at(0.2) * u;
    let best = force.at(0.2);
    step.says("H = \\tfrac12 u^2 + \\lambda_1 x_2 + \\lambda_2 u", near(h(best), after.hamiltonian[0], 0.1));
    step.says("makes $H$ least", h(best) < h(best - 0.1).min(h(best + 0.1)));
    step.says("$u = -\\lambda_2$", force.follows([0.0, 1.0], 1e-3, |t| -second.at(t)));
}

fn a_head_start(step: &mut Step) {
    let ((before, after), s) = (step.solved(), step.given("s"));
    let (exact, slope) = (|s: f64| 6.0 * (1.0 - s).powi(2), -12.0 * (1.0 - s));
    let forecast = exact(s) + 0.1 * slope;
    step.computes("$s = @$", &[s]);
    step.computes("the cost is @", &[exact(s)]);
    step.computes("$\\lambda_1$, is @", &[slope]);
    step.quotes("0.1 further on", &[after.x[0][0] - s]);
    step.answer_is(exact(s + 0.1));
    step.says("roughly?", step.accepts(forecast));
    step.computes("$s$ to @", &[s + 0.1]);
    step.computes("The cost falls to @", &[exact(s + 0.1)]);
    step.computes("forecast a fall to @", &[forecast]);
    let (first, second) = (costate(&after, 0), costate(&after, 1));
    step.says("the slope changes on the way", near(first.at(0.0) - costate(&before, 0).at(0.0), 1.2, 1e-3));
    step.says("$\\dot\\lambda_1 = 0$", first.follows([0.0, 1.0], 1e-6, |_| first.at(0.5)));
    step.says("$\\dot\\lambda_2 = -\\lambda_1$", near(second.slope(0.0, 1.0), -first.at(0.5), 1e-3));
    step.says("$\\lambda_2$ is a straight line", second.is_straight(0.0, 1.0));
    step.says("the best force is a straight line too", u(&after).is_straight(0.0, 1.0));
}

fn the_cost_of_hurry(step: &mut Step) {
    let (before, after) = step.solved();
    step.quotes("costs 6, and the force starts at 6", &[cost(&before), before.u[0][0]]);
    step.answers("It falls to an eighth", near(cost(&before) / cost(&after), 8.0, 1e-3));
    step.quotes("The cost is 0.75", &[cost(&after)]);
    step.says("half the speed", near(x(&after, 1).highest() / x(&before, 1).highest(), 0.5, 1e-4));
    step.says(
        "a quarter of the force",
        u(&after).follows([0.0, 2.0], 1e-3, |t| u(&before).at(t / 2.0) / 4.0),
    );
    step.quotes("starts at 1.5", &[after.u[0][0]]);
    let other = cost(&solved(&step.end(&[("d", "1.5"), ("T", "3")])));
    step.says("$6d^2/T^3$", near(other, 6.0 * 1.5 * 1.5 / 27.0, 1e-4));
}
