//! ESC/POS display commands, and the part of them that the CD5220 shares.

use vfd_font::Dots;

use super::charset::{NATIONAL_SETS, UNDOCUMENTED_SET, escpos_page};
use super::device::Device;
use super::screen::{COLUMNS, Mode, ROWS};
use super::{BAD_PARAMETER, NO_SUCH_PAGE, NOT_SIMULATED, Outcome, PoleKind, Stop, UNKNOWN, switch};

pub(super) const ESC: u8 = 0x1B;
const US: u8 = 0x1F;

pub(super) fn run(device: &mut Device, command: &[u8]) -> Outcome {
    match *command {
        _ if !device.selected => return await_selection(device, command),
        [US, ref rest @ ..] => return run_us(device, rest),
        [ESC, b't' | b'R'] => return Err(Stop::Incomplete),
        [ESC, b't', number] => {
            device.charset.page = Some(escpos_page(device.kind, number).ok_or(NO_SUCH_PAGE)?)
        }
        [ESC, b'R', 11 | 12] if device.kind == PoleKind::Aures => {
            device.charset.national_set = UNDOCUMENTED_SET
        }
        [ESC, b'R', number] => {
            device.charset.national_set = NATIONAL_SETS.get(usize::from(number)).ok_or(BAD_PARAMETER)?
        }
        // Windows.
        [ESC, b'W', _, _, _, _, _, _] => return Err(NOT_SIMULATED),
        [ESC, b'W', ..] => return Err(Stop::Incomplete),
        _ => return run_shared(device, command),
    }
    Ok(())
}

fn run_us(device: &mut Device, command: &[u8]) -> Outcome {
    match *command {
        [0x01] => device.screen.mode = Mode::Overwrite,
        [0x02] => device.screen.mode = Mode::VerticalScroll,
        [0x03] => device.screen.mode = Mode::HorizontalScroll,
        [b'\n'] => device.screen.up(),
        [b'\r'] => device.screen.row_end(),
        [b'B'] => device.screen.last_cell(),
        [b'$', x, y] => go_to(device, x, y)?,
        [b'C', on] => device.cursor_on = switch(on)?,
        [b'X', level] => set_brightness(device, level)?,
        [b'E', interval] => device.blinking = interval != 0,
        [b'r', on] => device.reverse = switch(on)?,
        // The status signal, which does not touch the glass.
        [b'v', _] => {}
        // The clock, macros, the self-test, annunciators, and the marks between cells.
        [b'U' | b':' | b'@'] | [b'.' | b',' | b';', _] | [b'T' | b'^' | b'#', _, _] => {
            return Err(NOT_SIMULATED);
        }
        [] | [b'C' | b'X' | b'E' | b'r' | b'v' | b'.' | b',' | b';'] | [b'$' | b'T' | b'^' | b'#', ..] => {
            return Err(Stop::Incomplete);
        }
        _ => return Err(UNKNOWN),
    }
    Ok(())
}

pub(super) fn run_shared(device: &mut Device, command: &[u8]) -> Outcome {
    match *command {
        [0x00] => {}
        [0x08] => device.screen.left(),
        [b'\t'] => device.screen.right(),
        [b'\n'] => device.screen.down(),
        [0x0B] => device.screen.home(),
        [0x0C] => device.screen.clear(),
        [b'\r'] => device.screen.column = 0,
        [0x18] => device.screen.clear_row(),
        [byte @ 0x20..=0xFF] => device.print(byte),
        [ESC, b'@'] => device.reset(),
        [ESC, b'=', peripheral] => select(device, peripheral)?,
        [ESC, b'%', on] => device.glyphs_on = switch(on)?,
        [ESC, b'?', code] => {
            check_glyph_code(device, code)?;
            device.glyphs.remove(&code);
        }
        [ESC, b'&', ref definition @ ..] => define_glyphs(device, definition)?,
        [0x02, 0x05, _, _, 0x03] => {
            device.eeprom_writes += 1;
            return Err(Stop::Broken("is a setup frame, which rewrites the display's EEPROM"));
        }
        [ESC] | [ESC, b'=' | b'%' | b'?'] | [0x02] => return Err(Stop::Incomplete),
        [0x02, 0x05, ..] if command.len() < 5 => return Err(Stop::Incomplete),
        _ => return Err(UNKNOWN),
    }
    Ok(())
}

/// Lets a printer's bytes go by.
pub(super) fn await_selection(device: &mut Device, bytes: &[u8]) -> Outcome {
    match *bytes {
        [peripheral] if device.last_bytes == [ESC, b'='] => select(device, peripheral),
        _ => Ok(()),
    }
}

fn select(device: &mut Device, peripheral: u8) -> Outcome {
    device.selected = match peripheral {
        1 | b'1' => false,
        2 | 3 | b'2' | b'3' => true,
        _ => return Err(BAD_PARAMETER),
    };
    Ok(())
}

/// Columns and rows count from 1 on the wire.
pub(super) fn go_to(device: &mut Device, x: u8, y: u8) -> Outcome {
    let (column, row) = (usize::from(x.wrapping_sub(1)), usize::from(y.wrapping_sub(1)));
    if column >= COLUMNS || row >= ROWS {
        return Err(BAD_PARAMETER);
    }
    (device.screen.row, device.screen.column) = (row, column);
    Ok(())
}

pub(super) fn set_brightness(device: &mut Device, level: u8) -> Outcome {
    device.brightness_percent = match level {
        1..=3 => 20 * level,
        4 => 100,
        _ => return Err(BAD_PARAMETER),
    };
    Ok(())
}

/// Only the clones are known to take glyphs above ASCII.
fn check_glyph_code(device: &Device, code: u8) -> Outcome {
    let highest = if matches!(device.kind, PoleKind::Aures | PoleKind::Cd5220) { 0xFF } else { 0x7E };
    if (0x20..=highest).contains(&code) { Ok(()) } else { Err(BAD_PARAMETER) }
}

/// `definition` is 01, the first and last code, and for each code a count of columns and those columns.
fn define_glyphs(device: &mut Device, definition: &[u8]) -> Outcome {
    let (&[bytes_per_column, first, last], mut rest) =
        definition.split_first_chunk().ok_or(Stop::Incomplete)?;
    if bytes_per_column != 1 || first > last {
        return Err(BAD_PARAMETER);
    }
    let mut glyphs = Vec::new();
    for code in first..=last {
        let (&count, after_count) = rest.split_first().ok_or(Stop::Incomplete)?;
        if count > 5 {
            return Err(BAD_PARAMETER);
        }
        let (columns, after_glyph) = after_count.split_at_checked(count.into()).ok_or(Stop::Incomplete)?;
        glyphs.push((code, columns));
        rest = after_glyph;
    }
    check_glyph_code(device, first)?;
    check_glyph_code(device, last)?;
    for (code, columns) in glyphs {
        device.define_glyph(code, dots_from_columns(columns));
    }
    device.eeprom_writes += u64::from(device.kind == PoleKind::Cd5220);
    Ok(())
}

/// Columns run from the left, with bit 6 at the top and bit 0 at the bottom.
fn dots_from_columns(columns: &[u8]) -> Dots {
    let mut dots = Dots::default();
    for (x, column) in columns.iter().enumerate() {
        for y in (0..7).filter(|y| column & (0x40 >> y) != 0) {
            dots.0[y] |= 0x10 >> x;
        }
    }
    dots
}
