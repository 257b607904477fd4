//! The commands of the Mitsubishi M35500, a controller for 7 to 10 digits of up to 18 segments.
//!
//! ```
//! use vfd_sdk::{Display, m35500::{Command, Duty}};
//!
//! let mut display = Display::open("M35500", "sim")?;
//! display.show("12.50")?;
//! display.send(Command::DisplayState { on: false, duty: Duty::Fifteen })?;
//! assert!(!display.simulator().unwrap().glass().is_on());
//! # Ok::<(), vfd_sdk::Error>(())
//! ```

mod command;
mod driver;

pub use self::command::{Command, Duty, PortGroup};
pub(crate) use self::driver::M35500;
use crate::bus::ShiftTiming;

/// The datasheet's timing requirements at 4 MHz are a cycle of 2.5 µs and pauses of 12.5 µs. Its R-C
/// oscillator may run slower, so 100 kHz and 20 µs are inferred from the drivers known to work.
pub(crate) const TIMING: ShiftTiming = ShiftTiming {
    lsb_first: true,
    clock_low: 5000,
    clock_high: 5000,
    select: 20_000,
    pause: 20_000,
    deselect: 20_000,
};

/// The datasheet asks for a pulse of 2 µs and gives no time to recover. A millisecond for each is inferred.
pub(crate) const RESET_NS: u32 = 1_000_000;

/// The duties of figure 4, in percent of the longest.
pub(crate) const LEVELS: [u8; 4] = [33, 40, 93, 100];
