//! The makers' connectors and jumpers.

use crate::{Bus, Signal};

#[derive(Debug)]
pub(crate) struct Connector {
    /// The pins of ground, 5 V, SI/SO, STB and SCK on the serial bus.
    serial_pins: [u8; 5],
    /// What selects the M68, the i80 and the serial bus.
    jumpers: [&'static str; 3],
    /// What turns the reset pin off, and on.
    reset_jumper: [&'static str; 2],
    /// Whether DB0 to DB3 need a fixed level on the 4-bit bus.
    pub tie_unused_data: bool,
    /// The most common mistake with this maker's modules.
    pub caution: &'static str,
}

const NO_CONTRAST: &str =
    "Pin 3 is not a contrast input: take off the potentiometer of an LCD that it replaces.";

/// Futaba CIG sections 7 and 8.
pub(super) const FUTABA: Connector = Connector {
    serial_pins: [1, 2, 3, 4, 6],
    jumpers: [
        "JP4 and JP6 shorted; JP3, JP5 and JP7 open",
        "JP4 and JP7 shorted; JP3, JP5 and JP6 open",
        "JP3, JP5 and JP6 shorted; JP4 and JP7 open",
    ],
    reset_jumper: ["JP2 open (no external reset)", "JP2 shorted (reset on pin 3)"],
    tie_unused_data: false,
    caution: NO_CONTRAST,
};

/// Newhaven M0116SD sections 5.2 and 5.3. The pin numbers are inferred from its sibling, the M0216MD.
pub(super) const NEWHAVEN: Connector = Connector {
    jumpers: ["JP0 open", "JP0 shorted", "the datasheet names no jumper for the serial bus: ask Newhaven"],
    reset_jumper: ["JP1 open (no external reset)", "JP1 shorted (reset on pin 3)"],
    tie_unused_data: true,
    ..FUTABA
};

pub(super) const SAMSUNG: Connector = Connector {
    serial_pins: [1, 2, 3, 4, 5],
    jumpers: [""; 3],
    reset_jumper: [""; 2],
    tie_unused_data: false,
    caution: "",
};

pub(super) const NORITAKE: Connector = Connector {
    serial_pins: [3, 1, 2, 4, 5],
    jumpers: ["as delivered (M68)", "", "see the module's datasheet: only some have the serial header"],
    caution: "The serial header has 5 V on pin 1, and the parallel one has ground there.",
    ..SAMSUNG
};

pub(super) const LCD: Connector = Connector {
    caution: "Pin 3 sets the contrast: without a potentiometer (10 kΩ, 5 V to ground) there, nothing shows.",
    ..SAMSUNG
};

impl Connector {
    /// The pins of ground and 5 V.
    pub fn supply_pins(&self, bus: Bus) -> [u8; 2] {
        if bus == Bus::Serial { [self.serial_pins[0], self.serial_pins[1]] } else { [1, 2] }
    }

    /// The number and the name of the pin for `signal`.
    pub fn pin(&self, signal: Signal) -> (u8, String) {
        let [_, _, data, strobe, clock] = self.serial_pins;
        let (number, name) = match signal {
            Signal::Mosi | Signal::Miso => (data, "SI/SO"),
            Signal::Cs => (strobe, "STB"),
            Signal::Sck => (clock, "SCK"),
            Signal::Reset => (3, "/RST"),
            Signal::Rs => (4, "RS"),
            Signal::Rw => (5, "R/W"),
            Signal::Wr => (5, "/WR"),
            Signal::E => (6, "E"),
            Signal::Rd => (6, "/RD"),
            data => return (7 + data.data_bit().unwrap_or_default(), data.name().to_uppercase()),
        };
        (number, name.to_owned())
    }

    pub fn jumpers(&self, bus: Bus, with_reset: bool) -> impl Iterator<Item = &'static str> {
        let for_bus = match bus {
            Bus::M68FourBit | Bus::M68EightBit => self.jumpers[0],
            Bus::I80 => self.jumpers[1],
            Bus::Serial => self.jumpers[2],
        };
        [for_bus, self.reset_jumper[usize::from(with_reset)]].into_iter().filter(|text| !text.is_empty())
    }
}
