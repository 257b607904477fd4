//! Short ways to make the errors that the SDK itself raises.

use crate::{Error, ErrorKind, Result};

pub(crate) fn invalid(message: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

pub(crate) fn unsupported(message: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Unsupported, message)
}

/// Refuses a `value` outside `range`; `what` names it.
pub(crate) fn within<T>(what: &str, value: T, range: std::ops::RangeInclusive<T>) -> Result<T>
where
    T: PartialOrd + std::fmt::Display,
{
    if range.contains(&value) {
        return Ok(value);
    }
    Err(invalid(format!("{what} is {value}, but must be from {} to {}", range.start(), range.end())))
}
