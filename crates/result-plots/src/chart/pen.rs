//! Lines and markers on a plotters canvas.

use std::f64::consts::TAU;
use std::io;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::model::Role;
use super::style::{Marker, Stroke, Style};

pub(super) type Canvas<B> = DrawingArea<B, Shift>;
pub(super) type DrawResult<T = ()> = Result<T, DrawingAreaErrorKind<io::Error>>;
pub(super) type Pixel = (i32, i32);

pub(super) struct Pen<'a, B: DrawingBackend> {
    canvas: &'a Canvas<B>,
    style: Style,
}

impl<'a, B: DrawingBackend<ErrorType = io::Error>> Pen<'a, B> {
    pub fn new(canvas: &'a Canvas<B>, style: Style) -> Self {
        Self { canvas, style }
    }

    pub fn line(&self, path: Vec<Pixel>, is_estimated: bool) -> DrawResult {
        let Stroke { width, dashes } = self.style.stroke(is_estimated);
        let stroke = self.style.colour.stroke_width(width);
        match dashes {
            None => self.canvas.draw(&PathElement::new(path, stroke)),
            Some((dash, gap)) => self.canvas.draw(&DashedPathElement::new(path, dash, gap, stroke)),
        }
    }

    pub fn marker(&self, at: Pixel, is_estimate: bool) -> DrawResult {
        let marker = self.style.marker;
        let enlarged = |extra: f64| Marker { radius: marker.radius + extra, ..marker };
        match self.style.role {
            Role::Trace | Role::Bound => Ok(()),
            Role::MeasuredBound => {
                self.canvas.draw(&Circle::new(at, 8, self.style.colour.filled()))
            }
            Role::Measured if is_estimate => {
                self.shape(at, enlarged(1.0), self.style.colour.filled())?;
                self.canvas.draw(&Circle::new(at, 2.5, WHITE.filled()))
            }
            Role::Measured => self.shape(at, marker, self.style.colour.filled()),
            Role::Published => self.shape(at, enlarged(1.5), self.style.colour.stroke_width(1)),
        }
    }

    fn shape(&self, (x, y): Pixel, marker: Marker, paint: ShapeStyle) -> DrawResult {
        let corner = |index: u32| {
            let angle = TAU * (marker.turn + f64::from(index) / f64::from(marker.corners));
            let radius =
                if marker.is_star && index % 2 == 1 { 0.45 * marker.radius } else { marker.radius };
            (x + (radius * angle.sin()).round() as i32, y - (radius * angle.cos()).round() as i32)
        };
        let outline = || (0..=marker.corners).map(corner).collect::<Vec<_>>();
        match (marker.corners, paint.filled) {
            (0, _) => self.canvas.draw(&Circle::new((x, y), marker.radius, paint)),
            (_, true) => self.canvas.draw(&Polygon::new(outline(), paint)),
            (_, false) => self.canvas.draw(&PathElement::new(outline(), paint)),
        }
    }

    pub fn bar(&self, (x, bottom): Pixel, (_, top): Pixel) -> DrawResult {
        let cap = |y| [(x, y), (x - 3, y), (x + 3, y), (x, y)];
        self.canvas.draw(&PathElement::new([cap(bottom), cap(top)].concat(), self.style.colour))
    }

    pub fn band(&self, outline: Vec<Pixel>) -> DrawResult {
        self.canvas.draw(&Polygon::new(outline, self.style.colour.mix(0.15)))
    }

    /// Draws an arrow up from a marker, to show that the true value may be higher.
    pub fn lower_limit(&self, (x, y): Pixel) -> DrawResult {
        let arrow = [(x, y - 5), (x, y - 18), (x - 4, y - 12), (x, y - 18), (x + 4, y - 12)];
        self.canvas.draw(&PathElement::new(arrow, self.style.colour.stroke_width(2)))
    }

    /// Draws an arrow down from a short bar, to show that the true value is lower.
    pub fn upper_limit(&self, (x, y): Pixel) -> DrawResult {
        let bar = [(x - 4, y), (x + 4, y), (x, y)];
        let arrow = [(x, y + 14), (x - 4, y + 8), (x, y + 14), (x + 4, y + 8)];
        let path = [&bar[..], &arrow].concat();
        self.canvas.draw(&PathElement::new(path, self.style.colour.stroke_width(2)))
    }
}
