//! Frames and their widgets.

use std::ffi::{c_char, c_int};
use std::ops::Bound;
use std::sync::Mutex;
use std::time::Duration;

use vfd_sdk::{Align, Frame};

use crate::display::{DisplayHandle, with_display};
use crate::pointer;
use crate::status::{Failure, Result, Status, guard, keep_report, lock};

/// What a screen should show. Drawing on it does no I/O, and later things cover earlier ones.
pub struct FrameHandle(Mutex<Frame>);

/// Text at the left.
pub const VFD_ALIGN_LEFT: c_int = 0;
/// Text in the middle, or half a cell left of it.
pub const VFD_ALIGN_CENTER: c_int = 1;
/// Text at the right.
pub const VFD_ALIGN_RIGHT: c_int = 2;

fn alignment(align: c_int) -> Result<Align> {
    match align {
        VFD_ALIGN_LEFT => Ok(Align::Left),
        VFD_ALIGN_CENTER => Ok(Align::Center),
        VFD_ALIGN_RIGHT => Ok(Align::Right),
        _ => Err(Failure::unknown("VFD_ALIGN_", align)),
    }
}

fn span(column: usize, width: usize) -> (Bound<usize>, Bound<usize>) {
    let end = if width == 0 { Bound::Unbounded } else { Bound::Excluded(column.saturating_add(width)) };
    (Bound::Included(column), end)
}

unsafe fn with_frame(frame: *mut FrameHandle, call: impl FnOnce(&mut Frame) -> Result<()>) -> Status {
    guard(|| call(&mut *lock(&unsafe { pointer::handle("frame", frame) }?.0)?))
}

unsafe fn with_text(
    frame: *mut FrameHandle,
    text: *const c_char,
    call: impl FnOnce(&mut Frame, &str) -> Result<()>,
) -> Status {
    unsafe { with_frame(frame, |frame| call(frame, pointer::text("text", text)?)) }
}

/// Makes a blank frame of the display's size. Pass it to vfd_frame_free, before or after vfd_close.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_new(display: *mut DisplayHandle, frame: *mut *mut FrameHandle) -> Status {
    unsafe {
        with_display(display, |display| {
            pointer::output("frame", frame, || Ok(pointer::into_handle(FrameHandle(display.frame().into()))))
        })
    }
}

/// Frees a frame. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_free(frame: *mut FrameHandle) {
    unsafe { pointer::from_handle(frame) };
}

/// Replaces the whole screen with `frame`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_draw(display: *mut DisplayHandle, frame: *mut FrameHandle) -> Status {
    unsafe {
        with_display(display, |display| {
            let frame = lock(&pointer::handle("frame", frame)?.0)?;
            Ok(display.draw(&frame).map(keep_report)?)
        })
    }
}

/// The width and the height in cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_size(
    frame: *mut FrameHandle,
    columns: *mut usize,
    rows: *mut usize,
) -> Status {
    unsafe {
        with_frame(frame, |frame| {
            pointer::output_pair(["columns", "rows"], [columns, rows], (frame.columns(), frame.rows()))
        })
    }
}

/// Blanks the frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_clear(frame: *mut FrameHandle) -> Status {
    unsafe {
        with_frame(frame, |frame| {
            frame.clear();
            Ok(())
        })
    }
}

/// Replaces everything with `text`, as vfd_show does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_show(frame: *mut FrameHandle, text: *const c_char) -> Status {
    unsafe { with_text(frame, text, |frame, text| Ok(frame.show(text)?)) }
}

/// Puts `text` over what is there. Further lines go to the next rows, in the same column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_write_at(
    frame: *mut FrameHandle,
    row: usize,
    column: usize,
    text: *const c_char,
) -> Status {
    unsafe { with_text(frame, text, |frame, text| Ok(frame.write_at(row, column, text)?)) }
}

/// Continues after the last text, as vfd_write does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_write(frame: *mut FrameHandle, text: *const c_char) -> Status {
    unsafe { with_text(frame, text, |frame, text| Ok(frame.write(text)?)) }
}

/// Fills part of a row with aligned text. Further lines go to the next rows.
/// `align` is a VFD_ALIGN_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_text(
    frame: *mut FrameHandle,
    row: usize,
    column: usize,
    width: usize,
    text: *const c_char,
    align: c_int,
) -> Status {
    unsafe {
        with_text(frame, text, |frame, text| {
            Ok(frame.text(row, span(column, width), text, alignment(align)?)?)
        })
    }
}

/// Fills the rows from `row` down with `text`, broken at blanks. A word wider than a row is split.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_wrap(
    frame: *mut FrameHandle,
    row: usize,
    text: *const c_char,
    align: c_int,
) -> Status {
    unsafe { with_text(frame, text, |frame, text| Ok(frame.wrap(row, text, alignment(align)?)?)) }
}

/// Fills part of a row with `text` as it stands `elapsed` seconds after it began to move left at `speed`
/// cells a second, round and round. A text that fits stands still.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_marquee(
    frame: *mut FrameHandle,
    row: usize,
    column: usize,
    width: usize,
    text: *const c_char,
    elapsed: f64,
    speed: f64,
) -> Status {
    unsafe {
        with_text(frame, text, |frame, text| {
            let elapsed = Duration::try_from_secs_f64(elapsed).map_err(|_| {
                Failure::invalid(format!("`elapsed` is {elapsed:?}, but must be from 0 to 1e19 seconds"))
            })?;
            Ok(frame.marquee(row, span(column, width), text, elapsed, speed)?)
        })
    }
}

/// Fills part of a row with a bar of one step for each column of dots. `fraction` is held to 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_bar(
    frame: *mut FrameHandle,
    row: usize,
    column: usize,
    width: usize,
    fraction: f64,
) -> Status {
    unsafe { with_frame(frame, |frame| Ok(frame.bar(row, span(column, width), fraction)?)) }
}

/// Fills part of `row` and of the row below with digits three cells wide. Too wide a text is shown small.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_big_digits(
    frame: *mut FrameHandle,
    row: usize,
    column: usize,
    width: usize,
    text: *const c_char,
    align: c_int,
) -> Status {
    unsafe {
        with_text(frame, text, |frame, text| {
            Ok(frame.big_digits(row, span(column, width), text, alignment(align)?)?)
        })
    }
}

/// Adds `text` on a new row below the last, and scrolls once the frame is full.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_log(frame: *mut FrameHandle, text: *const c_char) -> Status {
    unsafe { with_text(frame, text, |frame, text| Ok(frame.log(text)?)) }
}

/// Puts `count` cells of the display's ROM by their codes: see vfd_charmap. Any other code is a blank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vfd_frame_codes(
    frame: *mut FrameHandle,
    row: usize,
    column: usize,
    codes: *const u8,
    count: usize,
) -> Status {
    unsafe {
        with_frame(frame, |frame| Ok(frame.codes(row, column, pointer::bytes("codes", codes, count)?)?))
    }
}
