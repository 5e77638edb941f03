//! The decoders that are tried on a frame in turn, cheapest first.

use bp_ensemble::cabp::Backend;
use bp_ensemble::{BpOsd, BpOsdSettings, Preset};
use polar_code::{CheckedCode, Decoded, Decoder, FrameError, Status};
use polar_scl::Metrics;
use polar_scl::ae_sc::{self, AeSc};

use crate::channel_osd::ChannelOsd;
use crate::settings::{Error, Settings};
use crate::stopping::{SearchKind, crc_bits, has_long_crc};

/// Up to this code length, and with a long CRC, OSD corrects more frames than a long list does in the same time.
const MAX_LENGTH_FOR_OSD: usize = 128;

/// From this many payload bits on, OSD of order 4 is slow, and the code's rate is high enough for order 3.
const MIN_PAYLOAD_FOR_ORDER_3: usize = 64;

/// Beyond this length, BP-OSD is slow and adds little to a long list.
const MAX_LENGTH_FOR_BP_OSD: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Stage {
    decoder: StageDecoder,
    /// The best status that a codeword from this stage can have.
    best_status: Status,
}

#[derive(Clone, Debug)]
enum StageDecoder {
    List(usize, Box<polar_scl::Decoder>),
    Osd(SearchKind, Box<ChannelOsd>),
    AeSc(Box<AeSc>),
    BpOsd(Box<BpOsd>),
}

/// Builds the stages in the order in which they run: lists of 1, 4, 16 and so on up to `settings.list`, AE-SC if the
/// code has automorphisms, and BP-OSD. A short code with a long CRC also gets OSD, and runs BP-OSD earlier.
pub(crate) fn stages(code: &CheckedCode, settings: &Settings) -> Result<Vec<Stage>, Error> {
    let (length, backend) = (code.polar().length(), settings.backend);
    let shorter = (0..).map(|power| 1 << (2 * power)).take_while(|&list| list < settings.list);
    // Each stage is paired with a list size, and the stable sort below places it after the lists up to that size.
    let mut stages = Vec::new();
    for list in shorter.chain([settings.list]) {
        stages.push((list, Stage::list(code, list, backend)?));
    }
    stages.extend(Stage::ae_sc(code, settings.list, backend).map(|stage| (settings.list, stage)));
    if length <= MAX_LENGTH_FOR_OSD && has_long_crc(code) {
        let payload_bits = code.polar().dimension().saturating_sub(code.checks().len());
        let order = if payload_bits < MIN_PAYLOAD_FOR_ORDER_3 { 4 } else { 3 };
        let passes = [(SearchKind::QuickOsd, order - 1), (SearchKind::ThoroughOsd, order)];
        for (search, order) in passes {
            let osd = Box::new(ChannelOsd::new(code, order, backend)?);
            let decoder = StageDecoder::Osd(search, osd);
            stages.push((16, Stage { decoder, best_status: Status::Repaired }));
        }
        stages.push((64, Stage::bp_osd(code, Some(order), backend)?));
    } else if length <= MAX_LENGTH_FOR_BP_OSD {
        stages.push((usize::MAX, Stage::bp_osd(code, None, backend)?));
    }
    stages.sort_by_key(|&(runs_after, _)| runs_after);
    Ok(stages.into_iter().map(|(_, stage)| stage).collect())
}

impl Stage {
    fn list(code: &CheckedCode, list: usize, backend: Backend) -> Result<Self, Error> {
        let mut settings = polar_scl::Settings::with_list(list);
        settings.max_vector_bits = backend.vector_bits() as u32;
        let decoder = StageDecoder::List(list, Box::new(polar_scl::Decoder::new(code, &settings)?));
        Ok(Self { decoder, best_status: status_among(list, code) })
    }

    fn ae_sc(code: &CheckedCode, automorphisms: usize, backend: Backend) -> Option<Self> {
        let mut settings = ae_sc::Settings::default();
        settings.automorphisms = automorphisms;
        settings.max_vector_bits = backend.vector_bits() as u32;
        let decoder = AeSc::new(code, &settings).ok()?;
        let best_status = status_among(decoder.automorphisms().len(), code);
        Some(Self { decoder: StageDecoder::AeSc(Box::new(decoder)), best_status })
    }

    /// BP-OSD with the strong preset. `order` overrides the preset's OSD order.
    fn bp_osd(code: &CheckedCode, order: Option<usize>, backend: Backend) -> Result<Self, Error> {
        let mut settings = BpOsdSettings::new(Preset::Strong);
        (settings.order, settings.backend) = (order, backend);
        let decoder = StageDecoder::BpOsd(Box::new(BpOsd::new(code, &settings)?));
        let plan = settings.plan(code.polar())?;
        let best_status = status_among(plan.graphs * plan.bp.max_iterations as usize, code);
        Ok(Self { decoder, best_status })
    }

    /// The kind of search that this stage makes, or `None` if the stopping rule does not apply after it.
    pub(crate) fn search(&self) -> Option<SearchKind> {
        match self.decoder {
            StageDecoder::List(list, _) => Some(SearchKind::List(list)),
            StageDecoder::Osd(search, _) => Some(search),
            StageDecoder::AeSc(_) | StageDecoder::BpOsd(_) => None,
        }
    }

    /// Decodes a frame for each element of `out`. Only a stage with a [`search`](Self::search) writes `metrics`.
    pub(crate) fn decode(
        &mut self,
        llrs: &[f32],
        out: &mut [Decoded],
        metrics: &mut [Metrics],
    ) -> Result<(), FrameError> {
        match &mut self.decoder {
            StageDecoder::List(_, scl) => scl.decode_batch_with_metrics(llrs, out, metrics)?,
            StageDecoder::Osd(_, decoder) => decoder.decode(llrs, out, metrics),
            StageDecoder::AeSc(decoder) => decoder.decode_batch(llrs, out)?,
            StageDecoder::BpOsd(decoder) => decoder.decode_batch(llrs, out)?,
        }
        out.iter_mut().for_each(|frame| frame.status = frame.status.max(self.best_status));
        Ok(())
    }
}

/// The status of a codeword that passes the CRC, when it was one of this many candidates.
///
/// The CRC verifies the codeword if there were at most 4 candidates, or if pure noise would let one of them pass at
/// most once in 2^11 frames. Without a CRC the checks choose nothing, so the status is `Ok`, as for any list decoder.
fn status_among(candidates: usize, code: &CheckedCode) -> Status {
    let candidate_bits = candidates.next_power_of_two().ilog2() as usize;
    let is_verified = candidates <= 4 || candidate_bits + 11 <= crc_bits(code);
    if is_verified || crc_bits(code) == 0 { Status::Ok } else { Status::Repaired }
}
