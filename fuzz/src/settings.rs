//! A settings file in any encoding. It is refused with a printable message, or it describes a working display.

use vfd_sdk::{Display, ErrorKind, Lines, Result, Settings, Text, testing};

pub fn run(data: &[u8]) {
    assert!(Lines::new(data).all(|line| !line.unwrap().text.contains(['\r', '\n'])));
    match open(data) {
        Ok(mut display) => {
            display.show("1.5 €\t2\nx").unwrap();
            for icon in display.capabilities().icons.clone().iter().take(3) {
                display.set_icon(icon, true).unwrap();
            }
        }
        Err(error) => {
            let message = error.to_string();
            assert_eq!(error.kind(), ErrorKind::Invalid, "{message}");
            assert!(
                message.len() < 1500 && !message.contains(|c: char| c.is_control() && c != '\n'),
                "{message}"
            );
        }
    }
}

/// Opens the simulator whichever adapter the file names, so that no real device is touched.
fn open(data: &[u8]) -> Result<Display> {
    let settings = Settings::from_toml(&Text::read(data, "the file")?.text)?;
    testing::open_on_bench(&settings, &testing::bench(&settings)?)
}
