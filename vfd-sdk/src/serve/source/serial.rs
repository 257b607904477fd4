//! A real serial port, which may be unplugged and come back.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use vfd_adapters::serial::KnownPort;

use super::{Deliver, Input, pump, spawn};
use crate::{Error, ErrorKind, Result};

const RETRY: Duration = Duration::from_millis(500);
/// A read must have a timeout, after which it is only repeated.
const READ_TIMEOUT: Duration = Duration::from_secs(3600);

/// Dropping the result ends the attempts to get a lost port back.
pub(super) fn listen(path: &str, baud: u32, deliver: Deliver) -> Result<impl Send + use<>> {
    let mut known = KnownPort::new(path, baud);
    let mut port = known.open_for_reading(READ_TIMEOUT)?;
    let lost = Error::new(ErrorKind::Disconnected, format!("{path} was disconnected; plug it in again"));
    let (listening, dropped) = mpsc::channel::<()>();
    spawn(path.to_owned(), deliver, move |deliver| {
        loop {
            if matches!(pump(port, deliver), Ok(false)) || !deliver(Input::Lost(lost.clone())) {
                return Ok(());
            }
            port = loop {
                if dropped.recv_timeout(RETRY) != Err(RecvTimeoutError::Timeout) {
                    return Ok(());
                }
                if let Ok(port) = known.open_for_reading(READ_TIMEOUT) {
                    break port;
                }
            };
            if !deliver(Input::Back) {
                return Ok(());
            }
        }
    })?;
    Ok(listening)
}
