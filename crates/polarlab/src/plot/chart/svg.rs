//! A chart as SVG.

use std::collections::HashMap;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::legend::{self, Sample};
use super::model::{Chart, Curve, Role};
use super::page::{LINE_HEIGHT, LegendEntry, Medium, Page, SAMPLE_WIDTH};
use super::pen::{Canvas, Drawn, Pen, Pixel, rgb};
use super::style::{Colour, INK, Style};
use super::view::View;
use crate::output::one_line;

const FADED_INK: Colour = (0x66, 0x66, 0x66);

impl Chart {
    pub fn to_svg(&self, medium: Medium) -> Drawn<String> {
        let view = View::of(self);
        let (samples, labels): (Vec<_>, Vec<_>) = legend::entries(&view).into_iter().unzip();
        let page = Page::new(medium, !self.title.is_empty(), &labels);
        let mut svg = String::new();
        {
            let canvas = SVGBackend::with_string(&mut svg, page.size).into_drawing_area();
            canvas.fill(&WHITE)?;
            if !self.title.is_empty() {
                self.draw_heading(&canvas, &page)?;
            }
            self.draw_plot(&canvas, &page, &view)?;
            for (sample, entry) in samples.iter().zip(&page.legend) {
                draw_entry(&canvas, entry, sample)?;
            }
            canvas.present()?;
        }
        Ok(svg)
    }

    fn draw_heading(&self, canvas: &Canvas, page: &Page) -> Drawn {
        let line = |text: &str, size: u32, colour, top: u32| {
            let limit = (page.size.0 - 24) * 20 / (9 * size);
            canvas.draw_text(&shorten(text, limit as usize), &font(size, colour), (16, top as i32))
        };
        let (title, subtitle) = page.heading_fonts;
        line(&self.title, title, INK, page.heading_height - title - subtitle - 8)?;
        line(&self.subtitle(), subtitle, FADED_INK, page.heading_height - subtitle - 5)
    }

    fn draw_plot(&self, canvas: &Canvas, page: &Page, view: &View) -> Drawn {
        let area = canvas.clone().shrink((0, page.heading_height), page.plot);
        let mut frame = ChartBuilder::on(&area)
            .margin(8)
            .x_label_area_size(46)
            .y_label_area_size(68)
            .build_cartesian_2d(view.x_axis.clone(), view.y_axis.clone())?;
        frame
            .configure_mesh()
            .x_desc(one_line(&self.x.0))
            .y_desc(one_line(&self.y.0))
            .label_style(font(16, INK))
            .axis_desc_style(font(18, INK))
            .bold_line_style(RGBColor(0xCC, 0xCC, 0xCC))
            .light_line_style(RGBColor(0xEE, 0xEE, 0xEE))
            .draw()?;
        let (width, mut arrows) = (frame.plotting_area().dim_in_pixel().0, HashMap::new());
        for curve in view.in_drawing_order() {
            let shift = (view.sideways_shift(curve) * f64::from(width)) as i32;
            let place = |x: f64, y: f64| {
                let (across, down) = frame.backend_coord(&(x, y));
                (across + shift, down)
            };
            draw_curve(canvas, view, curve, place, &mut arrows)?;
        }
        Ok(())
    }
}

/// `arrows` counts those drawn so far at each place.
fn draw_curve(
    canvas: &Canvas,
    view: &View,
    curve: &Curve,
    place: impl Fn(f64, f64) -> Pixel,
    arrows: &mut HashMap<Pixel, i32>,
) -> Drawn {
    let pen = Pen::new(canvas, Style::new(curve.number, curve.role));
    if curve.role == Role::Trace {
        let lower = curve.points.iter().map(|point| place(point.x, point.low));
        let upper = curve.points.iter().rev().map(|point| place(point.x, point.high));
        pen.band(lower.chain(upper).collect())?;
    }
    for (stretch, is_estimated) in view.stretches(curve) {
        pen.line(stretch.iter().map(|point| place(point.x, point.y)).collect(), is_estimated)?;
    }
    for point in view.shown(curve) {
        if curve.role.has_bars() && point.low < point.high {
            pen.bar(place(point.x, point.low), place(point.x, point.high))?;
        }
        pen.marker(place(point.x, point.y), point.is_estimate)?;
    }
    for point in view.lower_limits(curve) {
        pen.lower_limit(place(point.x, point.y))?;
    }
    for point in view.upper_limits(curve) {
        // Decoders with no errors in the same frames have the same limit, so their arrows line up sideways.
        let top = place(point.x, point.high);
        let earlier = arrows.entry(top).or_default();
        pen.upper_limit((top.0 - 9 * *earlier, top.1))?;
        *earlier += 1;
    }
    Ok(())
}

fn draw_entry(canvas: &Canvas, entry: &LegendEntry, sample: &Sample) -> Drawn {
    let (left, y) = entry.place;
    let (middle, right) = (left + SAMPLE_WIDTH / 2, left + SAMPLE_WIDTH);
    let line = |style, is_estimate| {
        let pen = Pen::new(canvas, style);
        pen.line(vec![(left, y), (right, y)], is_estimate)?;
        pen.marker((middle, y), is_estimate)
    };
    let neutral = Style::neutral(Role::Measured);
    match *sample {
        Sample::Line(style) => line(style, false)?,
        Sample::Estimate => line(neutral, true)?,
        Sample::LowerLimit => Pen::new(canvas, neutral).lower_limit((middle, y + 11))?,
        Sample::UpperLimit => Pen::new(canvas, neutral).upper_limit((middle, y - 7))?,
    }
    let font = font(16, INK).pos(Pos::new(HPos::Left, VPos::Center));
    let mut lines = entry.lines.iter().zip(0..);
    lines.try_for_each(|(line, index)| {
        canvas.draw_text(line, &font, (right + 8, y + index * LINE_HEIGHT as i32))
    })
}

fn font(size: u32, colour: Colour) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&rgb(colour))
}

/// The text on one line of at most `limit` characters. The middle goes.
fn shorten(text: &str, limit: usize) -> String {
    let characters: Vec<char> = one_line(text).chars().collect();
    if characters.len() <= limit {
        return characters.into_iter().collect();
    }
    let kept = (limit - 1) / 2;
    let (head, tail) = (&characters[..kept], &characters[characters.len() - kept..]);
    head.iter().chain(&['…']).chain(tail).collect()
}
