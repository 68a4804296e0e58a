//! Problems that the oracle solves in place of the one that was drawn.

use super::problem::{Constraint, General, When};
use crate::random::signal::Signal;

impl General {
    /// The same optimum, with each |u| that costs fuel as one more control, which is at least u and −u.
    pub fn without_fuel(&self) -> Self {
        let (mut lifted, zero) = (self.clone(), Signal::default);
        for (j, price) in self.fuel.iter().enumerate().filter(|(_, price)| !price.is_zero()) {
            let base = &mut lifted.base;
            base.m += 1;
            base.bounds.push([None, None]);
            base.weight.push(vec![zero(); base.weight.len()]);
            let forms = lifted.constraints.iter_mut().map(|constraint| &mut constraint.form);
            base.system.iter_mut().chain(&mut base.weight).chain(forms).for_each(|row| row.push(zero()));
            lifted.linear.push(price.clone());
            for sign in [-1.0, 1.0] {
                let mut form = lifted.component(lifted.width() - 1);
                form[self.base.n + j].mean = sign;
                lifted.constraints.push(Constraint {
                    form,
                    limits: [Some(zero()), None],
                    when: When::Always,
                });
            }
        }
        lifted.fuel = vec![zero(); lifted.base.m];
        lifted
    }

    /// Its optimum is 1 more than the least amount by which every inequality has to be widened. So it is above 1 if
    /// this problem is infeasible and below if it has room to spare, and it is well posed on both sides of that edge.
    pub fn least_miss(&self) -> Self {
        let (n, base) = (self.base.n, &self.base);
        // The amount is one more state, which is constant.
        let with_amount =
            |form: &[Signal], factor: f64| [&form[..n], &[Signal::constant(factor)], &form[n..]].concat();
        let mut miss = Self::at_rest(n + 1, base.m, base.horizon);
        for i in 0..n {
            (miss.base.system[i], miss.base.drift[i]) =
                (with_amount(&base.system[i], 0.0), base.drift[i].clone());
        }
        for condition in self.conditions() {
            let (parts, factor) = match condition.is_equality() {
                true => (vec![condition], 0.0),
                false => (condition.ceilings().collect(), -1.0),
            };
            let widened = |part: Constraint| Constraint { form: with_amount(&part.form, factor), ..part };
            miss.constraints.extend(parts.into_iter().map(widened));
        }
        let limits = [Some(Signal::constant(-1.0)), None];
        miss.constraints.push(Constraint { form: miss.component(n), limits, when: When::End });
        miss.free_start.fill(true);
        (miss.periodic, miss.final_linear[n], miss.end_cost.mean) = (self.periodic, 1.0, 1.0);
        miss
    }
}
