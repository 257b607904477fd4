//! How the makers' modules differ from one another.

use super::connector::{self, Connector};
use crate::Bus;

/// Where a module takes its brightness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimming {
    None,
    InFunctionSet,
    ByteAfterFunctionSet,
}

#[derive(Debug)]
pub(crate) struct Family {
    /// The first is the default.
    pub buses: &'static [Bus],
    pub dimming: Dimming,
    /// 7 where the eighth row of a glyph would light an underline.
    pub glyph_rows: usize,
    pub has_reset_pin: bool,
    /// The execution time of everything but clear and home.
    pub instruction_ns: u32,
    pub home_ns: u32,
    /// After the first and the second write of a wake-up. The first may complete a home instruction.
    pub wake_ns: [u32; 2],
    /// From power-up or reset to the first instruction.
    pub start_ns: u32,
    pub connector: &'static Connector,
    /// Which model of the simulator stands for it.
    pub simulated_as: vfd_sim::Family,
}

/// Futaba CIG section 6.5.9: the modules are never busy. Section 3.7.1: the extended reset circuit takes
/// 100 ms, and only a part number's suffix can rule that out.
pub(crate) const FUTABA: Family = Family {
    buses: &Bus::ALL,
    dimming: Dimming::InFunctionSet,
    glyph_rows: 8,
    has_reset_pin: true,
    instruction_ns: 0,
    home_ns: 0,
    wake_ns: [0, 0],
    start_ns: 100_000_000,
    connector: &connector::FUTABA,
    simulated_as: vfd_sim::Family::Futaba,
};

/// Inferred: the datasheet asks for the busy flag to be checked, but lists no times. Its chip is probably
/// never busy, but an LCD's times cost one row of 16 only a millisecond.
pub(crate) const NEWHAVEN: Family = Family {
    glyph_rows: 7,
    instruction_ns: LCD.instruction_ns,
    home_ns: LCD.home_ns,
    wake_ns: LCD.wake_ns,
    connector: &connector::NEWHAVEN,
    simulated_as: vfd_sim::Family::Newhaven,
    ..FUTABA
};

/// Inferred: its chip is never busy. Clear and home get the 2 ms that other drivers give them.
pub(crate) const SAMSUNG: Family = Family {
    buses: &[Bus::Serial],
    glyph_rows: 7,
    has_reset_pin: false,
    home_ns: 2_000_000,
    wake_ns: [2_000_000, 0],
    connector: &connector::SAMSUNG,
    simulated_as: vfd_sim::Family::Samsung,
    ..FUTABA
};

/// HD44780U table 6 at its slowest oscillator (53 µs and 2.2 ms) with a margin for clones, and figure 24.
pub(crate) const LCD: Family = Family {
    buses: &[Bus::M68FourBit, Bus::M68EightBit],
    dimming: Dimming::None,
    glyph_rows: 8,
    has_reset_pin: false,
    instruction_ns: 60_000,
    home_ns: 3_000_000,
    wake_ns: [4_100_000, 100_000],
    start_ns: 40_000_000,
    connector: &connector::LCD,
    simulated_as: vfd_sim::Family::Lcd,
};

/// Inferred: as a drop-in replacement for LCDs, it is no slower than one.
pub(crate) const NORITAKE: Family = Family {
    buses: &[Bus::M68FourBit, Bus::M68EightBit, Bus::Serial],
    dimming: Dimming::ByteAfterFunctionSet,
    glyph_rows: 7,
    start_ns: 260_000_000,
    connector: &connector::NORITAKE,
    simulated_as: vfd_sim::Family::Noritake,
    ..LCD
};

/// One module on its bus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Module {
    pub family: &'static Family,
    pub four_bit: bool,
    pub columns: usize,
    pub rows: usize,
}

/// Futaba CIG section 6.2.2.
const SECOND_LINE: u8 = 0x40;
const LINE_LENGTH: u8 = 40;

impl Module {
    /// tRSTL is 500 ns (Futaba CIG section 3.7.1). The rest lets the pin empty the reset capacitor.
    pub const RESET_PULSE_NS: u32 = 1_000_000;

    /// A 16x1 LCD is wired as two lines of eight, side by side.
    fn is_split(&self) -> bool {
        self.family.dimming == Dimming::None && (self.columns, self.rows) == (16, 1)
    }

    pub fn two_lines(&self) -> bool {
        self.rows > 1 || self.is_split()
    }

    /// The DDRAM address of a cell, counted in reading order. Rows 2 and 3 continue rows 0 and 1.
    pub fn address(&self, cell: usize) -> u8 {
        let width = if self.is_split() { self.columns / 2 } else { self.columns };
        let (row, column) = (cell / width, cell % width);
        (row % 2) as u8 * SECOND_LINE + (row / 2 * width + column) as u8
    }

    pub fn has_address(&self, address: u8) -> bool {
        if self.two_lines() { address & !SECOND_LINE < LINE_LENGTH } else { address < 2 * LINE_LENGTH }
    }

    /// Where the address counter goes from `address` (section 6.1).
    pub fn next_address(&self, address: u8) -> u8 {
        match (self.two_lines(), address + 1) {
            (true, LINE_LENGTH) => SECOND_LINE,
            (true, end) if end == SECOND_LINE + LINE_LENGTH => 0,
            (false, end) if end == 2 * LINE_LENGTH => 0,
            (_, next) => next,
        }
    }
}
