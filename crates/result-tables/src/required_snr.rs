//! The Eb/N0 at which a decoder reaches a frame error rate.

use std::f64::consts::SQRT_2;

use serde::Serialize;
use statrs::function::erf::erfc_inv;

use crate::table::{columns, to_csv};
use crate::{Channel, CodeInfo, FerRow, InputError, Method, Results, SnrAxes, Study};

/// Standard deviations to each side of a 95% interval.
const Z_95: f64 = 1.96;

/// Where one decoder's curve crosses a frame error rate. A figure is `None` if no two points lie on either side of it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RequiredSnr {
    /// The decoder's label.
    pub decoder: String,
    /// The target.
    pub fer: f64,
    /// The crossing of a straight line in log FER between the points on either side.
    pub ebn0_db: Option<f64>,
    /// Where the lower ends of the points' 95% intervals cross, allowing for the curve's bend between them.
    pub ebn0_low: Option<f64>,
    /// The same for their upper ends. A [lower limit](Self::lower_limit) has none.
    pub ebn0_high: Option<f64>,
    /// The crossing as Es/N0, if the code's rate is known.
    pub esn0_db: Option<f64>,
    /// The code's label. The column is left out where that is empty.
    pub code: String,
    /// Why a figure is missing, and how to get it.
    pub note: String,
    /// Whether the crossing rests on [lower limits](FerRow::lower_limit), so that the decoder may need a higher Eb/N0.
    ///
    /// The column is left out where no row is a lower limit.
    pub lower_limit: bool,
    /// Half the width of the 95% interval that the random error of the two points gives the crossing, in dB.
    ///
    /// It leaves out the curve's bend, so it suits the difference between two similar curves. It is not a column.
    #[serde(skip)]
    pub margin_db: Option<f64>,
}

columns!(RequiredSnr: decoder, fer, ebn0_db, ebn0_low, ebn0_high, esn0_db, code, note, lower_limit; not margin_db);

impl RequiredSnr {
    /// A header and a line for each row.
    pub fn to_csv(rows: &[Self]) -> String {
        to_csv(rows, Channel::Awgn)
    }
}

impl Results {
    /// Where each decoder's curve on each code crosses `fer`. The points may be counted or estimated, and nothing
    /// is extrapolated.
    ///
    /// Refuses a target outside 0 to 1, another study, and a channel without Eb/N0.
    pub fn required_snr(&self, fer: f64) -> Result<Vec<RequiredSnr>, InputError> {
        let mistake = if !(fer > 0.0 && fer < 1.0) {
            "the target FER must lie between 0 and 1, as 1e-4 does".to_owned()
        } else if self.study != Study::Fer {
            format!("a {} study has no FER: name the folder of an error-rate study", self.study)
        } else if !self.channel.has_ebn0() {
            "its points are probabilities: name a run on the awgn or rayleigh channel".to_owned()
        } else if self.fer.is_empty() {
            "it has no points yet: let its run continue".to_owned()
        } else {
            let mut listed = self.clone();
            listed.list_unknown_labels();
            let curves = listed
                .codes
                .iter()
                .flat_map(|code| listed.decoders.iter().map(move |decoder| (code, decoder)));
            return Ok(curves
                .filter_map(|(code, decoder)| self.required_of(code, &decoder.label, fer))
                .collect());
        };
        Err(InputError::new(mistake))
    }

    fn required_of(&self, code: &CodeInfo, decoder: &str, fer: f64) -> Option<RequiredSnr> {
        let is_of_curve =
            |row: &&FerRow| row.code == code.label && row.decoder == decoder && row.frames > 0;
        let mut rows: Vec<&FerRow> = self.fer.iter().filter(is_of_curve).collect();
        rows.sort_by(|a, b| a.point.total_cmp(&b.point));
        let (first, last) = (rows.first()?, rows.last()?);
        let step = |rate: fn(&FerRow) -> f64| Step::across(&rows, rate, fer);

        let middle = step(|row| row.fer);
        let ebn0_db = middle.filter(|step| step.after.1 > 0.0).map(|step| step.straight(fer));
        let ebn0_low = step(|row| row.fer_low).map(|step| step.straight(fer).min(step.bent(fer)));
        let ebn0_high = step(|row| row.fer_high).map(|step| step.straight(fer).max(step.bent(fer)));
        // A later point counts too, since its true rate may lie above the target.
        let lower_limit = middle.filter(|_| ebn0_db.is_some()).is_some_and(|step| {
            rows.iter().any(|row| row.lower_limit && row.point >= step.before.0)
        });
        let note = match middle {
            _ if lower_limit => {
                "it is only a lower limit, because it rests on points that are lower limits: count them in a new folder to be sure"
                    .to_owned()
            }
            Some(Step { after: (point, 0.0), .. }) => {
                format!("no error at {point:.2} dB: simulate more frames there")
            }
            _ if last.fer > fer || (ebn0_db.is_some() && ebn0_high.is_none()) => {
                format!("add a point above {:.2} dB, or lower any min_fer", last.point)
            }
            _ if ebn0_db.and(ebn0_low).is_none() => {
                format!("add a point below {:.2} dB", first.point)
            }
            _ => String::new(),
        };
        let axes = SnrAxes::new(self.scheme(), code.rate());
        Some(RequiredSnr {
            decoder: decoder.to_owned(),
            fer,
            ebn0_db,
            ebn0_low,
            ebn0_high: ebn0_high.filter(|_| !lower_limit),
            esn0_db: axes.zip(ebn0_db).map(|(axes, ebn0_db)| axes.esn0_db(ebn0_db)),
            code: code.label.clone(),
            note,
            lower_limit,
            margin_db: middle
                .filter(|_| ebn0_db.is_some())
                .map(|step| step.margin(fer))
                .filter(|margin| margin.is_finite()),
        })
    }
}

/// Two neighbouring points of a curve, each an Eb/N0 and a rate.
#[derive(Clone, Copy)]
struct Step {
    before: (f64, f64),
    after: (f64, f64),
    /// The variances of the two points' log FER.
    variances: [f64; 2],
}

impl Step {
    /// The last step on which `rate` falls to `target`, if it then stays there.
    fn across(rows: &[&FerRow], rate: fn(&FerRow) -> f64, target: f64) -> Option<Self> {
        let index = rows.iter().rposition(|row| rate(row) >= target)?;
        // A curve may end right on the target.
        let ends =
            [rows[index], rows.get(index + 1).or(rows.last().filter(|row| rate(row) == target))?];
        let [before, after] = ends.map(|row| (row.point, rate(row)));
        let variances = ends.map(|row| match row.method {
            Method::Count => 1.0 / row.frame_errors as f64,
            Method::Splitting => ((row.fer / row.fer_low).ln() / Z_95).powi(2),
        });
        Some(Self { before, after, variances })
    }

    /// The crossing if log FER is straight in dB, as on a floor or with fading.
    fn straight(self, target: f64) -> f64 {
        self.before.0 + self.share(f64::ln, target) * (self.after.0 - self.before.0)
    }

    /// The 95% margin of the straight crossing. It is NaN if the step has no length.
    fn margin(self, target: f64) -> f64 {
        let (share, [before, after]) = (self.share(f64::ln, target), self.variances);
        let variance = (1.0 - share).powi(2) * before + share.powi(2) * after;
        Z_95 * variance.sqrt() * (self.after.0 - self.before.0)
            / (self.before.1 / self.after.1).ln()
    }

    /// The crossing if the FER is a Gaussian tail whose argument is straight in the amplitude, as in a waterfall.
    fn bent(self, target: f64) -> f64 {
        let [before, after] = [self.before.0, self.after.0].map(|db| 10f64.powf(db / 20.0));
        let deviations = |rate: f64| SQRT_2 * erfc_inv(2.0 * rate.clamp(0.0, 1.0 - 1e-9));
        20.0 * (before + self.share(deviations, target) * (after - before)).log10()
    }

    /// How far along the step the target lies on this scale. A step to a rate of 0 passes it at once.
    fn share(self, scale: impl Fn(f64) -> f64, target: f64) -> f64 {
        let [before, after] = [self.before.1, self.after.1].map(&scale);
        if before == after { 0.0 } else { (scale(target) - before) / (after - before) }
    }
}
