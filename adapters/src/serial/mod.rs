//! Serial ports, through the serialport crate.

mod identity;

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, SerialPort, SerialPortType};

use self::identity::{Attached, Identity};
use crate::{Error, ErrorKind, Result, SerialLink};

const TTY_CLASS: &str = "/sys/class/tty";
const DRAIN_POLL: Duration = Duration::from_millis(2);

/// A serial port that the system lists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortInfo {
    /// The name to open it by.
    pub path: String,
    /// The vendor and product, if it is on USB.
    pub usb_id: Option<(u16, u16)>,
    /// Its USB serial number.
    pub serial: Option<String>,
}

/// The system's serial ports. Pseudo-terminals are not among them.
pub fn ports() -> Vec<PortInfo> {
    // The serialport crate panics without this folder, which a sandbox may lack.
    if cfg!(target_os = "linux") && Path::new(TTY_CLASS).read_dir().is_err() {
        return Vec::new();
    }
    let describe = |port: serialport::SerialPortInfo| {
        let (usb_id, serial) = match port.port_type {
            SerialPortType::UsbPort(usb) => (Some((usb.vid, usb.pid)), usb.serial_number),
            _ => (None, None),
        };
        let serial = serial.map(|serial| serial.chars().filter(char::is_ascii_graphic).collect());
        PortInfo { path: port.port_name, usb_id, serial }
    };
    let mut ports: Vec<_> =
        serialport::available_ports().unwrap_or_default().into_iter().map(describe).collect();
    ports.sort_by(|a, b| a.path.cmp(&b.path));
    ports
}

/// Opens a port as 8N1, exclusively, without flow control or modem lines.
pub fn open_port(path: &str, baud: u32) -> Result<Box<dyn SerialPort>> {
    serialport::new(path, baud).open().map_err(|error| {
        let (kind, message) = match error.kind() {
            serialport::ErrorKind::Io(io::ErrorKind::PermissionDenied) => (
                ErrorKind::Permission,
                format!(
                    "no permission to open {path}; join its group (`sudo usermod -aG dialout $USER`) and log in again"
                ),
            ),
            serialport::ErrorKind::NoDevice if Path::new(path).exists() => {
                (ErrorKind::Busy, format!("{path} is busy: it is in use by another program; stop that first"))
            }
            serialport::ErrorKind::NoDevice | serialport::ErrorKind::Io(io::ErrorKind::NotFound) => {
                (ErrorKind::NotFound, format!("serial port {path} not found; plug it in, or see `vfd list`"))
            }
            _ => (
                ErrorKind::NotFound,
                format!("{path} is not a working serial port at {baud} baud ({error}); see `vfd list`"),
            ),
        };
        Error::new(kind, message)
    })
}

/// A port that is opened by name once, and from then on only if it is the same device.
pub struct KnownPort {
    path: String,
    baud: u32,
    identity: Option<Identity>,
}

impl KnownPort {
    /// Opens nothing yet.
    pub fn new(path: &str, baud: u32) -> Self {
        Self { path: path.to_owned(), baud, identity: None }
    }

    /// Opens the port, under its new name if replugging gave it one.
    pub fn open(&mut self) -> Result<Box<dyn SerialLink>> {
        Ok(Box::new(self.open_same()?))
    }

    /// Opens it as [`open`](Self::open) does. A read fails with `TimedOut` after `timeout` of silence.
    pub fn open_for_reading(&mut self, timeout: Duration) -> Result<Box<dyn io::Read + Send>> {
        let mut link = self.open_same()?;
        link.port.set_timeout(timeout).map_err(|error| link.explain(error.into()))?;
        Ok(link.port)
    }

    fn open_same(&mut self) -> Result<Port> {
        let listed: Vec<Attached> = ports().into_iter().filter_map(Attached::of).collect();
        let name = Path::new(&self.path).canonicalize().unwrap_or_else(|_| self.path.clone().into());
        let missing = || {
            let message = format!("the device that was {} is not attached; plug it in again", self.path);
            Error::new(ErrorKind::NotFound, message)
        };
        let path = match &self.identity {
            None => &self.path,
            Some(identity) => identity.find(&name, &listed).ok_or_else(missing)?,
        };
        let link = Port { port: open_port(path, self.baud)?, path: path.to_owned() };
        self.identity = self.identity.take().or_else(|| Identity::of(&name, &listed));
        Ok(link)
    }
}

struct Port {
    port: Box<dyn SerialPort>,
    path: String,
}

impl Port {
    fn explain(&self, error: io::Error) -> Error {
        let path = &self.path;
        if error.kind() == io::ErrorKind::TimedOut {
            // Closing a port with queued bytes would block for half a minute.
            let _ = self.port.clear(ClearBuffer::Output);
            return Error::new(
                ErrorKind::Timeout,
                format!("{path} takes no more data; check the display and its cable"),
            );
        }
        Error::new(ErrorKind::Disconnected, format!("{path} was disconnected ({error}); plug it in again"))
    }
}

impl SerialLink for Port {
    fn write(&mut self, data: &[u8], timeout: Duration) -> Result<usize> {
        self.port.set_timeout(timeout).map_err(|error| self.explain(error.into()))?;
        // The timeout covers only the wait for some room. Writing more than that would block for ever.
        match self.port.write(&data[..data.len().min(1)]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(0),
            written => written.map_err(|error| self.explain(error)),
        }
    }

    fn drain(&mut self, timeout: Duration) -> Result<()> {
        // `flush` is tcdrain, which has no timeout.
        let deadline = Instant::now() + timeout;
        while self.port.bytes_to_write().map_err(|error| self.explain(error.into()))? > 0 {
            if Instant::now() >= deadline {
                return Err(self.explain(io::ErrorKind::TimedOut.into()));
            }
            std::thread::sleep(DRAIN_POLL);
        }
        Ok(())
    }
}

/// Writes all of `data` and waits until it has left, for its time on the wire and one second more.
pub fn send(link: &mut dyn SerialLink, mut data: &[u8], baud: u32) -> Result<()> {
    let on_the_wire = Duration::from_secs(10 * data.len() as u64) / baud.max(1);
    let deadline = Instant::now() + Duration::from_secs(1) + on_the_wire;
    let remaining = || deadline.saturating_duration_since(Instant::now());
    while !data.is_empty() {
        let written = link.write(data, remaining())?;
        if written == 0 && remaining().is_zero() {
            return Err(Error::new(
                ErrorKind::Timeout,
                "the serial port takes no more data; check its cable",
            ));
        }
        data = data.get(written..).unwrap_or_default();
    }
    link.drain(remaining())
}
