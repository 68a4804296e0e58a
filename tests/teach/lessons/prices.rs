use lqsplit::Solution;

use super::claims::{Step, check_lesson};
use super::{Curve, cost, solved, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("prices", &[the_price_of_a_wall, the_price_of_a_speed_limit, a_large_change]);
}

fn price(solution: &Solution) -> f64 {
    [&solution.discrete.node_multipliers, &solution.discrete.inner_multipliers]
        .iter()
        .flat_map(|atoms| atoms.as_flat())
        .sum()
}

fn the_price_of_a_wall(step: &mut Step) {
    let ((before, after), l) = (step.solved(), step.given("l"));
    let exact = |l: f64| 4.0 / (9.0 * l);
    let (total, saving) = (exact(l) / l, exact(l) - exact(l + 0.001));
    step.computes("a cost of @", &[exact(l)]);
    step.says("two point masses", before.multipliers.point_masses.len() == 2);
    step.computes("add up to @", &[total]);
    step.quotes("0.001 more room", &[x(&after, 0).highest() - x(&before, 0).highest()]);
    step.answers("It falls by about @", near(0.001 * total, saving, 0.02 * saving));
    step.computes("It falls by about @", &[0.001 * total]);
    step.computes("Set $l$ to @", &[l + 0.001]);
    step.computes("The cost falls by @", &[saving]);
    step.says("the cost saved for each unit", near(saving / 0.001, price(&before), 0.02 * total));
}

fn the_price_of_a_speed_limit(step: &mut Step) {
    let ((before, after), v) = (step.solved(), step.given("v_max"));
    // The force falls in a straight line to zero as the cart reaches the limit.
    let (entry, exact) = (1.5 * (v - 1.0) / v, |v: f64| 8.0 * v.powi(3) / (9.0 * (v - 1.0)));
    let (height, saving) = (2.0 * v / (entry * entry), exact(v) - exact(v + 0.01));
    let area = height * (1.0 - 2.0 * entry);
    let density = Curve::over(&before.t, &before.multipliers.upper, 1);
    step.computes("a cost of @", &[exact(v)]);
    step.says("has no point mass", before.multipliers.point_masses.is_empty());
    step.computes("a height of @", &[height]);
    let is_level = density.follows([entry + 0.01, 0.99 - entry], 0.05, |_| height);
    step.says("for as long as the cart is on the limit", is_level);
    step.computes("from $t = @$ to $t = @$", &[entry, 1.0 - entry]);
    step.quotes("the limit by 0.01", &[x(&after, 1).highest() - v]);
    step.answer_is(saving);
    step.computes("Set the limit to @", &[v + 0.01]);
    step.computes("The saving is @", &[saving]);
    step.says("the **area** under it", near(price(&before), area, 0.01 * area));
    step.computes("That was @", &[area]);
    step.says("close to a hundredth of it", step.accepts(area / 100.0));
}

fn a_large_change(step: &mut Step) {
    let (before, after) = step.solved();
    step.quotes("its price is 19.2", &[price(&before)]);
    step.says("would seem to save the whole", near(0.4 * price(&before), cost(&before), 0.01));
    step.quotes("cost of 7.68", &[cost(&before)]);
    step.answers("Under a quarter", cost(&after) > 0.75 * cost(&before));
    step.quotes("only to 6", &[cost(&after)]);
    let [tight, looser, loose, free] =
        ["1.2", "1.3", "1.4", "1.55"].map(|v| solved(&step.end(&[("v_max", v)])));
    step.says(
        "it shrinks as the bound is loosened",
        price(&tight) > price(&looser) && price(&looser) > price(&loose),
    );
    step.quotes("faster than 1.5", &[x(&after, 1).highest()]);
    step.says("its multiplier is zero", near(price(&after), 0.0, 1e-6));
    step.says("loosening it saves nothing", near(cost(&free), cost(&after), 1e-6));
}
