//! Keeps a pole display showing the wanted scene.

use vfd_font::CodePage;

use super::CommandSet;
use crate::bus::Op;
use crate::controller::{Cell, Change, Doubt, Driver, Scene, Shadow, renew};

pub(crate) const LEVELS: [u8; 4] = [20, 40, 60, 100];

/// A glyph takes the place of an ASCII character. These lend theirs while they are not on the screen.
pub(crate) const GLYPH_CODES: &[u8] = b"`^~{}|\\[]_<>;\"&=";
pub(crate) const GLYPH_SLOTS: usize = 8;

/// What the catalog knows of one pole display.
#[derive(Debug)]
pub(crate) struct PoleModel {
    pub commands: &'static CommandSet,
    /// Each code page with its vendor's number, the preferred first. Empty where only ASCII is sure.
    pub pages: &'static [(CodePage, u8)],
    /// Whether each glyph that is sent may wear an EEPROM.
    pub glyphs_in_eeprom: bool,
    /// Vendor and product.
    pub usb_ids: &'static [(u16, u16)],
    /// Which model of the simulator stands for it.
    pub simulated_as: vfd_sim::PoleKind,
}

impl PoleModel {
    /// Whether its code pages are selected by the ESC/POS command.
    pub fn speaks_esc_pos(&self) -> bool {
        self.commands.page == super::ESC_POS.page && !self.pages.is_empty()
    }
}

/// One pole display with its settings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pole {
    pub model: &'static PoleModel,
    pub uses_glyphs: bool,
    pub shared_line: bool,
}

#[derive(Default)]
struct Registers {
    level: Option<usize>,
    page: Option<CodePage>,
    glyphs_on: Option<bool>,
    cursor_on: Option<bool>,
    /// The cursor's cell, while it is known to rest there.
    cursor: Option<usize>,
}

pub(crate) struct PoleDriver {
    pole: Pole,
    columns: usize,
    cells: usize,
    shadow: Shadow,
    registers: Registers,
    has_drawn: bool,
    /// Whether this connection has selected the display.
    has_line: bool,
}

fn put(ops: &mut Vec<Op>, bytes: &[u8]) {
    ops.extend(bytes.iter().copied().map(Op::Data));
}

impl PoleDriver {
    pub fn new(pole: Pole, columns: usize, rows: usize) -> Self {
        // Every row gets its own address, because clones differ in how they wrap.
        let follows = (0..columns * rows).map(|cell| cell % columns != 0).collect();
        let codes = GLYPH_CODES.iter().copied().filter(|_| pole.uses_glyphs);
        let shadow = Shadow::new(follows, (pole.model.commands.go_to)(0, 0).len(), codes).latching();
        let registers = Registers::default();
        Self { pole, columns, cells: columns * rows, shadow, registers, has_drawn: false, has_line: false }
    }

    /// Needed without a printer too: one lost byte can turn a parameter into a deselect.
    fn select(&mut self, ops: &mut Vec<Op>) {
        let commands = self.pole.model.commands;
        // A printer must not get the bytes that hide it, and a deselected display shows nothing anyway. Once
        // we have the line we keep it, so that a refresh sends the printer nothing.
        let had_line = std::mem::replace(&mut self.has_line, true);
        let deselect_first = self.pole.shared_line && !had_line && !commands.hide_select.is_empty();
        put(ops, if deselect_first { commands.deselect } else { commands.hide_select });
        put(ops, commands.select);
    }

    fn start(&mut self, unlock: bool, ops: &mut Vec<Op>) {
        /// More than the parameters of any command that we send.
        const LONGEST_REMAINDER: usize = 9;
        let commands = self.pole.model.commands;
        let start = ops.len();
        // An unfinished command swallows bytes, so the last round begins beyond its reach.
        loop {
            let is_last = ops.len() - start >= LONGEST_REMAINDER;
            self.select(ops);
            if unlock {
                put(ops, commands.unlock);
            }
            put(ops, commands.prepare);
            if is_last {
                break;
            }
        }
        self.registers = Registers::default();
    }

    fn draw(&mut self, cells: &[Cell], page: Option<CodePage>, ops: &mut Vec<Op>) {
        let Self { pole, columns, shadow, registers, .. } = self;
        let commands = pole.model.commands;
        if let Some(&(page, number)) = pole.model.pages.iter().find(|(known, _)| Some(*known) == page)
            && renew(&mut registers.page, page)
        {
            put(ops, &[commands.page, &[number]].concat());
            shadow.forget_codes(|code| !code.is_ascii());
        }
        // Off until we need them, which also hides the glyphs of an earlier program.
        let glyphs_on =
            registers.glyphs_on == Some(true) || cells.iter().any(|cell| matches!(cell, Cell::Glyph(_)));
        if pole.uses_glyphs && renew(&mut registers.glyphs_on, glyphs_on) {
            put(ops, commands.glyphs[usize::from(glyphs_on)]);
        }
        shadow.update(cells, |change| match change {
            Change::Write { start, codes } => {
                put(ops, &(commands.go_to)((start / *columns) as u8, (start % *columns) as u8));
                put(ops, codes);
                registers.cursor = None;
            }
            Change::Load { code, dots } => put(ops, &(commands.load)(code, dots)),
            Change::Unload { code } => put(ops, &(commands.unload)(code)),
        });
    }
}

impl Driver for PoleDriver {
    fn update(&mut self, scene: &Scene, ops: &mut Vec<Op>) {
        let commands = self.pole.model.commands;
        // These displays cannot be switched off, so dark means blank.
        let blank = vec![Cell::BLANK; self.cells];
        let cells = if scene.lit { scene.cells.as_ref() } else { Some(&blank) };
        let unlock =
            cells.is_some() && !std::mem::replace(&mut self.has_drawn, true) && !commands.unlock.is_empty();
        if self.registers.level.is_none() || unlock {
            self.start(unlock, ops);
        }
        if renew(&mut self.registers.level, scene.level) {
            put(ops, commands.brightness[scene.level]);
        }
        let cursor = scene.cursor.filter(|_| scene.lit).map(|cursor| cursor.cell);
        if renew(&mut self.registers.cursor_on, cursor.is_some()) {
            put(ops, commands.cursor[usize::from(cursor.is_some())]);
        }
        if let Some(cells) = cells {
            self.draw(cells, scene.page, ops);
        }
        if let Some(cell) = cursor.filter(|&cell| renew(&mut self.registers.cursor, cell)) {
            put(ops, &(commands.go_to)((cell / self.columns) as u8, (cell % self.columns) as u8));
        }
    }

    fn doubt(&mut self, doubt: Doubt) {
        self.registers = Registers::default();
        self.shadow.doubt_codes();
        self.has_line &= doubt != Doubt::Reconnect;
        if doubt == Doubt::Reconnect || !self.pole.model.glyphs_in_eeprom {
            self.shadow.doubt_glyphs();
        }
    }

    fn close(&self, ops: &mut Vec<Op>) {
        if self.pole.shared_line {
            put(ops, self.pole.model.commands.deselect);
        }
    }
}
