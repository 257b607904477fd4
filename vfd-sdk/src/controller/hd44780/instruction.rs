//! The instructions, typed (Futaba CIG section 6.5, Newhaven M0116SD table 13).

use super::{Dimming, Module};
use crate::Result;
use crate::bus::Op;
use crate::error::{invalid, unsupported, within};

const CLEAR: u8 = 0b0000_0001;
const HOME: u8 = 0b0000_0010;
const ENTRY_MODE: u8 = 0b0000_0100;
const DISPLAY_CONTROL: u8 = 0b0000_1000;
const SHIFT_CURSOR: u8 = 0b0001_0000;
const SHIFT_DISPLAY: u8 = 0b0001_1000;
const FUNCTION_SET: u8 = 0b0010_0000;
const CGRAM_ADDRESS: u8 = 0b0100_0000;
const DDRAM_ADDRESS: u8 = 0b1000_0000;

/// Which way the cursor or the display moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards lower addresses.
    Left,
    /// Towards higher addresses.
    Right,
}

/// A module's four levels of brightness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Luminance {
    /// 100 %.
    Full = 0,
    /// 75 %.
    ThreeQuarters = 1,
    /// 50 %.
    Half = 2,
    /// 25 %.
    Quarter = 3,
}

/// An instruction for [`Display::send`](crate::Display::send). Memory is read with
/// [`read_ddram`](crate::Display::read_ddram) and its neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instruction {
    /// Fills DDRAM with spaces, goes home, and makes the address count up.
    Clear,
    /// Sets DDRAM address 0 and undoes any display shift.
    Home,
    /// Says what follows each access to memory.
    EntryMode {
        /// Which way the address moves.
        direction: Direction,
        /// Whether the display shifts against it after a DDRAM write.
        shift: bool,
    },
    /// Switches the display and the cursor.
    DisplayControl {
        /// Whether anything is lit.
        on: bool,
        /// Whether the cursor's position is underlined.
        cursor: bool,
        /// Whether the character there blinks.
        blink: bool,
    },
    /// Moves the cursor by one position.
    ShiftCursor(Direction),
    /// Moves the display, and the cursor with it, by one position.
    ShiftDisplay(Direction),
    /// Sets the number of lines and the brightness. The bus width is always that of the wiring.
    FunctionSet {
        /// Two lines of addresses, as displays of two and four rows need.
        two_lines: bool,
        /// An LCD has only [`Luminance::Full`].
        luminance: Luminance,
    },
    /// Points at glyph memory: 0 to 0x3F.
    SetCgramAddress(u8),
    /// Points at a position: 0 to 0x4F with one line, or 0 to 0x27 and 0x40 to 0x67 with two.
    SetDdramAddress(u8),
    /// Writes a byte to the memory that was last pointed at.
    Write(u8),
}

impl Module {
    /// Refuses an instruction that this module cannot carry out.
    pub(crate) fn check(&self, instruction: Instruction) -> Result<()> {
        match instruction {
            Instruction::SetCgramAddress(address) => within("the CGRAM address", address, 0..=0x3F).map(drop),
            Instruction::SetDdramAddress(address) if address > 0x67 => {
                Err(invalid(format!("DDRAM has no address {address:#04x}; the last is 0x67")))
            }
            Instruction::FunctionSet { luminance, .. }
                if luminance != Luminance::Full && self.family.dimming == Dimming::None =>
            {
                Err(unsupported("an LCD has no brightness levels; use Luminance::Full"))
            }
            _ => Ok(()),
        }
    }

    /// Appends `instruction` and the time that it takes.
    pub(crate) fn encode(&self, instruction: Instruction, ops: &mut Vec<Op>) {
        let bit = |set: bool, position: u8| u8::from(set) << position;
        let byte = match instruction {
            Instruction::Clear => CLEAR,
            Instruction::Home => HOME,
            Instruction::EntryMode { direction, shift } => {
                ENTRY_MODE | bit(direction == Direction::Right, 1) | bit(shift, 0)
            }
            Instruction::DisplayControl { on, cursor, blink } => {
                DISPLAY_CONTROL | bit(on, 2) | bit(cursor, 1) | bit(blink, 0)
            }
            Instruction::ShiftCursor(direction) => SHIFT_CURSOR | bit(direction == Direction::Right, 2),
            Instruction::ShiftDisplay(direction) => SHIFT_DISPLAY | bit(direction == Direction::Right, 2),
            Instruction::FunctionSet { two_lines, luminance } => {
                self.command(self.function_set(two_lines, luminance), ops);
                if self.family.dimming == Dimming::ByteAfterFunctionSet {
                    self.access(Op::Data(luminance as u8), ops);
                }
                return;
            }
            Instruction::SetCgramAddress(address) => CGRAM_ADDRESS | address,
            Instruction::SetDdramAddress(address) => DDRAM_ADDRESS | address,
            Instruction::Write(byte) => return self.access(Op::Data(byte), ops),
        };
        self.command(byte, ops);
    }

    /// The instruction alone, without the brightness byte that may follow it.
    pub(super) fn function_set(&self, two_lines: bool, luminance: Luminance) -> u8 {
        let dimming = if self.family.dimming == Dimming::InFunctionSet { luminance as u8 } else { 0 };
        FUNCTION_SET | u8::from(!self.four_bit) << 4 | u8::from(two_lines) << 3 | dimming
    }

    /// Appends any byte as an instruction, and the time that it takes.
    pub(crate) fn command(&self, byte: u8, ops: &mut Vec<Op>) {
        let wait = if byte < ENTRY_MODE { self.family.home_ns } else { self.family.instruction_ns };
        ops.push(Op::Command(byte));
        ops.extend((wait > 0).then_some(Op::Wait(wait)));
    }

    /// Appends a read of the byte that `address` points at. Each read gets its own address, as the serial
    /// bus asks (Futaba CIG section 4.2), and so does not depend on the entry mode.
    pub(crate) fn read(&self, address: Instruction, ops: &mut Vec<Op>) {
        self.encode(address, ops);
        self.access(Op::ReadData, ops);
    }

    fn access(&self, op: Op, ops: &mut Vec<Op>) {
        ops.push(op);
        ops.extend((self.family.instruction_ns > 0).then_some(Op::Wait(self.family.instruction_ns)));
    }
}
