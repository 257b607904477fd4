//! ESC/POS and CD5220. Programs mix them, and only `ESC W` means something else in each.

use std::time::Duration;

use vfd_font::{CodePage, Dots};

use super::characters::{NATIONAL_SETS, numbered};
use super::command::{Command, Mode, Motion, Parsed, Place, Window};
use super::{COLUMNS, ROWS};

const ESC: u8 = 0x1B;
const US: u8 = 0x1F;
const HOME: Command = Command::Move(Motion::To(0, 0));
const LAST_CELL: Command = Command::Move(Motion::To(ROWS - 1, COLUMNS - 1));
const BLINK_UNIT: Duration = Duration::from_millis(50);
const GLYPH_COLUMNS: usize = 5;

/// The first command in `bytes`. `pages` gives the numbers of the code pages.
pub(super) fn parse(bytes: &[u8], pages: &[(CodePage, u8)]) -> Parsed {
    let command = match *bytes.first()? {
        ESC => return after_esc(bytes, pages),
        US => return after_us(bytes),
        // A clone's setup frame, `02 05 letter value 03`.
        0x02 if *bytes.get(1)? == 0x05 => return bytes.get(4).map(|_| (Command::Skip, 5)),
        0x00 => Command::Nothing,
        0x08 => Command::Move(Motion::Left),
        0x09 => Command::Move(Motion::Right),
        0x0A => Command::Move(Motion::Down),
        0x0B => HOME,
        0x0C => Command::Clear,
        0x0D => Command::Move(Motion::RowStart),
        0x18 => Command::ClearRow,
        code @ 0x20.. => Command::Print(code, None),
        _ => Command::Skip,
    };
    Some((command, 1))
}

/// While the printer has the line, only a select counts: its commands have other lengths than ours.
pub(super) fn parse_deselected(bytes: &[u8]) -> Parsed {
    match *bytes {
        [] | [ESC] | [ESC, b'='] => None,
        [ESC, b'=', devices @ (1..=3 | b'1'..=b'3'), ..] => Some((select(devices), 3)),
        _ => Some((Command::Nothing, 1)),
    }
}

fn after_esc(bytes: &[u8], pages: &[(CodePage, u8)]) -> Parsed {
    let byte = |index: usize| bytes.get(index).copied();
    let or_skip = |command: Option<Command>| command.unwrap_or(Command::Skip);
    Some(match byte(1)? {
        0x11 => (Command::Mode(Mode::Overwrite), 2),
        0x12 => (Command::Mode(Mode::Vertical), 2),
        0x13 => (Command::Mode(Mode::Horizontal), 2),
        b'@' => (Command::Reset(Mode::Overwrite), 2),
        b'=' => (select(byte(2)?), 3),
        b't' => (or_skip(numbered(pages, byte(2)?).map(|page| Command::Page(Some(page)))), 3),
        b'c' => (upper_half(byte(2)?), 3),
        b'R' => (or_skip(NATIONAL_SETS.get(number(byte(2)?)).map(|set| Command::NationalSet(set.1))), 3),
        b'f' => {
            let letter = Some(byte(2)?);
            (
                or_skip(
                    NATIONAL_SETS.iter().find(|set| set.0 == letter).map(|set| Command::NationalSet(set.1)),
                ),
                3,
            )
        }
        b'&' => return glyphs(bytes),
        b'%' => (Command::UseGlyphs(byte(2)? & 1 == 1), 3),
        b'?' => (Command::ForgetGlyph(byte(2)?), 3),
        b's' => (if byte(2)? == 1 { Command::SaveGlyphs } else { Command::Skip }, 3),
        b'd' => (if byte(2)? == 1 { Command::LoadGlyphs } else { Command::Skip }, 3),
        b'Q' => (line(byte(2)?), 3),
        b'[' => (arrow(byte(2)?), 3),
        b'l' => (go_to(byte(2)?, byte(3)?), 4),
        b'*' => (brightness(byte(2)?), 3),
        b'_' => (Command::Cursor(byte(2)? & 1 == 1), 3),
        b'W' => return window(bytes),
        // Switches a clone's dialect.
        b'#' => byte(2).map(|_| (Command::Skip, 3))?,
        other => unknown(other),
    })
}

fn after_us(bytes: &[u8]) -> Parsed {
    let byte = |index: usize| bytes.get(index).copied();
    let skip = |length: usize| byte(length - 1).map(|_| (Command::Skip, length));
    Some(match byte(1)? {
        0x01 => (Command::Mode(Mode::Overwrite), 2),
        0x02 => (Command::Mode(Mode::Vertical), 2),
        0x03 => (Command::Mode(Mode::Horizontal), 2),
        0x0A => (Command::Move(Motion::Up), 2),
        0x0D => (Command::Move(Motion::RowEnd), 2),
        b'B' => (LAST_CELL, 2),
        b'$' => (go_to(byte(2)?, byte(3)?), 4),
        b'C' => (Command::Cursor(byte(2)? & 1 == 1), 3),
        b'X' => (brightness(byte(2)?), 3),
        b'E' => (Command::Blink(BLINK_UNIT * byte(2)?.into()), 3),
        mark @ (b'.' | b',' | b';') => match byte(2)? {
            code @ 0x20.. => (Command::Print(code, Some(mark.into())), 3),
            _ => (Command::Skip, 2),
        },
        // Reverse video, and DTR as a status signal.
        b'r' | b'v' => skip(3)?,
        // The clock, running a macro, and annunciators.
        b'T' | b'^' | b'#' => skip(4)?,
        other => unknown(other),
    })
}

/// An unknown command takes two bytes, unless the second begins another.
fn unknown(second: u8) -> (Command, usize) {
    (Command::Skip, if matches!(second, ESC | US) { 1 } else { 2 })
}

/// Clones count from the digit `0` where Epson counts from zero.
fn number(parameter: u8) -> usize {
    parameter.checked_sub(b'0').unwrap_or(parameter).into()
}

fn select(devices: u8) -> Command {
    const DISPLAY: u8 = 0b10;
    Command::Select(devices & DISPLAY != 0)
}

fn brightness(parameter: u8) -> Command {
    match number(parameter) {
        level @ 1..=4 => Command::Brightness(level - 1),
        _ => Command::Skip,
    }
}

fn go_to(x: u8, y: u8) -> Command {
    match (usize::from(x), usize::from(y)) {
        (x @ 1..=COLUMNS, y @ 1..=ROWS) => Command::Move(Motion::To(y - 1, x - 1)),
        _ => Command::Skip,
    }
}

fn arrow(letter: u8) -> Command {
    match letter {
        b'A' => Command::Move(Motion::Up),
        b'B' => Command::Move(Motion::Down),
        b'C' => Command::Move(Motion::Right),
        b'D' => Command::Move(Motion::Left),
        b'H' => HOME,
        b'L' => Command::Move(Motion::RowStart),
        b'R' => Command::Move(Motion::RowEnd),
        b'K' => LAST_CELL,
        _ => Command::Skip,
    }
}

fn line(letter: u8) -> Command {
    let place = match letter {
        b'A' => Place::Row(0),
        b'B' => Place::Row(1),
        b'D' => Place::Marquee { row: 0, rightward: false, until_next_command: true },
        _ => Place::Nowhere,
    };
    Command::Line(place, Vec::new())
}

/// Inferred: the manuals name these tables, but do not print them.
fn upper_half(letter: u8) -> Command {
    match letter {
        b'A' => Command::Page(None),
        b'J' => Command::Page(Some(CodePage::Katakana)),
        b'R' => Command::Page(Some(CodePage::Cp866)),
        b'L' => Command::Page(Some(CodePage::Cp852)),
        _ => Command::Skip,
    }
}

/// `ESC & 1 first last`, then for each code its width and that many columns, with bit 0 at the bottom.
fn glyphs(bytes: &[u8]) -> Parsed {
    const HEADER: usize = 5;
    let &[_, _, 1, first @ 0x20..=0xFF, last] = bytes.get(..HEADER)? else {
        return Some((Command::Skip, HEADER));
    };
    let mut end = HEADER;
    for _ in first..=last {
        match usize::from(*bytes.get(end)?) {
            width @ 0..=GLYPH_COLUMNS => end += 1 + width,
            _ => return Some((Command::Skip, end)),
        }
    }
    let mut groups = bytes.get(HEADER..end)?;
    let glyphs = (first..=last).map(|code| {
        let columns;
        (columns, groups) = groups[1..].split_at(groups[0].into());
        let mut dots = Dots::default();
        for (row, bits) in dots.0[..7].iter_mut().enumerate() {
            *bits = columns.iter().enumerate().map(|(x, column)| (column >> (6 - row) & 1) << (4 - x)).sum();
        }
        (code, dots)
    });
    Some((Command::DefineGlyphs(glyphs.collect()), end))
}

/// CD5220's `ESC W on x1 x2 y`, or Epson's `ESC W number on x1 y1 x2 y2`, which is not emulated. Both may
/// leave the coordinates out when `on` is 0, so only the values tell which it is and how long.
fn window(bytes: &[u8]) -> Parsed {
    let within = |index: usize, last: usize| Some((1..=last).contains(&usize::from(*bytes.get(index)?)));
    let skip = |length: usize| bytes.get(length - 1).map(|_| (Command::Skip, length));
    let has_coordinates = || Some(within(3, COLUMNS)? && within(4, COLUMNS)? && within(5, ROWS)?);
    match (*bytes.get(2)?, *bytes.get(3)?) {
        (0, _) => Some((Command::Window(None), if has_coordinates()? { 6 } else { 3 })),
        (_, 0 | b'0') => skip(4),
        (1, 1) if within(6, COLUMNS)? && within(7, ROWS)? => skip(8),
        (1, x1) if has_coordinates()? && x1 <= bytes[4] => {
            let columns = usize::from(x1) - 1..usize::from(bytes[4]);
            Some((Command::Window(Some(Window { row: usize::from(bytes[5]) - 1, columns })), 6))
        }
        (_, 1 | b'1') => skip(8),
        _ => skip(6),
    }
}
