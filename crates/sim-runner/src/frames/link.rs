//! The link that carries a code's frames, and the code that is designed for it.

use bit_algebra::BitVec;
use modem::{Demapper, Link, Scheme};
use polar_codec::DesignPoint;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{Code, InputError};

/// The bits from which a link's Bhattacharyya parameter is measured.
const PROBE_BITS: usize = 96_000;

/// The link that carries the frames of `code` at one point.
///
/// If the bits of a symbol are not independent and the chain has no interleaver, the 5G uplink's interleaver is added.
pub(crate) fn link(code: &Code, scheme: Scheme, point: f64) -> Result<Link, InputError> {
    let chain = code.chain();
    let link = Link::new(scheme, point, chain.rate()).map_err(InputError::new)?;
    if scheme.has_independent_bits() || chain.has_channel_interleaver() {
        return Ok(link);
    }
    link.with_interleaver(polar_nr::channel_interleaver(chain.coded_len())).map_err(InputError::new)
}

/// `code`, designed for this point if its construction asks for that.
///
/// The constructions know only BPSK. For QAM, they get the BPSK channel with the same Bhattacharyya parameter.
pub(crate) fn code_at(code: &Code, scheme: Scheme, point: f64) -> Result<Code, InputError> {
    if !code.is_designed_at_each_point() {
        return Ok(code.clone());
    }
    let (channel, rate) = (scheme.channel(), code.chain().rate());
    code.designed_for(if scheme.modulation().bits_per_sample() == 1 {
        DesignPoint::new(channel.bhattacharyya(point, rate), channel.has_ebn0().then_some(point))
    } else {
        let bhattacharyya = measured_bhattacharyya(scheme, point, rate).map_err(InputError::new)?;
        DesignPoint::new(bhattacharyya, Some(10.0 * libm::log10(-libm::log(bhattacharyya) / rate)))
    })
}

/// The mean of 1 / cosh(LLR / 2) over fixed random bits and noise.
fn measured_bhattacharyya(scheme: Scheme, point: f64, rate: f64) -> Result<f64, modem::Error> {
    let exact = Scheme::new(scheme.channel(), scheme.modulation(), Demapper::Exact)?;
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let bits: BitVec = (0..PROBE_BITS).map(|_| rng.random::<bool>()).collect();
    let mut llrs = vec![0.0; PROBE_BITS];
    Link::new(exact, point, rate)?.transmit(&bits, &mut rng, &mut llrs)?;
    let sum: f64 = llrs.iter().map(|&llr| 1.0 / libm::cosh(f64::from(llr) / 2.0)).sum();
    Ok(sum / PROBE_BITS as f64)
}

#[cfg(test)]
mod tests {
    use modem::{Channel, Modulation};

    use super::*;

    #[test]
    fn the_measured_bhattacharyya_parameter_of_qpsk_is_its_closed_form() {
        for channel in [Channel::Awgn, Channel::Rayleigh] {
            let scheme = Scheme::new(channel, Modulation::Qpsk, Demapper::Exact).unwrap();
            let measured = measured_bhattacharyya(scheme, 3.0, 0.5).unwrap();
            assert!((measured - channel.bhattacharyya(3.0, 0.5)).abs() < 0.005, "{measured}");
        }
    }
}
