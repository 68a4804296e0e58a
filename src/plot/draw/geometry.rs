//! Polylines in pixels: clipping, simplifying and walking along them.

use crate::plot::figure::Point;
use crate::plot::range::Range;

/// How far a simplified line may stray from its points, in pixels.
const TOLERANCE: f64 = 0.06;
/// Simplifying this many points at a time keeps the worst case linear.
const RUN: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rectangle {
    pub x: Range,
    pub y: Range,
}

impl Rectangle {
    pub fn around([x, y]: Point, [width, height]: [f64; 2]) -> Self {
        Self {
            x: Range::new(x - width / 2.0, x + width / 2.0),
            y: Range::new(y - height / 2.0, y + height / 2.0),
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        let grow = |range: Range| Range::new(range.low - margin, range.high + margin);
        Self { x: grow(self.x), y: grow(self.y) }
    }

    pub fn contains(self, [x, y]: Point) -> bool {
        self.x.contains(x) && self.y.contains(y)
    }

    #[cfg(any(test, feature = "web"))]
    pub fn overlaps(self, other: Self) -> bool {
        self.x.intersection(other.x).span() > 0.0 && self.y.intersection(other.y).span() > 0.0
    }

    pub fn centre(self) -> Point {
        [self.x.at(0.5), self.y.at(0.5)]
    }

    pub fn nearest(self, [x, y]: Point) -> Point {
        [self.x.clamp(x), self.y.clamp(y)]
    }

    pub fn corners(self) -> [Point; 4] {
        [
            [self.x.low, self.y.low],
            [self.x.high, self.y.low],
            [self.x.high, self.y.high],
            [self.x.low, self.y.high],
        ]
    }

    /// The pieces of a line that lie inside. plotters would clamp the rest to the edge, where the false plateau
    /// looks like an active bound. A NaN breaks the line.
    pub fn clip(self, line: &[Point]) -> Vec<Vec<Point>> {
        if line.len() > 1 && line.iter().all(|&point| self.contains(point)) {
            return vec![line.to_vec()];
        }
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        let mut joined = false;
        for pair in line.windows(2) {
            let Some(inside) = self.part_inside(pair[0], pair[1]) else {
                joined = false;
                continue;
            };
            let [from, to] =
                [inside.low, inside.high].map(|along| self.nearest(between(pair[0], pair[1], along)));
            match pieces.last_mut() {
                Some(piece) if joined => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
            joined = inside.high == 1.0;
        }
        pieces
    }

    /// Sutherland–Hodgman: the part of a polygon that is inside.
    pub fn clip_polygon(self, mut outline: Vec<Point>) -> Vec<Point> {
        let Self { x, y } = self;
        for (axis, edge, inwards) in [(0, x.low, 1.0), (0, x.high, -1.0), (1, y.low, 1.0), (1, y.high, -1.0)]
        {
            let depth = |point: Point| inwards * (point[axis] - edge);
            let mut kept = Vec::with_capacity(outline.len());
            for (&a, &b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
                kept.extend((depth(a) >= 0.0).then_some(a));
                if depth(a) * depth(b) < 0.0 {
                    kept.push(between(a, b, depth(a) / (depth(a) - depth(b))));
                }
            }
            outline = kept;
        }
        outline
    }

    /// Liang–Barsky: the fractions of the way from `a` to `b` that are inside.
    fn part_inside(self, a: Point, b: Point) -> Option<Range> {
        let mut inside = Range::new(0.0, 1.0);
        for (axis, limits) in [self.x, self.y].into_iter().enumerate() {
            if limits.contains(a[axis]) && limits.contains(b[axis]) {
                continue;
            }
            let change = b[axis] - a[axis];
            if change == 0.0 || change.is_nan() {
                return None;
            }
            let (p, q) = ((limits.low - a[axis]) / change, (limits.high - a[axis]) / change);
            inside = inside.intersection(Range::new(p.min(q), p.max(q)));
        }
        (!inside.is_empty()).then_some(inside)
    }
}

pub(crate) fn between(a: Point, b: Point, fraction: f64) -> Point {
    [a[0] + (b[0] - a[0]) * fraction, a[1] + (b[1] - a[1]) * fraction]
}

/// `point` moved by `amount` times `direction`.
pub(crate) fn moved(point: Point, direction: Point, amount: f64) -> Point {
    [point[0] + direction[0] * amount, point[1] + direction[1] * amount]
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    let (x, y) = (b[0] - a[0], b[1] - a[1]);
    (x * x + y * y).sqrt()
}

/// The unit vector from `a` towards a different point `b`.
pub(crate) fn direction(a: Point, b: Point) -> Point {
    let length = distance(a, b);
    [(b[0] - a[0]) / length, (b[1] - a[1]) / length]
}

pub(crate) fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// Drops the points that the eye would not miss (Ramer–Douglas–Peucker), since stroking costs by the vertex.
pub(crate) fn simplified(line: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = line.first().copied().into_iter().collect();
    for start in (0..line.len().saturating_sub(1)).step_by(RUN) {
        keep_corners(&line[start..line.len().min(start + RUN + 1)], &mut kept);
    }
    kept
}

fn keep_corners(run: &[Point], kept: &mut Vec<Point>) {
    let (a, b) = (run[0], run[run.len() - 1]);
    let chord = [b[0] - a[0], b[1] - a[1]];
    let inverse = 1.0 / (chord[0] * chord[0] + chord[1] * chord[1]).max(1e-12);
    let (mut corner, mut worst) = (0, TOLERANCE * TOLERANCE);
    for row in 1..run.len() - 1 {
        let offset = [run[row][0] - a[0], run[row][1] - a[1]];
        let along = ((offset[0] * chord[0] + offset[1] * chord[1]) * inverse).clamp(0.0, 1.0);
        let [x, y] = moved(offset, chord, -along);
        if x * x + y * y > worst {
            (corner, worst) = (row, x * x + y * y);
        }
    }
    if corner == 0 {
        kept.push(b);
    } else {
        keep_corners(&run[..=corner], kept);
        keep_corners(&run[corner..], kept);
    }
}

/// The points at distances `first`, `first + spacing`, … along a line, each with the direction there.
pub(crate) fn stations(line: &[Point], first: f64, spacing: f64) -> Vec<(Point, Point)> {
    let mut found = Vec::new();
    let mut ahead = first;
    for pair in line.windows(2) {
        let length = distance(pair[0], pair[1]);
        while ahead < length {
            found.push((between(pair[0], pair[1], ahead / length), direction(pair[0], pair[1])));
            ahead += spacing.max(1.0);
        }
        ahead -= length;
    }
    found
}

/// The dashes of a line, for a `pattern` of lengths on and off.
pub(crate) fn dashes(line: &[Point], pattern: &[f64], scale: f64) -> Vec<Vec<Point>> {
    let mut found = Vec::new();
    let mut dash: Vec<Point> = line.first().copied().into_iter().collect();
    let (mut part, mut ahead) = (0, pattern[0] * scale);
    for pair in line.windows(2) {
        let length = distance(pair[0], pair[1]);
        while ahead < length {
            dash.push(between(pair[0], pair[1], ahead / length));
            if part % 2 == 0 {
                found.push(std::mem::take(&mut dash));
            }
            part += 1;
            ahead += pattern[part % pattern.len()] * scale;
        }
        ahead -= length;
        if part % 2 == 0 {
            dash.push(pair[1]);
        }
    }
    found.extend((dash.len() > 1).then_some(dash));
    found
}
