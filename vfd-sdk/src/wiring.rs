//! How to connect a display without harming it or the adapter.

use std::fmt;

use vfd_adapters::{AdapterKind, Chip};

use crate::settings::{Connection, Controller, Setup, Wires};
use crate::{Bus, Model, Result, Settings, Signal};

/// One connection to the display.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wire {
    /// The signal, or `None` for the supply and for pins that are tied to it.
    pub signal: Option<Signal>,
    /// The adapter's pin, or `GND` or `5 V`.
    pub from: &'static str,
    /// The pin of the module's connector. A bare controller's pins go by name.
    pub pin: Option<u8>,
    /// The name of the display's pin.
    pub name: String,
}

/// What to connect where. It prints as a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Wiring {
    /// The display.
    pub model: Model,
    /// The kind of adapter, also where that is simulated.
    pub adapter: &'static str,
    /// The bus. A pole display has none.
    pub bus: Option<Bus>,
    /// The connections, in the order of the connector.
    pub wires: Vec<Wire>,
    /// How to set the jumpers and switches.
    pub jumpers: Vec<String>,
    /// What would damage the hardware or keep it from working.
    pub warnings: Vec<String>,
}

impl Settings {
    /// The wiring that these settings expect. It needs no device.
    pub fn wiring(&self) -> Result<Wiring> {
        let setup = Setup::new(self)?;
        let model = setup.model;
        Ok(match &setup.connection {
            Connection::Pins(wires) => Wiring {
                model,
                adapter: wires.adapter.name(),
                bus: Some(wires.bus),
                wires: connections(&setup.controller, wires),
                jumpers: jumpers(&setup.controller, wires),
                warnings: [supply_warning(&setup), level_warning(wires)]
                    .into_iter()
                    .chain(signal_warnings(&setup.controller, wires))
                    .collect(),
            },
            Connection::Serial { baud } => Wiring {
                model,
                adapter: "serial",
                bus: None,
                wires: Vec::new(),
                jumpers: vec![format!(
                    "display: {baud} baud, 8 data bits, no parity, and the {model} command set"
                )],
                warnings: vec![
                    "Use the display's own cable and supply: some carry 12 V or 24 V on a serial pin.".into(),
                    "An RS-232 display needs an RS-232 port or adapter, not a 3.3 V or 5 V serial board."
                        .into(),
                ],
            },
        })
    }
}

fn connections(controller: &Controller, wires: &Wires) -> Vec<Wire> {
    let place = |signal| match (controller, signal) {
        (Controller::Module(module, _), _) => {
            let (number, name) = module.family.connector.pin(signal);
            (Some(number), name)
        }
        (Controller::M66004(_), Signal::Mosi) => (None, "SDATA".into()),
        (Controller::M35500(_), Signal::Sck) => (None, "SCLK".into()),
        (_, Signal::Mosi) => (None, "SIN".into()),
        (_, Signal::Miso) => (None, "SOUT".into()),
        _ => (None, signal.name().to_uppercase()),
    };
    let wire = |signal, from, (pin, name)| Wire { signal, from, pin, name };
    let [ground, supply] = match controller {
        Controller::Module(module, _) => module.family.connector.supply_pins(wires.bus).map(Some),
        _ => [None; 2],
    };
    let mut all = vec![wire(None, "GND", (ground, "GND".into())), wire(None, "5 V", (supply, "Vcc".into()))];
    all.extend(
        wires
            .pins
            .0
            .iter()
            .map(|&(signal, line)| wire(Some(signal), wires.adapter.pin_name(line), place(signal))),
    );
    match wires.bus.read_signal() {
        signal if wires.pins.has(signal) => {}
        Signal::Rw => all.push(wire(None, "GND", place(Signal::Rw))),
        Signal::Rd => all.push(wire(None, "5 V", place(Signal::Rd))),
        _ => {}
    }
    all.sort_by_key(|wire| wire.pin);
    all
}

fn jumpers(controller: &Controller, wires: &Wires) -> Vec<String> {
    let mut jumpers = Vec::new();
    if let Controller::Module(module, _) = controller {
        let settings = module.family.connector.jumpers(wires.bus, wires.pins.has(Signal::Reset));
        jumpers.extend(settings.map(|setting| format!("module: {setting}")));
    }
    match wires.adapter.chip() {
        Chip::Ch341 => jumpers.push("CH341: the mode jumper on I2C/SPI (1-2 on the black programmer)".into()),
        Chip::Ft232h if wires.pins.all_lines() & 0b110 != 0 => {
            jumpers
                .push("FT232H: the I2C switch of an Adafruit board off, because it joins D1 and D2".into());
        }
        Chip::Ft232h => {}
    }
    jumpers
}

fn supply_warning(setup: &Setup) -> String {
    let need = match (&setup.controller, setup.model.supply_ma()) {
        (_, Some(current)) => format!("It draws up to {current} mA, and more at switch-on."),
        (Controller::Module(..), None) => {
            "A VFD module draws up to 540 mA or so, and more at switch-on.".into()
        }
        _ => "The glass also needs its filament supply and about -30 V, which must never reach the adapter."
            .into(),
    };
    format!(
        "Give the display its own 5 V supply, not the adapter's, and join the two for a common ground. {need}"
    )
}

fn level_warning(wires: &Wires) -> String {
    let read_signal = wires.bus.read_signal();
    let buffer = if wires.pins.has(read_signal) {
        format!(
            "This wiring reads, so the lines that the display drives need a two-way shifter. Behind a one-way \
             buffer the display must stay write-only: leave {read_signal} out of the pins."
        )
    } else {
        "A one-way buffer (74AHCT245) will do, and behind it the display must stay write-only.".into()
    };
    match wires.adapter.chip() {
        Chip::Ft232h => {
            format!("The FT232H's 3.3 V is too low for a 5 V display: use a level shifter. {buffer}")
        }
        Chip::Ch341 => format!(
            "Measure the CH341 board's logic level. At 5 V it connects directly. At 3.3 V it needs a level \
             shifter, and the display must never drive its pins. {buffer}"
        ),
    }
}

fn signal_warnings(controller: &Controller, wires: &Wires) -> Vec<String> {
    let has = |signal| wires.pins.has(signal);
    let is_module = matches!(controller, Controller::Module(..));
    let ties_data = matches!(controller, Controller::Module(module, _) if module.four_bit && module.family.connector.tie_unused_data);
    let warnings = [
        (
            true,
            "Do not drive the display while it is off: power a shifter from the display's supply, and \
             without one switch the display on first and off last.",
        ),
        (ties_data, "DB0 to DB3 (pins 7 to 10) must not float: pull each up to 5 V with 10 kΩ."),
        (
            has(Signal::E),
            "E needs a pull-down of at most 2.2 kΩ at the module, and one at a buffer's input: it floats high \
             until the adapter is opened.",
        ),
        (has(Signal::E) && !has(Signal::Rw), "This wiring is write-only: tie R/W to ground."),
        (has(Signal::Wr) && !has(Signal::Rd), "This wiring is write-only: tie /RD to Vcc."),
        (is_module && has(Signal::Miso), "mosi and miso meet at SI/SO: put 1 kΩ in the mosi wire."),
        (!is_module && has(Signal::Miso), "SOUT is open drain: pull it up with 4.7 kΩ."),
        (
            has(Signal::Reset),
            "reset is only pulled low and released: no push-pull buffer may be in its wire.",
        ),
        (!is_module && has(Signal::Reset), "Pull RESET up with 10 kΩ if the board does not."),
        (!is_module, "Take the board's own microcontroller off these lines, or it will fight the adapter."),
        (
            wires.pins.lines(&[Signal::E, Signal::Reset]) & wires.adapter.driven_at_rest() != 0,
            "The adapter drives the pin of e or reset high until it is opened, whatever pulls on it: choose another.",
        ),
        (
            wires.adapter == AdapterKind::Ft232h && wires.pins.all_lines() & 1 << 15 != 0,
            "C7 may be set up to suspend the FT232H, and Adafruit's boards load it: choose another pin if you can.",
        ),
    ];
    let caution = match controller {
        Controller::Module(module, _) => module.family.connector.caution,
        _ => "",
    };
    let warnings = warnings.into_iter().chain([(!caution.is_empty(), caution)]);
    warnings.filter(|&(applies, _)| applies).map(|(_, text)| text.to_owned()).collect()
}

impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", self.model, self.adapter)?;
        if let Some(bus) = self.bus {
            write!(f, ", bus {bus}\n\n  signal  from  to")?;
        }
        for wire in &self.wires {
            let pin = wire.pin.map(|pin| format!("pin {pin:<3}")).unwrap_or_default();
            write!(f, "\n  {:<8}{:<6}{pin}{}", wire.signal.map_or("", Signal::name), wire.from, wire.name)?;
        }
        for (heading, entries) in [("Jumpers", &self.jumpers), ("Before you switch on", &self.warnings)] {
            if !entries.is_empty() {
                write!(f, "\n\n{heading}:")?;
            }
            entries.iter().try_for_each(|entry| write!(f, "\n  - {entry}"))?;
        }
        Ok(())
    }
}
