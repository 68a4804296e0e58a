//! Finding free room for a label beside the thing that it names.

use super::geometry::{Rectangle, length, stations};
use crate::plot::figure::Point;

/// The side of a cell of the map, in pixels.
const CELL: f64 = 3.0;
/// The most points at which one line is entered on the map.
const MOST_STATIONS: f64 = 5000.0;
/// Where a label may stand relative to its point, best first. The screen's y runs down.
const SIDES: [Point; 8] =
    [[0.0, -1.0], [0.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [1.0, 0.0], [-1.0, 0.0]];

/// A map of what has been drawn in a frame.
pub(super) struct Room {
    frame: Rectangle,
    columns: usize,
    rows: usize,
    /// Who has drawn in each cell: nobody, the one line with that number, or `MANY`.
    cells: Vec<u8>,
}

const NOBODY: u8 = 0;
const MANY: u8 = u8::MAX;

/// The number under which the line with this index is entered.
fn owner(line: Option<usize>) -> u8 {
    line.and_then(|index| u8::try_from(index + 1).ok()).unwrap_or(MANY)
}

impl Room {
    pub fn new(frame: Rectangle) -> Self {
        let [columns, rows] = [frame.x, frame.y].map(|side| (side.span() / CELL) as usize + 1);
        Self { frame, columns, rows, cells: vec![NOBODY; columns * rows] }
    }

    fn cell(&self, [x, y]: Point) -> [usize; 2] {
        let column = ((x - self.frame.x.low) / CELL) as usize;
        let row = ((y - self.frame.y.low) / CELL) as usize;
        [column.min(self.columns - 1), row.min(self.rows - 1)]
    }

    fn cells_under(&self, area: Rectangle) -> impl Iterator<Item = usize> + use<> {
        let [left, top] = self.cell([area.x.low, area.y.low]);
        let [right, bottom] = self.cell([area.x.high, area.y.high]);
        let columns = self.columns;
        (top..=bottom).flat_map(move |row| row * columns + left..=row * columns + right)
    }

    pub fn take_line(&mut self, line: &[Point], index: Option<usize>) {
        let owner = owner(index);
        for (point, _) in stations(line, 0.0, CELL.max(length(line) / MOST_STATIONS)) {
            let [column, row] = self.cell(point);
            let cell = &mut self.cells[row * self.columns + column];
            *cell = if *cell == NOBODY || *cell == owner { owner } else { MANY };
        }
    }

    pub fn take(&mut self, area: Rectangle) {
        self.cells_under(area).for_each(|cell| self.cells[cell] = MANY);
    }

    /// Takes room of this `size` at a `gap` from one of the `anchors`, and returns its centre. A place well clear
    /// of all but the label's own `line` comes first, so that it is plain which line is meant.
    pub fn place(
        &mut self,
        anchors: &[Point],
        size: [f64; 2],
        gap: f64,
        line: Option<usize>,
    ) -> Option<Point> {
        let own = line.map_or(NOBODY, |index| owner(Some(index)));
        for clearance in [size[1] * 0.8, 0.0] {
            for anchor in anchors {
                for side in SIDES {
                    let gap = if side[0] * side[1] == 0.0 { gap } else { gap * 0.7 };
                    let centre = [0, 1].map(|axis| anchor[axis] + side[axis] * (size[axis] / 2.0 + gap));
                    let area = Rectangle::around(centre, size);
                    if area.corners().iter().all(|&corner| self.frame.contains(corner))
                        && self.is_clear(area, NOBODY)
                        && self.is_clear(area.grown(clearance), own)
                    {
                        self.take(area);
                        return Some(centre);
                    }
                }
            }
        }
        None
    }

    fn is_clear(&self, area: Rectangle, allowed: u8) -> bool {
        self.cells_under(area).all(|cell| self.cells[cell] == NOBODY || self.cells[cell] == allowed)
    }
}
