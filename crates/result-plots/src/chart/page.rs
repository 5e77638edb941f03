//! Where the heading, the axes and the legend go, in pixels.

use unicode_width::UnicodeWidthStr;

use super::pen::Pixel;
use crate::labels::broken_into_lines;

pub(super) const SWATCH_WIDTH: i32 = 36;
const ROW_HEIGHT: u32 = 21;
/// The height that each further line of a label adds to its row of the legend.
pub(super) const LINE_HEIGHT: u32 = 16;
/// The viewer chooses an SVG's font, so this width is a generous guess.
const CHARACTER_WIDTH: f64 = 7.4;
/// The width of a legend entry without its text: the swatch and the space around it.
const ENTRY_MARGIN: u32 = SWATCH_WIDTH as u32 + 24;

/// What a chart is drawn for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PageStyle {
    /// Wide, with the legend beside the axes.
    Screen,
    /// One column of a paper, with the legend below.
    Paper,
}

pub(super) struct Page {
    pub size: (u32, u32),
    pub heading_height: u32,
    /// The font sizes of the title and the subtitle.
    pub heading_fonts: (u32, u32),
    /// The size of the plot, including the labels of its axes.
    pub plot: (u32, u32),
    /// One entry for each label.
    pub legend: Vec<LegendEntry>,
}

pub(super) struct LegendEntry {
    /// The left end of the entry's swatch.
    pub position: Pixel,
    /// A long label is broken into lines and never shortened, since any part of it may be what sets it apart.
    pub lines: Vec<String>,
}

impl Page {
    pub fn new(page_style: PageStyle, has_heading: bool, labels: &[&str]) -> Self {
        let (plot, heading_height, heading_fonts, line_limit) = match page_style {
            PageStyle::Screen => ((680, 480), 58, (21, 15), 64),
            PageStyle::Paper => ((460, 370), 46, (17, 13), 53),
        };
        let heading_height = if has_heading { heading_height } else { 0 };
        let labels: Vec<Vec<String>> =
            labels.iter().map(|label| broken_into_lines(label, line_limit)).collect();
        let longest = labels.iter().flatten().map(|line| line.width()).max().unwrap_or(0);
        let entry_width = ENTRY_MARGIN + (CHARACTER_WIDTH * longest as f64) as u32;
        let (columns, corner) = match page_style {
            PageStyle::Screen => (1, (plot.0, heading_height + 8)),
            PageStyle::Paper => {
                let columns = (plot.0 / entry_width).clamp(1, labels.len().max(1) as u32);
                (
                    columns,
                    (plot.0.saturating_sub(columns * entry_width) / 2, heading_height + plot.1),
                )
            }
        };
        let (mut legend, mut bottom) = (Vec::new(), corner.1);
        let rows = labels.len().div_ceil(columns as usize).max(1);
        for (column, labels) in (0..).zip(labels.chunks(rows)) {
            let (left, mut top) = (corner.0 + 8 + column * entry_width, corner.1);
            for lines in labels {
                legend.push(LegendEntry {
                    position: (left as i32, top as i32 + 10),
                    lines: lines.clone(),
                });
                top += ROW_HEIGHT + LINE_HEIGHT * (lines.len() as u32 - 1);
            }
            bottom = bottom.max(top);
        }
        let size = (
            plot.0.max(corner.0 + columns * entry_width),
            (heading_height + plot.1).max(bottom + 4),
        );
        Self { size, heading_height, heading_fonts, plot, legend }
    }
}
