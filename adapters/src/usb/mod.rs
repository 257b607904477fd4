//! Real adapters, through libusb.

mod discovery;
mod errors;
mod handle;

pub use discovery::{Selector, UsbDevice, attached, find, has_usb_bus};
