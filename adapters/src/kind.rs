//! The adapters by name, and their pins.

use crate::{Lines, ch341, ft232h};

/// A USB bridge chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chip {
    /// FTDI FT232H.
    Ft232h,
    /// WCH CH341A or CH341B.
    Ch341,
}

impl Chip {
    /// The name printed on the chip.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ft232h => "FT232H",
            Self::Ch341 => "CH341",
        }
    }
}

/// A chip in one of its modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdapterKind {
    /// The FT232H's MPSSE command engine.
    Ft232h,
    /// The FT232H's synchronous bit-bang mode.
    Ft232hGpio,
    /// The CH341 in parallel mode.
    Ch341,
}

/// FT232H datasheet table 3.5; the index is the line.
const FT232H_PINS: [&str; 16] =
    ["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "C0", "C1", "C2", "C3", "C4", "C5", "C6", "C7"];

/// The bits of WCH's CH341SetOutput call; the index is the line. Line 12 cannot be an output.
const CH341_PINS: [&str; 18] = [
    "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "ERR", "PEMP", "INT", "SLCT", "", "WAIT", "RD", "A0",
    "RST", "WR",
];

impl AdapterKind {
    /// Every kind.
    pub const ALL: [Self; 3] = [Self::Ft232h, Self::Ft232hGpio, Self::Ch341];

    /// The name in the `adapter` setting.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ft232h => "ft232h",
            Self::Ft232hGpio => "ft232h-gpio",
            Self::Ch341 => "ch341",
        }
    }

    /// The chip that has this mode.
    pub fn chip(self) -> Chip {
        match self {
            Self::Ft232h | Self::Ft232hGpio => Chip::Ft232h,
            Self::Ch341 => Chip::Ch341,
        }
    }

    /// The usable pins, by name and line.
    pub fn pins(self) -> impl Iterator<Item = (&'static str, u8)> + Clone {
        let names = match self {
            Self::Ft232h => &FT232H_PINS[..],
            Self::Ft232hGpio => &FT232H_PINS[..8],
            Self::Ch341 => &CH341_PINS[..],
        };
        names.iter().copied().zip(0..).filter(|(name, _)| !name.is_empty())
    }

    /// The name of the pin on `line`.
    pub fn pin_name(self, line: u8) -> &'static str {
        self.pins().find(|&(_, known)| known == line).map_or("", |(name, _)| name)
    }

    /// The line of the pin called `name`, in any letter case, as the datasheet or a board prints it.
    pub fn line(self, name: &str) -> Option<u8> {
        let name = name.to_ascii_uppercase().replace("BUS", "");
        let name = match self.chip() {
            Chip::Ft232h => name.strip_prefix('A').unwrap_or(&name),
            Chip::Ch341 => name.trim_end_matches('#'),
        };
        self.pins().find(|&(pin, _)| pin == name).map(|(_, line)| line)
    }

    /// The lines that can never be inputs.
    pub fn output_only(self) -> Lines {
        match self.chip() {
            Chip::Ft232h => 0,
            Chip::Ch341 => ch341::OUTPUT_ONLY,
        }
    }

    /// The lines that the chip drives high before any program has opened it.
    pub fn driven_at_rest(self) -> Lines {
        match self.chip() {
            Chip::Ft232h => ft232h::UART_OUTPUTS,
            Chip::Ch341 => ch341::DRIVEN_AT_POWER_UP,
        }
    }

    /// Holds in multiples of this waste no time. A bus that rounds one phase up to it can take the surplus
    /// off another, and still keep its cycle time.
    pub fn grain_ns(self) -> u32 {
        match self {
            Self::Ft232h => ft232h::mpsse::SET_PINS_NS,
            Self::Ft232hGpio | Self::Ch341 => 1,
        }
    }
}
