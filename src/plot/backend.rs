//! A plotters backend over any vector device. Unlike the stock ones it keeps fractions of a pixel, joins lines
//! roundly, and strokes a run of like lines (the dashes of a curve, say) as one path.

use std::convert::Infallible;

use plotters_backend::text_anchor::HPos;
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontStyle,
    FontTransform,
};

use super::draw::UNITS_PER_PIXEL;
use super::figure::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Paint {
    pub rgb: (u8, u8, u8),
    pub opacity: f64,
}

impl Paint {
    fn of(colour: BackendColor) -> Self {
        Self { rgb: colour.rgb, opacity: colour.alpha }
    }

    pub fn css_colour(self) -> String {
        format!("#{:06x}", u32::from_be_bytes([0, self.rgb.0, self.rgb.1, self.rgb.2]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

/// How a text is set. It is centred vertically on its point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Font {
    pub size: f64,
    pub bold: bool,
    pub align: Align,
    /// Whether it reads from the bottom up.
    pub upright: bool,
}

impl Font {
    /// How far below the middle of the digits their baseline lies.
    pub fn baseline(self) -> f64 {
        0.35 * self.size
    }

    /// The room that `text` takes when it is set at a point.
    #[cfg(any(test, feature = "web"))]
    pub fn area(self, text: &str, [x, y]: Point) -> super::draw::Rectangle {
        let width = super::text::width_in_ems(text) * self.size;
        let shift = match self.align {
            Align::Start => width / 2.0,
            Align::Middle => 0.0,
            Align::End => -width / 2.0,
        };
        let height = 0.9 * self.size;
        let (centre, size) =
            if self.upright { ([x, y - shift], [height, width]) } else { ([x + shift, y], [width, height]) };
        super::draw::Rectangle::around(centre, size)
    }
}

/// Something that draws shapes, in pixels.
pub(crate) trait Device {
    fn stroke(&mut self, lines: &[Vec<Point>], paint: Paint, width: f64);
    fn fill(&mut self, outline: &[Point], paint: Paint);
    fn disc(&mut self, centre: Point, radius: f64, paint: Paint);
    fn text(&mut self, text: &str, at: Point, font: Font, paint: Paint);
}

pub(crate) struct VectorBackend<'a> {
    device: &'a mut dyn Device,
    size: [f64; 2],
    /// The lines not yet stroked, and their paint and width.
    waiting: Vec<Vec<Point>>,
    pen: Option<(Paint, u32)>,
}

type Outcome = Result<(), DrawingErrorKind<Infallible>>;

fn in_pixels((x, y): BackendCoord) -> Point {
    [f64::from(x) / UNITS_PER_PIXEL, f64::from(y) / UNITS_PER_PIXEL]
}

impl<'a> VectorBackend<'a> {
    /// `size` is in pixels.
    pub fn new(device: &'a mut dyn Device, size: [f64; 2]) -> Self {
        Self { device, size, waiting: Vec::new(), pen: None }
    }

    fn flush(&mut self) {
        if let Some((paint, width)) = self.pen.take() {
            self.device.stroke(&self.waiting, paint, f64::from(width) / UNITS_PER_PIXEL);
            self.waiting.clear();
        }
    }
}

impl DrawingBackend for VectorBackend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let [width, height] = self.size.map(|side| (side.clamp(1.0, 1e6) * UNITS_PER_PIXEL) as u32);
        (width, height)
    }

    fn ensure_prepared(&mut self) -> Outcome {
        Ok(())
    }

    fn present(&mut self) -> Outcome {
        self.flush();
        Ok(())
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Outcome {
        self.draw_circle(point, 1, &colour, true)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Outcome {
        let pen = Some((Paint::of(style.color()), style.stroke_width()));
        if pen != self.pen {
            self.flush();
            self.pen = pen;
        }
        self.waiting.push(path.into_iter().map(in_pixels).collect());
        Ok(())
    }

    /// Figures have filled circles only.
    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        _: bool,
    ) -> Outcome {
        self.flush();
        self.device.disc(in_pixels(centre), f64::from(radius) / UNITS_PER_PIXEL, Paint::of(style.color()));
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        vertices: I,
        style: &S,
    ) -> Outcome {
        self.flush();
        let outline: Vec<Point> = vertices.into_iter().map(in_pixels).collect();
        self.device.fill(&outline, Paint::of(style.color()));
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Outcome {
        self.flush();
        let font = Font {
            size: style.size() / UNITS_PER_PIXEL,
            bold: matches!(style.style(), FontStyle::Bold),
            align: match style.anchor().h_pos {
                HPos::Left => Align::Start,
                HPos::Center => Align::Middle,
                HPos::Right => Align::End,
            },
            upright: matches!(style.transform(), FontTransform::Rotate270),
        };
        self.device.text(text, in_pixels(at), font, Paint::of(style.color()));
        Ok(())
    }
}
