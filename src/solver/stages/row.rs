//! One entry of a trajectory, with its limits and the price of its magnitude.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A state, or a constraint on states alone, at one of the many times at which it holds.
    State,
    Control,
    /// A constraint that has a control in it.
    Mixed,
    /// A constraint that holds at one time only.
    Point,
    /// A fixed component of the end point. It never yields, even in the search for the closest trajectory.
    Target,
}

/// lower ≤ w ≤ upper at a cost of price × |w|, where w is the entry at `index` of the flat trajectory.
///
/// Its multiplier is a slope of that function. So w is either held at a corner, or free with a multiplier of ±price.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub lower: f64,
    pub upper: f64,
    pub price: f64,
    index: u32,
    component: u8,
    pub kind: Kind,
}

impl Row {
    pub fn new(index: usize, component: usize, kind: Kind, [lower, upper]: [f64; 2], price: f64) -> Self {
        Self { lower, upper, price, index: index as u32, component: component as u8, kind }
    }

    #[inline(always)]
    pub fn index(&self) -> usize {
        self.index as usize
    }

    /// Its place among the layout's components.
    #[inline(always)]
    pub fn component(&self) -> usize {
        usize::from(self.component)
    }

    /// The value itself if it is within the limits.
    #[inline(always)]
    pub fn clip(&self, value: f64) -> f64 {
        if value < self.lower {
            self.lower
        } else if value > self.upper {
            self.upper
        } else {
            value
        }
    }

    /// The limit on which a multiplier of this sign acts.
    #[inline(always)]
    pub fn limit(&self, multiplier: f64) -> f64 {
        if multiplier > 0.0 { self.upper } else { self.lower }
    }

    /// The slopes just inside the lower and the upper limit.
    #[inline(always)]
    pub fn outer_slopes(&self) -> [f64; 2] {
        [
            if self.lower < 0.0 { -self.price } else { self.price },
            if self.upper > 0.0 { self.price } else { -self.price },
        ]
    }

    /// The corner at which this multiplier holds the entry. `None` if it leaves it free.
    #[inline(always)]
    pub fn corner(&self, multiplier: f64) -> Option<f64> {
        let [least, most] = self.outer_slopes();
        if multiplier > most {
            Some(self.upper)
        } else if multiplier < least {
            Some(self.lower)
        } else {
            (least < multiplier && multiplier < most).then_some(0.0)
        }
    }

    /// The multiplier of a free entry that lies on the side of zero that `sign` has.
    #[inline(always)]
    pub fn free_slope(&self, sign: f64) -> f64 {
        self.outer_slopes()[usize::from(sign > 0.0)] + 0.0
    }

    /// The nearest multiplier that an entry with this value can have.
    #[inline(always)]
    pub fn slope_at(&self, value: f64, multiplier: f64) -> f64 {
        match self.corner(multiplier) {
            Some(corner) if corner == value => multiplier,
            _ => self.free_slope(if value == 0.0 { multiplier } else { value }),
        }
    }

    /// The nearest multiplier that does not act on a missing limit.
    #[inline(always)]
    pub fn admissible(&self, multiplier: f64) -> f64 {
        if self.corner(multiplier).is_none_or(f64::is_finite) {
            multiplier
        } else {
            self.free_slope(multiplier)
        }
    }
}
