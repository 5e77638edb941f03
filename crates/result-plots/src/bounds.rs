//! Bounds on the frame error rate, drawn behind the curves.

use code_bounds::{Search, Spectrum};
use result_tables::{Channel, InputError, Results, ml_lower_bound};

use crate::Options;
use crate::channel_axis::ChannelAxis;
use crate::chart::{Chart, Point, Role};
use crate::common::grouped;
use crate::dataset::Dataset;
use crate::labels::one_line;

/// Limits the search for a code's low-weight codewords to about two seconds.
const SPECTRUM_EFFORT: u64 = 2_000_000_000;
/// The truncated union bound is drawn where the codewords that it leaves out would add at most this share to it.
const MAX_REMAINDER: f64 = 0.25;
/// Above this error rate, the approximation of the meta-converse can exceed the error rate of a real code.
const MAX_CONVERSE: f64 = 0.2;

/// A bound that depends only on a code's size: its flag, its label, and a function of the number of sent bits, the
/// number of payload bits and Eb/N0.
type FiniteLengthBound = (&'static str, &'static str, fn(usize, usize, f64) -> BoundValue);

/// A bound's value at a point. Where the bound does not hold, the error completes the sentence "It is not drawn ...".
type BoundValue = Result<f64, &'static str>;

/// The finite-length bounds that `options` requests.
pub(crate) fn finite_length_bounds(options: &Options) -> impl Iterator<Item = FiniteLengthBound> {
    let rcu = |n, k, db| Ok(code_bounds::random_coding_union(n, k, db));
    let normal = |n, k, db| Ok(code_bounds::normal_approximation(n, k, db));
    let all: [(bool, FiniteLengthBound); 3] = [
        (options.rcu, ("--rcu", "RCU bound", rcu)),
        (options.meta_converse, ("--meta-converse", "meta-converse bound", meta_converse)),
        (options.normal_approximation, ("--normal-approximation", "normal approximation", normal)),
    ];
    all.into_iter().filter_map(|(is_requested, bound)| is_requested.then_some(bound))
}

fn meta_converse(coded_len: usize, payload_len: usize, ebn0_db: f64) -> BoundValue {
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

fn truncated_union_bound(spectrum: &Spectrum, results: &Results, point: f64) -> BoundValue {
    let (channel, code) = (results.channel, &results.codes[0]);
    let per_frame = |per_block: f64| (code.blocks() as f64 * per_block).clamp(0.0, 1.0);
    let truncated = spectrum.union_bound(channel, point, code.rate());
    let full = truncated + spectrum.union_bound_remainder(channel, point, code.rate());
    if per_frame(full) > (1.0 + MAX_REMAINDER) * per_frame(truncated) {
        return Err("at strong noise, where the codewords that it leaves out matter");
    }
    Ok(per_frame(truncated))
}

/// Adds the bounds that `options` requests to a chart that already holds the measured curves.
pub(crate) fn add_to(
    chart: &mut Chart,
    datasets: &[Dataset],
    axis: ChannelAxis,
    options: &Options,
) -> Result<(), InputError> {
    let extent = Extent::of(chart);
    let code_name = |results: &Results| results.code.clone();
    if options.ml_bound {
        for (label, group) in groups_sharing_a_bound(datasets, "ML lower bound", code_name) {
            chart.add(label, Role::MeasuredBound, ml_bound(&group, axis)?);
        }
    }
    if options.union_bound {
        for (label, group) in groups_sharing_a_bound(datasets, "truncated union bound", code_name) {
            let (results, offset) = (&group[0].results, axis.x_of(group[0], 0.0));
            let spectrum =
                low_weight_spectrum(results).map_err(|cause| cause.at("--union-bound"))?;
            let bound = |x| truncated_union_bound(&spectrum, results, x - offset);
            let label = format!("{label}, to weight {}", spectrum.max_weight());
            extent.add_bound(chart, label, axis, bound);
        }
    }
    let code_size = |results: &Results| (results.coded_len, results.payload_len);
    for (flag, name, bound) in finite_length_bounds(options) {
        for (label, group) in groups_sharing_a_bound(datasets, name, code_size) {
            let Results { channel, coded_len, payload_len, .. } = group[0].results;
            if channel != Channel::Awgn
                || payload_len == 0
                || !group[0].results.scheme().has_independent_bits()
            {
                return Err(InputError::new(format!(
                    "{flag} needs a run of BPSK on the awgn channel, with its run.json: leave the flag out"
                )));
            }
            let offset = axis.x_of(group[0], 0.0);
            let bound = |x| bound(coded_len, payload_len, x - offset);
            extent.add_bound(chart, label, axis, bound);
        }
    }
    Ok(())
}

/// Groups the datasets that have the same channel and the same `key`, and labels the bound of each group.
fn groups_sharing_a_bound<'a, K: Clone + Eq + std::hash::Hash>(
    datasets: &'a [Dataset],
    name: &str,
    key: impl Fn(&Results) -> K,
) -> Vec<(String, Vec<&'a Dataset>)> {
    let groups = grouped(
        datasets.iter().map(|dataset| ((key(&dataset.results), dataset.channel_name()), dataset)),
    );
    let is_only_group = groups.len() == 1;
    let labelled = |(_, group): (_, Vec<&'a Dataset>)| {
        (if is_only_group { name.to_owned() } else { group[0].label(name) }, group)
    };
    groups.into_iter().map(labelled).collect()
}

fn ml_bound(datasets: &[&Dataset], axis: ChannelAxis) -> Result<Vec<Point>, InputError> {
    let modulation = datasets[0].results.modulation;
    if modulation.bits_per_sample() > 1 {
        return Err(InputError::new(format!(
            "--ml-bound holds for BPSK and QPSK, not {}: leave the flag out",
            modulation.title()
        )));
    }
    let rows = || datasets.iter().flat_map(|dataset| &dataset.results.fer);
    let bound = ml_lower_bound(rows());
    if rows().next().is_some() && !rows().any(|row| row.is_measured("ml_errors")) {
        tracing::warn!(
            "there is no ML bound, as these results did not measure ml_errors. \
             Only counting does, and not on the BEC or from 16-QAM on"
        );
    } else if bound.is_empty() {
        tracing::warn!(
            "too few ml_errors for an ML bound: count more errors, or add a stronger decoder"
        );
    }
    let point = |(point, fer)| Point::exact(axis.x_of(datasets[0], point), fer);
    Ok(bound.into_iter().map(point).collect())
}

/// Counts the low-weight codewords that the union bound sums over.
fn low_weight_spectrum(results: &Results) -> Result<Spectrum, InputError> {
    if !results.scheme().has_independent_bits() {
        return Err(InputError::new(
            "it holds for BPSK, and for QPSK without fading: leave the flag out",
        ));
    }
    let mut search = Search::default();
    search.effort = SPECTRUM_EFFORT;
    let spectrum = results.spectrum(&search)?;
    if spectrum.terms().is_empty() {
        return Err(InputError::new(
            "the search found no codeword of this code: leave the flag out",
        ));
    }
    Ok(spectrum)
}

/// The part of the chart that the measured points cover.
struct Extent {
    left: f64,
    right: f64,
    /// The error rate halfway between the lowest and the highest point on a log axis, but at most 0.5.
    middle_rate: f64,
}

impl Extent {
    fn of(chart: &Chart) -> Self {
        let range = |coordinate: fn(&Point) -> f64| {
            let values = chart.curves.iter().flat_map(|curve| &curve.points).map(coordinate);
            values.fold((f64::MAX, f64::MIN), |(min, max), value| (min.min(value), max.max(value)))
        };
        let ((left, right), (lowest, highest)) =
            (range(|point| point.x), range(|point| point.high));
        Self { left, right, middle_rate: (lowest * highest).sqrt().min(0.5) }
    }

    /// Samples a bound from the best measured channel to the worst, and then onwards until it reaches `middle_rate`.
    ///
    /// The curve ends where the bound stops holding. If that happens among the measured points, a warning says why.
    fn add_bound(
        &self,
        chart: &mut Chart,
        label: String,
        axis: ChannelAxis,
        bound: impl Fn(f64) -> BoundValue,
    ) {
        /// This many steps span the measured points.
        const STEPS: u32 = 40;
        const MAX_STEPS: u32 = 20 * STEPS;
        if self.left > self.right {
            return chart.add(label, Role::Bound, Vec::new());
        }
        let (best_channel, span) = match axis {
            ChannelAxis::EbN0 | ChannelAxis::EsN0 => {
                (self.right, (self.left - self.right).min(-1.0))
            }
            ChannelAxis::Crossover | ChannelAxis::Erasure => {
                (self.left, (self.right - self.left).max(self.left / 4.0))
            }
        };
        let mut points = Vec::new();
        for step in 0..=MAX_STEPS {
            let x = best_channel + span * f64::from(step) / f64::from(STEPS);
            match bound(x) {
                Ok(y) if y.is_nan() || (step > STEPS && y > self.middle_rate) => break,
                Ok(y) => points.push(Point::exact(x, y)),
                Err(reason) => {
                    if step <= STEPS {
                        tracing::warn!("{:?} is not drawn {reason}", one_line(&label));
                    }
                    break;
                }
            }
        }
        chart.add(label, Role::Bound, points);
    }
}
