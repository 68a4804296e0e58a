use lqsplit::{EventKind, Run};

use super::claims::{Step, check_lesson};
use super::{Curve, cost, fall, is_home, solved};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("mpc", &[a_weaker_motor, a_wall_ahead, beyond_the_look_ahead]);
}

/// The share by which a run costs more than the optimum.
fn excess(run: &Run, optimum: &lqsplit::Solution) -> f64 {
    run.cost.unwrap() / cost(optimum) - 1.0
}

fn a_weaker_motor(step: &mut Step) {
    let ((strong, weak), clipped) = (step.solved(), step.run("predict", "lqr", &[]));
    let [lqr, mpc] = ["lqr", "mpc"].map(|controller| step.run("explain", controller, &[]));
    let is_clipped = near(clipped.u[0][0], -step.given("F"), 1e-9);
    step.says("costs almost nothing", is_clipped && excess(&clipped, &strong) < 1e-3);
    step.says("under 2% higher", (1.01..1.02).contains(&(cost(&weak) / cost(&strong))));
    step.answers("It drops the stick", fall(&lqr).is_some());
    let [bold, careful] = [&lqr, &mpc].map(|run| Curve::over(&run.t, &run.x, 2));
    let lost_early = lqr.events.iter().any(|event| event.kind == EventKind::Runaway && event.time < 0.2);
    step.says(
        "tips the stick towards the mark",
        lqr.x[0][0] < 0.0 && bold.slope(0.0, 0.1) > 0.0 && lost_early,
    );
    step.says("tips the stick less", careful.at(0.3) < bold.at(0.3));
    step.says("within 1% of the optimum’s cost", is_home(&mpc) && excess(&mpc, &weak) < 0.01);
}

fn a_wall_ahead(step: &mut Step) {
    let (far, short) = (step.run("predict", "mpc", &[]), step.run("explain", "mpc", &[]));
    let (speed, brake) = (far.x[0][1], -Curve::over(&short.t, &short.u, 0).lowest().1);
    let (time, distance) = (speed / brake, speed * speed / (2.0 * brake));
    step.quotes("at speed 2", &[Curve::over(&short.t, &short.x, 1).at(3.0)]);
    step.quotes("in a distance of 2", &[distance]);
    step.says("MPC stays clear", far.worst_breach.is_none());
    step.says("just its stopping distance", near(short.scenario.horizon * speed, distance, 1e-6));
    step.answers("No, it hits the wall", short.worst_breach.is_some());
    step.quotes("goes 0.24 past the wall", &[short.worst_breach.as_ref().unwrap().excess]);
    // The wall comes into view at t = 4. It is not the wait for the next sample that does the harm.
    let is_gentle = (-0.9 * brake..-0.1).contains(&Curve::over(&short.t, &short.u, 0).at(4.125));
    let prompt = step.run("explain", "mpc", &[("sample", "0.02"), ("duration", "6.5")]);
    step.says(
        "brakes too gently",
        is_gentle && prompt.worst_breach.is_some_and(|breach| breach.excess > 0.1),
    );
    let arrives_fast = short.plans.iter().any(|plan| {
        let end = &plan.x[plan.x.len() - 1];
        near(end[0], 10.0, 1e-4) && end[1] > 0.5 * speed
    });
    step.says("may arrive there at speed", arrives_fast);
    step.says("Soon no plan can keep the bound", short.events[0].kind == EventKind::Infeasible);
    step.quotes("a time of 2", &[time]);
    let enough = step.run("explain", "mpc", &[("horizon", "2")]);
    step.says("the cart stays clear", enough.worst_breach.is_none() && enough.events.is_empty());
}

fn beyond_the_look_ahead(step: &mut Step) {
    let (best, informed) = (solved(&step.start()), step.run("explain", "mpc", &[]));
    step.says("and drops the stick", fall(&step.run("predict", "mpc", &[])).is_some());
    step.answers("Almost as well as the optimum", is_home(&informed));
    step.says("within 1% of the optimum’s cost", excess(&informed, &best) < 0.01);
    let longer = step.run("predict", "mpc", &[("horizon", "1")]);
    step.says("until the stick stays up", is_home(&longer));
    step.says("a look-ahead of 1 still does worse", longer.cost > informed.cost);
    step.says("With the limit back at 3", fall(&step.run("explain", "mpc", &[("F", "3")])).is_some());
    step.says("should cover the time", is_home(&step.run("explain", "mpc", &[("F", "3"), ("horizon", "1")])));
}
