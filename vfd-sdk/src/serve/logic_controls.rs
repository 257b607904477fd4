//! Logic Controls, with the page command of IBM's emulation of it.

use vfd_font::CodePage::{self, *};
use vfd_font::Dots;

use super::command::{Command, Mode, Motion, Parsed, Place};
use super::{COLUMNS, ROWS};

const ESC: u8 = 0x1B;
const SELECT: &[u8] = b"!#\x02";

/// Page 0 is the vendor's own, for which the start page stands.
const PAGES: [Option<CodePage>; 7] =
    [None, Some(Cp437), Some(Cp850), Some(Cp858), Some(Cp863), Some(Cp865), Some(Cp852)];
/// CP866 stands for CP808, which differs from it only in having a euro sign.
const IBM_PAGES: [CodePage; 12] =
    [Cp437, Katakana, Cp858, Cp852, Cp855, Cp857, Cp862, Cp863, Cp864, Cp865, Cp866, Cp869];

/// The first command in `bytes`.
pub(super) fn parse(bytes: &[u8]) -> Parsed {
    let byte = |index: usize| bytes.get(index).copied();
    Some(match byte(0)? {
        // Chooses between the two modes, whose commands do not collide.
        0x00 => (Command::Nothing, if byte(1)? <= 1 { 2 } else { 1 }),
        0x01 => (Command::Select(false), 1),
        0x02 => match IBM_PAGES.get(usize::from(byte(1)?)) {
            Some(&page) => (Command::Page(Some(page)), 2),
            None => (Command::Skip, 1),
        },
        0x03 => (glyph(byte(1)?, bytes.get(2..7)?), 7),
        0x04 => (brightness(byte(1)?), 2),
        0x05 => (marquee(0, false), 1),
        0x08 => (Command::Backspace, 1),
        0x09 => (Command::Move(Motion::Right), 1),
        0x0A => (Command::Move(Motion::Down), 1),
        0x0D => (Command::Move(Motion::RowStart), 1),
        0x10 => match usize::from(byte(1)?) {
            cell if cell < ROWS * COLUMNS => (Command::Move(Motion::To(cell / COLUMNS, cell % COLUMNS)), 2),
            _ => (Command::Skip, 2),
        },
        0x11 => (Command::Mode(Mode::Overwrite), 1),
        0x12 => (Command::Mode(Mode::Vertical), 1),
        0x13 => (Command::Cursor(true), 1),
        0x14 => (Command::Cursor(false), 1),
        0x1F => (Command::Reset(Mode::Vertical), 1),
        ESC => match byte(1)? {
            0x06 => (marquee(1, false), 2),
            0x07 => (marquee(0, true), 2),
            0x0B => (marquee(1, true), 2),
            // Marquees in several parts.
            0x13..=0x16 => (Command::Line(Place::Nowhere, Vec::new()), 2),
            // The clock: `hh:mm` in digits, or with one byte for each number.
            0x1A if byte(3)? == b':' => byte(4).map(|_| (Command::Skip, 5))?,
            0x1A => byte(6).map(|_| (Command::Skip, 7))?,
            b'%' => (PAGES.get(usize::from(byte(2)?)).map_or(Command::Skip, |&page| Command::Page(page)), 3),
            ESC => (Command::Skip, 1),
            _ => (Command::Skip, 2),
        },
        code @ 0x20.. => (Command::Print(code, None), 1),
        _ => (Command::Skip, 1),
    })
}

/// While the printer has the line, only a select counts.
pub(super) fn parse_deselected(bytes: &[u8]) -> Parsed {
    if bytes.starts_with(SELECT) {
        return Some((Command::Select(true), SELECT.len()));
    }
    (!SELECT.starts_with(bytes)).then_some((Command::Nothing, 1))
}

fn brightness(parameter: u8) -> Command {
    [0x20, 0x40, 0x60, 0xFF]
        .iter()
        .position(|&level| level == parameter)
        .map_or(Command::Skip, Command::Brightness)
}

fn marquee(row: usize, rightward: bool) -> Command {
    Command::Line(Place::Marquee { row, rightward, until_next_command: false }, Vec::new())
}

/// 35 dots in reading order, from bit 0 of the first byte.
fn glyph(code: u8, packed: &[u8]) -> Command {
    if !(0x20..=0x7F).contains(&code) {
        return Command::Skip;
    }
    let mut dots = Dots::default();
    for dot in 0..35 {
        dots.0[dot / 5] |= (packed[dot / 8] >> (dot % 8) & 1) << (4 - dot % 5);
    }
    Command::DefineGlyphs(vec![(code, dots)])
}
