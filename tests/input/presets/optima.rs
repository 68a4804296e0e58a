//! The optimal costs of the presets that have a closed form at every position of their sliders.

use std::f64::consts::PI;

/// From the parameters' values, in the preset's order.
pub type Optimum = fn(&[f64]) -> f64;

pub const OPTIMA: [(&str, Optimum); 8] = [
    ("parking", |p| parking(p[0], p[1], p[2])),
    ("least-time-oscillator", |p| oscillator(p[0], p[1], p[2])),
    ("jerk-limit", |p| jerk_limit(p[0], p[1], p[2], p[3])),
    ("least-fuel-landing", |p| landing(p[0], p[1], p[2], p[3])),
    ("singular-arc", |p| singular_arc(p[0], p[1], p[2])),
    ("fuller", |p| fuller(p[0], p[1])),
    ("battery", |p| battery(p[0], p[1], p[2])),
    ("waypoints", |p| spline([0.0, 1.0, 2.0, 3.0], p[2], p[3]) + spline([0.0, p[0], p[1], 0.0], p[2], p[3])),
];

/// Two parabolas. The cart brakes first only if it cannot stop before the mark.
fn parking(speed: f64, distance: f64, force: f64) -> f64 {
    let sign = if speed * speed.abs() > 2.0 * force * distance { 1.0 } else { -1.0 };
    (sign * speed + 2.0 * (0.5 * speed * speed - sign * force * distance).sqrt()) / force
}

/// Bushaw's solution: an arc to the switching curve of unit semicircles, whole half turns, and a last arc.
fn oscillator(force: f64, start: f64, stiffness: f64) -> f64 {
    let radius = 1.0 + start * stiffness / force;
    let switches = (0.5 * (radius - 1.0)).ceil();
    let angle = |a: f64, b: f64, facing: f64| {
        ((a * a + b * b - facing * facing) / (2.0 * a * b)).clamp(-1.0, 1.0).acos()
    };
    let (first, last) = (angle(radius, 2.0 * switches, 1.0), angle(1.0, 2.0 * switches, radius));
    (first + (switches - 1.0) * PI + last) / stiffness.sqrt()
}

/// The S-curve: up to the highest speed that fits, and down again.
fn jerk_limit(distance: f64, jerk: f64, acceleration: f64, speed_limit: f64) -> f64 {
    let time_to = |speed: f64| {
        let peak = acceleration.min((speed * jerk).sqrt());
        speed / peak + peak / jerk
    };
    let top = root(|speed| speed * time_to(speed) - distance, speed_limit);
    time_to(top) + distance / top
}

/// A free fall, and full thrust from the speed at which that just stops the lander.
fn landing(thrust: f64, height: f64, descent: f64, gravity: f64) -> f64 {
    ((2.0 * gravity * height + descent * descent) * thrust / (thrust - gravity)).sqrt()
}

/// Full force, until the cart meets the singular arc x = C cosh((5 − t)/√q).
fn singular_arc(weight: f64, force: f64, start: f64) -> f64 {
    let position = |t: f64| start - 0.5 * force * t * t;
    let price = |t: f64| weight.sqrt() * ((5.0 - t) / weight.sqrt()).tanh();
    let entry = root(|t| weight * force * t - price(t) * position(t), 5.0);
    let before = integral(|t| position(t).powi(2) + weight * (force * t).powi(2), 0.0, entry);
    0.5 * (before + price(entry) * position(entry).powi(2))
}

/// The control switches on x = −C v|v|/a, and each arc is the one before, mirrored and shrunk.
fn fuller(start: f64, force: f64) -> f64 {
    let curve = ((33f64.sqrt() - 1.0) / 24.0).sqrt();
    let shrinking = ((1.0 - 2.0 * curve) / (1.0 + 2.0 * curve)).sqrt();
    let switch = (start / force / (0.5 + curve)).sqrt();
    let first = |t: f64| (start - 0.5 * force * t * t).powi(2);
    let second = |t: f64| (force * (curve * switch * switch - switch * t + 0.5 * t * t)).powi(2);
    integral(first, 0.0, switch)
        + integral(second, 0.0, (1.0 + shrinking) * switch) / (1.0 - shrinking.powi(5))
}

/// It fills up at night, buys at midday while the spread pays for the wear, and sells on the two equal peaks.
fn battery(wear: f64, capacity: f64, power: f64) -> f64 {
    // In hours after the cheapest.
    let price = |t: f64| 25.0 - 4.0 * (PI * t / 12.0).cos() - 7.0 * (PI * t / 6.0).cos();
    let sale_starts = |hours: f64| root(|t| price(t) - price(t + hours), 12.0 - hours);
    let night = capacity / power;
    let loss =
        |hours: f64| price(12.0 + 0.5 * hours) + 2.0 * wear - price(sale_starts(0.5 * (night + hours)));
    let midday = root(loss, night);
    let sale = 0.5 * (night + midday);
    let bought = |middle: f64, hours: f64| integral(price, middle - 0.5 * hours, middle + 0.5 * hours);
    let sold = 2.0 * integral(price, sale_starts(sale), sale_starts(sale) + sale);
    power * (bought(0.0, night) + bought(12.0, midday) - sold + 4.0 * sale * wear)
}

/// The energy of the cubic spline through four points, from rest to rest.
fn spline(points: [f64; 4], first_time: f64, second_time: f64) -> f64 {
    let widths = [first_time, second_time - first_time, 3.0 - second_time];
    let means = [0, 1, 2].map(|i| (points[i + 1] - points[i]) / widths[i]);
    // The force is continuous at both waypoints, which gives two equations for the speeds there.
    let own = [0, 1].map(|i| 2.0 / widths[i] + 2.0 / widths[i + 1]);
    let right = [0, 1].map(|i| 3.0 * (means[i] / widths[i] + means[i + 1] / widths[i + 1]));
    let speed = |i: usize| {
        (right[i] * own[1 - i] - right[1 - i] / widths[1]) / (own[0] * own[1] - widths[1].powi(-2))
    };
    let speeds = [0.0, speed(0), speed(1), 0.0];
    let energy = |i: usize| {
        let (a, b) = (speeds[i] - means[i], speeds[i + 1] - means[i]);
        2.0 * (a * a + a * b + b * b) / widths[i]
    };
    (0..3).map(energy).sum()
}

/// Where a function turns positive between zero and `end`, or else the nearer end.
fn root(function: impl Fn(f64) -> f64, end: f64) -> f64 {
    let (mut low, mut high) = (0.0, end);
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        if function(middle) < 0.0 { low = middle } else { high = middle }
    }
    high
}

/// Simpson's rule.
fn integral(function: impl Fn(f64) -> f64, start: f64, end: f64) -> f64 {
    let width = (end - start) / 500.0;
    let panel = |t: f64| function(t) + 4.0 * function(t + 0.5 * width) + function(t + width);
    (0..500).map(|k| panel(start + f64::from(k) * width)).sum::<f64>() * width / 6.0
}
