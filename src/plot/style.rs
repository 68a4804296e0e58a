//! Colours, dash patterns and sizes.

#[cfg(feature = "web")]
use serde::Serialize;

const LIGHT_SERIES: [u32; 12] = [
    0x1f66c9, 0xc8500a, 0x0b8160, 0x9b3fb5, 0x8c6d00, 0x0c7f94, 0xc2307c, 0x4b4fd1, 0x5d7d10, 0x8a5a3c,
    0x55677a, 0x8f2440,
];
const DARK_SERIES: [u32; 12] = [
    0x6aa8ff, 0xff9b57, 0x45cba1, 0xd694f0, 0xe0c350, 0x55d2e6, 0xff8cc3, 0xa0a4ff, 0xb1d45c, 0xd2a888,
    0xa9bacb, 0xf0a3ae,
];

/// Lengths on and off, in pixels at scale 1. Round caps turn the shortest into dots.
const DASHES: [&[f64]; 6] =
    [&[], &[9.0, 5.0], &[12.0, 5.0, 0.2, 5.0], &[0.2, 4.2], &[3.5, 5.0], &[16.0, 5.0, 0.2, 4.2, 0.2, 5.0]];
pub(crate) const DOTTED: usize = 3;

/// The part that a colour plays. The theme decides which colour it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    Series(usize),
    Text,
    Muted,
    Grid,
    Danger,
    Paper,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Theme {
    pub dark: bool,
    /// How much type and lines are enlarged, as for a projector.
    pub scale: f64,
}

impl Theme {
    pub const PRINT: Self = Self { dark: false, scale: 1.0 };

    pub fn new(dark: bool, scale: f64) -> Self {
        Self { dark, scale: if scale.is_finite() { scale.clamp(0.5, 4.0) } else { 1.0 } }
    }

    /// As 0xrrggbb.
    pub fn colour(self, ink: Ink) -> u32 {
        let [light, dark] = match ink {
            Ink::Series(index) => [LIGHT_SERIES[index % 12], DARK_SERIES[index % 12]],
            Ink::Text => [0x1c2128, 0xe7eaee],
            Ink::Muted => [0x5a616b, 0xa3abb6],
            Ink::Grid => [0xecebe7, 0x272d36],
            Ink::Danger => [0xcf1f2e, 0xff7078],
            Ink::Paper => [0xffffff, 0x191d23],
        };
        if self.dark { dark } else { light }
    }

    pub fn css_colour(self, ink: Ink) -> String {
        format!("#{:06x}", self.colour(ink))
    }

    pub fn font_size(self) -> f64 {
        13.0 * self.scale
    }
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub ink: Ink,
    pub dash: usize,
    /// Whether rings are set along the line, which tells the seventh to twelfth curve from the first six.
    pub rings: bool,
    pub width: f64,
    pub opacity: f64,
}

impl Pen {
    pub fn solid(ink: Ink, width: f64) -> Self {
        Self { ink, dash: 0, rings: false, width, opacity: 1.0 }
    }

    /// No two of the first twelve are alike, even without their colours.
    pub fn series(index: usize) -> Self {
        Self { dash: index, rings: index >= DASHES.len(), ..Self::solid(Ink::Series(index), 2.0) }
    }

    pub fn faded(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    pub fn dashed(self, dash: usize) -> Self {
        Self { dash, ..self }
    }

    pub fn dash_lengths(self) -> &'static [f64] {
        DASHES[self.dash % DASHES.len()]
    }

    #[cfg(feature = "web")]
    pub fn swatch(self, theme: Theme) -> Swatch {
        let Self { rings, width, opacity, .. } = self;
        Swatch { colour: theme.css_colour(self.ink), dash: self.dash_lengths(), rings, width, opacity }
    }
}

/// A pen as an HTML legend needs it.
#[cfg(feature = "web")]
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Swatch {
    colour: String,
    dash: &'static [f64],
    rings: bool,
    width: f64,
    opacity: f64,
}
