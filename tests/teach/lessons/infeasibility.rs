use lqsplit::{Problem, Side, Status, Variable, solve};

use super::claims::{Step, check_lesson};
use super::{arcs, cost, solved, x};
use crate::support::{distance, near, peak};

#[test]
fn its_claims_hold() {
    check_lesson("infeasibility", &[too_weak_an_engine, one_control_two_rooms, two_rooms_alike]);
}

fn too_weak_an_engine(step: &mut Step) {
    let (before, after) = (solve(&step.start()), solve(&step.end(&[])));
    let on_limits: f64 = arcs(&before, Variable::Control).iter().map(|[start, end]| end - start).sum();
    step.says("most of the time on the limits", before.status == Status::Solved && on_limits > 0.5);
    step.answers("No control can do it", after.status == Status::Infeasible);
    let ends = ["2.415", "2.413"].map(|a| solve(&step.end(&[("a", a)])).status);
    step.says("Below $a = 2.414$", ends == [Status::Solved, Status::Infeasible]);
    let why = after.infeasibility.as_ref().unwrap();
    step.says("It has found a proof", why.certificate.margin > 0.0);
    step.says("the motion that reaches the target", peak(after.x[after.t.len() - 1].to_vec()) < 1e-6);
    let breaks = |side| why.conflicts.iter().any(|conflict| conflict.side == side);
    step.says("It breaks both", breaks(Side::Lower) && breaks(Side::Upper));
}

fn one_control_two_rooms(step: &mut Step) {
    let (before, after) = step.solved();
    step.says("The first room starts warmer", before.x[0][0] > before.x[0][1]);
    step.quotes("The cost is 2.87", &[cost(&before)]);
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
    step.answers("No control can do it", after.status == Status::Infeasible);
    let why = after.infeasibility.as_ref().unwrap();
    step.says("with no bound to blame", why.conflicts.is_empty());
    step.quotes("ends at 0.37", &[x(&after, 0).at(1.0) - x(&after, 1).at(1.0)]);
    let direction = why.unreachable_direction.as_ref().unwrap();
    step.says("the difference of the two rooms", distance(&[direction[1] / direction[0]], &[-1.0]) < 1e-6);
}
