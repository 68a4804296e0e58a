//! The exact motion of two states under a constant push.

use crate::plot::figure::Point;

pub(super) type Square = [[f64; 2]; 2];

const IDENTITY: Square = [[1.0, 0.0], [0.0, 1.0]];
const TERMS: u8 = 12;
const MOST_DOUBLINGS: f64 = 60.0;

/// Under ẋ = Ax + f, the state moves from x to `transition` x + `integral` f.
pub(super) struct Flow {
    pub transition: Square,
    pub integral: Square,
}

impl Flow {
    /// By a series on a short step, which is then doubled. `time` may be negative.
    pub fn over(a: Square, time: f64) -> Self {
        // At least the size of each eigenvalue, whatever the units of the states.
        let rate = a[0][0].abs() + a[1][1].abs() + (a[0][1] * a[1][0]).abs().sqrt();
        let doublings = libm::log2(4.0 * rate * time.abs()).ceil().clamp(0.0, MOST_DOUBLINGS) as u32;
        let step = time / (1_u64 << doublings) as f64;
        let mut mean = IDENTITY;
        for term in (2..=TERMS).rev() {
            mean = plus_product(IDENTITY, step / f64::from(term), a, mean);
        }
        let mut transition = plus_product(IDENTITY, step, a, mean);
        let mut integral = mean.map(|row| row.map(|entry| entry * step));
        for _ in 0..doublings {
            integral = plus_product(integral, 1.0, transition, integral);
            transition = plus_product([[0.0; 2]; 2], 1.0, transition, transition);
        }
        Self { transition, integral }
    }
}

/// M + factor XY.
fn plus_product(m: Square, factor: f64, x: Square, y: Square) -> Square {
    [0, 1].map(|i| sum(sum(m[i], factor * x[i][0], y[0]), factor * x[i][1], y[1]))
}

pub(super) fn applied(matrix: Square, [x, y]: Point) -> Point {
    matrix.map(|row| row[0] * x + row[1] * y)
}

/// a + factor b.
pub(super) fn sum(a: Point, factor: f64, b: Point) -> Point {
    [a[0] + factor * b[0], a[1] + factor * b[1]]
}
