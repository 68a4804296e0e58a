//! Finding free room for a label beside the thing that it names.

use super::geometry::{Rectangle, length, stations};
use crate::plot::figure::Point;
use crate::plot::style::Ink;

/// The side of a cell of the map, in pixels.
const CELL: f64 = 3.0;
/// The most points at which one line is entered on the map.
const MOST_STATIONS: f64 = 5000.0;
/// Where a label may stand relative to its point, best first. The screen's y runs down.
const SIDES: [Point; 8] =
    [[0.0, -1.0], [0.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [1.0, 0.0], [-1.0, 0.0]];

/// A label that waits until everything that it must avoid has been drawn.
pub(super) struct Label<'a> {
    pub text: &'a str,
    pub brief: Option<&'a str>,
    pub ink: Ink,
    /// The points that it may stand beside, best first.
    pub anchors: Vec<Point>,
    pub gap: f64,
    /// The curve that it names.
    pub curve: Option<usize>,
    /// −1 or 1 if it has to keep to the left or the right, away from something that it might be taken to name.
    pub lean: Option<f64>,
    pub rank: Rank,
}

/// The higher has the first choice of room.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Rank {
    /// The legend says the same.
    Name,
    /// It may stand further off.
    Remark,
    /// It may also cover lines, because nothing else says what it says.
    Essential,
}

impl Label<'_> {
    fn places(&self, size: [f64; 2], gap: f64) -> impl Iterator<Item = Rectangle> {
        let sides = SIDES.into_iter().filter(|side| self.lean.is_none_or(|lean| side[0] == lean));
        self.anchors.iter().flat_map(move |anchor| {
            sides.clone().map(move |side| {
                let gap = if side[0] * side[1] == 0.0 { gap } else { gap * 0.7 };
                Rectangle::around(
                    [0, 1].map(|axis| anchor[axis] + side[axis] * (size[axis] / 2.0 + gap)),
                    size,
                )
            })
        })
    }
}

/// A map of what has been drawn in a frame.
pub(super) struct Room {
    frame: Rectangle,
    columns: usize,
    rows: usize,
    /// Who has drawn in each cell: the one line with that number, or one of the three below.
    cells: Vec<u8>,
}

const NOBODY: u8 = 0;
const LINES: u8 = u8::MAX - 1;
/// Text, a mark or a handle, which no label may cover.
const SOLID: u8 = u8::MAX;

/// The number under which the line with this index is entered.
fn owner(line: Option<usize>) -> u8 {
    line.map_or(LINES, |index| (index + 1).min(usize::from(LINES)) as u8)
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

    /// The cells under `area`, row by row.
    fn rows_under(&self, area: Rectangle) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let [left, top] = self.cell([area.x.low, area.y.low]);
        let [right, bottom] = self.cell([area.x.high, area.y.high]);
        let columns = self.columns;
        (top..bottom + 1).map(move |row| row * columns + left..row * columns + right.max(left) + 1)
    }

    pub fn take_line(&mut self, line: &[Point], index: Option<usize>) {
        let owner = owner(index);
        for (point, _) in stations(line, 0.0, CELL.max(length(line) / MOST_STATIONS)) {
            let [column, row] = self.cell(point);
            let cell = &mut self.cells[row * self.columns + column];
            *cell = if *cell == NOBODY || *cell == owner { owner } else { LINES.max(*cell) };
        }
    }

    pub fn take(&mut self, area: Rectangle) {
        self.rows_under(area).for_each(|row| self.cells[row].fill(SOLID));
    }

    /// Takes free room of this `size` for a label. A place well clear of all but the label's own line comes first,
    /// so that it is plain which line is meant; if `strict`, no other will do.
    pub fn place(&mut self, label: &Label, size: [f64; 2], strict: bool) -> Option<Rectangle> {
        let own = label.curve.map_or(NOBODY, |index| owner(Some(index)));
        let mut free = label.places(size, label.gap).filter(|&area| self.is_free(area) && self.holds(area));
        let first = free.next()?;
        let is_plain = |area: &Rectangle| self.allows(area.grown(0.8 * size[1]), own..=own);
        let area = std::iter::once(first).chain(free).find(is_plain).or((!strict).then_some(first))?;
        Some(self.take_for_label(area))
    }

    /// Takes free room a line further from the label's points.
    pub fn place_further(&mut self, label: &Label, size: [f64; 2]) -> Option<Rectangle> {
        self.place_among(label.places(size, label.gap + size[1]), NOBODY)
    }

    /// Takes room that may have lines in it.
    pub fn place_over_lines(&mut self, label: &Label, size: [f64; 2]) -> Option<Rectangle> {
        self.place_among(label.places(size, label.gap), LINES)
    }

    fn place_among(&mut self, mut places: impl Iterator<Item = Rectangle>, covers: u8) -> Option<Rectangle> {
        let area = places.find(|&area| self.allows(area, NOBODY..=covers) && self.holds(area))?;
        Some(self.take_for_label(area))
    }

    /// With a space on each side, or two labels in a row would read as one.
    fn take_for_label(&mut self, area: Rectangle) -> Rectangle {
        self.take(Rectangle { x: area.grown(0.5 * area.y.span()).x, y: area.y });
        area
    }

    pub fn is_free(&self, area: Rectangle) -> bool {
        self.allows(area, NOBODY..=NOBODY)
    }

    fn holds(&self, area: Rectangle) -> bool {
        area.corners().iter().all(|&corner| self.frame.contains(corner))
    }

    fn allows(&self, area: Rectangle, owners: std::ops::RangeInclusive<u8>) -> bool {
        self.rows_under(area)
            .all(|row| self.cells[row].iter().all(|cell| *cell == NOBODY || owners.contains(cell)))
    }
}
