//! What a figure shows, in the units of its axes. Nothing here knows of pixels or of control problems.

use super::axis::{Axis, Spacing};
use super::range::Range;
use super::style::{Ink, Pen};
use super::trace::Trace;

pub(crate) type Point = [f64; 2];

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    pub title: String,
    /// The text alternative.
    pub description: String,
    pub x: Axis,
    pub y: Axis,
    /// Whether the title and legend say enough for the screen to do without the axes' labels.
    pub terse: bool,
    /// Whether one range is widened so that a unit is as long on both axes.
    pub equal_aspect: bool,
    /// Written across the middle, to say why there is nothing else to see.
    pub note: Option<&'static str>,
    /// Written at the foot of the frame, over whatever is there, because the figure would mislead without it.
    pub caveat: Option<&'static str>,
    pub bands: Vec<Band>,
    /// The first has the first choice of room for its label.
    pub rules: Vec<Rule>,
    /// Whether a line above the frame is kept for the rules' labels, where no curve can cross them.
    pub has_headroom: bool,
    pub areas: Vec<Area>,
    /// From back to front. Those in front get the first choice of a place for their label.
    pub curves: Vec<Curve>,
    pub marks: Vec<Mark>,
    pub arrows: Vec<Arrow>,
    pub captions: Vec<Caption>,
    /// Places that labels leave free for the page's handles.
    pub reserved: Vec<Point>,
    pub legend: Vec<LegendEntry>,
    /// Further lanes, each with its own vertical axis. They share this figure's horizontal axis, title and legend.
    pub below: Vec<Figure>,
}

impl Figure {
    /// An empty figure on unit axes.
    pub fn untitled() -> Self {
        let axis = Axis::new("", Spacing::Linear, Range::EMPTY);
        Self {
            title: String::new(),
            description: String::new(),
            x: axis.clone(),
            y: axis,
            terse: false,
            equal_aspect: false,
            note: None,
            caveat: None,
            bands: Vec::new(),
            rules: Vec::new(),
            has_headroom: false,
            areas: Vec::new(),
            curves: Vec::new(),
            marks: Vec::new(),
            arrows: Vec::new(),
            captions: Vec::new(),
            reserved: Vec::new(),
            legend: Vec::new(),
            below: Vec::new(),
        }
    }

    /// From the top, which is the figure itself.
    pub fn lanes(&self) -> Vec<&Self> {
        std::iter::once(self).chain(&self.below).collect()
    }

    /// Adds a legend entry that is not a toggle, unless there is one with this label.
    pub fn explain(&mut self, label: &str, pen: Pen) {
        if !label.is_empty() && self.legend.iter().all(|entry| entry.label != label) {
            self.legend.push(LegendEntry { label: label.to_owned(), pen, toggle: None });
        }
    }

    /// Whether it holds a note and nothing for axes to measure.
    pub fn is_bare(&self) -> bool {
        self.note.is_some() && self.marks.is_empty() && self.curves.iter().all(|curve| curve.trace.len() == 0)
    }

    /// The positions along one axis (0 for x, 1 for y) that the curves, marks and arrows take up.
    pub fn extent(&self, axis: usize, spacing: Spacing) -> Range {
        let mut range = Range::EMPTY;
        let mut include = |point: Point| range = range.with(spacing.position(point[axis]));
        for curve in &self.curves {
            curve.trace.thinned(Range::ALL, 256).into_iter().for_each(|row| include(curve.trace.point(row)));
        }
        self.marks.iter().for_each(|mark| include(mark.at));
        self.arrows.iter().flat_map(|arrow| [arrow.from, arrow.to]).for_each(include);
        range
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub trace: Trace,
    /// What the heights are multiplied by.
    pub factor: f64,
    pub pen: Pen,
    /// Written beside the curve if there is room.
    pub label: String,
    pub ornament: Ornament,
}

impl Curve {
    pub fn new(trace: Trace, factor: f64, pen: Pen) -> Self {
        Self { trace, factor, pen, label: String::new(), ornament: Ornament::None }
    }

    pub fn labelled(self, label: String) -> Self {
        Self { label, ..self }
    }

    pub fn with(self, ornament: Ornament) -> Self {
        Self { ornament, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ornament {
    None,
    /// A dot on every point.
    Dots,
    /// Arrowheads that show which way the curve runs.
    Direction,
    /// The hatching of a bound, on its forbidden side: 1 for the right of the way it runs, −1 for the left.
    Hatch(f64),
}

/// A shaded rectangle, or a rule if one side has no length.
#[derive(Clone, Debug)]
pub(crate) struct Band {
    pub x: Range,
    pub y: Range,
    pub ink: Ink,
    pub label: String,
}

/// An upright line that hangs from its label, so that among many it is plain which is meant.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub x: f64,
    pub ink: Ink,
    pub label: String,
}

/// A shaded polygon.
#[derive(Clone, Debug)]
pub(crate) struct Area {
    pub outline: Vec<Point>,
    pub ink: Ink,
    pub opacity: f64,
    pub label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub at: Point,
    pub ink: Ink,
    pub shape: Shape,
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Dot,
    Ring,
    #[cfg_attr(not(any(test, feature = "web")), expect(dead_code, reason = "only the page draws poles"))]
    Cross,
}

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    pub from: Point,
    pub to: Point,
    pub ink: Ink,
    pub label: String,
    /// Stands in where the label finds no free room.
    pub brief: Option<String>,
}

/// Words within a stretch of x, if they fit, and as near to a height as the frame allows.
#[derive(Clone, Debug)]
pub(crate) struct Caption {
    pub x: Range,
    pub y: f64,
    pub ink: Ink,
    pub text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct LegendEntry {
    pub label: String,
    pub pen: Pen,
    pub toggle: Option<Toggle>,
}

/// What makes a legend entry a switch for one of the solution's curves.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Toggle {
    /// Its name in a view, such as `x1`.
    pub id: String,
    /// Its name in the read-out, which gives true values.
    pub name: String,
    pub factor: f64,
    pub lane: usize,
    pub shown: bool,
}
