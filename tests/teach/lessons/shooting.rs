use lqsplit::teach::Shot;
use lqsplit::{Status, solve};

use super::claims::{Step, check_lesson};
use super::{cost, solved, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("shooting", &[a_long_journey, taking_aim, does_a_finer_grid_help]);
}

fn a_long_journey(step: &mut Step) {
    let (_, after) = step.solved();
    let state = x(&after, 0);
    // Past the transients only the two exponentials' own costs remain, with P = Q(√2 ∓ 1).
    let exact = (2f64.sqrt() - 1.0) * 1.5 * 1.5 + (2f64.sqrt() + 1.0);
    step.says("$Q = R = 2$", near(cost(&after), exact, 1e-4));
    step.quotes("from 1.5 to 1", &[state.at(0.0), state.at(40.0)]);
    step.answers("It waits near zero until late", state.follows([5.0, 35.0], 0.002, |_| 0.0));
    let rate = |t: f64| (state.at(t + 1.0) / state.at(t)).ln();
    step.quotes("decays like $e^{-1.41\\,t}$", &[-rate(1.0)]);
    step.quotes("grows like $e^{1.41\\,t}$", &[rate(38.0)]);
    step.says("shows only at the end", state.follows([0.0, 35.0], 0.002, |t| 1.5 * (-2f64.sqrt() * t).exp()));
}

fn taking_aim(step: &mut Step) {
    let problem = step.start();
    let shot = |digits: f64| Shot::new(&problem, digits).unwrap();
    let escape = |digits: f64| shot(digits).escape.unwrap();
    let (few, more) = (step.shown("predict", "digits"), step.shown("explain", "digits"));
    let (optimum, first) = (x(&solved(&step.end(&[("method", "auto")])), 0), shot(few));
    let mut early = first.times.iter().zip(first.states.column(0)).take_while(|(t, _)| **t < 2.0);
    step.says("follows the optimum at first", early.all(|(&t, value)| near(value, optimum.at(t), 0.03)));
    step.says("at about $t = 6$", near(escape(few), 6.0, 0.5));
    step.answers("At about $t = 11$", near(escape(more), 11.0, 0.5));
    step.quotes("every 1.7 units of time", &[(escape(12.0) - escape(few)) / (12.0 - few)]);
    step.says("about 16 digits", near(-f64::EPSILON.log10(), 16.0, 0.5));
    step.says("flies off before $t = 30$", [15.0, 16.0, 300.0].iter().all(|&digits| escape(digits) < 30.0));
}

fn does_a_finer_grid_help(step: &mut Step) {
    let (before, _) = step.solved();
    step.says("Its method solves this problem", before.t.len() == 1001);
    step.says("with a warning", !before.warnings.is_empty());
    let fails = ["1000", "100000"].iter().all(|intervals| {
        let shot = solve(&step.end(&[("method", "paper"), ("intervals", intervals)]));
        shot.status == Status::NumericalFailure && shot.message.contains("lost its digits")
    });
    step.answers("Another method", fails);
    step.says("Try 100000 intervals", fails);
    step.says("fails on either grid", fails);
    let any = ["1", "25", "100"].iter().all(|end| solve(&step.end(&[("T", end)])).status == Status::Solved);
    step.says("at any length on the slider", any);
}
