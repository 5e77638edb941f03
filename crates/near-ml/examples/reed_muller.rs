//! Decodes the Reed-Muller (128, 64) code at 2.5 dB, and counts the errors that maximum likelihood would make too.

use near_ml::{NearMl, Settings};
use polar_code::{BitVec, Decoded, Decoder, PolarCode};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::Normal;

const FRAMES: usize = 20_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = PolarCode::from_non_frozen(128, (0..128_usize).filter(|row| row.count_ones() >= 4))?;
    let mut decoder = NearMl::new(&code.clone().into(), &Settings::default())?;
    let noise = Normal::new(0.0, 10f32.powf(-2.5 / 20.0))?;
    let (mut rng, mut decoded) = (ChaCha8Rng::seed_from_u64(1), Decoded::default());
    let symbol = |one| if one { -1.0 } else { 1.0 };

    let (mut errors, mut ml_errors) = (0, 0);
    for _ in 0..FRAMES {
        let sent = code.encode(&BitVec::from_fn(64, |_| rng.random())?)?;
        // The scale does not matter, so the received values serve as LLRs.
        let received: Vec<f32> = sent.iter().map(|one| symbol(one) + rng.sample(noise)).collect();
        decoder.decode(&received, &mut decoded)?;
        let found = code.encode(&decoded.bits)?;
        let correlation =
            |word: &BitVec| word.iter().zip(&received).map(|(one, y)| symbol(one) * y).sum::<f32>();
        errors += usize::from(found != sent);
        ml_errors += usize::from(correlation(&found) > correlation(&sent));
    }
    println!("{errors} errors in {FRAMES} frames, of which ML would also make {ml_errors}");
    Ok(())
}
