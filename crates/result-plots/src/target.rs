//! Where charts go, and in which format.

use std::io;
use std::path::{Path, PathBuf};

use result_tables::{Error, InputError, write_atomically};

use crate::cannot_write;
use crate::chart::{Chart, PageStyle};

/// Where [`draw`](crate::draw) writes. Missing folders are created.
///
/// A single file holds only the main chart, sized for a column of a paper.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A folder that receives every chart of the study, as SVG sized for a screen.
    Folder(PathBuf),
    /// An SVG file, in the viewer's font.
    Svg(PathBuf),
    /// A PDF file, with its font embedded.
    Pdf(PathBuf),
    /// A file of pgfplots source, with the numbers in plain tables.
    Tex(PathBuf),
}

impl Target {
    /// A figure if `path` ends in `.svg`, `.pdf`, `.tex` or `.tikz` and is not an existing folder. Otherwise a folder.
    ///
    /// Refuses the extensions of other image formats, and a path that has a file where it needs a folder.
    pub fn from_path(path: impl Into<PathBuf>) -> Result<Self, InputError> {
        let path = path.into();
        let extension =
            path.extension().filter(|_| !path.is_dir()).unwrap_or_default().to_ascii_lowercase();
        let target = match extension.to_str().unwrap_or_default() {
            "svg" => Self::Svg(path.clone()),
            "pdf" => Self::Pdf(path.clone()),
            "tex" | "tikz" => Self::Tex(path.clone()),
            "png" | "jpg" | "jpeg" | "gif" | "tif" | "tiff" | "eps" | "ps" | "emf" | "pgf" => {
                return Err(InputError::new("a figure's name ends in .svg, .pdf or .tex"));
            }
            _ => Self::Folder(path.clone()),
        };
        let is_figure = !matches!(target, Self::Folder(_));
        if path.ancestors().skip(usize::from(is_figure)).any(Path::is_file) {
            return Err(InputError::new(
                "a file is in the way: name a folder, or a figure that ends in .svg, .pdf or .tex",
            ));
        }
        Ok(target)
    }

    /// Writes the charts and returns the paths of their files. A figure takes only the first chart.
    pub(crate) fn write(&self, charts: &[(String, Chart)]) -> Result<Vec<PathBuf>, Error> {
        let count = if matches!(self, Self::Folder(_)) { charts.len() } else { 1 };
        let mut paths = Vec::new();
        for (name, chart) in charts.iter().take(count) {
            let (path, contents) = match self {
                Self::Folder(folder) => (
                    folder.join(format!("{name}.svg")),
                    chart.to_svg(PageStyle::Screen).map(Vec::from),
                ),
                Self::Svg(path) => (path.clone(), chart.to_svg(PageStyle::Paper).map(Vec::from)),
                Self::Pdf(path) => (path.clone(), chart.to_pdf()),
                Self::Tex(path) => (path.clone(), Ok(chart.to_tex().into())),
            };
            let contents =
                contents.map_err(|cause| cannot_write(&path, io::Error::other(cause)))?;
            write_atomically(&path, contents)?;
            for label in chart.hidden_curves() {
                let path = path.display();
                tracing::warn!("{path} leaves out {label:?}, which has no value to show");
            }
            paths.push(path);
        }
        Ok(paths)
    }
}
