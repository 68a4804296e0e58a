//! The matrices and vectors of the format, and what each may hold.

/// A matrix or a vector of the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    A,
    B,
    C,
    Q,
    R,
    S,
    Qf,
    XRef,
    X0,
    Xf,
    UMin,
    UMax,
    XMin,
    XMax,
}

impl Field {
    /// In the order of their declaration, so that `field as usize` indexes a table.
    pub const ALL: [Self; 14] = [
        Self::A,
        Self::B,
        Self::C,
        Self::Q,
        Self::R,
        Self::S,
        Self::Qf,
        Self::XRef,
        Self::X0,
        Self::Xf,
        Self::UMin,
        Self::UMax,
        Self::XMin,
        Self::XMax,
    ];

    pub fn key(self) -> &'static str {
        ["A", "B", "c", "Q", "R", "S", "Qf", "x_ref", "x0", "xf", "u_min", "u_max", "x_min", "x_max"]
            [self as usize]
    }

    pub fn named(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|field| field.key() == key)
    }

    pub fn is_required(self) -> bool {
        matches!(self, Self::A | Self::B | Self::R | Self::X0)
    }

    /// Whether it may be written as its diagonal.
    pub fn is_weight(self) -> bool {
        matches!(self, Self::Q | Self::R | Self::Qf)
    }

    pub fn is_vector(self) -> bool {
        !self.is_weight() && !matches!(self, Self::A | Self::B | Self::S)
    }

    pub fn is_bound(self) -> bool {
        matches!(self, Self::UMin | Self::UMax | Self::XMin | Self::XMax)
    }

    /// Whether an entry may be `null`.
    pub fn may_be_open(self) -> bool {
        self.is_bound() || self == Self::Xf
    }

    /// Whether its rows are controls, not states.
    pub fn has_control_rows(self) -> bool {
        matches!(self, Self::R | Self::UMin | Self::UMax)
    }

    /// The value of an entry that is left out. A free end is NaN.
    pub fn absent_value(self) -> f64 {
        match self {
            Self::UMin | Self::XMin => f64::NEG_INFINITY,
            Self::UMax | Self::XMax => f64::INFINITY,
            Self::Xf => f64::NAN,
            _ => 0.0,
        }
    }

    /// Its rows and columns in a problem of `n` states and `m` controls.
    pub fn shape(self, n: usize, m: usize) -> (usize, usize) {
        let rows = if self.has_control_rows() { m } else { n };
        match self {
            Self::B | Self::S => (rows, m),
            _ if self.is_vector() => (rows, 1),
            _ => (rows, rows),
        }
    }
}
