//! The job that is measured: frames of a 20x4 module in which every cell changes.

use std::time::Duration;

use anyhow::Result;
use vfd_sdk::sim::Simulator;
use vfd_sdk::{Bus, Settings};

pub const BUSES: [Bus; 4] = [Bus::M68FourBit, Bus::M68EightBit, Bus::I80, Bus::Serial];
pub const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
pub const COLUMNS: usize = 20;
const ROWS: usize = 4;

/// Refreshes are off, so that no update depends on the clock.
pub fn settings(adapter: &str, bus: Bus) -> Result<Settings> {
    let named = Settings::new().model("M204SD08AA".parse()?).adapter(adapter.parse()?);
    Ok(named.bus(bus).refresh_interval(Duration::ZERO))
}

/// Rows of `width` characters that run through `alphabet`, one further along for each `number`.
pub fn rows(alphabet: &str, width: usize, number: usize) -> Vec<String> {
    let mut characters = alphabet.chars().cycle().skip(number);
    (0..ROWS).map(|_| characters.by_ref().take(width).collect()).collect()
}

/// The same frames as tests/peers/frames.py gives the peers.
pub fn frame(number: usize) -> Vec<String> {
    rows(LETTERS, COLUMNS, number)
}

/// The modelled microseconds for which the adapter has worked so far.
pub fn wire_us(simulator: &Simulator) -> f64 {
    simulator.counters().wire_time.as_secs_f64() * 1e6
}
