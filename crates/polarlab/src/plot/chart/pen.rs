//! Lines and markers on an SVG canvas.

use std::f64::consts::TAU;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::model::Role;
use super::style::{Colour, Marker, Stroke, Style};

pub(super) type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
pub(super) type Pixel = (i32, i32);

pub(super) fn rgb((red, green, blue): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

pub(super) struct Pen<'a, 'b> {
    canvas: &'a Canvas<'b>,
    style: Style,
    colour: RGBColor,
}

impl<'a, 'b> Pen<'a, 'b> {
    pub fn new(canvas: &'a Canvas<'b>, style: Style) -> Self {
        Self { canvas, style, colour: rgb(style.colour) }
    }

    pub fn line(&self, path: Vec<Pixel>, is_estimated: bool) -> Drawn {
        let Stroke { width, dashes } = self.style.stroke(is_estimated);
        let stroke = self.colour.stroke_width(width);
        match dashes {
            None => self.canvas.draw(&PathElement::new(path, stroke)),
            Some((dash, gap)) => self.canvas.draw(&DashedPathElement::new(path, dash, gap, stroke)),
        }
    }

    pub fn marker(&self, at: Pixel, is_estimate: bool) -> Drawn {
        let marker = self.style.marker;
        let sized = |more: f64| Marker { radius: marker.radius + more, ..marker };
        match self.style.role {
            Role::Trace | Role::Bound => Ok(()),
            Role::MeasuredBound => self.canvas.draw(&Circle::new(at, 8, self.colour.filled())),
            Role::Measured if is_estimate => {
                self.shape(at, sized(1.0), self.colour.filled())?;
                self.canvas.draw(&Circle::new(at, 2.5, WHITE.filled()))
            }
            Role::Measured => self.shape(at, marker, self.colour.filled()),
            Role::Published => self.shape(at, sized(1.5), self.colour.stroke_width(1)),
        }
    }

    fn shape(&self, (x, y): Pixel, marker: Marker, paint: ShapeStyle) -> Drawn {
        let corner = |index: u32| {
            let angle = TAU * (marker.turn + f64::from(index) / f64::from(marker.corners));
            let radius =
                if marker.star && index % 2 == 1 { 0.45 * marker.radius } else { marker.radius };
            (x + (radius * angle.sin()).round() as i32, y - (radius * angle.cos()).round() as i32)
        };
        let outline = || (0..=marker.corners).map(corner).collect::<Vec<_>>();
        match (marker.corners, paint.filled) {
            (0, _) => self.canvas.draw(&Circle::new((x, y), marker.radius, paint)),
            (_, true) => self.canvas.draw(&Polygon::new(outline(), paint)),
            (_, false) => self.canvas.draw(&PathElement::new(outline(), paint)),
        }
    }

    pub fn bar(&self, (x, bottom): Pixel, (_, top): Pixel) -> Drawn {
        let cap = |y| [(x, y), (x - 3, y), (x + 3, y), (x, y)];
        self.canvas.draw(&PathElement::new([cap(bottom), cap(top)].concat(), self.colour))
    }

    pub fn band(&self, outline: Vec<Pixel>) -> Drawn {
        self.canvas.draw(&Polygon::new(outline, self.colour.mix(0.15)))
    }

    /// An arrow that rises from a marker: the value may lie anywhere above.
    pub fn lower_limit(&self, (x, y): Pixel) -> Drawn {
        let arrow = [(x, y - 5), (x, y - 18), (x - 4, y - 12), (x, y - 18), (x + 4, y - 12)];
        self.canvas.draw(&PathElement::new(arrow, self.colour.stroke_width(2)))
    }

    /// An arrow that hangs from a bar: the value lies somewhere below.
    pub fn upper_limit(&self, (x, y): Pixel) -> Drawn {
        let bar = [(x - 4, y), (x + 4, y), (x, y)];
        let arrow = [(x, y + 14), (x - 4, y + 8), (x, y + 14), (x + 4, y + 8)];
        self.canvas
            .draw(&PathElement::new([&bar[..], &arrow].concat(), self.colour.stroke_width(2)))
    }
}
