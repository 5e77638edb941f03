//! Turns errors and panics into return values, and keeps each thread's last message.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use polar_codec::Error;

/// A pointer, a count or a value is at fault. The handle can still be used.
pub const POLARLAB_ERROR_ARGUMENT: c_int = -1;
/// A file could not be written, or the library itself failed. If the library failed, free the handle.
pub const POLARLAB_ERROR_INTERNAL: c_int = -2;

thread_local! {
    static LAST_ERROR: RefCell<Option<CString>> = const { RefCell::new(None) };
}

/// Returns the message of this thread's last failed call, in UTF-8. It is empty if no call has failed, and never null.
///
/// The text stays valid until the thread ends or another of its calls fails. Do not free it.
#[unsafe(no_mangle)]
pub extern "C" fn polarlab_last_error() -> *const c_char {
    let message = LAST_ERROR.try_with(|last| last.borrow().as_ref().map(|text| text.as_ptr()));
    message.ok().flatten().unwrap_or(c"".as_ptr())
}

/// Runs `call` and catches any panic. On an error or a panic, it stores the message and returns the error code.
#[inline]
pub(crate) fn guarded<T>(call: impl FnOnce() -> Result<T, Error>) -> Result<T, c_int> {
    let (code, message) = match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(Error::Input(error))) => (POLARLAB_ERROR_ARGUMENT, error.to_string()),
        Ok(Err(error)) => (POLARLAB_ERROR_INTERNAL, error.to_string()),
        Err(panic) => (POLARLAB_ERROR_INTERNAL, format!("a bug in polarlab: {}", text_of(&*panic))),
    };
    // A thread that is ending can no longer store the message.
    _ = LAST_ERROR.try_with(|last| last.replace(CString::new(message.replace('\0', " ")).ok()));
    Err(code)
}

/// [`guarded`] for a function that returns 0 on success.
#[inline]
pub(crate) fn return_code(call: impl FnOnce() -> Result<(), Error>) -> c_int {
    guarded(call).err().unwrap_or(0)
}

/// [`guarded`] for a function that returns a new handle, or null.
pub(crate) fn new_handle<T>(build: impl FnOnce() -> Result<T, Error>) -> *mut T {
    guarded(build).map_or(std::ptr::null_mut(), |built| Box::into_raw(Box::new(built)))
}

fn text_of(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("it left no message")
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        assert_eq!(return_code(|| panic!("out of range")), POLARLAB_ERROR_INTERNAL);
        // SAFETY: the text is valid until another call fails.
        let message = unsafe { CStr::from_ptr(polarlab_last_error()) };
        assert_eq!(message, c"a bug in polarlab: out of range");
    }
}
