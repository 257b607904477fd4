//! Plays timed pin waveforms on USB adapters, and writes to serial ports. Knows no display.

mod error;
mod link;

pub use error::{Error, ErrorKind, Result};
pub use link::{SerialLink, UsbLink};
