//! Curves on two axes with a legend, as SVG, PDF or pgfplots. This module knows nothing of decoders or result files.

mod axis;
mod legend;
mod model;
mod page;
mod pdf;
mod pdf_font;
mod pen;
mod picture;
mod style;
#[cfg(test)]
mod tests;
mod tex;
mod tex_text;
mod view;

pub(super) use axis::Scale;
pub(super) use model::{Chart, Curve, Point, Role};
pub(super) use page::PageStyle;
