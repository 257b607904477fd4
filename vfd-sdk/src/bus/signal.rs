//! A display's signals, and the adapter lines that they are on.

use std::fmt;
use std::str::FromStr;

use vfd_adapters::Lines;

use crate::{Error, Result, names};

/// A wire between adapter and display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Signal {
    /// Register select.
    Rs,
    /// R/W of the M68 bus. Without it the display is write-only.
    Rw,
    /// The strobe of the M68 bus.
    E,
    /// /WR of the i80 bus.
    Wr,
    /// /RD of the i80 bus. Without it the display is write-only.
    Rd,
    /// Data bit 0.
    Db0,
    /// Data bit 1.
    Db1,
    /// Data bit 2.
    Db2,
    /// Data bit 3.
    Db3,
    /// Data bit 4.
    Db4,
    /// Data bit 5.
    Db5,
    /// Data bit 6.
    Db6,
    /// Data bit 7.
    Db7,
    /// Chip select; STB on a module.
    Cs,
    /// The serial clock.
    Sck,
    /// Serial data to the display.
    Mosi,
    /// Serial data from the display. Without it the display is write-only.
    Miso,
    /// The reset input, which is only ever pulled low or released.
    Reset,
}

/// In the order of the variants.
const NAMES: [(&str, Signal); 18] = {
    use Signal::*;
    [
        ("rs", Rs),
        ("rw", Rw),
        ("e", E),
        ("wr", Wr),
        ("rd", Rd),
        ("db0", Db0),
        ("db1", Db1),
        ("db2", Db2),
        ("db3", Db3),
        ("db4", Db4),
        ("db5", Db5),
        ("db6", Db6),
        ("db7", Db7),
        ("cs", Cs),
        ("sck", Sck),
        ("mosi", Mosi),
        ("miso", Miso),
        ("reset", Reset),
    ]
};

impl Signal {
    pub(crate) const DATA: [Self; 8] =
        [Self::Db0, Self::Db1, Self::Db2, Self::Db3, Self::Db4, Self::Db5, Self::Db6, Self::Db7];

    /// The name in the `pins` setting.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].0
    }

    /// Which bit of a byte this carries, if it is a data line.
    pub(crate) fn data_bit(self) -> Option<u8> {
        Self::DATA.iter().position(|&data| data == self).map(|bit| bit as u8)
    }
}

impl FromStr for Signal {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        names::choose("signal", name, NAMES.into_iter())
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A checked wiring: each signal and its line.
#[derive(Clone, Debug, Default)]
pub(crate) struct PinMap(pub Vec<(Signal, u8)>);

impl PinMap {
    /// The lines of those of `signals` that are wired.
    pub fn lines(&self, signals: &[Signal]) -> Lines {
        self.0
            .iter()
            .filter(|(signal, _)| signals.contains(signal))
            .fold(0, |lines, (_, line)| lines | 1 << line)
    }

    pub fn all_lines(&self) -> Lines {
        self.0.iter().fold(0, |lines, (_, line)| lines | 1 << line)
    }

    pub fn has(&self, signal: Signal) -> bool {
        self.lines(&[signal]) != 0
    }
}

/// The data lines of a parallel bus.
pub(super) struct DataLines {
    /// The line of each bit, lowest first.
    bits: Vec<Lines>,
    pub all: Lines,
}

impl DataLines {
    pub fn new(pins: &PinMap, signals: &[Signal]) -> Self {
        Self { bits: signals.iter().map(|&signal| pins.lines(&[signal])).collect(), all: pins.lines(signals) }
    }

    pub fn width(&self) -> usize {
        self.bits.len()
    }

    /// The lines that are high for `value`.
    #[inline]
    pub fn spread(&self, value: u8) -> Lines {
        self.bits
            .iter()
            .enumerate()
            .fold(0, |high, (bit, line)| high | (line * Lines::from(value >> bit & 1)))
    }

    pub fn gather(&self, high: Lines) -> u8 {
        self.bits.iter().rev().fold(0, |value, line| value << 1 | u8::from(high & line != 0))
    }
}
