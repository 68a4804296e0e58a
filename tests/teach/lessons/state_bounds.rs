use lqsplit::{Problem, Variable};

use super::claims::{Step, check_lesson};
use super::{Curve, arcs, cart, cost, costate, solved, u, x};
use crate::support::{near, peak};

#[test]
fn its_claims_hold() {
    check_lesson("state-bounds", &[the_wall_gets_in_the_way, closer_still, when_the_bound_matters]);
}

fn has_corner(curve: &Curve, t: f64) -> bool {
    curve.slope(t - 0.1, t - 0.01) - curve.slope(t + 0.01, t + 0.1) > 1.0
}

fn the_wall_gets_in_the_way(step: &mut Step) {
    let (before, after) = step.solved();
    step.quotes("at speed 1, and must be back at time 1", &[before.x[0][1], step.start().horizon().1]);
    step.says("a constant −2", u(&before).follows([0.0, 1.0], 1e-4, |_| -2.0));
    step.quotes("turns at 0.25", &[x(&before, 0).highest()]);
    let touches = arcs(&after, Variable::State);
    step.answers("For a single instant", touches.len() == 1 && touches[0][0] == touches[0][1]);
    step.quotes("at $t = 0.5$", &[touches[0][0]]);
    step.says(
        "brakes harder at the start, and eases off",
        u(&after).at(0.0) < -2.0 && u(&after).at(0.5) > -2.0,
    );
    step.says("gets a corner", has_corner(&u(&after), 0.5));
    step.quotes("from 2 to 2.24", &[cost(&before), cost(&after)]);
}

fn closer_still(step: &mut Step) {
    let (before, after) = step.solved();
    let corners = ["0.22", "0.2", "0.18", "1/6"].map(|l| u(&solved(&step.end(&[("l", l)]))).at(0.5));
    step.quotes("the force at the turn is −0.8", &[u(&before).at(0.5)]);
    step.says("the less is left for the turn itself", corners.is_sorted());
    step.answers("Zero", near(u(&after).at(0.5), 0.0, 1e-4));
    step.says("reaches zero at $l = 1/6$", near(corners[3], 0.0, 0.02));
    let [hurried, cheapest, in_half] = [0.25, 0.3, 0.5].map(|time| {
        let ends = format!(r#""tf": {time}, "x0": [0, 1], "xf": [0.1, 0], "x_max": [0.1, null]"#);
        cost(&solved(&cart(&ends)))
    });
    step.says("takes less than half the time", hurried > cheapest + 1e-3 && near(cheapest, in_half, 1e-4));
    step.quotes("from $t = 0.3$ to $t = 0.7$", &arcs(&after, Variable::State).concat());
    step.says("with no force at all", u(&after).follows([0.31, 0.69], 1e-3, |_| 0.0));
}

fn when_the_bound_matters(step: &mut Step) {
    let (before, after) = step.solved();
    let (one, two) = (&before.multipliers.point_masses, &after.multipliers.point_masses);
    let density = |solution: &lqsplit::Solution| peak(solution.multipliers.upper.column(0));
    step.says("all of it sits at one instant", one.len() == 1 && density(&before) < 1e-3);
    step.quotes("of size 9.6", &[one[0].mass]);
    let ends = arcs(&after, Variable::State).concat();
    let at_ends = two.len() == 2 && (0..2).all(|i| near(two[i].time, ends[i], 0.005));
    step.answers("In two masses, at its ends", at_ends);
    step.says("two of 22.2 each", two.iter().all(|mass| near(mass.mass, 22.2, 0.05)));
    let saving = |wall: &str| {
        let dented = step.end(&[]).to_json().replace(r#"["l","#, &format!(r#"["l + 0.001*({wall})","#));
        assert!(dented.contains(wall));
        cost(&after) - cost(&solved(&Problem::from_json(&dented).unwrap()))
    };
    let (at_arrival, in_between) = (saving("step(0.5 - t)"), saving("step(t - 0.4)*step(0.6 - t)"));
    step.says("the cost saved for each unit of extra room", near(at_arrival, 0.001 * two[0].mass, 2e-3));
    step.says(
        "in between would save nothing",
        in_between.abs() < 1e-4 && density(&after) < 1e-3 * two[0].mass,
    );
    let lambda = costate(&after, 0);
    let jumps =
        two.iter().all(|at| near(lambda.at(at.time - 0.05) - lambda.at(at.time + 0.05), at.mass, 0.05));
    step.says("**jumps** down by the size of the mass", jumps);
    step.says("make the corners in the force", two.iter().all(|mass| has_corner(&u(&after), mass.time)));
}
