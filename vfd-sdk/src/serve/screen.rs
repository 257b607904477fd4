//! The emulated 20x2 screen. Cells are decoded as they arrive, so a later change of page leaves them alone.

use std::ops::Range;
use std::time::Duration;

use vfd_font::Dots;

use super::characters::Characters;
use super::command::{Command, Mode, Motion, Place, Window};
use super::{COLUMNS, ROWS};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell {
    pub character: char,
    /// The user glyph that is shown instead, with its code.
    pub glyph: Option<(u8, Dots)>,
    /// The point or comma that shares the cell.
    pub mark: Option<char>,
}

const BLANK: Cell = Cell { character: ' ', glyph: None, mark: None };
const BLANK_ROW: [Cell; COLUMNS] = [BLANK; COLUMNS];

#[derive(Clone, Debug)]
pub(super) struct Marquee {
    pub text: String,
    pub rightward: bool,
    pub started: Duration,
    until_next_command: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Screen {
    pub cells: [[Cell; COLUMNS]; ROWS],
    /// Each takes the place of its row.
    pub marquees: [Option<Marquee>; ROWS],
    pub row: usize,
    pub column: usize,
    pub cursor_on: bool,
    /// Counted from the dimmest of four.
    pub level: usize,
    /// How long each phase lasts, and when the first began.
    pub blink: Option<(Duration, Duration)>,
    mode: Mode,
    window: Option<Window>,
    /// Whether the last character filled its row. The cursor has then wrapped, or the row is due to slide.
    filled_row: bool,
}

impl Screen {
    pub fn new(mode: Mode) -> Self {
        Self {
            cells: [BLANK_ROW; ROWS],
            marquees: [None, None],
            row: 0,
            column: 0,
            cursor_on: false,
            level: 3,
            blink: None,
            mode,
            window: None,
            filled_row: false,
        }
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.cells[row] == BLANK_ROW && self.marquees[row].is_none()
    }

    pub fn apply(&mut self, command: Command, characters: &mut Characters, now: Duration) {
        if self.marquees[0].take_if(|marquee| marquee.until_next_command).is_some() {
            self.step(Motion::To(0, 0));
        }
        let cell = |code, mark| {
            let glyph = characters.glyph(code).map(|dots| (code, dots));
            Cell { character: characters.character(code), glyph, mark }
        };
        match command {
            Command::Print(code, mark) => self.print(cell(code, mark)),
            Command::Move(motion) => self.step(motion),
            Command::Backspace => {
                self.step(Motion::Left);
                self.cells[self.row][self.column] = BLANK;
            }
            Command::Clear => {
                (0..ROWS).for_each(|row| self.blank(row));
                self.step(Motion::To(0, 0));
            }
            Command::ClearRow => {
                self.blank(self.row);
                self.step(Motion::To(self.row, 0));
            }
            Command::Reset(mode) => {
                *self = Self::new(mode);
                characters.reset();
            }
            Command::Mode(mode) => (self.mode, self.filled_row) = (mode, false),
            Command::Window(window) => self.window = window,
            Command::Line(Place::Row(row), text) => {
                self.blank(row);
                self.cells[row].iter_mut().zip(text).for_each(|(target, code)| *target = cell(code, None));
            }
            Command::Line(Place::Marquee { row, rightward, until_next_command }, text) => {
                self.blank(row);
                let text: String = text.into_iter().map(|code| characters.character(code)).collect();
                self.marquees[row] = Some(Marquee { text, rightward, started: now, until_next_command })
                    .filter(|marquee| !marquee.text.trim().is_empty());
            }
            Command::Cursor(on) => self.cursor_on = on,
            Command::Brightness(level) => self.level = level,
            Command::Blink(phase) => self.blink = (!phase.is_zero()).then_some((phase, now)),
            Command::Page(page) => characters.page = page.unwrap_or(characters.start_page),
            Command::NationalSet(set) => characters.national_set = set,
            Command::DefineGlyphs(glyphs) => {
                characters.glyphs.extend(glyphs);
                for (code, dots) in self.cells.iter_mut().flatten().filter_map(|cell| cell.glyph.as_mut()) {
                    *dots = characters.glyphs.get(code).copied().unwrap_or(*dots);
                }
            }
            Command::ForgetGlyph(code) => _ = characters.glyphs.remove(&code),
            Command::UseGlyphs(on) => characters.glyphs_on = on,
            Command::SaveGlyphs => characters.saved_glyphs = characters.glyphs.clone(),
            Command::LoadGlyphs => characters.glyphs = characters.saved_glyphs.clone(),
            Command::Line(Place::Nowhere, _) | Command::Select(_) | Command::Nothing | Command::Skip => {}
        }
    }

    fn blank(&mut self, row: usize) {
        (self.cells[row], self.marquees[row]) = (BLANK_ROW, None);
    }

    /// The columns that slide in horizontal mode.
    fn sliding(&self) -> Range<usize> {
        let window = self.window.as_ref();
        let window = window.filter(|window| window.row == self.row && window.columns.contains(&self.column));
        window.map_or(0..COLUMNS, |window| window.columns.clone())
    }

    fn print(&mut self, cell: Cell) {
        let horizontal = self.mode == Mode::Horizontal;
        if horizontal && self.filled_row {
            self.step(Motion::Right);
        }
        self.marquees[self.row] = None;
        self.cells[self.row][self.column] = cell;
        let fills_row = self.column + 1 == if horizontal { self.sliding().end } else { COLUMNS };
        if !(horizontal && fills_row) {
            self.step(Motion::Right);
        }
        self.filled_row = fills_row;
    }

    fn step(&mut self, motion: Motion) {
        let horizontal = self.mode == Mode::Horizontal;
        let wrapped = std::mem::take(&mut self.filled_row) && !horizontal;
        let sliding = self.sliding();
        match motion {
            // Programs end a full row as they do a short one, and do not mean to skip a row.
            Motion::Down if wrapped => {}
            Motion::RowStart => (self.column, self.filled_row) = (0, wrapped),
            Motion::RowEnd => self.column = COLUMNS - 1,
            Motion::To(row, column) => (self.row, self.column) = (row, column),
            Motion::Down => self.change_row(1),
            Motion::Up => self.change_row(0),
            Motion::Right if horizontal && self.column + 1 == sliding.end => {
                self.cells[self.row][sliding].rotate_left(1);
                self.cells[self.row][self.column] = BLANK;
            }
            Motion::Left if horizontal && self.column == sliding.start => {
                self.cells[self.row][sliding].rotate_right(1);
                self.cells[self.row][self.column] = BLANK;
            }
            Motion::Right if self.column + 1 == COLUMNS => {
                self.column = 0;
                self.change_row(1);
            }
            Motion::Left if self.column == 0 => {
                self.column = COLUMNS - 1;
                self.change_row(0);
            }
            Motion::Right => self.column += 1,
            Motion::Left => self.column -= 1,
        }
    }

    /// Moves one row towards the row `edge`, or past it.
    fn change_row(&mut self, edge: usize) {
        match self.mode {
            _ if self.row != edge => self.row = edge,
            Mode::Overwrite => self.row = 1 - edge,
            Mode::Vertical => {
                self.cells.swap(0, 1);
                self.marquees.swap(0, 1);
                self.blank(edge);
            }
            Mode::Horizontal => {}
        }
    }
}
