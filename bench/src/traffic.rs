//! Transfers and modelled wire time, from the simulator's counters. They are the same on every machine.

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use vfd_sdk::Display;

use crate::job::{self, BUSES, LETTERS};

/// Shows `rows`, checks the glass, and says what that took.
fn cost(display: &mut Display, rows: &[String]) -> Result<Value> {
    let simulator = display.simulator().context("not simulated")?;
    let (before, started) = (simulator.counters(), job::wire_us(&simulator));
    display.show(&rows.join("\n"))?;
    ensure!(simulator.glass().rows() == rows, "the glass shows\n{}", simulator.glass());
    let after = simulator.counters();
    Ok(json!({
        "writes": after.bulk_writes - before.bulk_writes,
        "replies": after.bulk_reads - before.bulk_reads,
        "controls": after.control_transfers - before.control_transfers,
        "usb_bytes": after.bytes_written - before.bytes_written,
        "controller_bytes": after.controller_bytes - before.controller_bytes,
        "wire_us": job::wire_us(&simulator) - started,
    }))
}

/// Each figure is the largest over all frames, because the number of edges depends on the text.
fn worst_frame(display: &mut Display) -> Result<Value> {
    let mut worst = cost(display, &job::frame(1))?;
    for number in 2..=LETTERS.len() {
        for (name, value) in cost(display, &job::frame(number))?.as_object().into_iter().flatten() {
            if value.as_f64() > worst[name].as_f64() {
                worst[name] = value.clone();
            }
        }
    }
    Ok(worst)
}

pub fn measure() -> Result<Value> {
    let mut figures = json!({});
    for adapter in ["ft232h", "ft232h-gpio", "ch341"] {
        // Bit-bang mode has only eight pins.
        let has_pins_for = |bus: &&str| adapter != "ft232h-gpio" || ["m68-4", "serial"].contains(bus);
        for bus in BUSES.into_iter().filter(|bus| has_pins_for(&bus.name())) {
            let mut display = job::settings(&format!("sim:{adapter}"), bus)?.open()?;
            let mut rows = job::frame(0);
            cost(&mut display, &rows)?;
            let frame = worst_frame(&mut display)?;
            cost(&mut display, &rows)?;
            let no_change = cost(&mut display, &rows)?;
            rows[2].replace_range(7..8, "7");
            let one_cell = cost(&mut display, &rows)?;
            figures[adapter][bus.name()] =
                json!({"frame": frame, "one_cell": one_cell, "no_change": no_change});
        }
    }
    Ok(figures)
}
