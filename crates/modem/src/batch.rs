//! The fixed number of samples that each step takes at once.
//!
//! Every function on batches is inlined, so that it is compiled for the vector width that the link has chosen.

/// The number of real samples in a batch.
pub(crate) const BATCH: usize = 32;

/// One value for each sample.
pub(crate) type Batch = [f32; BATCH];

/// Like `array::from_fn`, but always inlined.
#[inline(always)]
pub(crate) fn batch_of(mut value: impl FnMut(usize) -> f32) -> Batch {
    let mut batch = [0.0; BATCH];
    for (sample, place) in batch.iter_mut().enumerate() {
        *place = value(sample);
    }
    batch
}

/// `set` for each bit of `word` that is 1, and `clear` for the others.
#[inline(always)]
pub(crate) fn choose(word: u32, set: f32, clear: f32) -> Batch {
    batch_of(|bit| if word & 1 << bit == 0 { clear } else { set })
}

/// The first batch of `values`, padded with zeros if there are too few.
#[inline(always)]
pub(crate) fn load(values: &[f32]) -> Batch {
    match values.first_chunk() {
        Some(full) => *full,
        None => batch_of(|sample| values.get(sample).copied().unwrap_or(0.0)),
    }
}

/// Writes as much of a batch as fits.
#[inline(always)]
pub(crate) fn store(batch: Batch, values: &mut [f32]) {
    match values.first_chunk_mut() {
        Some(full) => *full = batch,
        None => values.copy_from_slice(&batch[..values.len()]),
    }
}
