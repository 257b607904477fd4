//! Shows two rows. Run it with `cargo run --example hello`; `VFD_MODEL` and `VFD_ADAPTER` name the display.

use std::env;

use vfd_sdk::Display;

fn main() -> vfd_sdk::Result<()> {
    let model = env::var("VFD_MODEL").unwrap_or("M202SD22AA".into());
    let adapter = env::var("VFD_ADAPTER").unwrap_or("sim".into());

    let mut display = Display::open(&model, &adapter)?;
    display.show("Hello, world!\nCafé crème\t3,50 €")?;

    if let Some(simulator) = display.simulator() {
        println!("{}", simulator.glass());
    }
    Ok(())
}
