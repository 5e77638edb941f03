//! Where charts go, and in which format.

use std::path::{Path, PathBuf};

use crate::Error;
use crate::chart::{Chart, PageStyle};

/// Where [`draw`](crate::draw) writes. Missing folders are created.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A folder that receives every chart of the study, as SVG sized for a screen.
    Folder(PathBuf),
    /// One file that holds the main chart, sized for a column of a paper.
    Figure(PathBuf, FigureFormat),
}

/// The file format of a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FigureFormat {
    /// SVG, in the viewer's font.
    Svg,
    /// PDF, with its font embedded.
    Pdf,
    /// pgfplots source, with the numbers in plain tables.
    Tex,
}

impl Target {
    /// A figure if `path` ends in `.svg`, `.pdf`, `.tex` or `.tikz` and is not an existing folder. Otherwise a folder.
    ///
    /// Refuses the extensions of other image formats, and a path that has a file where it needs a folder.
    pub fn from_path(path: impl Into<PathBuf>) -> Result<Self, Error> {
        let path = path.into();
        let extension =
            path.extension().filter(|_| !path.is_dir()).unwrap_or_default().to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("svg") => Some(FigureFormat::Svg),
            Some("pdf") => Some(FigureFormat::Pdf),
            Some("tex" | "tikz") => Some(FigureFormat::Tex),
            Some(
                "png" | "jpg" | "jpeg" | "gif" | "tif" | "tiff" | "eps" | "ps" | "emf" | "pgf",
            ) => {
                return Err(Error::bad_input("a figure's name ends in .svg, .pdf or .tex"));
            }
            _ => None,
        };
        if path.ancestors().skip(usize::from(format.is_some())).any(Path::is_file) {
            return Err(Error::bad_input(
                "a file is in the way: name a folder, or a figure that ends in .svg, .pdf or .tex",
            ));
        }
        Ok(match format {
            Some(format) => Self::Figure(path, format),
            None => Self::Folder(path),
        })
    }

    /// Writes the charts and returns the paths of their files. A figure takes only the first chart.
    pub(crate) fn write(&self, charts: &[(String, Chart)]) -> Result<Vec<PathBuf>, Error> {
        let write = |path: PathBuf, chart: &Chart, format, page_style| {
            let contents = match format {
                FigureFormat::Svg => chart.to_svg(page_style).map(String::into_bytes),
                FigureFormat::Pdf => chart.to_pdf(),
                FigureFormat::Tex => Ok(chart.to_tex().into_bytes()),
            };
            let contents = contents.map_err(|cause| Error::writing(&path, cause))?;
            result_tables::write_atomically(&path, contents).map_err(Error::failure)?;
            for label in chart.hidden_curves() {
                tracing::warn!(
                    "{} leaves out {label:?}, which has no value to show",
                    path.display()
                );
            }
            Ok(path)
        };
        let charts = charts.iter();
        match self {
            Self::Folder(folder) => charts
                .map(|(name, chart)| {
                    write(
                        folder.join(format!("{name}.svg")),
                        chart,
                        FigureFormat::Svg,
                        PageStyle::Screen,
                    )
                })
                .collect(),
            Self::Figure(path, format) => charts
                .take(1)
                .map(|(_, chart)| write(path.clone(), chart, *format, PageStyle::Paper))
                .collect(),
        }
    }
}
