//! One independent estimate of an error rate.

use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::Codec;
use crate::frame::Frame;
use crate::moves::Move;
use crate::noise_level::NoiseLevel;
use crate::population::Population;
use crate::trial::Trial;

/// The frames that are drawn and decoded at once.
const BATCH: usize = 64;
/// The distance between the levels at which a run tries to count. See [`NoiseLevel::noisier`].
const PROBE_DISTANCE: f64 = 0.7;
/// A run starts at the first level whose probe finds this many failures.
const PROBE_FAILURES: usize = 3;
/// If a failing frame costs more than this many average frames, a run tries to start at weaker noise.
const COSTLY_FAILURE: f64 = 4.0;
/// Drawing a frame takes time too, so the cost of a failure is capped at this many average frames.
const MAX_FAILURE_COST: f64 = 100.0;
/// A lower rate counts as zero, so that squares of rates stay within `f64`.
pub(crate) const LEAST_RATE: f64 = 1e-150;

/// What a run measured. Its rates are unbiased, so they can be averaged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub(crate) fer: f64,
    /// A family is an independent failure with its descendants. This is the sum of the squares of their parts of `fer`.
    pub(crate) squares: f64,
    /// Wrong payload bits per frame.
    pub(crate) bit_errors: f64,
    /// How often a low-weight neighbour is likelier than the sent codeword. No decoder makes fewer errors.
    pub(crate) ml_bound: f64,
    /// How often the decoder returns a low-weight neighbour, even a less likely one. It is only a rough check on `fer`.
    pub(crate) to_low_weight: f64,
    /// Iterations per frame.
    pub(crate) iterations: f64,
    pub(crate) decodings: u64,
}

/// How much a run does. Later runs do more, as they are needed only where the first ones disagree.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    population: usize,
    /// The steps, each with one move, from one probed level to the next.
    steps_per_probe: usize,
    probe_batches: usize,
}

impl Effort {
    pub fn of_run(run: u64) -> Self {
        let (more_frames, more_steps) = match run {
            0..12 => (1, 1),
            12..20 => (2, 1),
            20..28 => (2, 2),
            28.. => (4, 2),
        };
        Self {
            population: 64 * more_frames,
            steps_per_probe: 64 * more_steps,
            probe_batches: 12 * more_steps,
        }
    }

    /// The run's weight in the mean. It is fixed beforehand, or the mean would be biased.
    pub fn weight(self) -> f64 {
        (self.population * self.steps_per_probe) as f64
    }
}

/// Performs the run with this number. `rng` must be its own.
pub(crate) fn perform_run<C: Codec>(
    trial: Trial<C>,
    number: u64,
    rng: impl Rng,
) -> Result<Run, C::Error> {
    let (effort, frames) = (Effort::of_run(number), vec![Frame::default(); BATCH]);
    let target = NoiseLevel::of(trial.link);
    let mut runner = Runner { trial, target, effort, rng, frames, run: Run::default() };
    runner.measure_iterations()?;
    runner.sample_low_weight()?;
    if let Some(levels) = runner.find_levels()? {
        runner.split(&levels)?;
    }
    Ok(Run { decodings: runner.trial.decodings, ..runner.run })
}

struct Runner<'a, C, R> {
    trial: Trial<'a, C>,
    target: NoiseLevel,
    effort: Effort,
    rng: R,
    frames: Vec<Frame>,
    run: Run,
}

impl<C: Codec, R: Rng> Runner<'_, C, R> {
    fn draw_frames(&mut self, level: NoiseLevel) {
        let link = self.trial.link;
        for frame in &mut self.frames {
            frame.draw_payload(self.trial.codec, link, &mut self.rng);
            level.draw(link, frame.sent.codeword.len(), &mut self.rng, &mut frame.noise);
        }
    }

    /// The number of noise samples in a frame. Frames must have been drawn.
    fn samples(&self) -> usize {
        self.frames[0].noise.samples.len()
    }

    fn measure_iterations(&mut self) -> Result<(), C::Error> {
        self.draw_frames(self.target);
        let outcomes = self.trial.outcomes(&self.frames)?;
        let iterations: u64 = outcomes.iter().map(|outcome| outcome.iterations).sum();
        self.run.iterations = iterations as f64 / BATCH as f64;
        Ok(())
    }

    /// Adds the errors in which the decoder returns a low-weight neighbour that is at least as likely as the sent codeword.
    fn sample_low_weight(&mut self) -> Result<(), C::Error> {
        let low_weight = self.trial.low_weight;
        let batches = if low_weight.is_empty() { 0 } else { self.effort.population / 8 };
        for _ in 0..batches {
            self.draw_frames(self.target);
            let bias = |frame| low_weight.bias_noise(frame, &mut self.rng);
            let codewords: Vec<_> = self.frames.iter_mut().map(bias).collect();
            let outcomes = self.trial.outcomes(&self.frames)?;
            for ((codeword, frame), outcome) in
                codewords.into_iter().zip(&self.frames).zip(outcomes)
            {
                let weight =
                    low_weight.importance_weight(codeword, frame) / (batches * BATCH) as f64;
                self.run.ml_bound += weight * low_weight.share_of_ml_error(codeword, frame);
                if outcome.low_weight.is_some_and(|decoded| std::ptr::eq(decoded, codeword)) {
                    self.run.to_low_weight += weight;
                    if outcome.is_sampled {
                        self.run.add_family(weight, weight * outcome.bit_errors as f64);
                    }
                }
            }
        }
        Ok(())
    }

    /// Raises the noise until failures can be counted, and returns the levels from there down to the target.
    ///
    /// It returns `None` if even the strongest noise causes too few failures.
    fn find_levels(&mut self) -> Result<Option<Vec<NoiseLevel>>, C::Error> {
        let (steps, batches) = (self.effort.steps_per_probe, self.effort.probe_batches);
        let (mut levels, mut level) = (vec![self.target], self.target);
        let mut failure_cost = loop {
            match self.probe(level, batches)? {
                Some(failure_cost) => break failure_cost,
                None if level.is_noisiest(self.trial.link) => return Ok(None),
                None => {}
            }
            for _ in 0..steps {
                level = level.noisier(PROBE_DISTANCE / steps as f64, self.samples());
                levels.push(level);
            }
        };
        // Moves decode mostly failing frames. If those cost far more than others, it pays to count for longer at weaker
        // noise, and so make fewer moves.
        while failure_cost > COSTLY_FAILURE && levels.len() > steps {
            let longer = batches * (failure_cost.min(MAX_FAILURE_COST) / 2.0) as usize;
            let Some(cost) = self.probe(levels[levels.len() - 1 - steps], longer)? else { break };
            levels.truncate(levels.len() - steps);
            failure_cost = cost;
        }
        levels.reverse();
        Ok(Some(levels))
    }

    /// Looks for failures in so many batches. If it finds enough, it returns the cost of the costliest failure, as a
    /// multiple of the cost of an average frame at the target.
    ///
    /// Cost is judged by iterations. Timing would make the result depend on the machine.
    fn probe(&mut self, level: NoiseLevel, batches: usize) -> Result<Option<f64>, C::Error> {
        let (mut failures, mut iterations) = (0, 0);
        for _ in 0..batches {
            self.draw_frames(level);
            let outcomes = self.trial.outcomes(&self.frames)?;
            for failure in outcomes.iter().filter(|outcome| outcome.is_left_to_splitting()) {
                failures += 1;
                iterations = iterations.max(failure.iterations);
            }
            if failures >= PROBE_FAILURES {
                return Ok(Some((1.0 + iterations as f64) / (1.0 + self.run.iterations)));
            }
        }
        Ok(None)
    }

    /// Fresh failing frames at `level`, and their rate. Reusing the probe's frames would bias the rate, since they chose
    /// the level.
    fn count(&mut self, level: NoiseLevel) -> Result<(Population, f64), C::Error> {
        let (mut population, wanted, mut drawn) =
            (Population::default(), self.effort.population, 0);
        loop {
            self.draw_frames(level);
            for (frame, outcome) in self.frames.iter().zip(self.trial.outcomes(&self.frames)?) {
                drawn += 1u64;
                if outcome.is_left_to_splitting() {
                    population.push(frame, outcome.bit_errors);
                }
                if population.members().len() == wanted {
                    // Counting ends on a failure, so the last frame is left out.
                    return Ok((population, (wanted - 1) as f64 / (drawn - 1) as f64));
                }
            }
        }
    }

    /// Adds the errors that importance sampling does not account for.
    fn split(&mut self, levels: &[NoiseLevel]) -> Result<(), C::Error> {
        let (mut population, mut rate) = self.count(levels[0])?;
        let mut moves = Move::all(levels[0], self.samples());
        for (step, pair) in levels.windows(2).enumerate() {
            let change = &mut moves[step % 2];
            population.resample(&mut self.rng);
            population.try_move(change, pair[0], &mut self.trial, &mut self.rng)?;
            rate *= population.reweight(pair[0], pair[1]);
            if rate < LEAST_RATE {
                return Ok(());
            }
        }
        // Resampling keeps the order, so the members of a family stand together.
        let members = population.members();
        for family in members.chunk_by(|a, b| a.ancestor == b.ancestor) {
            let weights = family.iter().map(|member| member.weight * rate / members.len() as f64);
            let bit_errors = weights.clone().zip(family).map(|(w, m)| w * m.bit_errors as f64);
            self.run.add_family(weights.sum(), bit_errors.sum());
        }
        Ok(())
    }
}

impl Run {
    /// The number of frames that it decoded.
    pub fn decodings(&self) -> u64 {
        self.decodings
    }

    /// Adds the rates that one independent failure and its descendants stand for.
    fn add_family(&mut self, fer: f64, bit_errors: f64) {
        if fer >= LEAST_RATE {
            self.fer += fer;
            self.squares += fer * fer;
            self.bit_errors += bit_errors;
        }
    }
}
