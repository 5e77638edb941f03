//! Draws a chart with plotters. The same routine makes SVG and PDF.

use std::collections::HashMap;
use std::io;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::legend::{self, Swatch};
use super::model::{Chart, Curve, Role};
use super::page::{LINE_HEIGHT, LegendEntry, Page, PageStyle, SWATCH_WIDTH};
use super::pen::{Canvas, DrawResult, Pen, Pixel};
use super::style::{INK, Style};
use super::view::Viewport;
use crate::labels::one_line;

const FADED_INK: RGBColor = RGBColor(0x66, 0x66, 0x66);

/// A chart with its axes chosen and its page laid out.
pub(super) struct Picture<'a> {
    chart: &'a Chart,
    view: Viewport,
    /// The swatch of each entry of the page's legend.
    swatches: Vec<Swatch>,
    page: Page,
}

impl Chart {
    pub fn to_svg(&self, page_style: PageStyle) -> DrawResult<String> {
        let (picture, mut svg) = (self.lay_out(page_style), String::new());
        picture.draw(SVGBackend::with_string(&mut svg, picture.size()).into_drawing_area())?;
        Ok(svg)
    }

    pub(super) fn lay_out(&self, page_style: PageStyle) -> Picture<'_> {
        let view = Viewport::of(self);
        let (swatches, labels): (Vec<_>, Vec<_>) = legend::entries(&view).into_iter().unzip();
        let page = Page::new(page_style, !self.title.is_empty(), &labels);
        Picture { chart: self, view, swatches, page }
    }
}

impl Picture<'_> {
    pub fn size(&self) -> (u32, u32) {
        self.page.size
    }

    pub fn draw(&self, canvas: Canvas<impl DrawingBackend<ErrorType = io::Error>>) -> DrawResult {
        canvas.fill(&WHITE)?;
        if !self.chart.title.is_empty() {
            self.draw_heading(&canvas)?;
        }
        self.draw_plot(&canvas)?;
        for (swatch, entry) in self.swatches.iter().zip(&self.page.legend) {
            draw_entry(&canvas, entry, swatch)?;
        }
        canvas.present()
    }

    fn draw_heading(
        &self,
        canvas: &Canvas<impl DrawingBackend<ErrorType = io::Error>>,
    ) -> DrawResult {
        let Self { chart, page, .. } = self;
        let line = |text: &str, size: u32, colour, top: u32| {
            // A character is about 9/20 of the font size wide.
            let limit = (page.size.0 - 24) * 20 / (9 * size);
            canvas.draw_text(&shorten(text, limit as usize), &font(size, colour), (16, top as i32))
        };
        let (title, subtitle) = page.heading_fonts;
        line(&chart.title, title, INK, page.heading_height - title - subtitle - 8)?;
        line(&chart.subtitle(), subtitle, FADED_INK, page.heading_height - subtitle - 5)
    }

    fn draw_plot(&self, canvas: &Canvas<impl DrawingBackend<ErrorType = io::Error>>) -> DrawResult {
        let Self { chart, view, page, .. } = self;
        let area = canvas.clone().shrink((0, page.heading_height), page.plot);
        let mut frame = ChartBuilder::on(&area)
            .margin(8)
            .x_label_area_size(46)
            .y_label_area_size(68)
            .build_cartesian_2d(view.x_axis.clone(), view.y_axis.clone())?;
        frame
            .configure_mesh()
            .x_desc(one_line(&chart.x.0))
            .y_desc(one_line(&chart.y.0))
            .label_style(font(16, INK))
            .axis_desc_style(font(18, INK))
            .bold_line_style(RGBColor(0xCC, 0xCC, 0xCC))
            .light_line_style(RGBColor(0xEE, 0xEE, 0xEE))
            .draw()?;
        let (width, mut arrows) = (frame.plotting_area().dim_in_pixel().0, HashMap::new());
        for curve in view.in_drawing_order() {
            let shift = (view.sideways_shift(curve) * f64::from(width)) as i32;
            let to_pixel = |x: f64, y: f64| {
                let (across, down) = frame.backend_coord(&(x, y));
                (across + shift, down)
            };
            draw_curve(canvas, view, curve, to_pixel, &mut arrows)?;
        }
        Ok(())
    }
}

/// `arrows` counts the upper-limit arrows drawn so far at each pixel.
fn draw_curve(
    canvas: &Canvas<impl DrawingBackend<ErrorType = io::Error>>,
    view: &Viewport,
    curve: &Curve,
    to_pixel: impl Fn(f64, f64) -> Pixel,
    arrows: &mut HashMap<Pixel, i32>,
) -> DrawResult {
    let pen = Pen::new(canvas, Style::new(curve.style_index, curve.role));
    if curve.role == Role::Trace {
        let lower = curve.points.iter().map(|point| to_pixel(point.x, point.low));
        let upper = curve.points.iter().rev().map(|point| to_pixel(point.x, point.high));
        pen.band(lower.chain(upper).collect())?;
    }
    for (segment, is_estimated) in view.segments(curve) {
        pen.line(segment.iter().map(|point| to_pixel(point.x, point.y)).collect(), is_estimated)?;
    }
    for point in view.visible_points(curve) {
        if curve.role.has_bars() && point.low < point.high {
            pen.bar(to_pixel(point.x, point.low), to_pixel(point.x, point.high))?;
        }
        pen.marker(to_pixel(point.x, point.y), point.is_estimate)?;
    }
    for point in view.lower_limits(curve) {
        pen.lower_limit(to_pixel(point.x, point.y))?;
    }
    for point in view.upper_limits(curve) {
        // Decoders with no errors in the same frames have the same limit, so their arrows line up sideways.
        let top = to_pixel(point.x, point.high);
        let earlier = arrows.entry(top).or_default();
        pen.upper_limit((top.0 - 9 * *earlier, top.1))?;
        *earlier += 1;
    }
    Ok(())
}

fn draw_entry(
    canvas: &Canvas<impl DrawingBackend<ErrorType = io::Error>>,
    entry: &LegendEntry,
    swatch: &Swatch,
) -> DrawResult {
    let (left, y) = entry.position;
    let (middle, right) = (left + SWATCH_WIDTH / 2, left + SWATCH_WIDTH);
    let line = |style, is_estimate| {
        let pen = Pen::new(canvas, style);
        pen.line(vec![(left, y), (right, y)], is_estimate)?;
        pen.marker((middle, y), is_estimate)
    };
    let neutral = Style::neutral(Role::Measured);
    match *swatch {
        Swatch::Line(style) => line(style, false)?,
        Swatch::Estimate => line(neutral, true)?,
        Swatch::LowerLimit => Pen::new(canvas, neutral).lower_limit((middle, y + 11))?,
        Swatch::UpperLimit => Pen::new(canvas, neutral).upper_limit((middle, y - 7))?,
    }
    let font = font(16, INK).pos(Pos::new(HPos::Left, VPos::Center));
    let mut lines = entry.lines.iter().zip(0..);
    lines.try_for_each(|(line, index)| {
        canvas.draw_text(line, &font, (right + 8, y + index * LINE_HEIGHT as i32))
    })
}

fn font(size: u32, colour: RGBColor) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&colour)
}

/// Puts `text` on one line of at most `limit` characters, by replacing its middle with an ellipsis if necessary.
fn shorten(text: &str, limit: usize) -> String {
    let characters: Vec<char> = one_line(text).chars().collect();
    if characters.len() <= limit {
        return characters.into_iter().collect();
    }
    let kept = (limit - 1) / 2;
    let (head, tail) = (&characters[..kept], &characters[characters.len() - kept..]);
    head.iter().chain(&['…']).chain(tail).collect()
}
