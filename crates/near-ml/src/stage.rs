//! The decoders that a frame meets in turn, cheapest first.

use bp_ensemble::{BpOsd, BpOsdSettings, Preset};
use polar_code::{CheckedCode, Decoded, Decoder, FrameError, Status};
use polar_scl::Metrics;
use polar_scl::ae_sc::{self, AeSc};

use crate::channel_osd::ChannelOsd;
use crate::settings::{Error, Settings};
use crate::stopping::{Search, crc_bits, has_trusted_crc};

/// Up to this length, OSD finds more words behind a long CRC than a long list does in the same time.
const SHORT_CODE: usize = 128;

/// From this many payload bits on, OSD of order 4 is slow, and the code's rate is high enough for order 3.
const TOO_MANY_FOR_ORDER_4: usize = 64;

/// Beyond this length, BP-OSD is slow and adds little to a long list.
const LONGEST_FOR_OSD: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Stage {
    method: Method,
    /// The best status that its words can have.
    best_status: Status,
}

#[derive(Clone, Debug)]
enum Method {
    List(usize, Box<polar_scl::Decoder>),
    Osd(Search, Box<ChannelOsd>),
    AeSc(Box<AeSc>),
    BpOsd(Box<BpOsd>),
}

/// Lists of 1, 4, 16 and so on up to the longest, as many automorphisms if the code has any, OSD and BP-OSD.
pub(crate) fn stages(code: &CheckedCode, settings: &Settings) -> Result<Vec<Stage>, Error> {
    let length = code.polar().length();
    let shorter = (0..).map(|power| 1 << (2 * power)).take_while(|&list| list < settings.list);
    // Each stage, after the longest list that runs before it.
    let mut stages = Vec::new();
    for list in shorter.chain([settings.list]) {
        stages.push((list, Stage::list(code, list, settings)?));
    }
    stages.extend(Stage::ae_sc(code, settings).map(|stage| (settings.list, stage)));
    if length <= SHORT_CODE && has_trusted_crc(code) {
        let payload_bits = code.polar().dimension().saturating_sub(code.checks().len());
        let order = if payload_bits < TOO_MANY_FOR_ORDER_4 { 4 } else { 3 };
        stages.push((16, Stage::osd(code, Search::QuickOsd, order - 1, settings)?));
        stages.push((16, Stage::osd(code, Search::ThoroughOsd, order, settings)?));
        stages.push((64, Stage::bp_osd(code, Some(order), settings)?));
    } else if length <= LONGEST_FOR_OSD {
        stages.push((usize::MAX, Stage::bp_osd(code, None, settings)?));
    }
    stages.sort_by_key(|&(place, _)| place);
    Ok(stages.into_iter().map(|(_, stage)| stage).collect())
}

impl Stage {
    fn list(code: &CheckedCode, list: usize, settings: &Settings) -> Result<Self, Error> {
        let mut own = polar_scl::Settings::with_list(list);
        own.max_vector_bits = settings.backend.vector_bits() as u32;
        let method = Method::List(list, Box::new(polar_scl::Decoder::new(code, &own)?));
        Ok(Self { method, best_status: status_among(list, code) })
    }

    fn ae_sc(code: &CheckedCode, settings: &Settings) -> Option<Self> {
        let mut own = ae_sc::Settings::default();
        own.automorphisms = settings.list;
        own.max_vector_bits = settings.backend.vector_bits() as u32;
        let decoder = AeSc::new(code, &own).ok()?;
        let best_status = status_among(decoder.automorphisms().len(), code);
        Some(Self { method: Method::AeSc(Box::new(decoder)), best_status })
    }

    fn osd(
        code: &CheckedCode,
        search: Search,
        order: usize,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let method = Method::Osd(search, Box::new(ChannelOsd::new(code, order, settings)?));
        Ok(Self { method, best_status: Status::Repaired })
    }

    /// The strong preset, with its own order unless one is given.
    fn bp_osd(
        code: &CheckedCode,
        order: Option<usize>,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut own = BpOsdSettings::new(Preset::Strong);
        (own.order, own.backend) = (order, settings.backend);
        let method = Method::BpOsd(Box::new(BpOsd::new(code, &own)?));
        let plan = own.plan(code.polar())?;
        let best_status = status_among(plan.graphs * plan.bp.max_iterations as usize, code);
        Ok(Self { method, best_status })
    }

    /// Its search, if it can end a frame.
    pub(crate) fn search(&self) -> Option<Search> {
        match self.method {
            Method::List(list, _) => Some(Search::List(list)),
            Method::Osd(search, _) => Some(search),
            Method::AeSc(_) | Method::BpOsd(_) => None,
        }
    }

    /// Decodes a frame for each element of `out`. Only a stage with a [`search`](Self::search) writes `metrics`.
    pub(crate) fn decode(
        &mut self,
        llrs: &[f32],
        out: &mut [Decoded],
        metrics: &mut [Metrics],
    ) -> Result<(), FrameError> {
        match &mut self.method {
            Method::List(_, decoder) => decoder.decode_batch_with_metrics(llrs, out, metrics)?,
            Method::Osd(_, decoder) => decoder.decode(llrs, out, metrics),
            Method::AeSc(decoder) => decoder.decode_batch(llrs, out)?,
            Method::BpOsd(decoder) => decoder.decode_batch(llrs, out)?,
        }
        out.iter_mut().for_each(|word| word.status = word.status.max(self.best_status));
        Ok(())
    }
}

/// The status of a word that passes the CRC among so many candidates.
///
/// The CRC vouches for it if they are few, or if one of them passes on noise at most once in 2^11 frames. Without a
/// CRC nothing is chosen by the checks, so the word is `Ok`, as that of any list decoder is.
fn status_among(candidates: usize, code: &CheckedCode) -> Status {
    let (crc_bits, spent) = (crc_bits(code), candidates.next_power_of_two().ilog2() as usize);
    if crc_bits == 0 || candidates <= 4 || spent + 11 <= crc_bits {
        Status::Ok
    } else {
        Status::Repaired
    }
}
