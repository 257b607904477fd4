//! The Logic Controls commands, without those that only IBM's emulation of them has.

use vfd_font::Dots;

use super::charset::LOGIC_CONTROLS_PAGES;
use super::device::Device;
use super::escpos::ESC;
use super::screen::{COLUMNS, Mode, ROWS};
use super::{BAD_PARAMETER, NO_SUCH_PAGE, NOT_SIMULATED, Outcome, Stop, UNKNOWN, text_until_cr};

const LONGEST_MARQUEE: usize = 45;

pub(super) fn run(device: &mut Device, command: &[u8]) -> Outcome {
    match *command {
        // If the display was selected already, it has shown the first two bytes as text.
        [0x02] if device.last_bytes == *b"!#" => device.selected = true,
        _ if !device.selected => {}
        [0x01] => device.selected = false,
        [0x03, code @ 0x20..=0x7F, a, b, c, d, e] => device.define_glyph(code, unpack_dots([a, b, c, d, e])),
        [0x04, 0x20] => device.brightness_percent = 20,
        [0x04, 0x40] => device.brightness_percent = 40,
        [0x04, 0x60] => device.brightness_percent = 60,
        [0x04, 0xFF] => device.brightness_percent = 100,
        [0x08] => {
            device.screen.left();
            device.screen.erase();
        }
        [b'\t'] => device.screen.right(),
        [b'\n'] => device.screen.down(),
        [b'\r'] => device.screen.column = 0,
        [0x10, cell] if usize::from(cell) < ROWS * COLUMNS => {
            (device.screen.row, device.screen.column) =
                (usize::from(cell) / COLUMNS, usize::from(cell) % COLUMNS);
        }
        [0x11] => device.screen.mode = Mode::Overwrite,
        [0x12] => device.screen.mode = Mode::VerticalScroll,
        [0x13] => device.cursor_on = true,
        [0x14] => device.cursor_on = false,
        [0x1F] => device.reset(),
        [byte @ 0x20..=0xFF] => device.print(byte),
        [ESC, b'%', number] => {
            device.charset.page = *LOGIC_CONTROLS_PAGES.get(usize::from(number)).ok_or(NO_SUCH_PAGE)?
        }
        // Marquees and the clock.
        [0x05, ref text @ ..] | [ESC, 0x06 | 0x07 | 0x0B | 0x13..=0x16, ref text @ ..] => {
            return text_until_cr(text, LONGEST_MARQUEE).and(Err(NOT_SIMULATED));
        }
        [ESC, 0x1A, _, _, _, _, _] => return Err(NOT_SIMULATED),
        [0x03, _, _, _, _, _, _] | [0x04 | 0x10, _] => return Err(BAD_PARAMETER),
        [0x04 | 0x10 | ESC] | [0x03, ..] | [ESC, b'%'] | [ESC, 0x1A, ..] => return Err(Stop::Incomplete),
        _ => return Err(UNKNOWN),
    }
    Ok(())
}

/// The dots run row by row from the top left, starting at the lowest bit of the first byte.
fn unpack_dots(bytes: [u8; 5]) -> Dots {
    let mut dots = Dots::default();
    for dot in (0..35).filter(|dot| bytes[dot / 8] & (1 << (dot % 8)) != 0) {
        dots.0[dot / 5] |= 0x10 >> (dot % 5);
    }
    dots
}
