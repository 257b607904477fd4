//! All that follows a pointer from C. Each function needs its pointers to be NULL or valid for its type.

use std::ffi::{CStr, c_char};

use vfd_sdk::MAX_TEXT_BYTES;

use crate::status::{Failure, Result, VFD_ERROR_BUFFER_TOO_SMALL};

fn null(name: &str) -> Failure {
    Failure::invalid(format!("`{name}` is NULL; pass a valid pointer"))
}

pub(crate) unsafe fn optional_text<'a>(name: &str, text: *const c_char) -> Result<Option<&'a str>> {
    if text.is_null() {
        return Ok(None);
    }
    unsafe { CStr::from_ptr(text) }.to_str().map(Some).map_err(|error| {
        Failure::invalid(format!("`{name}` is not UTF-8 at byte {}; convert it first", error.valid_up_to()))
    })
}

pub(crate) unsafe fn text<'a>(name: &str, text: *const c_char) -> Result<&'a str> {
    unsafe { optional_text(name, text) }?.ok_or_else(|| null(name))
}

/// No bytes need no pointer. The limit catches a negative count before it becomes a slice.
pub(crate) unsafe fn bytes<'a>(name: &str, bytes: *const u8, count: usize) -> Result<&'a [u8]> {
    match count {
        0 => Ok(&[]),
        _ if bytes.is_null() => Err(null(name)),
        1..=MAX_TEXT_BYTES => Ok(unsafe { std::slice::from_raw_parts(bytes, count) }),
        _ => Err(Failure::invalid(format!("the count of `{name}` is {count}, over the limit of 1 MiB"))),
    }
}

pub(crate) unsafe fn handle<'a, T: Sync>(name: &str, handle: *const T) -> Result<&'a T> {
    unsafe { handle.as_ref() }.ok_or_else(|| null(name))
}

pub(crate) fn into_handle<T: Send>(value: T) -> *mut T {
    Box::into_raw(Box::new(value))
}

/// Takes back what [`into_handle`] gave out.
pub(crate) unsafe fn from_handle<T>(handle: *mut T) -> Option<T> {
    (!handle.is_null()).then(|| *unsafe { Box::from_raw(handle) })
}

/// Stores what `make` gives. The pointer is checked first, so a call that is refused has no effect.
pub(crate) unsafe fn output<T>(name: &str, output: *mut T, make: impl FnOnce() -> Result<T>) -> Result<()> {
    if output.is_null() {
        return Err(null(name));
    }
    make().map(|value| unsafe { output.write(value) })
}

/// Stores both values or neither.
pub(crate) unsafe fn output_pair<T>(
    names: [&str; 2],
    outputs: [*mut T; 2],
    (first, second): (T, T),
) -> Result<()> {
    unsafe { output(names[0], outputs[0], || output(names[1], outputs[1], || Ok(second)).map(|()| first)) }
}

/// As [`output`], for `count` bytes.
pub(crate) unsafe fn output_bytes(
    name: &str,
    output: *mut u8,
    count: usize,
    make: impl FnOnce() -> Result<Vec<u8>>,
) -> Result<()> {
    if output.is_null() {
        return Err(null(name));
    }
    make().map(|bytes| unsafe { output.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len().min(count)) })
}

/// The header's convention for a result of varying size.
pub(crate) unsafe fn fill<T: Copy>(
    buffer: *mut T,
    capacity: usize,
    needed: *mut usize,
    items: &[T],
) -> Result<()> {
    if buffer.is_null() {
        if capacity > 0 || needed.is_null() {
            return Err(null("buffer"));
        }
    } else if capacity < items.len() {
        let message = format!("`capacity` is {capacity}, but the result needs {}", items.len());
        return Err(Failure::new(VFD_ERROR_BUFFER_TOO_SMALL, message));
    } else {
        unsafe { buffer.copy_from_nonoverlapping(items.as_ptr(), items.len()) };
    }
    if !needed.is_null() {
        unsafe { needed.write(items.len()) };
    }
    Ok(())
}

pub(crate) unsafe fn fill_text(
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
    text: &str,
) -> Result<()> {
    unsafe { fill(buffer.cast::<u8>(), capacity, needed, &[text.as_bytes(), b"\0"].concat()) }
}
