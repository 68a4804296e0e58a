//! The paper's iteration on a problem small enough to draw: minimise ½|z|² over a line and a box in the plane.

use super::POINTS;
use crate::solver::paper::shrink_and_clip;

pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    /// The box is centred on the origin.
    pub corner: Point,
    /// The line's angle to the first axis, in degrees.
    pub tilt: f64,
    /// Its signed distance from the origin.
    pub offset: f64,
    /// At 1 the cost has no weight, and the box step is a projection.
    pub gamma: f64,
    pub relaxation: f64,
}

impl Plane {
    /// The corner of the box that the page draws.
    pub const CORNER: Point = [1.5, 1.0];

    /// Unit vectors along the line and across it.
    fn axes(&self) -> [Point; 2] {
        let (sin, cos) = (libm::sin(self.tilt.to_radians()), libm::cos(self.tilt.to_radians()));
        [[cos, sin], [-sin, cos]]
    }

    /// The point of the line at a signed distance from the one nearest the origin.
    pub fn on_line(&self, distance: f64) -> Point {
        let [along, across] = self.axes();
        [0, 1].map(|i| self.offset * across[i] + distance * along[i])
    }

    /// The [`POINTS`] of the iteration that starts at `z`.
    pub fn step(&self, z: Point) -> [Point; POINTS] {
        let beta = 1.0 / self.gamma - 1.0;
        let boxed = [0, 1].map(|i| shrink_and_clip(z[i], beta, -self.corner[i], self.corner[i]));
        let reflection = [0, 1].map(|i| 2.0 * boxed[i] - z[i]);
        let [along, _] = self.axes();
        let projection = self.on_line(reflection[0] * along[0] + reflection[1] * along[1]);
        let next = [0, 1].map(|i| z[i] + self.relaxation * (projection[i] - boxed[i]));
        [z, boxed, reflection, projection, next]
    }

    pub fn distance(a: Point, b: Point) -> f64 {
        ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
    }

    /// The distance between the line and the box.
    pub fn gap(&self) -> f64 {
        let [_, across] = self.axes();
        (self.offset.abs() - across[0].abs() * self.corner[0] - across[1].abs() * self.corner[1]).max(0.0)
    }

    /// The common point nearest the origin, if there is one.
    pub fn optimum(&self) -> Option<Point> {
        let ([along, _], foot) = (self.axes(), self.on_line(0.0));
        let mut distance = 0.0;
        // The foot of the perpendicular can lie outside only one pair of sides. It slides along the line to those.
        for i in 0..2 {
            if foot[i].abs() > self.corner[i] && along[i] != 0.0 {
                distance = (self.corner[i].copysign(foot[i]) - foot[i]) / along[i];
            }
        }
        (self.gap() == 0.0).then(|| self.on_line(distance))
    }
}
