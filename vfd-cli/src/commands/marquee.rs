//! `vfd marquee`.

use std::time::{Duration, Instant};

use anyhow::Result;

use crate::live::{Live, Wake};
use crate::options::Options;
use crate::session::Session;

#[derive(clap::Args)]
pub struct Arguments {
    /// One argument for each row. A row that fits stands still
    #[arg(value_name = "ROW", required = true, allow_negative_numbers = true)]
    rows: Vec<String>,
    /// Cells a second
    #[arg(long, default_value = "5", value_parser = super::positive)]
    speed: f64,
}

pub fn run(options: &Options, Arguments { rows, speed }: &Arguments) -> Result<()> {
    let mut live: Live = Live::new(Session::open(options)?)?;
    let mut frame = live.session.display.frame();
    if rows.len() > frame.rows() {
        live.session.note("warning: the text was cut to fit the display");
    }
    let start = Instant::now();
    loop {
        for (row, text) in rows.iter().enumerate().take(frame.rows()) {
            frame.marquee(row, .., text, start.elapsed(), *speed)?;
        }
        live.draw(&frame)?;
        let until_next_step = (1.0 - (start.elapsed().as_secs_f64() * speed).fract()) / speed;
        if let Wake::Stop = live.wait(Some(Duration::from_secs_f64(until_next_step)))? {
            return live.finish();
        }
    }
}
