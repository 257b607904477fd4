//! libusb's errors as ours, each with its remedy.

use crate::{Chip, Error, ErrorKind};

const UDEV_RULES: &str = include_str!("../../udev/60-vfd.rules");

/// `device` says which adapter it was, as in "FT232H at port 1-4".
pub(super) fn explain(error: rusb::Error, chip: Chip, device: &str) -> Error {
    let (kind, message) = match error {
        rusb::Error::Access => {
            (ErrorKind::Permission, format!("no permission to open the {device}. {}", grant_access(chip)))
        }
        rusb::Error::Busy => (
            ErrorKind::Busy,
            format!(
                "the {device} is busy: it is in use by another program or a kernel driver; stop that first"
            ),
        ),
        rusb::Error::NotSupported => (
            ErrorKind::Unsupported,
            format!("libusb cannot use the driver of the {device}; on Windows, bind WinUSB to it with Zadig"),
        ),
        rusb::Error::Timeout => {
            (ErrorKind::Timeout, format!("the {device} did not answer in time; check its USB cable"))
        }
        rusb::Error::NoDevice | rusb::Error::NotFound => {
            (ErrorKind::Disconnected, format!("the {device} was disconnected; plug it in again"))
        }
        other => (
            ErrorKind::Disconnected,
            format!("USB failed on the {device} ({other}); check its cable, or replug it"),
        ),
    };
    Error::new(kind, message)
}

/// The whole commands, because someone who installed a wheel has no copy of the rules file.
fn grant_access(chip: Chip) -> String {
    if !cfg!(target_os = "linux") {
        return "Close other programs that use it, or run with more rights".into();
    }
    let product = match chip {
        Chip::Ft232h => "\"6014\"",
        Chip::Ch341 => "\"5512\"",
    };
    let rules = UDEV_RULES.lines().filter(|rule| rule.contains(product));
    let commands: String =
        rules.map(|rule| format!("  echo '{rule}' | sudo tee -a /etc/udev/rules.d/60-vfd.rules\n")).collect();
    format!(
        "Install the udev rule:\n{commands}  sudo udevadm control --reload-rules && sudo udevadm trigger\n\
         Then replug the adapter. Over SSH or as a service, also join the group plugdev"
    )
}

pub(super) fn wrong_jumper(port: &str) -> Error {
    let message = format!(
        "the CH341 at port {port} is in serial or printer mode; move its mode jumper to the I2C/SPI \
         position (1-2 on the black programmer) and replug it, so that it appears as 1a86:5512"
    );
    Error::new(ErrorKind::NotFound, message)
}

pub(super) fn no_usb_bus(chip: Chip) -> Error {
    let message = format!(
        "no {} found: this system has no USB bus. In a container pass /dev/bus/usb in, and in a virtual \
         machine or WSL attach the device. The adapter \"sim\" needs no hardware",
        chip.name()
    );
    Error::new(ErrorKind::NotFound, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_windows_driver() {
        let error = explain(rusb::Error::NotSupported, Chip::Ft232h, "FT232H at port 1-4");
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.to_string().contains("bind WinUSB") && error.to_string().contains("port 1-4"));
    }
}
