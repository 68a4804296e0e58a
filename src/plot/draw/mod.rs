//! Draws a [`Figure`] on any of plotters' backends.

mod frame;
mod geometry;
mod labels;
mod painter;
mod sheet;

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use super::figure::{Area, Arrow, Band, Caption, Curve, Figure, Mark, Ornament, Point, Rule, Shape};
use super::range::Range;
use super::style::{Ink, Pen};
use super::text::{shortened, wrapped};
use frame::Frame;
pub(crate) use frame::Layout;
pub(crate) use geometry::Rectangle;
use geometry::{direction, distance, length, moved, simplified, stations};
use labels::{Label, Rank, Room};
use painter::{LONGEST_PATTERNED, Lettering};
pub(crate) use painter::{Painter, UNITS_PER_PIXEL};
pub(crate) use sheet::Sheet;

/// The sizes of a figure that are taken at their word, in pixels.
const SIZES: Range = Range { low: 1.0, high: 8192.0 };
/// The order in which places along a curve are tried for its label, as sixteenths of its length.
const LABEL_STATIONS: [usize; 16] = [4, 6, 2, 8, 10, 3, 5, 7, 12, 9, 11, 1, 13, 14, 15, 0];
const LONGEST_LABEL: usize = 64;
const MOST_ROOMY: usize = 7;
/// In ems.
const WIDEST_NOTE: f64 = 22.0;

struct Drawing<'a, DB: DrawingBackend> {
    painter: &'a mut Painter<DB>,
    frame: Frame,
    room: Room,
    labels: Vec<Label<'a>>,
    /// Whether there are so many named curves that a label is only of use where its curve stands alone.
    crowded: bool,
}

/// Draws `figure` in `size` pixels from the painter's origin. Returns where each of its lanes fell.
pub(crate) fn draw<DB: DrawingBackend>(
    painter: &mut Painter<DB>,
    figure: &Figure,
    size: [f64; 2],
) -> Vec<Layout> {
    let frames = Frame::draw_all(painter, figure, size.map(|side| SIZES.clamp(side)));
    frames.into_iter().zip(figure.lanes()).map(|(frame, lane)| draw_lane(painter, lane, frame)).collect()
}

fn draw_lane<DB: DrawingBackend>(painter: &mut Painter<DB>, figure: &Figure, frame: Frame) -> Layout {
    let layout = frame.layout();
    let named =
        figure.curves.iter().filter(|curve| !curve.label.is_empty() && curve.ornament == Ornament::None);
    let crowded = named.count() > MOST_ROOMY;
    let mut drawing = Drawing { room: Room::new(frame.area), painter, frame, labels: Vec::new(), crowded };
    figure.bands.iter().for_each(|band| drawing.band(band));
    figure.rules.iter().for_each(|rule| drawing.rule(rule, figure.has_headroom));
    figure.areas.iter().for_each(|area| drawing.area(area));
    figure.curves.iter().enumerate().for_each(|(index, curve)| drawing.curve(curve, index));
    figure.marks.iter().for_each(|mark| drawing.mark(mark));
    figure.captions.iter().for_each(|caption| drawing.caption(caption));
    figure.arrows.iter().for_each(|arrow| drawing.arrow(arrow, &figure.arrows));
    figure.reserved.iter().for_each(|&point| drawing.reserve(point));
    if let Some(note) = figure.note {
        drawing.note(note);
    }
    if let Some(caveat) = figure.caveat {
        drawing.caveat(caveat);
    }
    drawing.write_labels();
    layout
}

impl<'a, DB: DrawingBackend> Drawing<'a, DB> {
    fn scaled(&self, pixels: f64) -> f64 {
        pixels * self.painter.theme.scale
    }

    fn label(&mut self, text: &'a str, ink: Ink, anchors: Vec<Point>, gap: f64) -> &mut Label<'a> {
        let (last, gap) = (self.labels.len(), self.scaled(gap));
        self.labels.push(Label {
            text,
            brief: None,
            ink,
            anchors,
            gap,
            curve: None,
            lean: None,
            rank: Rank::Name,
        });
        &mut self.labels[last]
    }

    fn band(&mut self, band: &'a Band) {
        let Some(area) = self.frame.part_in_view(band.x, band.y) else { return };
        let [first, _, last, _] = area.corners();
        if area.x.span() < 1.0 || area.y.span() < 1.0 {
            self.painter.line(&[first, last], Pen::solid(band.ink, 1.0).dashed(4).faded(0.7));
            self.room.take_line(&[first, last], None);
        } else {
            self.painter.polygon(&area.corners(), band.ink, 0.09);
        }
        let anchors = [0.0, 1.0, 0.2, 0.8, 0.5].map(|down| [area.x.at(0.5), area.y.at(down)]);
        self.label(&band.label, band.ink, anchors.to_vec(), 5.0);
    }

    fn rule(&mut self, rule: &Rule, has_headroom: bool) {
        let Some(Rectangle { x, y }) = self.frame.part_in_view(Range::new(rule.x, rule.x), Range::ALL) else {
            return;
        };
        let size = [self.painter.text_width(&rule.label), 1.2 * self.painter.theme.font_size()];
        let centres =
            Range::new(self.frame.area.x.low + size[0] / 2.0, self.frame.area.x.high - size[0] / 2.0);
        let top = if has_headroom { y.low - size[1] } else { y.low };
        let head = Rectangle::around([centres.clamp(x.low), top + size[1] / 2.0], size);
        if self.room.is_free(head) {
            self.room.take(head);
            self.painter.text(&rule.label, head.centre(), Lettering::new(rule.ink, HPos::Center));
        }
        let top = if rule.label.is_empty() { y.low } else { head.y.high + self.scaled(3.0) };
        let line = [[x.low, top], [x.low, y.high]];
        self.painter.line(&line, Pen::solid(rule.ink, 1.0).dashed(4).faded(0.6));
        self.room.take_line(&line, None);
    }

    fn area(&mut self, area: &'a Area) {
        let pixels = area.outline.iter().map(|&point| self.frame.pixel(point));
        let outline = self.frame.area.clip_polygon(pixels.filter(|[x, y]| !(x + y).is_nan()).collect());
        self.painter.polygon(&outline, area.ink, area.opacity);
        let anchors = LABEL_STATIONS
            .iter()
            .filter_map(|station| outline.get(station * outline.len() / LABEL_STATIONS.len()));
        self.label(&area.label, area.ink, anchors.copied().collect(), 7.0).rank = Rank::Remark;
    }

    fn curve(&mut self, curve: &'a Curve, index: usize) {
        let rows = curve.trace.thinned(self.frame.window(), self.frame.area.x.span() as usize);
        let pixel = |[x, y]: Point| self.frame.pixel([x, y * curve.factor]);
        let pixels: Vec<Point> = rows.into_iter().map(|row| pixel(curve.trace.point(row))).collect();
        let inside = self.frame.area.grown(0.01);
        let pieces: Vec<Vec<Point>> = inside.clip(&pixels).iter().map(|piece| simplified(piece)).collect();
        let total: f64 = pieces.iter().map(|piece| length(piece)).sum();
        let scribble = total > LONGEST_PATTERNED;
        for piece in &pieces {
            self.painter.line(piece, if scribble { curve.pen.dashed(0) } else { curve.pen });
            self.room.take_line(piece, Some(index));
            if !scribble {
                self.ornament(piece, curve, index);
            }
        }
        if curve.ornament == Ornament::Dots {
            for &pixel in pixels.iter().filter(|&&pixel| inside.contains(pixel)) {
                self.painter.dot(pixel, curve.pen.width.max(1.5) + 1.0, curve.pen.ink, curve.pen.opacity);
            }
        }
        let longest = pieces.iter().max_by(|a, b| length(a).total_cmp(&length(b)));
        if let Some(piece) = longest.filter(|_| !curve.label.is_empty()) {
            let spacing = length(piece) / LABEL_STATIONS.len() as f64;
            let along = stations(piece, spacing / 2.0, spacing);
            let mut anchors: Vec<Point> =
                LABEL_STATIONS.iter().filter_map(|&k| Some(along.get(k)?.0)).collect();
            if matches!(curve.ornament, Ornament::Hatch(_)) {
                // A bound's label keeps to the far end, beside its handle.
                anchors = along.iter().rev().map(|station| station.0).collect();
            }
            self.label(&curve.label, curve.pen.ink, anchors, 5.0).curve = Some(index);
        }
    }

    fn ornament(&mut self, piece: &[Point], curve: &Curve, index: usize) {
        let pen = curve.pen;
        // Curves that coincide get their ornaments at different places.
        let stagger = (index as f64 * 0.382 + 0.3).fract();
        if pen.rings {
            for (point, _) in stations(piece, self.scaled(70.0) * stagger, self.scaled(70.0)) {
                self.painter.ring(point, 3.2, pen.ink, pen.opacity);
            }
        }
        match curve.ornament {
            Ornament::Hatch(side) => {
                let spacing = self.scaled(9.0);
                let mut tips = Vec::new();
                for (point, along) in stations(piece, spacing * stagger, spacing) {
                    let slant = moved([-side * along[1], side * along[0]], along, -0.8);
                    let tip = moved(point, slant, self.scaled(4.0));
                    if self.frame.area.grown(1.0).contains(tip) {
                        self.painter.line(&[point, tip], Pen::solid(pen.ink, 0.9).faded(0.5 * pen.opacity));
                    }
                    tips.push(geometry::between(point, tip, 0.5));
                }
                self.room.take_line(&tips, Some(index));
            }
            Ornament::Direction => {
                let spacing = (length(piece) / 4.0).max(self.scaled(90.0));
                for (point, direction) in stations(piece, spacing / 2.0, spacing) {
                    self.painter.arrowhead(moved(point, direction, self.scaled(6.0)), direction, pen.ink);
                }
            }
            Ornament::None | Ornament::Dots => {}
        }
    }

    fn mark(&mut self, mark: &'a Mark) {
        let centre = self.frame.pixel(mark.at);
        if !self.frame.area.grown(0.01).contains(centre) {
            return;
        }
        match mark.shape {
            Shape::Dot => self.painter.dot(centre, 3.8, mark.ink, 1.0),
            Shape::Ring => self.painter.ring(centre, 4.2, mark.ink, 1.0),
            Shape::Cross => {
                for slant in [[1.0, 1.0], [1.0, -1.0]] {
                    let ends = [-4.5, 4.5].map(|reach| moved(centre, slant, self.scaled(reach)));
                    self.painter.line(&ends, Pen::solid(mark.ink, 1.8));
                }
            }
        }
        self.room.take(Rectangle::around(centre, [self.scaled(6.0); 2]));
        self.label(&mark.label, mark.ink, vec![centre], 9.0).rank = Rank::Essential;
    }

    fn caption(&mut self, caption: &'a Caption) {
        let Some(Rectangle { x, .. }) = self.frame.part_in_view(caption.x, Range::ALL) else { return };
        let [_, y] = self.frame.area.nearest(self.frame.pixel([0.0, caption.y]));
        let half = 0.45 * self.painter.text_width(&caption.text);
        let centres = Range::new(x.low + half, x.high - half);
        if !centres.is_empty() {
            let anchors = [0.5, 0.75, 0.25, 1.0, 0.0].map(|fraction| [centres.at(fraction), y]);
            self.label(&caption.text, caption.ink, anchors.to_vec(), 5.0);
        }
    }

    fn arrow(&mut self, arrow: &'a Arrow, all: &[Arrow]) {
        let ends = [arrow.from, arrow.to].map(|point| self.frame.pixel(point));
        let Some(shaft) = self.frame.area.grown(0.01).clip(&ends).pop() else { return };
        let (tail, tip) = (shaft[0], shaft[1]);
        if distance(tail, tip) < 1.0 {
            return;
        }
        let heading = direction(tail, tip);
        let neck = moved(tip, heading, -self.scaled(6.0).min(distance(tail, tip)));
        self.painter.line(&[tail, neck], Pen::solid(arrow.ink, 2.0));
        self.painter.arrowhead(tip, heading, arrow.ink);
        self.room.take_line(&shaft, None);
        let mut anchors =
            [1.0, 0.85, 0.7, 0.5, 0.3].map(|fraction| geometry::between(tail, tip, fraction)).to_vec();
        anchors.insert(1, moved(tip, heading, self.scaled(6.0)));
        let neighbours = all
            .iter()
            .filter(|other| other.from[0] == other.to[0])
            .map(|other| tip[0] - self.frame.pixel(other.to)[0]);
        let nearest =
            neighbours.filter(|&offset| offset.abs() > 0.02).min_by(|a, b| a.abs().total_cmp(&b.abs()));
        let is_at_edge =
            self.frame.area.x.high - tip[0] < self.painter.text_width(&arrow.label) + self.scaled(8.0);
        let lean =
            nearest.filter(|&offset| offset.abs() < self.scaled(30.0) && !(is_at_edge && offset > 0.0));
        // A label that reached over the next arrow might be taken for that one's.
        let is_cramped = nearest.is_some_and(|offset| offset.abs() < self.painter.text_width(&arrow.label));
        let brief = arrow.brief.as_deref();
        let label = self.label(brief.filter(|_| is_cramped).unwrap_or(&arrow.label), arrow.ink, anchors, 7.0);
        (label.lean, label.rank, label.brief) = (lean.map(f64::signum), Rank::Essential, brief);
    }

    fn reserve(&mut self, point: Point) {
        let centre = self.frame.area.nearest(self.frame.pixel(point));
        self.room.take(Rectangle::around(centre, [self.scaled(18.0); 2]));
    }

    fn note(&mut self, note: &str) {
        let [x, y] = self.frame.area.centre();
        let leading = 1.4 * self.painter.theme.font_size();
        let ems = self.frame.area.x.span() / self.painter.theme.font_size();
        let lines = wrapped(note, ems.min(WIDEST_NOTE));
        for (row, line) in lines.iter().enumerate() {
            let centre = [x, y + (row as f64 - (lines.len() - 1) as f64 / 2.0) * leading];
            self.painter.text(line, centre, Lettering::new(Ink::Muted, HPos::Center));
            self.room.take(Rectangle::around(centre, [self.painter.text_width(line), leading]));
        }
    }

    fn caveat(&mut self, caveat: &str) {
        let (Rectangle { x, y }, em) = (self.frame.area, self.painter.theme.font_size());
        for (row, line) in wrapped(caveat, x.span() / em).iter().rev().enumerate() {
            let size = [self.painter.text_width(line), 1.3 * em];
            let area =
                Rectangle::around([x.high - size[0] / 2.0, y.high - (row as f64 + 0.5) * size[1]], size);
            self.painter.polygon(&area.corners(), Ink::Paper, 0.8);
            self.painter.text(line, [x.high, area.y.at(0.5)], Lettering::new(Ink::Muted, HPos::Right));
            self.room.take(area);
        }
    }

    fn write_labels(&mut self) {
        let of_rank = |rank| self.labels.iter().rev().filter(move |label| label.rank == rank);
        let ranked = [Rank::Essential, Rank::Remark, Rank::Name].into_iter().flat_map(of_rank);
        for label in ranked.filter(|label| !label.text.is_empty()) {
            let mut attempt = |text| {
                let text = shortened(text, LONGEST_LABEL);
                let size = [self.painter.text_width(&text), self.painter.theme.font_size()];
                (self.room.place(label, size, self.crowded && label.curve.is_some()), text, size)
            };
            let (mut place, text, size) = match (attempt(label.text), label.brief) {
                ((None, ..), Some(brief)) => attempt(brief),
                (whole, _) => whole,
            };
            if place.is_none() && label.rank >= Rank::Remark {
                place = self.room.place_further(label, size);
            }
            if place.is_none() && label.rank == Rank::Essential {
                place = self.room.place_over_lines(label, size);
                if let Some(area) = place {
                    self.painter.polygon(&area.corners(), Ink::Paper, 0.85);
                }
            }
            if let Some(area) = place {
                self.painter.text(&text, area.centre(), Lettering::new(label.ink, HPos::Center));
            }
        }
    }
}
