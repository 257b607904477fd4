//! Partner Tech's CD5220 commands. The `1F` commands that some clones add are not among them.

use vfd_font::CodePage;

use super::charset::{NATIONAL_SETS, UNDOCUMENTED_SET};
use super::device::Device;
use super::escpos::{self, ESC};
use super::screen::{COLUMNS, Mode};
use super::{BAD_PARAMETER, NO_SUCH_PAGE, NOT_SIMULATED, Outcome, Stop, UNKNOWN, switch, text_until_cr};

const LONGEST_MARQUEE: usize = 40;
/// The letter of each national set, in the order of their ESC/POS numbers.
const NATIONAL_LETTERS: &[u8] = b"AFGUDWISJNE";

pub(super) fn run(device: &mut Device, command: &[u8]) -> Outcome {
    match command {
        _ if !device.selected => escpos::await_selection(device, command),
        [0x0C | 0x18] => {
            device.string_mode = false;
            obey(device, command)
        }
        [0x00] | [ESC, b'Q' | b'@' | b'=', ..] => obey(device, command),
        // A copy takes the command, to find where it ends.
        _ if device.string_mode => {
            obey(&mut device.clone(), command)?;
            Err(Stop::Broken("is refused in string mode, which only 0C or 18 ends"))
        }
        _ => obey(device, command),
    }
}

fn obey(device: &mut Device, command: &[u8]) -> Outcome {
    match *command {
        [ESC, 0x11] => device.screen.mode = Mode::Overwrite,
        [ESC, 0x12] => device.screen.mode = Mode::VerticalScroll,
        [ESC, 0x13] => device.screen.mode = Mode::HorizontalScroll,
        [ESC, b'Q', row @ (b'A' | b'B'), ref text @ ..] => write_row(device, usize::from(row - b'A'), text)?,
        [ESC, b'Q', b'D', ref text @ ..] => {
            return text_until_cr(text, LONGEST_MARQUEE).and(Err(NOT_SIMULATED));
        }
        [ESC, b'[', direction] => move_cursor(device, direction)?,
        [ESC, b'l', x, y] => escpos::go_to(device, x, y)?,
        [ESC, b'*', level] => escpos::set_brightness(device, level)?,
        [ESC, b'_', on] => device.cursor_on = switch(on)?,
        [ESC, b'f', b'L' | b'R'] => device.charset.national_set = UNDOCUMENTED_SET,
        [ESC, b'f', letter] => {
            let number = NATIONAL_LETTERS.iter().position(|&known| known == letter).ok_or(BAD_PARAMETER)?;
            device.charset.national_set = NATIONAL_SETS[number];
        }
        [ESC, b'c', b'A'] => device.charset.page = Some(CodePage::Cp437),
        [ESC, b'c', b'J'] => device.charset.page = Some(CodePage::Katakana),
        [ESC, b'c', b'L' | b'R'] => device.charset.page = None,
        [ESC, b'c', _] => return Err(NO_SUCH_PAGE),
        [ESC, b's', 0x01] => {
            device.eeprom_writes += 1;
            return Err(Stop::Broken("saves the glyphs to the display's EEPROM"));
        }
        // Loading changes nothing, because every upload went to the EEPROM.
        [ESC, b'd', 0x01] => {}
        // The scroll window.
        [ESC, b'W', _, _, _, _] => return Err(NOT_SIMULATED),
        [ESC, b'Q' | b'[' | b'*' | b'_' | b'f' | b'c' | b's' | b'd'] | [ESC, b'l' | b'W', ..] => {
            return Err(Stop::Incomplete);
        }
        _ => return escpos::run_shared(device, command),
    }
    Ok(())
}

fn write_row(device: &mut Device, row: usize, bytes: &[u8]) -> Outcome {
    let text = text_until_cr(bytes, COLUMNS)?;
    if text.iter().any(|&byte| byte < 0x20) {
        return Err(Stop::Broken("has a control byte in its text"));
    }
    let places: Vec<_> = text.iter().map(|&byte| device.place(byte)).collect();
    device.screen.replace_row(row, &places);
    device.string_mode = true;
    Ok(())
}

fn move_cursor(device: &mut Device, direction: u8) -> Outcome {
    let screen = &mut device.screen;
    match direction {
        b'A' => screen.up(),
        b'B' => screen.down(),
        b'C' => screen.right(),
        b'D' => screen.left(),
        b'H' => screen.home(),
        b'L' => screen.column = 0,
        b'R' => screen.row_end(),
        b'K' => screen.last_cell(),
        _ => return Err(UNKNOWN),
    }
    Ok(())
}
