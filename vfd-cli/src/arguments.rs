//! The subcommands. Each one's own arguments stand beside its code.

use clap::{Parser, Subcommand};

use crate::commands::{adc, charmap, clock, lists, marquee, show};
use crate::options::Options;

/// Show text on vacuum fluorescent displays.
#[derive(Parser)]
#[command(name = "vfd", bin_name = "vfd", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

const EXAMPLES: &str = "Examples:
  vfd demo
  vfd --model M204SD08AA --adapter ft232h wiring
  vfd --model M204SD08AA --adapter ft232h show Hello world

Exit codes: 0 done, 1 device or I/O failure, 2 wrong usage or settings.";

#[derive(Subcommand)]
pub enum Command {
    /// Play a short checkout scene; needs no arguments and no hardware
    Demo,
    /// Show text, and leave it on the display
    Show(show::Arguments),
    /// Blank the display
    Clear,
    /// Follow standard input line by line
    Tail,
    /// Scroll a text until Ctrl-C
    Marquee(marquee::Arguments),
    /// Show the time until Ctrl-C
    Clock(clock::Arguments),
    /// Page through the display's character ROM
    Charmap(charmap::Arguments),
    /// List the known displays
    Models(lists::Format),
    /// List the attached adapters and serial ports
    List(lists::Format),
    /// Say which pin goes where, with jumpers and warnings; needs no device
    Wiring(lists::Format),
    /// Read the six A-D inputs of an M35500
    Adc(adc::Arguments),
    /// Find the segment map of the glass on an M35500, and print its [panel] table
    #[allow(rustdoc::broken_intra_doc_links)]
    Segments,
    /// Find what is wrong, from USB permissions to a stuck data line
    Doctor,
}
