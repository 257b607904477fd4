//! Any stream from point-of-sale software. Whole, or in pieces with draws between, it ends in the same glass.

use std::time::Duration;

use vfd_sdk::serve::{CodePage, Dialect, Emulator};

use super::{named, pick};

/// The first byte picks the dialect, the display and the size of the pieces.
pub fn run(data: &[u8]) {
    let Some((&choice, stream)) = data.split_first() else { return };
    let dialect = pick(&[Dialect::EscPos, Dialect::LogicControls], choice);
    let model = pick(&["M202SD22AA-100", "escpos", "M66004", "M162SD54AA-100"], choice >> 1);
    let settings = named(&[("model", model), ("adapter", "sim")]);
    let [whole, in_pieces] = [stream.len(), 1 + usize::from(choice >> 3)].map(|size| {
        let mut display = settings.open().unwrap();
        let mut emulator = Emulator::new(dialect, CodePage::default());
        for (index, piece) in stream.chunks(size.max(1)).enumerate() {
            emulator.feed(piece, Duration::ZERO, |skipped| assert!(!skipped.is_empty()));
            if let Some(due) = emulator.due().filter(|_| index % 16 == 1) {
                emulator.draw(&mut display, due).unwrap();
            }
        }
        emulator.finish(&mut display).unwrap();
        display.simulator().unwrap().glass()
    });
    assert!(whole == in_pieces, "\n{whole}\n{in_pieces}");
}
