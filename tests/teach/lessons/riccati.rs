use lqsplit::{Problem, Steady, gains};

use super::claims::{Step, check_lesson};
use super::{Curve, cost, costate, solved, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson(
        "riccati",
        &[time_runs_out, a_weight_on_the_end, a_state_that_runs_away, when_effort_is_dear],
    );
}

fn gain(problem: &Problem) -> Curve {
    let found = gains(problem).unwrap();
    Curve(found.t.iter().zip(&found.k).map(|(&t, k)| (t, k[0][0])).collect())
}

fn steady(problem: &Problem) -> Steady {
    gains(problem).unwrap().steady.unwrap()
}

fn time_runs_out(step: &mut Step) {
    let (before, _) = step.solved();
    let (short, long, error) = (gain(&step.start()), gain(&step.end(&[])), x(&before, 0));
    // This solves the step's Riccati equation with both weights at 1.
    let p = |left: f64| left.tanh();
    step.says("$Q = R = 1$", short.follows([0.0, 3.0], 2e-3, |t| p(3.0 - t)));
    step.says("$u = -K(t)\\,x$", u(&before).follows([0.0, 3.0], 3e-3, |t| -short.at(t) * error.at(t)));
    step.says("close to 1", near(short.at(0.0), 1.0, 0.01));
    step.answers("It falls to zero", near(short.at(3.0), 0.0, 1e-9));
    step.says("keeps its shape", long.follows([5.0, 8.0], 3e-3, |t| short.at(t - 5.0)));
    step.says("$\\tfrac12 P(t)\\,x^2$", near(cost(&before), 0.5 * p(3.0), 1e-5));
    step.says("$\\lambda = Px$", costate(&before, 0).follows([0.0, 3.0], 2e-3, |t| p(3.0 - t) * error.at(t)));
    step.says("-\\dot P = Q - P^2/R, \\qquad P(T) = 0", long.follows([0.0, 8.0], 2e-3, |t| p(8.0 - t)));
}

fn a_weight_on_the_end(step: &mut Step) {
    let root = step.given("Q").sqrt();
    let weighted = |w: f64| step.start().with_parameter("w", w).unwrap();
    let [none, heavy] = [0.0, 4.0].map(|w| gain(&weighted(w)));
    let (level, stood_in) = (gain(&step.end(&[])), solved(&weighted(root)));
    step.says("$R = 1$", none.follows([0.0, 3.0], 0.01, |t| root * (root * (3.0 - t)).tanh()));
    step.says("P(T) = w", near(heavy.at(3.0), 4.0, 1e-9));
    step.answer_is(root);
    step.computes("\\sqrt{Q} = @$", &[root]);
    step.says("the gain is level", level.follows([0.0, 3.0], 0.011, |_| root));
    step.says("settles on that same", [none, heavy].iter().all(|gain| near(gain.at(0.0), root, 1e-3)));
    let endless = x(&stood_in, 0).follows([0.0, 3.0], 1e-3, |t| (-root * t).exp());
    step.says("stands in exactly for the endless future", endless && near(cost(&stood_in), 0.5 * root, 1e-5));
}

fn a_state_that_runs_away(step: &mut Step) {
    let (a, found) = (step.given("a"), steady(&step.start()));
    let (root, p) = (a.hypot(1.0), found.p[0][0]);
    step.says("0 = 2aP + Q - P^2/R", near(2.0 * a * p + 1.0 - p * p, 0.0, 1e-6));
    step.answer_is(a + root);
    let ahead = [0.5, 3.0].map(|a| steady(&step.start().with_parameter("a", a).unwrap()).k[0][0] > a);
    step.says("whether $K$ ever falls behind it", ahead == [true; 2]);
    step.computes("\\sqrt{a^2 + 1} = @$", &[a + root]);
    step.says("The other root is negative", a - root < 0.0);
    let error = x(&solved(&step.start()), 0);
    step.says("$\\dot x = (a - K)\\,x$", error.follows([0.0, 1.0], 1e-3, |t| ((a - p) * t).exp()));
    step.computes("the cross at @ to the dot at @", &[a, -root]);
}

fn when_effort_is_dear(step: &mut Step) {
    let (before, after) = (steady(&step.start()), steady(&step.end(&[])));
    step.quotes("its pole at 1", &[gains(&step.start()).unwrap().structure.unwrap().poles[0][0]]);
    step.quotes("moves it to −1.41", &[before.poles[0][0]]);
    step.answers("To about −1", near(after.poles[0][0], -1.0, 0.01));
    step.says("**mirror image**", near(steady(&step.end(&[("R", "1e6")])).poles[0][0], -1.0, 1e-5));
    step.quotes("the gain at about 2", &[after.k[0][0]]);
    // Under u = −Kx the error decays at the rate K − 1, so ∫u² is K²/(2(K − 1)).
    let effort = |k: f64| k * k / (2.0 * (k - 1.0));
    step.says("A gain just over 1", effort(1.01) > 10.0 * effort(2.0));
    step.says("cheaper to be brisk", effort(2.0) < effort(1.9).min(effort(2.1)));
}
