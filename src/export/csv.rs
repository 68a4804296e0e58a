//! The curves as a table.

use crate::problem::document::default_name;
use crate::problem::number::exact;
use crate::{Problem, Series, Side, Solution};

impl Problem {
    /// A solution of this problem as CSV, with a row for each time and every digit.
    ///
    /// The columns are `t`, the states, the controls and the costates, and then the density and the point masses
    /// of the multiplier of each state bound. A point mass stands in the row nearest to its time.
    pub fn csv(&self, solution: &Solution) -> String {
        let columns = self.columns(solution);
        let headings: Vec<&str> = columns.iter().map(|(heading, _)| heading.as_str()).collect();
        let mut table = headings.join(",") + "\n";
        for row in 0..solution.t.len() {
            for (index, (_, values)) in columns.iter().enumerate() {
                table.push_str(&exact(values[row] + 0.0));
                table.push(if index + 1 < columns.len() { ',' } else { '\n' });
            }
        }
        table
    }

    fn columns(&self, solution: &Solution) -> Vec<(String, Vec<f64>)> {
        let times = &solution.t;
        // An infeasible problem has no costate, and a failed solve may have nothing.
        let column = |series: &Series, index: usize| {
            (series.len() == times.len() && index < series.width()).then(|| series.column(index).collect())
        };
        let mut columns = vec![("t".to_owned(), times.clone())];
        let curves = [
            ("x", &solution.x, &self.state_names),
            ("u", &solution.u, &self.control_names),
            ("lambda", &solution.costate, &self.state_names),
        ];
        for (symbol, series, names) in curves {
            for (index, name) in names.iter().enumerate() {
                columns.extend(column(series, index).map(|values| (heading(symbol, index, name), values)));
            }
        }
        let multipliers = &solution.multipliers;
        let sides = [
            ("lower", Side::Lower, &self.x_min, &multipliers.lower),
            ("upper", Side::Upper, &self.x_max, &multipliers.upper),
        ];
        for (word, side, bound, density) in sides {
            for (index, name) in self.state_names.iter().enumerate() {
                let Some(values) = column(density, index).filter(|_| bound.at(index, 0, self.t0).is_finite())
                else {
                    continue;
                };
                let mut masses = vec![0.0; times.len()];
                for point in
                    multipliers.point_masses.iter().filter(|point| (point.index, point.side) == (index, side))
                {
                    let distance = |&row: &usize| (times[row] - point.time).abs();
                    if let Some(row) = (0..times.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                        masses[row] += point.mass;
                    }
                }
                columns.push((heading(&format!("mu_{word}"), index, name), values));
                columns.push((heading(&format!("mass_{word}"), index, name), masses));
            }
        }
        columns
    }
}

/// `x1 (position)`. The symbol comes first, so no spreadsheet can take a name for a formula.
fn heading(symbol: &str, index: usize, name: &str) -> String {
    let symbol = format!("{symbol}{}", index + 1);
    if name == default_name('x', index) || name == default_name('u', index) {
        return symbol;
    }
    // Where semicolons separate cells, one in a name would start a new cell in spite of the quotes.
    let heading = format!("{symbol} ({})", name.replace(';', ","));
    if heading.contains([',', '"']) { format!("\"{}\"", heading.replace('"', "\"\"")) } else { heading }
}
