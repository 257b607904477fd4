//! How fast a frame can be when the FT232H's own clock makes the strobe, on D0. The driver does not do this.
//!
//! The streams are built here from FTDI's AN_108. Each is tried at ever slower clocks, until the simulator
//! finds no rule broken and the glass shows the frame.

use std::time::Duration;

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use vfd_sdk::{Bus, Error, ErrorKind, testing};

use crate::job::{self, BUSES};

const SHIFT_OUT_ON_FALL: u8 = 0x11;
const SET_D_PORT: u8 = 0x80;
const SET_C_PORT: u8 = 0x82;
const SET_DIVISOR: u8 = 0x86;
/// Two toggles of D0, each after half a period.
const ONE_PULSE: [u8; 2] = [0x8E, 0];
const FENCE: [u8; 2] = [0x81, 0x87];

/// E, /WR or SCK.
const CLOCK: u8 = 1 << 0;
const SERIAL_DATA: u8 = 1 << 1;
/// RS, or STB on the serial bus.
const SELECT: u8 = 1 << 3;

const FIRST_ADDRESS: u8 = 0x80;
/// The order in which the address counter runs through a 20x4 module.
const ROW_ORDER: [usize; 4] = [0, 2, 1, 3];

fn pins(bus: Bus) -> String {
    let data = |first| (first..8).map(|bit| format!(",db{bit}=C{bit}")).collect::<String>();
    match bus {
        Bus::M68FourBit => format!("e=D0,rs=D3{}", data(4)),
        Bus::M68EightBit => format!("e=D0,rs=D3{}", data(0)),
        Bus::I80 => format!("wr=D0,rs=D3{}", data(0)),
        _ => "sck=D0,mosi=D1,cs=D3".into(),
    }
}

/// Sets the D port. A command is sure to last 100 ns, so repeats are the only delay that leaves D0 still.
fn hold(stream: &mut Vec<u8>, levels: u8, nanoseconds: usize) {
    stream.extend([SET_D_PORT, levels, CLOCK | SERIAL_DATA | SELECT].repeat(nanoseconds / 100));
}

/// The strobe waits at its active level, so that the first toggle of a pulse latches, and the half period
/// after it is the hold time. From the idle level, the next data would follow the latching edge at once.
fn parallel(stream: &mut Vec<u8>, bus: Bus, rs: u8, bytes: &[u8]) {
    let (idle, active) = if bus == Bus::I80 { (rs | CLOCK, rs) } else { (rs, rs | CLOCK) };
    let split = |&byte: &u8| if bus == Bus::M68FourBit { vec![byte, byte << 4] } else { vec![byte] };
    hold(stream, idle, 100);
    hold(stream, active, 100);
    for (index, word) in bytes.iter().flat_map(split).enumerate() {
        if index > 0 {
            stream.extend(ONE_PULSE);
        }
        stream.extend([SET_C_PORT, word, 0xFF]);
    }
    // The last word is latched by hand, because a pulse would begin one cycle too many.
    hold(stream, active, 400);
    hold(stream, idle, 400);
}

/// The clock idles high but shifts only from low, so it is lowered by hand, and falls once more than it should.
fn serial(stream: &mut Vec<u8>, start: u8, bytes: &[u8]) {
    for &byte in bytes {
        hold(stream, CLOCK, 100);
        hold(stream, 0, 100);
        stream.extend([SHIFT_OUT_ON_FALL, 1, 0, start, byte]);
        hold(stream, 0, 300);
        hold(stream, SELECT, 100);
        hold(stream, SELECT | CLOCK, 400);
    }
}

fn stream(bus: Bus, divisor: u8, rows: &[String]) -> Vec<u8> {
    let codes: Vec<u8> = ROW_ORDER.iter().flat_map(|&row| rows[row].bytes()).collect();
    let mut stream = vec![SET_DIVISOR, divisor, 0];
    if bus == Bus::Serial {
        // The start bytes of Futaba CIG section 4.2.
        serial(&mut stream, 0xF8, &[FIRST_ADDRESS]);
        serial(&mut stream, 0xFA, &codes);
    } else {
        parallel(&mut stream, bus, 0, &[FIRST_ADDRESS]);
        parallel(&mut stream, bus, SELECT, &codes);
    }
    stream.extend(FENCE);
    stream
}

/// The wire time of one frame.
fn attempt(bus: Bus, divisor: u8) -> Result<f64> {
    let settings = job::settings("ft232h", bus)?.pins(pins(bus).parse()?);
    let bench = testing::bench(&settings)?;
    // The driver wakes the module, and leaves the chip in MPSSE mode with the pins held.
    testing::open_on_bench(&settings, &bench)?.show(&job::frame(0).join("\n"))?;

    let (simulator, mut link, rows) = (bench.simulator(), bench.open_usb()?, job::frame(1));
    let (stream, started, timeout) =
        (stream(bus, divisor, &rows), job::wire_us(&simulator), Duration::from_secs(1));
    link.write(&stream, timeout)?;
    link.read(&mut [0; 512], timeout)?;
    ensure!(simulator.glass().rows() == rows, "on the {bus} bus the glass shows\n{}", simulator.glass());
    Ok(job::wire_us(&simulator) - started)
}

fn fastest(bus: Bus) -> Result<Value> {
    let breaks_a_rule =
        |error: &anyhow::Error| error.downcast_ref().map(Error::kind) == Some(ErrorKind::Timing);
    let mut divisor = 0;
    loop {
        match attempt(bus, divisor) {
            Err(error) if breaks_a_rule(&error) && divisor < u8::MAX => divisor += 1,
            outcome => return Ok(json!({"wire_us": outcome?, "divisor": divisor})),
        }
    }
}

pub fn measure() -> Result<Value> {
    BUSES.into_iter().map(|bus| Ok((bus.name(), fastest(bus)?))).collect()
}
