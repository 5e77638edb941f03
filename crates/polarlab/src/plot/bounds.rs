//! Bounds on the frame error rate, laid under the curves.

use std::fmt::Display;

use clap::Args;
use code_bounds::{Search, Spectrum};
use sim_runner::{Channel, Results, ml_lower_bound};

use super::axes::ChannelAxis;
use super::chart::{Chart, Point, Role};
use super::folder::Folder;
use super::shared::grouped;
use crate::{Error, output};

/// The effort of counting a code's lightest words: two seconds at most.
const SPECTRUM_EFFORT: u64 = 2_000_000_000;
/// The truncated union bound is drawn where the words that it leaves out would add at most this share to it.
const MAX_REMAINDER: f64 = 0.25;
/// Above this error rate, the approximation of the meta-converse can lie above a real code.
const MAX_CONVERSE: f64 = 0.2;

#[derive(Args, Clone, Debug, Default)]
pub(super) struct Bounds {
    /// Draw the lower bound on the error rate of maximum-likelihood decoding
    #[arg(long)]
    ml_bound: bool,
    /// Draw the union bound on maximum-likelihood decoding, truncated to the code's lightest words, where those
    /// dominate it, for BPSK
    #[arg(long, alias = "union")]
    union_bound: bool,
    /// Draw the random-coding union bound, which some code of this size reaches, for BPSK on AWGN
    #[arg(long, alias = "rcu-bound")]
    rcu: bool,
    /// Draw the meta-converse bound, which no code of this size beats, up to a FER of 0.2, for BPSK on AWGN
    #[arg(long)]
    meta_converse: bool,
    /// Draw the normal approximation of the best code of this size, for BPSK on AWGN
    #[arg(long)]
    normal_approximation: bool,
}

/// A bound for any code of a size: its flag, its label, and its value for the sent bits, payload bits and Eb/N0.
type SizeBound = (&'static str, &'static str, fn(usize, usize, f64) -> Value);

/// A bound's value at a point, or the words that say where it is left out and why.
type Value = Result<f64, &'static str>;

fn meta_converse(coded_len: usize, payload_len: usize, ebn0_db: f64) -> Value {
    match code_bounds::meta_converse(coded_len, payload_len, ebn0_db) {
        value if value.is_nan() => Err(
            "at this size, as its approximation needs 2 payload bits and more than log2(E) redundant bits",
        ),
        value if value > MAX_CONVERSE => {
            Err("above a FER of 0.2, where its approximation can lie above a real code")
        }
        value => Ok(value),
    }
}

fn truncated_union_bound(spectrum: &Spectrum, results: &Results, point: f64) -> Value {
    let (channel, code) = (results.channel, &results.codes[0]);
    let of_frame = |of_block: f64| (code.blocks() as f64 * of_block).clamp(0.0, 1.0);
    let truncated = spectrum.union_bound(channel, point, code.rate());
    let full = truncated + spectrum.union_bound_remainder(channel, point, code.rate());
    if of_frame(full) > (1.0 + MAX_REMAINDER) * of_frame(truncated) {
        return Err("at strong noise, where the words that it leaves out matter");
    }
    Ok(of_frame(truncated))
}

impl Bounds {
    fn of_size(&self) -> impl Iterator<Item = SizeBound> {
        let all: [(bool, SizeBound); 3] = [
            (
                self.rcu,
                ("--rcu", "RCU bound", |n, k, db| Ok(code_bounds::random_coding_union(n, k, db))),
            ),
            (self.meta_converse, ("--meta-converse", "meta-converse bound", meta_converse)),
            (
                self.normal_approximation,
                ("--normal-approximation", "normal approximation", |n, k, db| {
                    Ok(code_bounds::normal_approximation(n, k, db))
                }),
            ),
        ];
        all.into_iter().filter_map(|(is_wanted, bound)| is_wanted.then_some(bound))
    }

    /// One of the flags that were given.
    pub fn first_flag(&self) -> Option<&'static str> {
        (self.ml_bound.then_some("--ml-bound"))
            .or(self.union_bound.then_some("--union-bound"))
            .or(self.of_size().map(|(flag, ..)| flag).next())
    }

    pub fn add_to(
        &self,
        chart: &mut Chart,
        folders: &[Folder],
        axis: ChannelAxis,
    ) -> Result<(), Error> {
        let extent = Extent::of(chart);
        if self.ml_bound {
            for (label, alike) in sharing(folders, "ML lower bound", |results| results.code.clone())
            {
                chart.add(label, Role::MeasuredBound, ml_bound(&alike, axis)?);
            }
        }
        if self.union_bound {
            for (label, alike) in
                sharing(folders, "truncated union bound", |results| results.code.clone())
            {
                let (results, offset) = (&alike[0].results, axis.place(alike[0], 0.0));
                let spectrum = lightest_words(results)?;
                let bound = |x| truncated_union_bound(&spectrum, results, x - offset);
                let label = format!("{label}, to weight {}", spectrum.max_weight());
                extent.draw(chart, label, axis, bound);
            }
        }
        for (flag, name, bound) in self.of_size() {
            for (label, alike) in
                sharing(folders, name, |results| (results.coded_len, results.payload_len))
            {
                let Results { channel, coded_len, payload_len, .. } = alike[0].results;
                if channel != Channel::Awgn
                    || payload_len == 0
                    || !alike[0].results.scheme().has_independent_bits()
                {
                    return Err(Error::bad_input(format_args!(
                        "{flag} needs a run of BPSK on the awgn channel, with its run.json: leave the flag out"
                    )));
                }
                let offset = axis.place(alike[0], 0.0);
                extent.draw(chart, label, axis, |x| bound(coded_len, payload_len, x - offset));
            }
        }
        Ok(())
    }
}

/// The groups of folders that share a bound, as they have the same channel and `key`, with its label for each.
fn sharing<'a, K: Clone + Eq + std::hash::Hash>(
    folders: &'a [Folder],
    name: &str,
    key: impl Fn(&Results) -> K,
) -> Vec<(String, Vec<&'a Folder>)> {
    let groups = grouped(
        folders.iter().map(|folder| ((key(&folder.results), folder.channel_name()), folder)),
    );
    let is_alone = groups.len() == 1;
    let labelled = |(_, alike): (_, Vec<&'a Folder>)| {
        (if is_alone { name.to_owned() } else { alike[0].label(name) }, alike)
    };
    groups.into_iter().map(labelled).collect()
}

fn ml_bound(folders: &[&Folder], axis: ChannelAxis) -> Result<Vec<Point>, Error> {
    let modulation = folders[0].results.modulation;
    if modulation.bits_per_sample() > 1 {
        return Err(Error::bad_input(format_args!(
            "--ml-bound holds for BPSK and QPSK, not {}: leave the flag out",
            modulation.title()
        )));
    }
    let rows = || folders.iter().flat_map(|folder| &folder.results.fer);
    let bound = ml_lower_bound(rows());
    if rows().next().is_some() && !rows().any(|row| row.is_measured("ml_errors")) {
        output::note(
            "warning: there is no ML bound, as these results did not measure ml_errors. \
             Only counting does, and not on the BEC or from 16-QAM on",
        );
    } else if bound.is_empty() {
        output::note(
            "warning: too few ml_errors for an ML bound: count more errors, or add a stronger decoder",
        );
    }
    Ok(bound
        .into_iter()
        .map(|(point, fer)| Point::exact(axis.place(folders[0], point), fer))
        .collect())
}

/// The spectrum for a union bound.
fn lightest_words(results: &Results) -> Result<Spectrum, Error> {
    let refusal = |cause: &dyn Display| Error::bad_input(format_args!("--union-bound: {cause}"));
    if !results.scheme().has_independent_bits() {
        return Err(refusal(&"it holds for BPSK, and for QPSK without fading: leave the flag out"));
    }
    let mut search = Search::default();
    search.effort = SPECTRUM_EFFORT;
    let spectrum = results.spectrum(&search).map_err(|cause| refusal(&cause))?;
    if spectrum.terms().is_empty() {
        return Err(refusal(&"the search found no word of this code: leave the flag out"));
    }
    Ok(spectrum)
}

/// Where the measured points lie.
struct Extent {
    left: f64,
    right: f64,
    halfway_up: f64,
}

impl Extent {
    fn of(chart: &Chart) -> Self {
        let range = |of: fn(&Point) -> f64| {
            let values = chart.curves.iter().flat_map(|curve| &curve.points).map(of);
            values.fold((f64::MAX, f64::MIN), |(least, most), value| {
                (least.min(value), most.max(value))
            })
        };
        let ((left, right), (lowest, highest)) =
            (range(|point| point.x), range(|point| point.high));
        Self { left, right, halfway_up: (lowest * highest).sqrt().min(0.5) }
    }

    /// Adds a bound over the measured points, and on towards worse channels until it has come halfway up the plot.
    ///
    /// It ends where it no longer holds, with a note if that is among the measured points.
    fn draw(
        &self,
        chart: &mut Chart,
        label: String,
        axis: ChannelAxis,
        bound: impl Fn(f64) -> Value,
    ) {
        const STEPS: u32 = 40;
        const MOST_STEPS: u32 = 20 * STEPS;
        if self.left > self.right {
            return chart.add(label, Role::Bound, Vec::new());
        }
        let (best, span) = match axis {
            ChannelAxis::EbN0 | ChannelAxis::EsN0 => {
                (self.right, (self.left - self.right).min(-1.0))
            }
            ChannelAxis::Crossover | ChannelAxis::Erasure => {
                (self.left, (self.right - self.left).max(self.left / 4.0))
            }
        };
        let mut points = Vec::new();
        for step in 0..=MOST_STEPS {
            let x = best + span * f64::from(step) / f64::from(STEPS);
            match bound(x) {
                Ok(y) if y.is_nan() || (step > STEPS && y > self.halfway_up) => break,
                Ok(y) => points.push(Point::exact(x, y)),
                Err(place) => {
                    if step <= STEPS {
                        output::note(format_args!(
                            "note: {:?} is not drawn {place}",
                            output::one_line(&label)
                        ));
                    }
                    break;
                }
            }
        }
        chart.add(label, Role::Bound, points);
    }
}
