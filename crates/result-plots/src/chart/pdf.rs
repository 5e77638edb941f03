//! A plotters back end that writes PDF, and matches what the SVG back end draws.

use std::f32::consts::SQRT_2;
use std::io;

use pdf_writer::writers::ExtGraphicsState;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref};
use plotters::prelude::*;
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{BackendColor, BackendStyle, BackendTextStyle, DrawingErrorKind};

use super::model::Chart;
use super::page::PageStyle;
use super::pdf_font::{EmbeddedFont, deflated};
use super::pen::{DrawResult, Pixel};

/// A column of an IEEE paper is 3.5 inches wide.
const WIDTH_IN_POINTS: f32 = 3.5 * 72.0;
/// The SVG back end divides plotters' font sizes by this number to get the size of an em.
const FONT_SIZE_PER_EM: f32 = 1.24;
/// SVG's default. With PDF's default of 10, the sharp corners of arrows and stars would grow spikes.
const MITER_LIMIT: f32 = 4.0;
const FONT: Name = Name(b"F");

type BackendResult = Result<(), DrawingErrorKind<io::Error>>;

impl Chart {
    pub fn to_pdf(&self) -> DrawResult<Vec<u8>> {
        let picture = self.lay_out(PageStyle::Paper);
        let mut page = PdfPage::new(picture.size());
        picture.draw((&mut page).into_drawing_area())?;
        Ok(page.into_file())
    }
}

struct PdfPage {
    size: (u32, u32),
    content: Content,
    font: EmbeddedFont,
    /// The opacities below 1 that have been used. PDF sets an opacity through a named resource of the page.
    opacities: Vec<f32>,
}

impl PdfPage {
    fn new(size: (u32, u32)) -> Self {
        // From here on, coordinates are pixels from the top left corner, as in SVG.
        let (mut content, scale) = (Content::new(), WIDTH_IN_POINTS / size.0 as f32);
        content.transform([scale, 0.0, 0.0, -scale, 0.0, scale * size.1 as f32]);
        content.set_miter_limit(MITER_LIMIT);
        Self { size, content, font: EmbeddedFont::new(), opacities: Vec::new() }
    }

    /// Runs `draw` with `colour` for both strokes and fills.
    fn with_colour(&mut self, colour: BackendColor, draw: impl FnOnce(&mut Self)) -> BackendResult {
        let [red, green, blue] = <[u8; 3]>::from(colour.rgb).map(|level| f32::from(level) / 255.0);
        self.content.save_state().set_stroke_rgb(red, green, blue).set_fill_rgb(red, green, blue);
        let opacity = colour.alpha as f32;
        if opacity < 1.0 {
            self.content.set_parameters(Name(opacity_name(opacity).as_bytes()));
            if !self.opacities.contains(&opacity) {
                self.opacities.push(opacity);
            }
        }
        draw(self);
        self.content.restore_state();
        Ok(())
    }

    /// Fills or strokes the path that `trace` builds.
    fn paint(
        &mut self,
        style: &impl BackendStyle,
        fill: bool,
        trace: impl FnOnce(&mut Content),
    ) -> BackendResult {
        self.with_colour(style.color(), |Self { content, .. }| {
            trace(content.set_line_width(style.stroke_width() as f32));
            if fill {
                content.fill_nonzero()
            } else {
                content.stroke()
            };
        })
    }

    fn polyline(
        &mut self,
        corners: impl IntoIterator<Item = Pixel>,
        style: &impl BackendStyle,
        fill: bool,
    ) -> BackendResult {
        let mut corners = corners.into_iter().map(|(x, y)| (x as f32, y as f32));
        let Some((x, y)) = corners.next() else { return Ok(()) };
        self.paint(style, fill, |content| {
            corners.fold(content.move_to(x, y), |content, (x, y)| content.line_to(x, y));
        })
    }

    fn into_file(self) -> Vec<u8> {
        let (mut pdf, mut next_id) = (Pdf::new(), Ref::new(1));
        let [catalog, pages, page_id, content] = [(); 4].map(|()| next_id.bump());
        let font = self.font.write(&mut pdf, &mut next_id);
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page_id]).count(1);
        pdf.stream(content, &deflated(&self.content.finish())).filter(Filter::FlateDecode);

        let height = WIDTH_IN_POINTS / self.size.0 as f32 * self.size.1 as f32;
        let mut page = pdf.page(page_id);
        let media_box = Rect::new(0.0, 0.0, WIDTH_IN_POINTS, height);
        page.parent(pages).contents(content).media_box(media_box);
        let mut resources = page.resources();
        resources.fonts().pair(FONT, font);
        let mut states = resources.ext_g_states();
        for opacity in self.opacities {
            let state = states.insert(Name(opacity_name(opacity).as_bytes()));
            state.start::<ExtGraphicsState>().stroking_alpha(opacity).non_stroking_alpha(opacity);
        }
        states.finish();
        resources.finish();
        page.finish();
        pdf.finish()
    }
}

fn opacity_name(opacity: f32) -> String {
    format!("Opacity{opacity}")
}

impl DrawingBackend for &mut PdfPage {
    type ErrorType = io::Error;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> BackendResult {
        Ok(())
    }

    fn present(&mut self) -> BackendResult {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): Pixel, colour: BackendColor) -> BackendResult {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: Pixel, to: Pixel, style: &S) -> BackendResult {
        self.polyline([from, to], style, false)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        a: Pixel,
        b: Pixel,
        style: &S,
        fill: bool,
    ) -> BackendResult {
        self.polyline([a, (b.0, a.1), b, (a.0, b.1), a], style, fill)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = Pixel>>(
        &mut self,
        path: I,
        style: &S,
    ) -> BackendResult {
        self.polyline(path, style, false)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = Pixel>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> BackendResult {
        self.polyline(corners, style, true)
    }

    /// PDF has no circles, so each quarter is a cubic Bézier curve.
    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: Pixel,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> BackendResult {
        let (x, y, r) = (centre.0 as f32, centre.1 as f32, radius as f32);
        // Control points at this distance from the ends put the middle of each curve on the circle.
        let c = r * (SQRT_2 - 1.0) * 4.0 / 3.0;
        self.paint(style, fill, |content| {
            content.move_to(x + r, y);
            content.cubic_to(x + r, y + c, x + c, y + r, x, y + r);
            content.cubic_to(x - c, y + r, x - r, y + c, x - r, y);
            content.cubic_to(x - r, y - c, x - c, y - r, x, y - r);
            content.cubic_to(x + c, y - r, x + r, y - c, x + r, y).close_path();
        })
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        (x, y): Pixel,
    ) -> BackendResult {
        // SVG drops spaces at the ends of a text, and shows a run of spaces as one.
        let text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        // The text matrix maps ems to pixels. It also turns the glyphs upright, as the page's y axis points down.
        let em = style.size() as f32 / FONT_SIZE_PER_EM;
        let (across, up) = (style.transform().transform(1, 0), style.transform().transform(0, -1));
        let [a, b, c, d] = [across.0, across.1, up.0, up.1].map(|entry| em * entry as f32);
        let left = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => -self.font.width(&text) / 2.0,
            HPos::Right => -self.font.width(&text),
        };
        let baseline = match style.anchor().v_pos {
            VPos::Top => -0.76,
            VPos::Center => -0.25,
            VPos::Bottom => 0.25,
        };
        self.with_colour(style.color(), |PdfPage { content, font, .. }| {
            content.begin_text().set_font(FONT, 1.0);
            content.set_text_matrix([a, b, c, d, x as f32, y as f32]).next_line(left, baseline);
            font.show(&text, content);
            content.end_text();
        })
    }
}
