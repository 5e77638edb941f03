//! The functions that create, query, configure and free a decoder.

use std::ffi::{c_char, c_int};

use polar_codec::{Chain, InputError};

use crate::batch::Decoder;
use crate::error::{guarded, new_handle, return_code};
use crate::pointers::{free, handle, handle_mut, text};

/// Creates a decoder such as "ca-scl:list=8" for the keys in `code`, such as "nr=dci,payload=40,coded=216". Returns
/// null if a key is refused.
///
/// # Safety
///
/// Both strings must end with a zero byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decoder_new(
    code: *const c_char,
    decoder: *const c_char,
) -> *mut Decoder {
    new_handle(|| {
        // SAFETY: the caller guarantees that the pointers are valid.
        let (code, decoder) = unsafe { (text("code", code)?, text("decoder", decoder)?) };
        Decoder::new(code, decoder)
    })
}

/// Returns A, the number of payload bits in a frame.
///
/// # Safety
///
/// `decoder` must not have been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decoder_payload_len(decoder: *const Decoder) -> usize {
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { size(decoder, Chain::payload_len) }
}

/// Returns E, the number of LLRs in a frame.
///
/// # Safety
///
/// `decoder` must not have been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decoder_coded_len(decoder: *const Decoder) -> usize {
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { size(decoder, Chain::coded_len) }
}

/// Sets the LLR that the integer 1 stands for, such as 0.125 for three fractional bits, and returns 0. The default
/// is 1.
///
/// Min-sum in floating point works at any scale. Fixed point and exact check nodes need the true scale.
///
/// # Safety
///
/// `decoder` must not have been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decoder_set_llr_step(decoder: *mut Decoder, step: f32) -> c_int {
    return_code(|| {
        // SAFETY: the caller guarantees that the pointers are valid.
        let decoder = unsafe { handle_mut("decoder", decoder) }?;
        if !(step > 0.0 && step.is_finite()) {
            let fix = "give the LLR that the integer 1 stands for, such as 0.125";
            let message = format!("the step {step} is not finite and above 0: {fix}");
            return Err(InputError::new(message).into());
        }
        decoder.llr_step = step;
        Ok(())
    })
}

/// Writes what a learner has learned to the file that its key `save` names, if it has that key, and returns 0.
///
/// # Safety
///
/// `decoder` must not have been freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decoder_save(decoder: *const Decoder) -> c_int {
    // SAFETY: the caller guarantees that the pointers are valid.
    return_code(|| unsafe { handle("decoder", decoder) }?.frames.save())
}

/// Frees a decoder. Null is ignored.
///
/// # Safety
///
/// `decoder` must not be used or freed again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarlab_decoder_free(decoder: *mut Decoder) {
    // SAFETY: the caller guarantees that the pointers are valid.
    unsafe { free(decoder) }
}

/// # Safety
///
/// As for [`handle`].
unsafe fn size(decoder: *const Decoder, size: fn(&Chain) -> usize) -> usize {
    // SAFETY: the caller guarantees that the pointers are valid.
    guarded(|| Ok(size(unsafe { handle("decoder", decoder) }?.chain()))).unwrap_or(0)
}
