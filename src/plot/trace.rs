//! The points of a curve, indexed so that drawing it takes the same time however many there are.

use std::cell::OnceCell;
use std::rc::Rc;

use super::range::Range;

/// The number of values in a block of the finest level.
const FINEST_BLOCK: usize = 4;

/// A list of numbers that knows where its extremes are.
#[derive(Debug, Default)]
pub(crate) struct Column {
    values: Vec<f64>,
    /// The rows of the least and the greatest value in each block. Blocks double from one level to the next.
    levels: OnceCell<Vec<Vec<[u32; 2]>>>,
}

impl Column {
    pub fn new(values: Vec<f64>) -> Rc<Self> {
        Rc::new(Self { values, levels: OnceCell::new() })
    }

    fn extremes(&self, level: usize, block: usize) -> [u32; 2] {
        self.levels.get_or_init(|| self.build_levels())[level][block]
    }

    fn build_levels(&self) -> Vec<Vec<[u32; 2]>> {
        let value = |row: u32| self.values[row as usize];
        let merge = |a: [u32; 2], b: [u32; 2]| {
            let least = if value(b[0]) < value(a[0]) || value(a[0]).is_nan() { b[0] } else { a[0] };
            let greatest = if value(b[1]) > value(a[1]) || value(a[1]).is_nan() { b[1] } else { a[1] };
            [least, greatest]
        };
        let rows = self.values.len() as u32;
        let finest = |first: u32| {
            (first..rows.min(first + FINEST_BLOCK as u32)).fold([first; 2], |best, row| merge(best, [row; 2]))
        };
        let mut levels: Vec<Vec<[u32; 2]>> = vec![(0..rows).step_by(FINEST_BLOCK).map(finest).collect()];
        while let Some(finer) = levels.last().filter(|level| level.len() > 1) {
            levels.push(finer.chunks(2).map(|pair| merge(pair[0], pair[pair.len() - 1])).collect());
        }
        levels
    }
}

/// A curve through (x, y) points. Cloning shares the points.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    pub x: Rc<Column>,
    pub y: Rc<Column>,
    /// Whether x never decreases, so that a window on it can be found by bisection.
    ordered: bool,
}

impl Trace {
    /// The graph of a function: `x` never decreases.
    pub fn graph(x: Rc<Column>, y: Vec<f64>) -> Self {
        Self { x, y: Column::new(y), ordered: true }
    }

    /// A curve that may turn back.
    pub fn path(x: Rc<Column>, y: Rc<Column>) -> Self {
        Self { x, y, ordered: false }
    }

    /// One graph's heights against another's. Either may have steps that the other lacks.
    pub fn against(across: &Self, up: &Self) -> Self {
        if Rc::ptr_eq(&across.x, &up.x) {
            return Self::path(Rc::clone(&across.y), Rc::clone(&up.y));
        }
        let (graphs, mut rows, mut heights) = ([across, up], [0; 2], [Vec::new(), Vec::new()]);
        while rows[0] < across.len() && rows[1] < up.len() {
            let next = [0, 1].map(|axis| graphs[axis].point(rows[axis]));
            for axis in 0..2 {
                let waits = next[axis][0] > next[1 - axis][0];
                heights[axis].push(if waits {
                    graphs[axis].on_way_to(next[1 - axis][0], rows[axis])
                } else {
                    next[axis][1]
                });
                rows[axis] += usize::from(!waits);
            }
        }
        let [x, y] = heights.map(Column::new);
        Self::path(x, y)
    }

    pub fn sampled(times: Vec<f64>, value_at: &dyn Fn(f64) -> f64) -> Self {
        let values = times.iter().map(|&time| value_at(time)).collect();
        Self::graph(Column::new(times), values)
    }

    pub fn len(&self) -> usize {
        self.x.values.len().min(self.y.values.len())
    }

    pub fn point(&self, row: usize) -> [f64; 2] {
        [self.x.values[row], self.y.values[row]]
    }

    /// The number of rows whose x is below `x`.
    pub fn rows_before(&self, x: f64) -> usize {
        self.x.values[..self.len()].partition_point(|&value| value < x)
    }

    /// The height of a graph, by linear interpolation; NaN if it has no points.
    pub fn at(&self, x: f64) -> f64 {
        if self.len() == 0 { f64::NAN } else { self.on_way_to(x, self.rows_before(x)) }
    }

    /// The height at `x` of the line that ends at `row`.
    fn on_way_to(&self, x: f64, row: usize) -> f64 {
        let ([x0, y0], [x1, y1]) = (self.point(row.saturating_sub(1)), self.point(row.min(self.len() - 1)));
        if x1 > x0 { y0 + (y1 - y0) * (x - x0) / (x1 - x0) } else { y1 }
    }

    /// The rows to draw in a window on x: all of them if they are few, or else the extremes of at most `blocks`
    /// blocks, so that no spike is lost.
    pub fn thinned(&self, window: Range, blocks: usize) -> Vec<usize> {
        let Some(end) = self.len().checked_sub(1) else { return Vec::new() };
        let (mut first, mut last) = (0, end);
        if self.ordered {
            first = self.rows_before(window.low).saturating_sub(1);
            last = (self.rows_before(window.high) + 1).clamp(first, end);
        }
        let blocks = blocks.max(2);
        if last - first <= FINEST_BLOCK * blocks {
            return (first..=last).collect();
        }
        let level = (last - first).div_ceil(FINEST_BLOCK * blocks).next_power_of_two().ilog2() as usize;
        let size = FINEST_BLOCK << level;
        let mut rows = vec![first];
        for block in first / size..=last / size {
            let [a, b] = self.y.extremes(level, block);
            let [c, d] = if self.ordered { [a, b] } else { self.x.extremes(level, block) };
            let mut extremes = [a, b, c, d].map(|row| row as usize);
            extremes.sort_unstable();
            for row in extremes {
                if rows[rows.len() - 1] < row && row < last {
                    rows.push(row);
                }
            }
        }
        rows.push(last);
        rows
    }

    /// The finite heights that a graph takes in a window.
    pub fn extent(&self, window: Range) -> Range {
        let edges = Range::EMPTY.with(self.at(window.low)).with(self.at(window.high));
        let blocks = if window.span().is_finite() { 128 } else { 2 };
        let points = self.thinned(window, blocks).into_iter().map(|row| self.point(row));
        points.filter(|&[x, _]| window.contains(x)).fold(edges, |range, [_, y]| range.with(y))
    }
}
