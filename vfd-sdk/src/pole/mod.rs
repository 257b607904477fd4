//! Point-of-sale pole displays on a serial port.

mod dialect;
mod driver;

pub(crate) use self::dialect::{CD5220, CommandSet, ESC_POS, LOGIC_CONTROLS};
pub(crate) use self::driver::{GLYPH_CODES, GLYPH_SLOTS, LEVELS, Pole, PoleDriver, PoleModel};
