//! The one error type of the whole SDK.

/// What went wrong, as far as a program needs to know in order to react.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The adapter or port is not attached.
    NotFound,
    /// The user may not open the device.
    Permission,
    /// Another program or a kernel driver holds the device.
    Busy,
    /// The link broke, or fell out of step. The next call reopens it.
    Disconnected,
    /// The device did not answer in time. The next call reopens it.
    Timeout,
    /// A setting or an argument is wrong.
    Invalid,
    /// This display, wiring or system cannot do what was asked.
    Unsupported,
    /// The simulator saw a datasheet rule broken.
    Timing,
}

/// A failure: a [kind](Error::kind) to branch on, and a message that names the cause and the remedy.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of a call that can fail with an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Makes an error. Control characters other than a line feed are escaped, because messages quote
    /// what users and devices supplied and end up on terminals.
    pub fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        let mut printable = String::new();
        for character in message.as_ref().chars() {
            if character.is_control() && character != '\n' {
                printable.extend(character.escape_default());
            } else {
                printable.push(character);
            }
        }
        Self { kind, message: printable }
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}
