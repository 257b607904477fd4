//! Arguments from Python. A wrong type is a `TypeError`; a value that Rust's type cannot hold is an
//! `InvalidError`, like any other wrong value.

use std::ops::Deref;

use pyo3::PyTypeInfo;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyUnicodeEncodeError};
use pyo3::prelude::*;
use pyo3::types::PyString;
use vfd_sdk::{Align, CursorStyle};

use crate::error::invalid;

/// More than any call takes. It ends an endless iterator.
const MAX_ITEMS: usize = 1 << 16;

pub const ALIGNMENTS: [(&str, Align); 3] =
    [("left", Align::Left), ("center", Align::Center), ("right", Align::Right)];

pub const CURSOR_STYLES: [(&str, CursorStyle); 3] = [
    ("underline", CursorStyle::Underline),
    ("blink", CursorStyle::Blink),
    ("underline_and_blink", CursorStyle::UnderlineAndBlink),
];

/// Turns an exception of class `E` into an `InvalidError`.
fn as_invalid<E: PyTypeInfo>(py: Python<'_>, error: PyErr, message: &str) -> PyErr {
    if error.is_instance_of::<E>(py) { invalid(message) } else { error }
}

/// A `str`.
pub struct Text(String);

impl FromPyObject<'_, '_> for Text {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let message =
            "the text has a lone surrogate, which is no character; decode it with errors=\"replace\"";
        object
            .extract()
            .map(Self)
            .map_err(|error| as_invalid::<PyUnicodeEncodeError>(object.py(), error, message))
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl Text {
    /// The value of the choice with this name; `what` names the argument.
    pub fn choose<T: Copy>(&self, what: &str, choices: &[(&str, T)]) -> PyResult<T> {
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(self.trim()));
        chosen.map(|&(_, value)| value).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
            invalid(format!("unknown {what} \"{:.60}\"; choose from: {}", self.0, names.join(", ")))
        })
    }
}

/// An `int`.
#[derive(Clone, Copy)]
pub struct Whole(pub i64);

impl FromPyObject<'_, '_> for Whole {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let message = "the number is far out of range: it does not fit in 64 bits";
        object.extract().map(Self).map_err(|error| as_invalid::<PyOverflowError>(object.py(), error, message))
    }
}

impl Whole {
    /// As an unsigned type; `what` names the argument.
    pub fn unsigned<T: TryFrom<i64>>(self, what: &str) -> PyResult<T> {
        T::try_from(self.0).map_err(|_| match self.0 {
            number @ ..0 => invalid(format!("{what} is {number}, but must not be negative")),
            number => invalid(format!("{what} is {number}, but must fit in {} bits", 8 * size_of::<T>())),
        })
    }
}

/// A `float`, or an `int` in its place.
pub struct Real(pub f64);

impl FromPyObject<'_, '_> for Real {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let message = "the number is far out of range: it does not fit in a float";
        object.extract().map(Self).map_err(|error| as_invalid::<PyOverflowError>(object.py(), error, message))
    }
}

/// `bytes`, or any iterable of `int`.
#[derive(Default)]
pub struct Bytes(pub Vec<u8>);

impl FromPyObject<'_, '_> for Bytes {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        items(&object)?.iter().map(byte).collect::<PyResult<_>>().map(Self)
    }
}

pub fn byte(object: &Bound<'_, PyAny>) -> PyResult<u8> {
    object.extract::<Whole>()?.unsigned("a byte")
}

pub fn cell(row: Whole, column: Whole) -> PyResult<(usize, usize)> {
    Ok((row.unsigned("the row")?, column.unsigned("the column")?))
}

/// The items of an iterable other than a `str`.
pub fn items<'py>(iterable: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    if iterable.is_instance_of::<PyString>() {
        return Err(PyTypeError::new_err("expected a list or the like, not a single str"));
    }
    let mut items = Vec::new();
    for item in iterable.try_iter()? {
        if items.len() == MAX_ITEMS {
            return Err(invalid(format!("the list has more than {MAX_ITEMS} items; pass a shorter one")));
        }
        items.push(item?);
    }
    Ok(items)
}
