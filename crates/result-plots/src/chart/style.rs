//! The colour, marker and line of each curve, for every file format.

use plotters::style::RGBColor;

use super::model::Role;

pub(super) const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);

/// There are ten colours and seven markers. As 10 and 7 share no factor, the first 70 curves all look different.
const COLOURS: [RGBColor; 10] = [
    RGBColor(0x00, 0x6B, 0xB6),
    RGBColor(0xE0, 0x5A, 0x00),
    RGBColor(0x00, 0x94, 0x60),
    RGBColor(0xC2, 0x18, 0x5B),
    RGBColor(0x6A, 0x3D, 0xB8),
    RGBColor(0xD4, 0xA0, 0x00),
    RGBColor(0x30, 0xB4, 0xE0),
    RGBColor(0x7A, 0x4A, 0x26),
    RGBColor(0xF0, 0x80, 0xC0),
    RGBColor(0x55, 0x60, 0x68),
];
const MARKERS: [Marker; 7] = [
    Marker { corners: 0, turn: 0.0, radius: 4.5, is_star: false },
    Marker { corners: 4, turn: 0.125, radius: 5.5, is_star: false },
    Marker { corners: 3, turn: 0.0, radius: 6.5, is_star: false },
    Marker { corners: 4, turn: 0.0, radius: 6.0, is_star: false },
    Marker { corners: 3, turn: 0.5, radius: 6.5, is_star: false },
    Marker { corners: 10, turn: 0.0, radius: 7.5, is_star: true },
    Marker { corners: 8, turn: 0.125, radius: 7.5, is_star: true },
];
const BOUND_DASHES: [(u32, u32); 4] = [(9, 5), (2, 3), (16, 4), (4, 8)];

/// A regular polygon or a star. A marker with no corners is a circle. Its radius is in pixels.
#[derive(Clone, Copy)]
pub(super) struct Marker {
    pub corners: u32,
    /// The clockwise angle from straight up to the first corner, as a fraction of a full turn.
    pub turn: f64,
    pub radius: f64,
    pub is_star: bool,
}

pub(super) struct Stroke {
    /// The width of the line in pixels.
    pub width: u32,
    /// The length of a dash and of a gap.
    pub dashes: Option<(u32, u32)>,
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub colour: RGBColor,
    pub marker: Marker,
    pub role: Role,
    index: usize,
}

impl Style {
    pub fn new(index: usize, role: Role) -> Self {
        let nth_colour = |index: usize| COLOURS[index % COLOURS.len()];
        let ink_first = |index: usize| index.checked_sub(1).map_or(INK, nth_colour);
        let colour = match role {
            Role::MeasuredBound => paled(ink_first(index)),
            Role::Bound => ink_first(index / BOUND_DASHES.len()),
            Role::Trace | Role::Measured | Role::Published => nth_colour(index),
        };
        Self { colour, marker: MARKERS[index % MARKERS.len()], role, index }
    }

    /// The style of a legend entry that applies to several curves.
    pub fn neutral(role: Role) -> Self {
        Self { colour: INK, ..Self::new(0, role) }
    }

    pub fn stroke(&self, is_estimated: bool) -> Stroke {
        let (width, dashes) = match self.role {
            Role::MeasuredBound => (8, None),
            Role::Bound => (1, Some(BOUND_DASHES[self.index % BOUND_DASHES.len()])),
            Role::Trace | Role::Measured => (2, is_estimated.then_some((6, 3))),
            Role::Published => (1, Some((3, 4))),
        };
        Stroke { width, dashes }
    }
}

fn paled(RGBColor(red, green, blue): RGBColor) -> RGBColor {
    let pale = |level: u8| 255 - (255 - level) / 3;
    RGBColor(pale(red), pale(green), pale(blue))
}
