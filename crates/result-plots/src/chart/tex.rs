//! A chart as pgfplots source, with its numbers in plain tables.

use std::collections::HashMap;

use plotters::style::RGBColor;

use super::axis::{Axis, Scale};
use super::legend::{self, Swatch};
use super::model::{Chart, Curve, Point, Role};
use super::style::{Stroke, Style};
use super::tex_text::{escaped, with_formulas};
use super::view::Viewport;

const POINTS_PER_PIXEL: f64 = 0.4;
const WIDTH_IN_POINTS: f64 = 240.0;

const START: &str = r"% Compile this file alone, or \input it in a document that loads pgfplots.
\ifdefined\pgfplotsset\else
  \IfFileExists{standalone.cls}{\documentclass{standalone}}{\documentclass{article}\pagestyle{empty}}
  \usepackage{pgfplots}
  \pgfplotsset{compat=1.16}
  \def\polarlabfinish{\end{document}}
  \begin{document}
\fi
\begin{tikzpicture}
\pgfdeclareplotmark{limit}{%
  \pgfpathmoveto{\pgfpoint{-2pt}{0pt}}\pgfpathlineto{\pgfpoint{2pt}{0pt}}%
  \pgfpathmoveto{\pgfpointorigin}\pgfpathlineto{\pgfpoint{0pt}{-6pt}}%
  \pgfpathmoveto{\pgfpoint{-2pt}{-3pt}}\pgfpathlineto{\pgfpoint{0pt}{-6pt}}\pgfpathlineto{\pgfpoint{2pt}{-3pt}}%
  \pgfusepathqstroke}
\pgfdeclareplotmark{lower limit}{%
  \pgfpathmoveto{\pgfpoint{0pt}{2pt}}\pgfpathlineto{\pgfpoint{0pt}{8pt}}%
  \pgfpathmoveto{\pgfpoint{-2pt}{5pt}}\pgfpathlineto{\pgfpoint{0pt}{8pt}}\pgfpathlineto{\pgfpoint{2pt}{5pt}}%
  \pgfusepathqstroke}
\begin{axis}[
  height=200pt, font=\footnotesize, title style={align=center, text width=200pt},
  grid=both, major grid style={black!20}, minor grid style={black!7},
  legend cell align=left, legend style={at={(0.5,0)}, yshift=-32pt, anchor=north, draw=none, font=\scriptsize},
";
const END: &str = "\\end{axis}\n\\end{tikzpicture}%\n\\csname polarlabfinish\\endcsname\n";

impl Chart {
    pub fn to_tex(&self) -> String {
        let view = Viewport::of(self);
        let entries = legend::entries(&view);
        let is_narrow = entries.iter().all(|(_, label)| label.chars().count() <= 24);
        let columns = if is_narrow { 2 } else { 1 };
        let mut tex = format!("{START}  width={WIDTH_IN_POINTS}pt, legend columns={columns},\n");
        if !self.title.is_empty() {
            let (title, subtitle) = (escaped(&self.title), with_formulas(&self.subtitle()));
            tex += &format!("  title={{{{{title}}}\\\\{{\\scriptsize {subtitle}}}}},\n");
        }
        tex += &axis_options('x', &self.x.0, &view.x_axis);
        tex += &axis_options('y', &self.y.0, &view.y_axis);
        tex += "]\n";
        for (swatch, label) in entries {
            let neutral = Style::neutral(Role::Measured);
            let look = match swatch {
                Swatch::Line(style) => format!("{}, {}", line(style, false), marker(style, false)),
                Swatch::Estimate => format!("{}, {}", line(neutral, true), marker(neutral, true)),
                Swatch::LowerLimit => {
                    "only marks, mark=lower limit, mark options={yshift=-5pt}".to_owned()
                }
                Swatch::UpperLimit => {
                    "only marks, mark=limit, mark options={yshift=3pt}".to_owned()
                }
            };
            let label = escaped(label);
            tex += &format!("\\addlegendimage{{{look}}}\n\\addlegendentry{{{{{label}}}}}\n");
        }
        let mut arrows = HashMap::new();
        for curve in view.in_drawing_order() {
            tex += &plots(&view, curve, &mut arrows);
        }
        tex + END
    }
}

fn axis_options(letter: char, name: &str, axis: &Axis) -> String {
    let (min, max) = axis.ends();
    let ticks = match (axis.scale, axis.sole_value) {
        (Scale::Linear, None) => format!("scaled {letter} ticks=true"),
        (Scale::Linear, Some(value)) => format!("{letter}tick={{{}}}", number(value)),
        (Scale::Decades, _) => format!("{letter}mode=log"),
        (Scale::Octaves, _) => format!("{letter}mode=log, log basis {letter}=2"),
    };
    let (name, min, max) = (with_formulas(name), number(min), number(max));
    format!("  {letter}label={{{{{name}}}}}, {ticks}, {letter}min={min}, {letter}max={max},\n")
}

/// The `\addplot` commands of one curve. `arrows` counts the upper-limit arrows drawn so far at each position.
fn plots(view: &Viewport, curve: &Curve, arrows: &mut HashMap<[u64; 2], u32>) -> String {
    let style = Style::new(curve.style_index, curve.role);
    let (left, right) = view.x_axis.ends();
    let (bottom, top) = view.y_axis.ends();
    let shift = view.sideways_shift(curve) * (right - left);
    let (colour, clamp) = (colour(style), |y: f64| y.max(bottom).min(top));
    let position = |point: &Point| vec![point.x, point.y];
    let mut tex = format!("\n% {}\n", escaped(&curve.label));
    let mut plot = |options: String, columns: &str, rows: Vec<Vec<f64>>| {
        let row = |mut row: Vec<f64>| {
            row[0] += shift;
            row.into_iter().map(|value| format!(" {}", number(value))).collect::<String>()
                + " \\\\\n"
        };
        if !rows.is_empty() {
            let rows: String = rows.into_iter().map(row).collect();
            tex += &format!(
                "\\addplot[forget plot, {options}]\ntable[header=false, row sep=crcr{columns}] {{\n{rows}}};\n"
            );
        }
    };
    if curve.role == Role::Trace {
        let lower = curve.points.iter().map(|point| vec![point.x, clamp(point.low)]);
        let upper = curve.points.iter().rev().map(|point| vec![point.x, clamp(point.high)]);
        let band = format!("{colour}, draw=none, fill=., opacity=0.15");
        plot(band, "", lower.chain(upper).collect());
    }
    for (segment, is_estimated) in view.segments(curve) {
        plot(line(style, is_estimated), "", segment.iter().map(position).collect());
    }
    for is_estimate in [false, true].into_iter().filter(|_| curve.role.has_markers()) {
        let points = view.visible_points(curve).filter(|point| point.is_estimate == is_estimate);
        let with_bar = |point: &Point| {
            let (below, above) = (point.y - clamp(point.low), clamp(point.high) - point.y);
            // TeX subtracts with only five digits, and the bar's lower end must not round to zero on a log axis.
            let is_log = view.y_axis.scale != Scale::Linear;
            vec![point.x, point.y, if is_log { below.min(0.999 * point.y) } else { below }, above]
        };
        let marks = format!("{colour}, only marks, {}", marker(style, is_estimate));
        if curve.role.has_bars() && view.visible_points(curve).any(|point| point.low < point.high) {
            let columns = ", y error minus index=2, y error plus index=3";
            let bars = "error bars/y dir=both, error bars/y explicit";
            plot(format!("{marks}, {bars}"), columns, points.map(with_bar).collect());
        } else {
            plot(marks, "", points.map(position).collect());
        }
    }
    let arrow = |mark: &str| format!("{colour}, only marks, thick, mark={mark}");
    plot(arrow("lower limit"), "", view.lower_limits(curve).map(position).collect());
    for point in view.upper_limits(curve) {
        let earlier = arrows.entry([point.x + shift, point.high].map(f64::to_bits)).or_default();
        let mark = format!("limit, mark options={{xshift=-{}}}", points(11 * *earlier));
        plot(arrow(&mark), "", vec![vec![point.x, point.high]]);
        *earlier += 1;
    }
    tex
}

/// Formats a value with seven significant digits, which is more than TeX reads.
fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn colour(Style { colour: RGBColor(red, green, blue), .. }: Style) -> String {
    format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn points(pixels: impl Into<f64>) -> String {
    format!("{:.1}pt", pixels.into() * POINTS_PER_PIXEL)
}

fn line(style: Style, is_estimated: bool) -> String {
    let Stroke { width, dashes } = style.stroke(is_estimated);
    let pattern =
        dashes.map(|(dash, gap)| format!(", dash pattern=on {} off {}", points(dash), points(gap)));
    format!("{}, line width={}{}", colour(style), points(width), pattern.unwrap_or_default())
}

fn marker(style: Style, is_estimate: bool) -> String {
    let shape = style.marker;
    // pgfplots has no filled stars.
    let (name, turn) = match shape.corners {
        0 => ("*", 0.0),
        3 => ("triangle*", shape.turn),
        4 => ("square*", shape.turn + 0.125),
        10 => ("pentagon*", 0.0),
        _ => ("diamond*", 0.0),
    };
    let size = if shape.corners == 4 { shape.radius / 2_f64.sqrt() } else { shape.radius };
    let (name, size, paint) = match style.role {
        Role::Trace | Role::Bound => return "mark=none".to_owned(),
        Role::MeasuredBound => ("*", 7.0, "thin"),
        Role::Measured if is_estimate => (name, size, "thick, fill=white"),
        Role::Measured => (name, size, "thin"),
        Role::Published => (name, size + 1.5, "thin, fill opacity=0"),
    };
    let (size, degrees) = (points(size), 360.0 * turn);
    format!("mark={name}, mark size={size}, mark options={{solid, {paint}, rotate={degrees}}}")
}
