//! The scene of `test_same_dots.py`, from Rust. It prints the brightness, and then each cell's dots.

use std::time::Duration;

use vfd_sdk::{Align, Brightness, Glyph, Settings};

fn main() -> vfd_sdk::Result<()> {
    let mut display = Settings::new().complete()?.open()?;
    display.define_glyph(
        '~',
        Glyph::from_rows(["#....", "##...", "#.#..", "#..#.", "#...#", ".####", "...#."])?,
    )?;

    let mut frame = display.frame();
    frame.text(0, .., "~Café Ж\t3,50 €", Align::Left)?;
    frame.bar(1, ..10, 0.45)?;
    frame.marquee(1, 11.., "Fresh bread every day", Duration::from_millis(1500), 4.0)?;
    frame.big_digits(2, 2..14, "4:2", Align::Center)?;
    display.draw(&frame)?;
    display.write_at(3, 17, "ｱ°")?;
    display.set_brightness(Brightness::new(50)?)?;

    let glass = display.simulator().expect("the adapter is a simulated one").glass();
    println!("{}", glass.brightness());
    for row in 0..frame.rows() {
        for column in 0..frame.columns() {
            println!("{:016x}", u64::from_be_bytes(glass.dots(row, column).expect("the glass has dots")));
        }
    }
    Ok(())
}
