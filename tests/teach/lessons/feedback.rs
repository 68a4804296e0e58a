use lqsplit::{Run, gains};

use super::claims::{Step, check_lesson};
use super::{Curve, cost, fall, is_home, solved, u};
use crate::support::{near, peak};

#[test]
fn its_claims_hold() {
    check_lesson("feedback", &[a_perfect_world, a_tap_on_the_pole, the_wrong_model, a_steady_wind]);
}

fn a_perfect_world(step: &mut Step) {
    let [replay, lqr] = ["open-loop", "lqr"].map(|controller| step.run("explain", controller, &[]));
    let (costs, best) = ([replay.cost.unwrap(), lqr.cost.unwrap()], solved(&step.start()));
    step.answers("Neither", near(costs[0], costs[1], 1e-4));
    step.says("it is never reached", peak(lqr.u.column(0)) < step.given("F"));
    step.quotes("Both cost 10.02", &costs[..1]);
    let is_optimal = |run: &Run| Curve::over(&run.t, &run.u, 0).follows([0.0, 3.0], 0.03, |t| u(&best).at(t));
    step.says("the same force at every instant", is_optimal(&replay) && is_optimal(&lqr));
    step.says("They are one optimum", near(costs[1], cost(&best), 1e-4));
}

fn a_tap_on_the_pole(step: &mut Step) {
    let [replay, lqr] = ["open-loop", "lqr"].map(|controller| step.run("explain", controller, &[]));
    let calm = step.run("predict", "open-loop", &[]);
    let [tapped, untapped] = [&replay, &calm].map(|run| Curve::over(&run.t, &run.x, 2));
    let at = replay.t.partition_point(|&t| t < replay.events[0].time);
    let tap = replay.x[at + 1][3] - replay.x[at][3];
    step.quotes("At $t = 1$, a tap adds 0.01", &[replay.events[0].time, tap]);
    step.says("LQR takes it in its stride", is_home(&lqr));
    step.answers("The pole falls", fall(&replay).is_some() && is_home(&calm));
    step.says("down before $t = 2.6$", fall(&replay).is_some_and(|t| (2.4..2.6).contains(&t)));
    let error = |t: f64| tapped.at(t) - untapped.at(t);
    step.quotes("after every 0.14", &[0.5 / (error(2.5) / error(2.0)).log2()]);
    let poles = gains(&step.start()).unwrap().steady.unwrap().poles;
    step.says("every mode is stable", poles.iter().all(|[real, _]| *real < 0.0));
}

fn the_wrong_model(step: &mut Step) {
    let [replay, lqr] = ["open-loop", "lqr"].map(|controller| step.run("explain", controller, &[]));
    let (length, right) = (step.given("l"), step.run("predict", "lqr", &[]));
    let longer = |factor: f64| step.run("explain", "lqr", &[("plant", &format!("l: {}", factor * length))]);
    let (half_again, tripled) = (longer(1.5), longer(3.0));
    step.says("half as long again", half_again.cost == lqr.cost);
    step.answers("It brings it to the mark", is_home(&lqr));
    let planned = Curve::over(&right.t, &right.x, 0);
    step.says(
        "takes another path",
        !Curve::over(&lqr.t, &lqr.x, 0).follows([0.0, 3.0], 0.05, |t| planned.at(t)),
    );
    step.says("Open loop drops the pole", fall(&replay).is_some());
    step.says("three times as long, LQR fails too", fall(&tripled).is_some());
}

fn a_steady_wind(step: &mut Step) {
    let (q, run) = (step.given("q"), step.run("explain", "lqr", &[]));
    let last = run.t.len() - 1;
    step.computes("u = -@\\,x_1 - @\\,x_2", &[q.sqrt(), (1.0 + 2.0 * q.sqrt()).sqrt()]);
    step.says("parks a plain cart at zero", is_home(&step.run("predict", "lqr", &[])));
    step.says("a force of 0.5", near(run.u[last][0], -0.5, 5e-3));
    step.answer_is(0.5 / q.sqrt());
    step.computes("It rests at @", &[run.x[last][0]]);
    let stiff = step.run("explain", "lqr", &[("q", "25")]);
    step.says("but never removes it", near(stiff.x[stiff.t.len() - 1][0], 0.1, 1e-3));
}
