use super::claims::{Step, check_lesson};
use super::{cost, solved, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("weights", &[mind_the_error_more, raise_both, can_a_weight_cure_overshoot]);
}

fn mind_the_error_more(step: &mut Step) {
    let (before, after) = step.solved();
    step.quotes("$x$ starts at 1", &[before.x[0][0]]);
    step.quotes("the effort starts at −1", &[before.u[0][0]]);
    step.answers("Twice as hard", near(after.u[0][0] / before.u[0][0], 2.0, 1e-3));
    step.quotes("starts at −2", &[after.u[0][0]]);
    let slow = x(&before, 0);
    step.says("dies away twice as fast", x(&after, 0).follows([0.0, 2.0], 1e-3, |t| slow.at(2.0 * t)));
    let other = solved(&step.end(&[("Q", "9"), ("R", "4")]));
    let error = x(&other, 0);
    step.says("$u = -\\sqrt{Q/R}\\;x$", u(&other).follows([0.0, 3.0], 1e-3, |t| -1.5 * error.at(t)));
}

fn raise_both(step: &mut Step) {
    let (before, after) = step.solved();
    let (error, effort) = (x(&before, 0), u(&before));
    step.quotes("the cost is 0.5", &[cost(&before)]);
    step.answers("Exactly as now", x(&after, 0).follows([0.0, 6.0], 1e-6, |t| error.at(t)));
    step.says("back on the pale ones", u(&after).follows([0.0, 6.0], 1e-6, |t| effort.at(t)));
    step.quotes("has changed, to 2", &[cost(&after)]);
    let [one, other] =
        [("2", "0.5"), ("8", "2")].map(|(q, r)| x(&solved(&step.end(&[("Q", q), ("R", r)])), 0));
    step.says("**Only the ratio**", one.follows([0.0, 6.0], 1e-6, |t| other.at(t)));
}

fn can_a_weight_cure_overshoot(step: &mut Step) {
    let (before, after) = step.solved();
    let (slow, fast) = (x(&before, 0), x(&after, 0));
    step.quotes("by 0.043", &[-slow.lowest().1]);
    step.answers("It stays the same", near(fast.lowest().1, slow.lowest().1, 2e-4));
    step.says("comes sooner", fast.lowest().0 < slow.lowest().0);
    step.quotes("still 0.043 deep", &[-fast.lowest().1]);
    step.says(
        "the same motion faster, here twice as fast",
        fast.follows([0.0, 3.0], 1e-3, |t| slow.at(2.0 * t)),
    );
    let damped = x(&solved(&step.end(&[("q2", "8")])), 0);
    step.says("move $q_2$ to 8, and the overshoot is gone", damped.lowest().1 > -1e-5);
}
