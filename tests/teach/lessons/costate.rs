use super::claims::{Step, check_lesson};
use super::{cost, costate, solved, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("costate", &[the_cheapest_push, what_the_costate_means, the_cost_of_hurry]);
}

fn the_cheapest_push(step: &mut Step) {
    let (before, after) = step.solved();
    let (force, first, second) = (u(&after), costate(&after, 0), costate(&after, 1));
    let falls = u(&before).at(0.0) > 0.0 && u(&before).at(1.0) < 0.0;
    step.answers("A straight line, falling from push to brake", falls && u(&before).is_straight(0.0, 1.0));
    let any = ["-2", "0.3", "2"].iter().all(|d| u(&solved(&step.end(&[("d", d)]))).is_straight(0.0, 1.0));
    step.says("a straight line for any distance", any);
    step.quotes("from 12 to −12", &[force.at(0.0), force.at(1.0)]);
    step.says("$\\lambda_1$ is constant", first.follows([0.0, 1.0], 1e-6, |_| first.at(0.5)));
    step.says("$\\lambda_2$ is a straight line", second.is_straight(0.0, 1.0));
    step.says("$u = -\\lambda_2$", force.follows([0.0, 1.0], 1e-3, |t| -second.at(t)));
}

fn what_the_costate_means(step: &mut Step) {
    let (before, after) = step.solved();
    let slope = costate(&before, 0).at(0.0);
    let forecast = cost(&before) + slope * after.x[0][0];
    step.quotes("the cost is 6", &[cost(&before)]);
    step.quotes("is −12", &[slope]);
    step.answers("4.8", near(cost(&after), 4.8, 0.1));
    step.quotes("falls to 4.86", &[cost(&after)]);
    let [ahead, behind] = ["0.01", "-0.01"].map(|s| cost(&solved(&step.end(&[("s", s)]))));
    step.says("**slope of the best cost**", near((ahead - behind) / 0.02, slope, 1e-3));
    step.quotes("6 - 12 \\times 0.1 = 4.8", &[cost(&before), -slope, after.x[0][0], forecast]);
    step.quotes("is now −10.8", &[costate(&after, 0).at(0.0)]);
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
