//! Converts C's pointers to references, after every check that is possible.

use std::ffi::{CStr, c_char};
use std::marker::PhantomData;
use std::ops::Range;

use polar_codec::InputError;

/// The most buffers that one function takes.
const MAX_BUFFERS: usize = 4;

/// Makes slices of one call's buffers, and refuses any that overlaps an earlier one.
#[derive(Default)]
pub(crate) struct Buffers<'call> {
    taken: [(&'static str, Range<usize>); MAX_BUFFERS],
    count: usize,
    call: PhantomData<&'call mut [u8]>,
}

impl<'call> Buffers<'call> {
    /// # Safety
    ///
    /// Unless it is null, `start` must point to `len` values that nothing changes during the call.
    #[inline]
    pub(crate) unsafe fn input<T>(
        &mut self,
        name: &'static str,
        start: *const T,
        len: usize,
    ) -> Result<&'call [T], InputError> {
        self.take(name, start, len)?;
        // SAFETY: `take` checked the pointer and the size, and the caller guarantees that the memory is valid.
        Ok(unsafe { std::slice::from_raw_parts(start, len) })
    }

    /// # Safety
    ///
    /// Unless it is null, `start` must point to room for `len` integers that nothing else uses during the call.
    #[inline]
    pub(crate) unsafe fn output<T>(
        &mut self,
        name: &'static str,
        start: *mut T,
        len: usize,
    ) -> Result<&'call mut [T], InputError> {
        self.take(name, start, len)?;
        // SAFETY: as for an input, and `take` found no other slice of this memory. It is only written.
        Ok(unsafe { std::slice::from_raw_parts_mut(start, len) })
    }

    /// Checks a buffer and records its range of addresses.
    #[inline]
    fn take<T>(
        &mut self,
        name: &'static str,
        start: *const T,
        len: usize,
    ) -> Result<(), InputError> {
        check(name, start)?;
        let bytes = len.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize);
        let Some(end) = bytes.and_then(|bytes| start.addr().checked_add(bytes)) else {
            return Err(InputError::new(format!(
                "{name} cannot have {len} elements: check its count"
            )));
        };
        let overlaps = |other: &Range<usize>| start.addr().max(other.start) < end.min(other.end);
        if let Some((other, _)) = self.taken.iter().find(|(_, range)| overlaps(range)) {
            let fix = "give each a buffer of its own, and check their counts";
            return Err(InputError::new(format!("{name} and {other} overlap: {fix}")));
        }
        self.taken[self.count] = (name, start.addr()..end);
        self.count += 1;
        Ok(())
    }
}

/// # Safety
///
/// Unless it is null, `pointer` must be a live handle that no other thread changes.
pub(crate) unsafe fn handle<'call, T>(
    name: &str,
    pointer: *const T,
) -> Result<&'call T, InputError> {
    check(name, pointer)?;
    // SAFETY: the pointer is aligned and not null, and the caller guarantees the rest.
    Ok(unsafe { &*pointer })
}

/// # Safety
///
/// Unless it is null, `pointer` must be a live handle that no other thread uses.
#[inline]
pub(crate) unsafe fn handle_mut<'call, T>(
    name: &str,
    pointer: *mut T,
) -> Result<&'call mut T, InputError> {
    check(name, pointer)?;
    // SAFETY: the pointer is aligned and not null, and the caller guarantees the rest.
    Ok(unsafe { &mut *pointer })
}

/// # Safety
///
/// Unless it is null, `pointer` must be a live handle, which nothing uses afterwards.
pub(crate) unsafe fn free<T>(pointer: *mut T) {
    if !pointer.is_null() {
        // SAFETY: handles come from `Box::into_raw`.
        drop(unsafe { Box::from_raw(pointer) });
    }
}

/// # Safety
///
/// Unless it is null, `start` must point to text that ends with a zero byte.
pub(crate) unsafe fn text<'call>(
    name: &str,
    start: *const c_char,
) -> Result<&'call str, InputError> {
    check(name, start)?;
    // SAFETY: the pointer is aligned and not null, and the caller guarantees the rest.
    let text = unsafe { CStr::from_ptr(start) };
    text.to_str().map_err(|_| InputError::new(format!("{name} is not UTF-8 text")))
}

#[inline]
fn check<T>(name: &str, pointer: *const T) -> Result<(), InputError> {
    if pointer.is_null() {
        return Err(InputError::new(format!("{name} is a null pointer")));
    }
    if !pointer.is_aligned() {
        let alignment = align_of::<T>();
        return Err(InputError::new(format!("{name} is not aligned to {alignment} bytes")));
    }
    Ok(())
}
