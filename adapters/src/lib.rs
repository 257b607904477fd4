//! Plays timed pin waveforms on USB adapters, and writes to serial ports. Knows no display.
//!
//! This crate is a part of `vfd-sdk`. Only what that crate re-exports is stable.

mod adapter;
mod ch341;
mod error;
mod ft232h;
mod kind;
mod link;
pub mod names;
pub mod serial;
mod signal;
mod transfer;
pub mod usb;
mod waveform;

pub use adapter::{Adapter, TimedDelay};
pub use error::{Error, ErrorKind, Result};
pub use kind::{AdapterKind, Chip};
pub use link::{SerialLink, UsbLink};
pub use signal::Signal;
pub use waveform::{Lines, Step, Waveform};
