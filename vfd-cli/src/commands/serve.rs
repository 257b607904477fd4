//! `vfd serve`.

use std::sync::mpsc;
use std::time::Instant;

use anyhow::Result;
use vfd_sdk::serve::{CodePage, Emulator, Input, Source};

use crate::live::{Live, Wake};
use crate::options::Options;
use crate::session::Session;

#[derive(clap::Args)]
pub struct Arguments {
    /// Where the point-of-sale software writes: pty:PATH, serial:DEVICE[@BAUD], tcp:[ADDRESS:]PORT, or - for
    /// standard input
    source: String,
    /// escpos (which takes CD5220 too) or logic-controls
    #[arg(long, default_value = "escpos")]
    dialect: String,
    /// The code page until the software selects one, as in cp437 or 1252
    #[arg(long, value_name = "PAGE", default_value_t = CodePage::default().to_string())]
    codepage: String,
    /// Number the code pages as this pole display does, such as BCD-1100 or OCD-300; the default is Epson's way
    #[arg(long, value_name = "MODEL")]
    page_numbers: Option<String>,
    /// Log the commands that are skipped
    #[arg(short, long)]
    verbose: bool,
}

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let source: Source = arguments.source.parse()?;
    let mut emulator = Emulator::new(arguments.dialect.parse()?, arguments.codepage.parse()?);
    if let Some(model) = &arguments.page_numbers {
        emulator = emulator.page_numbers(model.parse()?)?;
    }
    let mut live = Live::new(Session::open(options)?)?;
    let (sender, inputs) = mpsc::sync_channel(0);
    let listener = source.listen(move |input| sender.send(input).is_ok())?;
    live.feed(inputs.into_iter().map(Ok));
    if source.to_string() != "-" {
        live.session.note(format_args!("listening on {}", listener.source()));
    }

    let start = Instant::now();
    let outcome = loop {
        match live.wait(emulator.due().map(|due| due.saturating_sub(start.elapsed())))? {
            Wake::Input(Input::Bytes(bytes)) => emulator.feed(&bytes, start.elapsed(), |skipped| {
                if arguments.verbose {
                    live.session.note(format_args!("skipped {}", hex(skipped)));
                }
            }),
            Wake::Input(Input::Lost(error)) => live.session.note(format_args!("warning: {error}")),
            Wake::Input(Input::Back) => live.session.note(format_args!("{source} is back")),
            Wake::Input(Input::End(outcome)) => break outcome,
            Wake::Stop => break Ok(()),
            Wake::Input(_) | Wake::Timeout => {}
        }
        let now = start.elapsed();
        if emulator.due().is_some_and(|due| due <= now) {
            let report = live.update(|display| emulator.draw(display, now))?;
            live.session.warn(report.unwrap_or_default());
        }
    };
    drop(listener);
    let report = live.update(|display| emulator.finish(display))?;
    live.session.warn(report.unwrap_or_default());
    live.finish()?;
    Ok(outcome?)
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}
