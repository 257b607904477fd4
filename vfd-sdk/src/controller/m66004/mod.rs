//! The commands of the Mitsubishi M66004, a controller for up to 16 digits of 5x7 dots.
//!
//! ```
//! use vfd_sdk::{Display, m66004::{Command, Mode}};
//!
//! let mut display = Display::open("M66004", "sim")?;
//! display.send(Command::Mode(Mode::AllOn))?; // the lamp test
//! assert_eq!(display.simulator().unwrap().glass().dots(0, 0).unwrap()[0], 0b11111);
//! # Ok::<(), vfd_sdk::Error>(())
//! ```

mod command;
mod driver;

pub use self::command::{Command, Mode, ScanRate};
pub(crate) use self::driver::M66004;
use crate::bus::ShiftTiming;

/// Twice the minimums of the datasheet's timing conditions, for the long tracks of a salvaged board.
/// The pause is tBUSY, six oscillator periods: 12 µs as a rule, but the oscillator has no lower limit,
/// so 20 µs is inferred.
pub(crate) const TIMING: ShiftTiming = ShiftTiming {
    lsb_first: false,
    clock_low: 500,
    clock_high: 500,
    select: 500,
    pause: 20_000,
    deselect: 500,
};

/// Inferred: the datasheet gives no times for reset. A millisecond is hundreds of oscillator periods.
pub(crate) const RESET_NS: u32 = 1_000_000;

/// The duties of table 2, in percent of the longest.
pub(crate) const LEVELS: [u8; 8] = [7, 14, 29, 43, 57, 71, 86, 100];
