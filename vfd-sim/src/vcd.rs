//! Records the levels of the pins, and writes them as a value change dump.

use std::io;

use ::vcd::{TimescaleUnit, Writer};

use crate::clock::{NS, Time};
use crate::signal::{NAMES, Signals, members};

/// 16 MiB of memory, and some hundreds of full screens.
const MOST_CHANGES: usize = 1 << 20;

/// Decoders act on an edge only if samples follow it.
const TAIL_NS: u64 = 1_000;

pub(crate) struct Recording {
    wired: Signals,
    start: Time,
    /// Nanoseconds since the start, strictly rising, with the levels from then on. Never empty.
    changes: Vec<(u64, Signals)>,
    cut: bool,
}

impl Recording {
    pub fn new(wired: Signals, start: Time, levels: Signals) -> Self {
        Self { wired, start, changes: vec![(0, levels & wired)], cut: false }
    }

    pub fn note(&mut self, time: Time, levels: Signals) {
        let levels = levels & self.wired;
        // Time 0 is kept for the levels found at the start.
        let time = u64::try_from(time.saturating_sub(self.start) / NS).unwrap_or(u64::MAX).max(1);
        let full = self.changes.len() == MOST_CHANGES;
        match self.changes.last_mut() {
            Some(last) if last.1 == levels => {}
            _ if full => self.cut = true,
            Some(last) if last.0 >= time => last.1 = levels,
            _ => self.changes.push((time, levels)),
        }
    }

    pub fn to_vcd(&self) -> String {
        let mut text = Vec::new();
        self.write(&mut Writer::new(&mut text)).expect("writing to memory cannot fail");
        String::from_utf8_lossy(&text).into_owned()
    }

    fn write(&self, writer: &mut Writer<&mut Vec<u8>>) -> io::Result<()> {
        if self.cut {
            writer.comment(&format!("The recording was cut after {MOST_CHANGES} changes."))?;
        }
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("display")?;
        let mut wires = Vec::new();
        for index in members(self.wired) {
            wires.push((1 << index, writer.add_wire(1, NAMES[index])?));
        }
        writer.upscope()?;
        writer.enddefinitions()?;

        let (mut end, mut before) = (0, !self.changes[0].1);
        for &(time, levels) in &self.changes {
            writer.timestamp(time)?;
            for &(mask, id) in wires.iter().filter(|(mask, _)| (levels ^ before) & mask != 0) {
                writer.change_scalar(id, levels & mask != 0)?;
            }
            (end, before) = (time, levels);
        }
        writer.timestamp(end.saturating_add(TAIL_NS))
    }
}
