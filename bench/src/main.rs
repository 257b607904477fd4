//! Prints, as JSON, the figures that need no second process. `bench/run` makes the tables from them.

mod host_time;
mod job;
mod timed_commands;
mod traffic;

use anyhow::Result;
use serde_json::json;

fn main() -> Result<()> {
    let figures = json!({
        "traffic": traffic::measure()?,
        "timed_commands": timed_commands::measure()?,
        "host_time": host_time::measure()?,
    });
    println!("{figures:#}");
    Ok(())
}
