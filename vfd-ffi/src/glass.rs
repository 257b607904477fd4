//! Snapshots of what a simulated display has lit.

use std::ffi::{c_char, c_int};

use vfd_sdk::sim::Glass;

use crate::display::DisplayHandle;
use crate::pointer;
use crate::simulator::with_simulator;
use crate::status::{Failure, Result, Status, guard};

/// What a simulated display showed at one moment.
pub struct GlassHandle(Glass);

unsafe fn with_glass(glass: *const GlassHandle, call: impl FnOnce(&Glass) -> Result<()>) -> Status {
    guard(|| call(&unsafe { pointer::handle("glass", glass) }?.0))
}

/// What the display shows now. Pass it to vfd_glass_free, before or after vfd_close.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_simulator_glass(
    display: *mut DisplayHandle,
    glass: *mut *mut GlassHandle,
) -> Status {
    unsafe {
        with_simulator(display, |simulator| {
            pointer::output("glass", glass, || Ok(pointer::into_handle(GlassHandle(simulator.glass()))))
        })
    }
}

/// Frees a snapshot. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_free(glass: *mut GlassHandle) {
    unsafe { pointer::from_handle(glass) };
}

/// The list of the rows' texts, each at full width.
/// A glyph reads as the character that it depicts, or as U+2592.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_rows(
    glass: *const GlassHandle,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> Status {
    unsafe { with_glass(glass, |glass| pointer::fill_text(buffer, capacity, needed, &glass.to_string())) }
}

/// Puts the lit dots of a cell of dot-matrix glass into the 8 bytes at `dots`: top first, bit 4 at the left.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_dots(
    glass: *const GlassHandle,
    row: usize,
    column: usize,
    dots: *mut u8,
) -> Status {
    let none = || Failure::invalid(format!("this glass has no cell of dots in row {row}, column {column}"));
    unsafe {
        with_glass(glass, |glass| {
            pointer::output("dots", dots.cast::<[u8; 8]>(), || glass.dots(row, column).ok_or_else(none))
        })
    }
}

/// The active outputs of a digit of segment glass, with bit n for SEGn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_segments(
    glass: *const GlassHandle,
    column: usize,
    outputs: *mut u32,
) -> Status {
    let none = || Failure::invalid(format!("this glass has no digit of segments in column {column}"));
    unsafe {
        with_glass(glass, |glass| {
            pointer::output("outputs", outputs, || glass.segments(column).ok_or_else(none))
        })
    }
}

/// The width and the height in cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_size(
    glass: *const GlassHandle,
    columns: *mut usize,
    rows: *mut usize,
) -> Status {
    unsafe {
        with_glass(glass, |glass| pointer::output_pair(["columns", "rows"], [columns, rows], glass.size()))
    }
}

/// The brightness in percent of this display's maximum; 0 when it is switched off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_brightness(glass: *const GlassHandle, percent: *mut c_int) -> Status {
    unsafe {
        with_glass(glass, |glass| pointer::output("percent", percent, || Ok(glass.brightness().into())))
    }
}

/// The place of the cursor. Both are SIZE_MAX if none is visible.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_cursor(
    glass: *const GlassHandle,
    row: *mut usize,
    column: *mut usize,
) -> Status {
    unsafe {
        with_glass(glass, |glass| {
            let place = glass.cursor().unwrap_or((usize::MAX, usize::MAX));
            pointer::output_pair(["row", "column"], [row, column], place)
        })
    }
}

/// The list of the names of the lit icons.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_icons(
    glass: *const GlassHandle,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> Status {
    unsafe {
        with_glass(glass, |glass| pointer::fill_text(buffer, capacity, needed, &glass.icons().join("\n")))
    }
}

/// A picture in colour for a terminal that is `width` columns wide, ending with a line feed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_to_ansi(
    glass: *const GlassHandle,
    width: usize,
    buffer: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> Status {
    unsafe { with_glass(glass, |glass| pointer::fill_text(buffer, capacity, needed, &glass.to_ansi(width))) }
}

/// The bytes of a PNG file of the lit tube.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_glass_to_png(
    glass: *const GlassHandle,
    buffer: *mut u8,
    capacity: usize,
    needed: *mut usize,
) -> Status {
    unsafe { with_glass(glass, |glass| pointer::fill(buffer, capacity, needed, &glass.to_png())) }
}
