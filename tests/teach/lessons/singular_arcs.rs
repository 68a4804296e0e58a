use lqsplit::{Solution, Variable};

use super::claims::{Step, check_lesson};
use super::{arcs, costate, solved, switches, switching, u, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("singular-arcs", &[force_for_free, the_force_on_the_arc, a_stronger_engine, speed_for_free]);
}

/// When the cart meets the arc, and its position on it. Full force takes it from 1 to the arc x ∝ cosh((5 − t)/√q).
fn exact(q: f64, limit: f64) -> (f64, impl Fn(f64) -> f64) {
    let (left, position) = (move |t: f64| (5.0 - t) / q.sqrt(), move |t: f64| 1.0 - limit * t * t / 2.0);
    let is_early = |t: &f64| limit * t < position(*t) * left(*t).tanh() / q.sqrt();
    let entry = (0..).map(|k| f64::from(k) * 1e-5).take_while(is_early).last().unwrap();
    (entry, move |t| position(entry) * left(t).cosh() / left(entry).cosh())
}

fn is_limited_only_at_first(solution: &Solution) -> bool {
    matches!(arcs(solution, Variable::Control)[..], [[start, end]] if start == 0.0 && end < 1.0)
}

fn force_for_free(step: &mut Step) {
    let (best, (entry, _)) = (solved(&step.start()), exact(1.0, 1.0));
    step.answers("Only at first", is_limited_only_at_first(&best));
    let holds = ["0.4", "1.2"].iter().all(|d| is_limited_only_at_first(&solved(&step.end(&[("d", d)]))));
    step.says("whether the pattern holds", holds);
    step.quotes("at $t = 0.73$", &[entry]);
    let sigma = switching(&best);
    step.says("arrives there and stays", sigma.at(0.0) > 0.05 && sigma.follows([entry, 5.0], 1e-4, |_| 0.0));
    step.says("**singular arc**", near(best.switching.singular_arcs[0].start, entry, 5e-3));
}

fn the_force_on_the_arc(step: &mut Step) {
    let (best, q) = (solved(&step.start()), step.given("q"));
    let (entry, position) = exact(q, 1.0);
    let (first, velocity) = (costate(&best, 0), x(&best, 1));
    step.says("$\\sigma = \\lambda_2$ stays zero", costate(&best, 1).follows([entry, 5.0], 1e-3, |_| 0.0));
    step.says("\\dot\\lambda_1 = -x_1", near(first.slope(0.8, 1.2), -position(1.0), 0.01));
    step.says("-q\\,x_2 - \\lambda_1", first.follows([entry, 5.0], 5e-3, |t| -q * velocity.at(t)));
    step.says("At $t = 1$ the cart is on the arc", entry < 0.9);
    step.computes("at the position @", &[position(1.0)]);
    step.answer_is(position(1.0) / q);
    let even = solved(&step.end(&[("q", "1")]));
    step.says("move $q$ to 1", u(&even).follows([0.8, 5.0], 5e-3, |t| x(&even, 0).at(t)));
    step.computes("The force is @", &[position(1.0) / q]);
    step.says("$u = x_1/q$", u(&best).follows([entry + 0.05, 5.0], 5e-3, |t| position(t) / q));
}

fn a_stronger_engine(step: &mut Step) {
    let (before, after) = step.solved();
    let halving = |solution: &Solution| 0.5 / (x(solution, 0).at(1.0) / x(solution, 0).at(1.5)).log2();
    step.quotes("a time of 0.69", &[halving(&before)]);
    step.answers("Just as long", near(halving(&after), halving(&before), 0.01));
    step.quotes("at $t = 0.29$", &[exact(1.0, 3.0).0]);
    step.says("reaches the arc sooner", near(switches(&after)[0], exact(1.0, 3.0).0, 5e-3));
    let on_line = |q: f64| {
        let best = solved(&step.end(&[]).with_parameter("q", q).unwrap());
        x(&best, 1).follows([0.35, 1.2], 0.01, |t| -x(&best, 0).at(t) / q.sqrt())
    };
    step.says("the line $x_2 = -x_1/\\sqrt{q}$", on_line(1.0) && on_line(2.0));
}

fn speed_for_free(step: &mut Step) {
    let (_, after) = step.solved();
    // Fuller's switching curve is x = −c v|v|, with 36c⁴ + 3c² = 2. Each switch is a smaller copy of the last.
    let c = ((33f64.sqrt() - 1.0) / 24.0).sqrt();
    let (first, ratio) = ((0.5 + c).powf(-0.5), ((0.5 - c) / (0.5 + c)).sqrt());
    let switch = |k: i32| first + first * (1.0 + ratio) * (1.0 - ratio.powi(k)) / (1.0 - ratio);
    let (found, position) = (switches(&after), x(&after, 0));
    step.says("come to rest on the mark in a finite time", position.follows([2.72, 4.0], 1e-4, |_| 0.0));
    step.answers("Infinitely often", (0..3).all(|k| near(found[k as usize], switch(k), 0.01)));
    step.says("A slight overshoot", (-0.1..-0.01).contains(&position.lowest().1));
    step.quotes("lasts 0.24 times as long", &[ratio]);
    step.says("before $t = 2.72$", (2.71..2.72).contains(&switch(100)));
    step.says("warns you of it", after.warnings.iter().any(|warning| warning.contains("chatter")));
}
