//! Bulk transfers against a deadline, for both chips.

use std::time::Duration;

use crate::{Chip, Error, ErrorKind, Result, UsbLink};

/// What a healthy chip and host get on top of a stream's own run time.
const PATIENCE: Duration = Duration::from_secs(1);

/// The moment by which a write and its reply must be done.
#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    chip: Chip,
    at: Duration,
}

impl Deadline {
    pub fn new(chip: Chip, link: &dyn UsbLink, run_time: Duration) -> Self {
        Self { chip, at: link.elapsed() + PATIENCE + run_time }
    }

    pub fn remaining(self, link: &dyn UsbLink) -> Result<Duration> {
        self.at.checked_sub(link.elapsed()).filter(|left| !left.is_zero()).ok_or_else(|| {
            let chip = self.chip.name();
            Error::new(ErrorKind::Timeout, format!("the {chip} did not answer in time; check its USB cable"))
        })
    }
}

pub(crate) fn write_all(link: &mut dyn UsbLink, mut data: &[u8], deadline: Deadline) -> Result<()> {
    while !data.is_empty() {
        let written = link.write(data, deadline.remaining(link)?)?;
        data = data.get(written..).unwrap_or_default();
    }
    Ok(())
}

pub(crate) fn out_of_step(chip: Chip) -> Error {
    let chip = chip.name();
    let message =
        format!("the {chip} sent a reply that nobody asked for; try again, and check its USB cable");
    Error::new(ErrorKind::Disconnected, message)
}
