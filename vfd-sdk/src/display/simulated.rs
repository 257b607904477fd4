//! Builds the virtual adapter, wires and glass that some settings describe.

use vfd_adapters::Chip;
use vfd_sim::{Bench, Device, Interface};

use crate::Bus;
use crate::settings::{Controller, Digits, Setup};

pub(crate) fn bench(setup: &Setup) -> Bench {
    let icons = |digits: &Digits| {
        let icons = digits.icons.iter();
        icons
            .map(|icon| vfd_sim::Icon { name: icon.name.clone(), digit: icon.digit, segment: icon.segment })
            .collect()
    };
    let wires = setup.wires();
    let device = match &setup.controller {
        Controller::Pole(pole) => return Bench::serial(pole.model.simulated_as),
        Controller::Module(module, rom) => Device::Module {
            family: module.family.simulated_as,
            columns: module.columns,
            rows: module.rows,
            rom: *rom,
            interface: match wires.map(|wires| wires.bus) {
                Some(Bus::I80) => Interface::I80,
                Some(Bus::Serial) => Interface::Serial,
                _ => Interface::M68,
            },
            slow_reset: !setup.model.resets_fast,
        },
        Controller::M66004(digits) => {
            Device::M66004 { text_digits: digits.text.clone(), icons: icons(digits) }
        }
        Controller::M35500(panel) => Device::M35500 {
            start_pin: panel.start_pin,
            digits: panel.digits.count,
            text_digits: panel.digits.text.clone(),
            segments: panel.segments.clone(),
            icons: icons(&panel.digits),
        },
    };
    let chip = match wires.map(|wires| wires.adapter.chip()) {
        Some(Chip::Ch341) => vfd_sim::Chip::Ch341,
        _ => vfd_sim::Chip::Ft232h,
    };
    Bench::usb(chip, device, wires.map_or(&[], |wires| &wires.pins.0))
}
