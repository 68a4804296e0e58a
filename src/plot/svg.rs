//! A sheet of figures as an SVG document.

use super::backend::{Align, Device, Font, Paint};
use super::draw::Sheet;
use super::figure::Point;

pub(crate) fn to_svg(sheet: &Sheet) -> String {
    let [width, height] = sheet.size();
    let mut svg = Svg(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>{}</title>\n<desc>{}</desc>\n",
        escaped(&sheet.title),
        escaped(&sheet.description()),
    ));
    super::paint_sheet(sheet, &mut svg);
    svg.0 + "</svg>\n"
}

/// Text that stays text in XML. Characters that XML forbids become spaces.
fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        match character {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '\0'..='\t' | '\u{b}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => safe.push(' '),
            _ => safe.push(character),
        }
    }
    safe
}

fn path_data(points: &[Point]) -> String {
    let command = |(index, [x, y]): (usize, &Point)| format!("{}{x} {y}", if index == 0 { 'M' } else { 'L' });
    points.iter().enumerate().map(command).collect()
}

/// The attributes that give `property` (fill or stroke) a paint.
fn painted(property: &str, paint: Paint) -> String {
    let colour = format!("{property}=\"{}\"", paint.css_colour());
    if paint.opacity < 1.0 { format!("{colour} {property}-opacity=\"{:.2}\"", paint.opacity) } else { colour }
}

struct Svg(String);

impl Device for Svg {
    fn stroke(&mut self, lines: &[Vec<Point>], paint: Paint, width: f64) {
        let data: String = lines.iter().map(|line| path_data(line)).collect();
        let paint = painted("stroke", paint);
        self.0 += &format!("<path d=\"{data}\" fill=\"none\" {paint} stroke-width=\"{width}\"/>\n");
    }

    fn fill(&mut self, outline: &[Point], paint: Paint) {
        if !outline.is_empty() {
            self.0 += &format!("<path d=\"{}Z\" {}/>\n", path_data(outline), painted("fill", paint));
        }
    }

    fn disc(&mut self, [x, y]: Point, radius: f64, paint: Paint) {
        self.0 += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" {}/>\n", painted("fill", paint));
    }

    fn text(&mut self, text: &str, [x, y]: Point, font: Font, paint: Paint) {
        let anchor = match font.align {
            Align::Start => "start",
            Align::Middle => "middle",
            Align::End => "end",
        };
        let weight = if font.bold { " font-weight=\"bold\"" } else { "" };
        let turn = if font.upright { format!(" transform=\"rotate(-90 {x} {y})\"") } else { String::new() };
        self.0 += &format!(
            "<text x=\"{x}\" y=\"{:.2}\" font-size=\"{:.1}\" text-anchor=\"{anchor}\" {}{weight}{turn}>{}</text>\n",
            y + font.baseline(),
            font.size,
            painted("fill", paint),
            escaped(text),
        );
    }
}
