use lqsplit::{Solution, Variable};

use super::claims::{Step, check_lesson};
use super::{Curve, arcs, cost, solved, x};
use crate::support::near;

#[test]
fn its_claims_hold() {
    check_lesson("prices", &[the_price_of_a_wall, a_price_spread_over_time, prices_are_local]);
}

fn price(solution: &Solution) -> f64 {
    [&solution.discrete.node_multipliers, &solution.discrete.inner_multipliers]
        .iter()
        .flat_map(|atoms| atoms.as_flat())
        .sum()
}

fn the_price_of_a_wall(step: &mut Step) {
    let (before, after) = step.solved();
    let (masses, saving) = (&before.multipliers.point_masses, cost(&before) - cost(&after));
    let (total, moved) =
        (masses.iter().map(|at| at.mass).sum(), x(&after, 0).highest() - x(&before, 0).highest());
    step.quotes("a cost of 4.444", &[cost(&before)]);
    step.says("two point masses", masses.len() == 2);
    step.quotes("add up to 44.4", &[total]);
    step.quotes("back by 0.001", &[moved]);
    step.answers("It falls by about 0.044", near(saving, 0.044, 5e-4));
    step.quotes("falls to 4.400", &[cost(&after)]);
    step.quotes("44.4 \\times 0.001 = 0.044", &[total, moved, saving]);
    step.says("the cost saved for each unit", near(saving / moved, total, 0.02 * total));
}

fn a_price_spread_over_time(step: &mut Step) {
    let (before, after) = step.solved();
    let (density, arc) =
        (Curve::new(&before, &before.multipliers.upper, 1), arcs(&before, Variable::State).concat());
    let (saving, moved) = (cost(&before) - cost(&after), x(&after, 1).highest() - x(&before, 1).highest());
    step.quotes("a cost of 7.68", &[cost(&before)]);
    step.says("has no point mass", before.multipliers.point_masses.is_empty());
    step.says("a height of 38.4", density.follows([0.26, 0.74], 0.05, |_| 38.4));
    step.quotes("from $t = 0.25$ to $t = 0.75$", &arc);
    step.quotes("the limit by 0.01", &[moved]);
    step.answers("0.19", near(saving, 0.19, 0.015));
    step.quotes("falls to 7.50, a saving of 0.18", &[cost(&after), saving]);
    step.quotes("38.4 \\times 0.5 = 19.2", &[density.at(0.5), arc[1] - arc[0], price(&before)]);
    step.quotes("a saving of 0.19", &[price(&before) * moved]);
}

fn prices_are_local(step: &mut Step) {
    let (before, after) = step.solved();
    step.quotes("a price of 19.2", &[price(&before)]);
    step.says("would seem to save the whole", near(0.4 * price(&before), cost(&before), 0.01));
    step.quotes("cost of 7.68", &[cost(&before)]);
    step.answers("Less than a quarter of it", cost(&after) > 0.75 * cost(&before));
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
