//! What the bytes of any dialect can ask for.

use std::ops::Range;
use std::time::Duration;

use vfd_font::{CodePage, Dots};

#[derive(Debug)]
pub(super) enum Command {
    /// A character, and the point or comma that shares its cell.
    Print(u8, Option<char>),
    Move(Motion),
    /// Left, erasing.
    Backspace,
    Clear,
    ClearRow,
    /// Back to the state at power-on, which has this mode.
    Reset(Mode),
    Mode(Mode),
    /// The cells that slide in horizontal mode, in place of the whole row.
    Window(Option<Window>),
    /// Text for one place. The parser gathers it up to its CR.
    Line(Place, Vec<u8>),
    Cursor(bool),
    /// Counted from the dimmest of four.
    Brightness(usize),
    /// How long the screen is lit, and then dark. Zero is steady.
    Blink(Duration),
    /// `None` is the page that the display started with.
    Page(Option<CodePage>),
    /// The characters of the twelve codes that a national set replaces.
    NationalSet(&'static str),
    DefineGlyphs(Vec<(u8, Dots)>),
    ForgetGlyph(u8),
    UseGlyphs(bool),
    SaveGlyphs,
    LoadGlyphs,
    /// Whether what follows is for the display, rather than only for the printer on the same line.
    Select(bool),
    /// Understood, and of no effect on the screen.
    Nothing,
    /// Unknown, out of range, or not emulated.
    Skip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Motion {
    Left,
    Right,
    Up,
    Down,
    RowStart,
    RowEnd,
    /// A row and a column on the screen, both from 0.
    To(usize, usize),
}

/// What happens at the edges of the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    Overwrite,
    Vertical,
    Horizontal,
}

#[derive(Clone, Debug)]
pub(super) struct Window {
    pub row: usize,
    pub columns: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Row(usize),
    Marquee {
        row: usize,
        rightward: bool,
        until_next_command: bool,
    },
    /// The text belongs to a command that is not emulated.
    Nowhere,
}

/// A command and the number of bytes that it takes, or `None` while more are needed.
pub(super) type Parsed = Option<(Command, usize)>;
