use lqsplit::{Solution, Status, Variable, solve};

use super::claims::{Step, check_lesson};
use super::{arcs, cost, costate, u};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("saturation", &[a_limit_on_the_force, what_the_costate_asks_for, as_tight_as_it_goes]);
}

/// The time between leaving one limit and reaching the other.
fn crossing(solution: &Solution) -> f64 {
    let arcs = arcs(solution, Variable::Control);
    assert_eq!(arcs.len(), 2);
    arcs[1][0] - arcs[0][1]
}

fn a_limit_on_the_force(step: &mut Step) {
    let (before, after) = step.solved();
    let (free, limited) = (u(&before), u(&after));
    step.says("out of the way", before.active_intervals.is_empty() && free.is_straight(0.0, 1.0));
    step.quotes("from −4 to 2", &[free.at(0.0), free.at(1.0)]);
    step.answers(
        "It gets steeper",
        limited.is_straight(0.3, 1.0) && limited.slope(0.3, 1.0) > free.slope(0.3, 1.0),
    );
    step.says("flat on its limit", limited.follows([0.0, 0.24], 1e-6, |_| -3.0));
    step.quotes("until $t = 0.25$", &[arcs(&after, Variable::Control)[0][1]]);
    step.quotes("slope of 7.1, where it had 6", &[limited.slope(0.3, 1.0), free.slope(0.3, 1.0)]);
    let cut_off = (0..100).map(|k| free.at(0.005 + 0.01 * f64::from(k)).max(-3.0)).sum::<f64>() / 100.0;
    step.says("the cart would miss its target", 1.0 + cut_off > 0.05);
    step.quotes("from 2 to 2.06", &[cost(&before), cost(&after)]);
}

fn what_the_costate_asks_for(step: &mut Step) {
    let (before, after) = step.solved();
    let (loose, tight) = (costate(&before, 1), costate(&after, 1));
    let agrees = u(&before).follows([0.0, 1.0], 1e-2, |t| (-loose.at(t)).max(-3.0));
    step.says("agree except where the force is saturated", agrees);
    let further = tight.at(0.0) - 2.5 > loose.at(0.0) - 3.0;
    step.answers("It goes further outside", further && tight.is_straight(0.0, 1.0));
    step.quotes("starts at −10.1", &[-tight.at(0.0)]);
    step.says(
        "saturated at both ends",
        near(u(&after).at(0.0), -2.5, 1e-9) && near(u(&after).at(1.0), 2.5, 1e-9),
    );
    step.says(
        "\\operatorname{clip}",
        u(&after).follows([0.0, 1.0], 1e-2, |t| (-tight.at(t)).clamp(-2.5, 2.5)),
    );
}

fn as_tight_as_it_goes(step: &mut Step) {
    let (before, after) = step.solved();
    step.quotes("a time of 0.35", &[crossing(&before)]);
    step.answers("It is almost a jump", crossing(&after) < 0.3 * crossing(&before));
    step.quotes("takes only 0.09", &[crossing(&after)]);
    let ends = ["2.415", "2.413"].map(|a| solve(&step.end(&[("a", a)])).status);
    step.says("Below $a = 2.414$", ends == [Status::Solved, Status::Infeasible]);
}
