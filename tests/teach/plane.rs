//! The picture in the plane.

use lqsplit::teach::{Plane, Point};

use crate::support::{distance, near};

const PLANE: Plane = Plane { corner: [2.0, 1.0], tilt: -45.0, offset: 0.0, gamma: 0.5, relaxation: 1.0 };

fn settled(plane: &Plane) -> [Point; 5] {
    (0..5000).fold(plane.step([-3.0, 2.5]), |[.., next], _| plane.step(next))
}

#[test]
fn one_step_by_hand() {
    // The line is x + y = 2.
    let points = Plane { offset: 2f64.sqrt(), ..PLANE }.step([1.0, 4.0]);
    let expected = [[1.0, 4.0], [0.5, 1.0], [0.0, -2.0], [2.0, 0.0], [2.5, 3.0]];
    assert!(distance(points.as_flattened(), expected.as_flattened()) < 1e-12);
}

#[test]
fn the_box_step_tends_to_the_optimum_or_the_iterate_drifts_by_the_gap() {
    let (mut meeting, mut apart) = (0, 0);
    for tilt in [-90.0, -70.0, -45.0, -20.0, 0.0, 35.0, 80.0] {
        for offset in [-2.6, -1.5, 0.0, 0.5, 1.3, 1.8, 2.5] {
            let plane = Plane { tilt, offset, ..PLANE };
            let [z, boxed, _, projection, next] = settled(&plane);
            assert!(near(Plane::distance(z, next), plane.gap(), 1e-9), "{plane:?}");
            if let Some(optimum) = plane.optimum() {
                assert!(distance(&boxed, &optimum).max(distance(&projection, &optimum)) < 1e-9, "{plane:?}");
                meeting += 1;
            } else {
                assert!(plane.gap() > 0.0);
                apart += 1;
            }
        }
    }
    assert!(meeting > 10 && apart > 10);
}
