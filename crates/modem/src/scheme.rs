//! A channel together with a modulation that it can carry.

use std::fmt;

use crate::{Channel, Demapper, Error, Modulation};

/// A channel, a modulation and a demapper, which is everything about a link except its point. A [`Channel`] alone
/// converts to a scheme with BPSK.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scheme {
    channel: Channel,
    modulation: Modulation,
    demapper: Demapper,
}

impl Scheme {
    /// Refuses any modulation but BPSK on the BSC and the BEC. BPSK and QPSK always get the exact demapper, because
    /// max-log gives the same LLRs for them.
    pub fn new(
        channel: Channel,
        modulation: Modulation,
        demapper: Demapper,
    ) -> Result<Self, Error> {
        if !channel.has_ebn0() && modulation != Modulation::Bpsk {
            return Err(Error::BinaryChannel(channel.name(), modulation.name()));
        }
        let demapper = if modulation.bits_per_sample() == 1 { Demapper::Exact } else { demapper };
        Ok(Self { channel, modulation, demapper })
    }

    /// The kind of channel.
    pub fn channel(self) -> Channel {
        self.channel
    }

    /// How bits become symbols.
    pub fn modulation(self) -> Modulation {
        self.modulation
    }

    /// How samples become LLRs.
    pub fn demapper(self) -> Demapper {
        self.demapper
    }

    /// Whether each bit passes through an independent channel, as in BPSK. That also holds for QPSK without fading.
    ///
    /// Then BPSK's bounds apply, and an interleaver changes nothing.
    pub fn has_independent_bits(self) -> bool {
        let shares_a_gain = self.channel == Channel::Rayleigh && self.modulation.is_complex();
        self.modulation.bits_per_sample() == 1 && !shares_a_gain
    }
}

impl From<Channel> for Scheme {
    fn from(channel: Channel) -> Self {
        Self { channel, ..Self::default() }
    }
}

/// Such as `awgn`, or `awgn, qam16, exact demapper`.
impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { channel, modulation, demapper } = self;
        match modulation.bits_per_symbol() {
            1 => write!(f, "{channel}"),
            2 => write!(f, "{channel}, {modulation}"),
            _ => write!(f, "{channel}, {modulation}, {demapper} demapper"),
        }
    }
}
