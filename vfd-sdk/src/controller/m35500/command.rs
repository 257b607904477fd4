//! The four commands, typed (figure 4).

use crate::Result;
use crate::bus::Op;
use crate::error::within;

const DISPLAY_DATA: u8 = 0b1110_0000;
const DISPLAY_STATE: u8 = 0b1100_0000;
const DIGIT_START: u8 = 0b1010_0000;
const PORT_DATA: u8 = 0b1000_0000;

/// For how many sixteenths of its time a digit is lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    /// 5/16.
    Five = 0b00,
    /// 6/16.
    Six = 0b01,
    /// 14/16.
    Fourteen = 0b10,
    /// 15/16.
    Fifteen = 0b11,
}

/// Four of the eight output ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortGroup {
    /// P0 to P3.
    Low = 0,
    /// P4 to P7.
    High = 1,
}

/// A command for [`Display::send`](crate::Display::send).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Command 0: sets the number of digits and all that they show.
    DisplayData {
        /// 7 to 10 digits, from the start pin down. Bit n is SEGn.
        digits: Vec<u32>,
        /// How many segment outputs are in use: 8 to 18.
        segments: u8,
    },
    /// Command 1.
    DisplayState {
        /// Whether anything is lit.
        on: bool,
        /// The brightness.
        duty: Duty,
    },
    /// Command 2: the highest DIG pin that drives a grid, 7 to 17.
    DigitStart(u8),
    /// Command 3. A pin that drives a grid ignores it.
    PortData {
        /// Which four.
        group: PortGroup,
        /// 0 to 15. Inferred: bit 0 is the lowest port.
        levels: u8,
    },
}

impl Command {
    pub(crate) fn check(&self) -> Result<()> {
        match self {
            Self::DisplayData { digits, segments } => {
                within("the number of digits", digits.len(), 7..=10)?;
                let all = (1 << within("the number of segments", *segments, 8..=18)?) - 1;
                digits.iter().try_for_each(|&outputs| within("a digit's value", outputs, 0..=all).map(drop))
            }
            Self::DisplayState { .. } => Ok(()),
            Self::DigitStart(pin) => within("the start pin", *pin, 7..=17).map(drop),
            Self::PortData { levels, .. } => within("the value of four ports", *levels, 0..=15).map(drop),
        }
    }

    pub(crate) fn encode(&self, ops: &mut Vec<Op>) {
        match self {
            Self::DisplayData { digits, segments } => {
                let wide = *segments > 16;
                ops.push(Op::Command(DISPLAY_DATA | (digits.len() as u8 - 7) << 2 | u8::from(wide)));
                // Inferred from figures 6 and 9: bit 0 of each byte is its lowest segment.
                let bytes = digits
                    .iter()
                    .flat_map(|outputs| outputs.to_le_bytes().into_iter().take(2 + usize::from(wide)));
                ops.extend(bytes.map(Op::Data));
            }
            Self::DisplayState { on, duty } => {
                ops.push(Op::Command(DISPLAY_STATE | (*duty as u8) << 1 | u8::from(*on)))
            }
            Self::DigitStart(pin) => ops.push(Op::Command(DIGIT_START | (17 - pin))),
            Self::PortData { group, levels } => {
                ops.push(Op::Command(PORT_DATA | (*group as u8) << 4 | levels))
            }
        }
    }
}
