//! The presets of BP-OSD, and what a user may change in them.

use std::fmt;
use std::str::FromStr;

use cabp::{Backend, Precision, Schedule};
use polar_code::{CheckNodes, PolarCode};

use crate::Error;
use crate::settings::graph_count;

/// A balance between errors and time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preset {
    /// Few errors: 16 graphs, and OSD of order 3, or of order 2 with more than 128 information bits.
    #[default]
    Strong,
    /// Many frames a second: 8 graphs, OSD of order 2, and a looser rule for stopping the search.
    Fast,
}

impl Preset {
    /// Every preset.
    pub const ALL: &[Self] = &[Self::Strong, Self::Fast];
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Strong => "strong",
            Self::Fast => "fast",
        })
    }
}

impl FromStr for Preset {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let named = Self::ALL.iter().find(|preset| preset.to_string().eq_ignore_ascii_case(name));
        named.copied().ok_or_else(|| Error::UnknownPreset(name.to_owned()))
    }
}

/// The settings of a [`BpOsd`](crate::BpOsd). A field that is `None` takes the preset's value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BpOsdSettings {
    /// The preset that supplies the fields that are not set.
    pub preset: Preset,
    /// The most BP attempts on a frame, including the one on the original graph.
    pub graphs: Option<usize>,
    /// The most iterations in each attempt. Both presets take 10 for each 128 bits of length, from 10 to 80.
    pub max_iterations: Option<u32>,
    /// The most bits that OSD flips at once, up to [`MAX_ORDER`](crate::MAX_ORDER).
    pub order: Option<usize>,
    /// The rule at BP's check nodes.
    pub check_nodes: CheckNodes,
    /// The number type of BP's messages. With min-sum the fast preset takes `I16`, which needs LLRs at about their true
    /// scale.
    pub precision: Option<Precision>,
    /// The acceptance threshold: a repaired codeword that is further than this from the LLRs is reported as failed.
    /// `None` rejects nothing.
    ///
    /// The distance is defined as follows. An error pattern's weight is the sum of |LLR| over the bits that it flips.
    /// Count, by an upper bound, the patterns that weigh no more than the codeword's own. The distance is log2 of that
    /// count, divided by the code's redundancy r in bits. It does not depend on the LLRs' scale. The hard decisions
    /// have distance 0, and even pure noise has a codeword at a distance of about 1.
    ///
    /// So a threshold t lets OSD accept pure noise with a probability of at most 2^(−r · (1 − t)). An erased or
    /// punctured bit takes one from r. 0.9 is a good start.
    pub reject_above: Option<f64>,
    /// The instruction set of BP and of OSD, which changes no result.
    pub backend: Backend,
}

impl Default for BpOsdSettings {
    fn default() -> Self {
        Self::new(Preset::default())
    }
}

/// The values that [`BpOsdSettings`] resolve to for one code, with the preset's values filled in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BpOsdPlan {
    /// The most BP attempts on a frame.
    pub graphs: usize,
    /// How many attempts must fail before OSD searches around them.
    pub graphs_per_round: usize,
    /// The settings of each attempt.
    pub bp: cabp::Settings,
    /// The settings of each search.
    pub osd: osd::Settings,
    /// The [margin](osd::Margins) at which a codeword ends the search, as a fraction of the code's redundancy.
    pub margin_share: f64,
    /// The acceptance threshold, as in [`BpOsdSettings::reject_above`].
    pub reject_above: Option<f64>,
}

impl BpOsdSettings {
    /// The preset, unchanged.
    pub fn new(preset: Preset) -> Self {
        Self {
            preset,
            graphs: None,
            max_iterations: None,
            order: None,
            check_nodes: CheckNodes::default(),
            precision: None,
            reject_above: None,
            backend: Backend::best(),
        }
    }

    /// Refuses most of what a decoder for `code` would, without the work of building one.
    pub fn check(&self, code: &PolarCode) -> Result<(), Error> {
        self.plan(code).map(drop)
    }

    /// The values that a decoder for `code` runs with. It refuses what [`check`](Self::check) does.
    ///
    /// ```
    /// use bp_ensemble::polar_code::PolarCode;
    /// use bp_ensemble::{BpOsdSettings, Preset};
    ///
    /// let plan = BpOsdSettings::new(Preset::Fast).plan(&PolarCode::nr(256, 144)?)?;
    /// assert_eq!((plan.graphs, plan.bp.max_iterations, plan.osd.order), (8, 20, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn plan(&self, code: &PolarCode) -> Result<BpOsdPlan, Error> {
        let length = code.length();
        if length > osd::MAX_LENGTH {
            return Err(osd::Error::TooLong(length).into());
        }
        let reject_above = self.reject_above;
        if let Some(bad) = reject_above.filter(|limit| !(limit.is_finite() && *limit >= 0.0)) {
            return Err(Error::RejectAbove(bad));
        }
        let (graphs, graphs_per_round, order, margin_share, precision) = match self.preset {
            Preset::Strong if code.dimension() <= 128 => (16, 2, 3, 0.25, Precision::F32),
            Preset::Strong => (16, 2, 2, 0.25, Precision::F32),
            Preset::Fast => (8, 1, 2, 0.125, Precision::I16),
        };
        // On a longer code, BP needs more iterations, and OSD costs more relative to BP.
        let length_factor = (length / 128).clamp(1, 8);

        let mut bp = cabp::Settings::default();
        (bp.schedule, bp.backend) = (Schedule::Fast, self.backend);
        bp.max_iterations = self.max_iterations.unwrap_or(10 * length_factor as u32);
        (bp.check_nodes, bp.check_graph) = (self.check_nodes, false);
        let min_sum = self.check_nodes == CheckNodes::MinSum;
        bp.precision = self.precision.unwrap_or(if min_sum { precision } else { Precision::F32 });
        bp.check()?;
        let mut osd = osd::Settings::with_order(self.order.unwrap_or(order));
        osd.max_vector_bits = self.backend.vector_bits();
        osd.check()?;
        let graphs = graph_count(code, self.graphs, graphs)?;
        let graphs_per_round = graphs.min(graphs_per_round * length_factor);
        Ok(BpOsdPlan { graphs, graphs_per_round, bp, osd, margin_share, reject_above })
    }
}
