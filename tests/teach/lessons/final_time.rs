use lqsplit::{Problem, Solution};

use super::claims::{Step, check_lesson};
use super::{Curve, cost, costate, duration, solved, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("final-time", &[along_the_optimum, time_is_money, in_a_hurry, a_mass_on_a_spring]);
}

fn hamiltonian(solution: &Solution) -> Curve {
    Curve(solution.t.iter().copied().zip(solution.hamiltonian.iter().copied()).collect())
}

fn along_the_optimum(step: &mut Step) {
    let best = solved(&step.start());
    let [sooner, later, slow] = ["0.995", "1.005", "2"].map(|time| solved(&step.end(&[("T", time)])));
    step.quotes("$H$ is −18", &[hamiltonian(&best).at(0.0)]);
    step.says("$\\lambda_2$ are zero", u(&best).at(0.5).hypot(costate(&best, 1).at(0.5)) < 1e-3);
    step.answers("Still −18", near(hamiltonian(&best).at(0.5), -18.0, 0.03));
    let saving = cost(&best) - cost(&solved(&step.end(&[("T", "1.05")])));
    step.says("$T$ to 1.05, and compare the fall in the cost", near(saving / 0.05, 18.0, 2.0));
    step.says("**constant**", hamiltonian(&best).follows([0.0, 1.0], 0.03, |_| -18.0));
    step.says("**slope of the best cost", near((cost(&later) - cost(&sooner)) / 0.01, -18.0, 0.01));
    step.says("$6/T^3$", near(cost(&slow), 6.0 / 8.0, 1e-5));
    step.says("$H = -18/T^4$", near(hamiltonian(&slow).at(1.0), -18.0 / 16.0, 2e-3));
}

fn time_is_money(step: &mut Step) {
    let (start, c) = (solved(&step.start()), step.given("c"));
    let best = (18.0 / c).powf(0.25);
    step.says("adds $cT$ to the cost", near(cost(&start), 6.0 + c, 1e-5));
    step.says("$H = c - 18/T^4$", near(hamiltonian(&start).at(0.5), c - 18.0, 0.03));
    step.answer_is(best);
    step.computes("least at $T = @$", &[best]);
    let [sooner, then, later] =
        [-0.05, 0.0, 0.05].map(|shift| solved(&step.start().with_parameter("T", best + shift).unwrap()));
    step.says(
        "$H$ is negative and more",
        hamiltonian(&sooner).highest() < 0.0 && cost(&sooner) > cost(&then),
    );
    step.says("$H$ is positive and less", hamiltonian(&later).lowest().1 > 0.0 && cost(&later) > cost(&then));
    step.says("H(T) = 0", near(hamiltonian(&then).at(best), 0.0, 0.01));
}

fn in_a_hurry(step: &mut Step) {
    let ((before, after), d) = (step.solved(), step.given("d"));
    let time = |c: f64| (18.0 * d * d / c).powf(0.25);
    step.computes("the cart takes @", &[time(1.0)]);
    step.answer_is(time(16.0));
    step.computes("It takes @, which is half as long", &[duration(&before) / 2.0]);
    step.says("$H = 0$", hamiltonian(&after).follows([0.0, time(16.0)], 0.05, |_| 0.0));
    step.says("$c = 18\\,d^2/T^4$", near(18.0 * d * d / duration(&after).powi(4), 16.0, 1e-3));
    step.says("only twice the speed", near(x(&after, 1).highest() / x(&before, 1).highest(), 2.0, 0.01));
    step.says(
        "$\\sqrt{2c}$",
        near(before.u[0][0], 2f64.sqrt(), 0.01) && near(after.u[0][0], 32f64.sqrt(), 0.01),
    );
}

/// The spring's cost for a final time, from the inverse of its controllability Gramian.
fn spring_cost(price: f64, time: f64) -> f64 {
    (time + time.sin() * time.cos()) / (time * time - time.sin().powi(2)) + price * time
}

fn a_mass_on_a_spring(step: &mut Step) {
    let (before, after) = step.solved();
    let dearer = solved(&step.end(&[("c", "0.06")]));
    let times: Vec<f64> = (1000..12000).map(|k| f64::from(k) / 1000.0).collect();
    let best =
        |c: f64| *times.iter().min_by(|a, b| spring_cost(c, **a).total_cmp(&spring_cost(c, **b))).unwrap();
    let by_price: Vec<f64> = (1..=10).rev().map(|cents| best(f64::from(cents) / 100.0)).collect();
    let leaps = by_price.windows(2).filter(|pair| pair[1] - pair[0] > 2.0).count();
    step.quotes("the best final time is 2.56", &[duration(&before)]);
    step.answers("It grows, with sudden leaps", by_price.is_sorted() && leaps == 2);
    step.quotes("from 2.67 to 5.32", &[duration(&dearer), duration(&after)]);
    let agree = near(duration(&dearer), best(0.06), 2e-3) && near(duration(&after), best(0.05), 2e-3);
    step.says("Between $c = 0.06$ and $c = 0.05$", agree);

    let is_level = |at: &[f64]| {
        let [a, b, c] = [0, 1, 2].map(|i| spring_cost(0.05, at[i]));
        (b - a) * (c - b) < 0.0
    };
    let level: Vec<f64> = times.windows(3).filter(|at| is_level(at)).map(|at| at[1]).collect();
    step.says("a valley for each half swing", near(level[2] - level[0], std::f64::consts::PI, 0.6));
    let fixed = |time: &f64| {
        let spring =
            r#""A": "[0 1; -1 0]", "B": [0, 1], "R": 1, "time_cost": 0.05, "x0": [1, 0], "xf": [0, 0]"#;
        hamiltonian(&solved(&Problem::from_json(&format!(r#"{{"tf": {time}, {spring}}}"#)).unwrap())).at(0.0)
    };
    step.says("on every crest between them", level.iter().map(fixed).all(|h| near(h, 0.0, 1e-3)));
    step.says("So $H = 0$ is **necessary, but not sufficient**", level.len() > 1);
}
