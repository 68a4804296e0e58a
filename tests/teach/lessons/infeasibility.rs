use lqsplit::{Problem, Side, Status, solve};

use super::claims::{Step, check_lesson};
use super::{cost, solved, x};
use crate::support::{distance, near, peak};

#[test]
fn its_claims_hold() {
    check_lesson("infeasibility", &[the_fastest_start, one_control_two_rooms, two_rooms_alike]);
}

fn the_fastest_start(step: &mut Step) {
    let (after, needed) = (solve(&step.end(&[])), 1.0 + 2f64.sqrt());
    step.quotes("From speed 1, that took a force limit of at least 2.414", &[step.given("v0"), needed]);
    let fastest = step.given("a") / needed;
    step.answer_is(fastest);
    step.computes("The edge is at $v_0 = @$", &[fastest]);
    step.says("as now, the problem is infeasible", after.status == Status::Infeasible);
    let why = after.infeasibility.as_ref().unwrap();
    step.says("It has found a **proof**", why.certificate.margin > 0.0);
    step.says("the motion that reaches the target", peak(after.x[after.t.len() - 1].to_vec()) < 1e-6);
    let breaks = |side| why.conflicts.iter().any(|conflict| conflict.side == side);
    step.says("It breaks both", breaks(Side::Lower) && breaks(Side::Upper));
}

fn one_control_two_rooms(step: &mut Step) {
    let (before, after) = step.solved();
    step.says("The first room starts warmer", before.x[0][0] > before.x[0][1]);
    step.quotes("the cost is 2.87", &[cost(&before)]);
    step.answers("It grows about eighty times", near(cost(&after) / cost(&before), 80.0, 3.0));
    step.quotes("The cost is 231", &[cost(&after)]);
    step.says("both must be driven far from zero", (0..2).all(|room| x(&after, room).lowest().1 < -3.0));
    let reaches = ["[1, 0]", "[0, 1]"].iter().all(|target| {
        let rooms = format!(
            r#"{{"tf": 1, "A": "[-1 0; 0 -1.1]", "B": [1, 1], "R": 1, "x0": [0, 0], "xf": {target}}}"#
        );
        solve(&Problem::from_json(&rooms).unwrap()).status == Status::Solved
    });
    step.says("from any state to any other", reaches);
}

fn two_rooms_alike(step: &mut Step) {
    let after = solve(&step.end(&[]));
    let costs = ["1.5", "1.1", "1.05"].map(|k| cost(&solved(&step.end(&[("k", k)]))));
    step.says("the harder the pump must work", costs.is_sorted());
    step.answers("No control does it", after.status == Status::Infeasible);
    let why = after.infeasibility.as_ref().unwrap();
    step.says("with no bound to blame", why.conflicts.is_empty());
    step.quotes("ends at 0.37", &[x(&after, 0).at(1.0) - x(&after, 1).at(1.0)]);
    let direction = why.unreachable_direction.as_ref().unwrap();
    step.says("the difference of the two rooms", distance(&[direction[1] / direction[0]], &[-1.0]) < 1e-6);
}
