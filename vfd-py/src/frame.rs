//! `vfd.Frame` and its widgets.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::time::Duration;

use pyo3::prelude::*;

use crate::arguments::{ALIGNMENTS, Bytes, Real, Text, Whole, cell};
use crate::error::{exception, invalid};

type Columns = (Bound<usize>, Bound<usize>);

/// The row, and the range of columns that the SDK takes.
fn area(row: Whole, column: Whole, width: Option<Whole>) -> PyResult<(usize, Columns)> {
    let (row, column) = cell(row, column)?;
    let end = match width {
        Some(width) => Excluded(column.saturating_add(width.unsigned("the width")?)),
        None => Unbounded,
    };
    Ok((row, (Included(column), end)))
}

/// What a screen should show. Get one from Display.frame, draw on it, and pass it to Display.draw.
///
/// Drawing does no I/O, and later things cover earlier ones. A widget fills width cells from column, or
/// the rest of the row. align is "left", "center" or "right". A place outside the frame is an error; text
/// that does not fit is not.
#[pyclass(module = "vfd", from_py_object)]
#[derive(Clone)]
pub struct Frame(pub vfd_sdk::Frame);

#[pymethods]
impl Frame {
    /// The width in cells.
    #[getter]
    fn columns(&self) -> usize {
        self.0.columns()
    }

    /// The height in cells.
    #[getter]
    fn rows(&self) -> usize {
        self.0.rows()
    }

    /// Blanks the frame.
    fn clear(&mut self) {
        self.0.clear();
    }

    /// Replaces everything with text, as Display.show does.
    fn show(&mut self, text: Text) -> PyResult<()> {
        self.0.show(&text).map_err(exception)
    }

    /// Puts text over what is there. Further lines go to the next rows, in the same column.
    fn write_at(&mut self, row: Whole, column: Whole, text: Text) -> PyResult<()> {
        let (row, column) = cell(row, column)?;
        self.0.write_at(row, column, &text).map_err(exception)
    }

    /// Continues after the last text and scrolls, as a terminal does.
    fn write(&mut self, text: Text) -> PyResult<()> {
        self.0.write(&text).map_err(exception)
    }

    /// Fills part of a row with aligned text. Further lines go to the next rows.
    #[pyo3(signature = (row, text, *, column=Whole(0), width=None, align="left".into()))]
    #[pyo3(text_signature = "($self, row, text, *, column=0, width=None, align='left')")]
    fn text(
        &mut self,
        row: Whole,
        text: Text,
        column: Whole,
        width: Option<Whole>,
        align: Text,
    ) -> PyResult<()> {
        let (row, columns) = area(row, column, width)?;
        self.0.text(row, columns, &text, align.choose("alignment", &ALIGNMENTS)?).map_err(exception)
    }

    /// Fills the rows from row down with text, broken at blanks.
    #[pyo3(signature = (row, text, *, align="left".into()))]
    #[pyo3(text_signature = "($self, row, text, *, align='left')")]
    fn wrap(&mut self, row: Whole, text: Text, align: Text) -> PyResult<()> {
        self.0
            .wrap(row.unsigned("the row")?, &text, align.choose("alignment", &ALIGNMENTS)?)
            .map_err(exception)
    }

    /// Fills part of a row with text as it stands elapsed seconds after it began to move left at speed
    /// cells a second, round and round. A text that fits stands still.
    #[pyo3(signature = (row, text, elapsed, speed, *, column=Whole(0), width=None))]
    #[pyo3(text_signature = "($self, row, text, elapsed, speed, *, column=0, width=None)")]
    fn marquee(
        &mut self,
        row: Whole,
        text: Text,
        elapsed: Real,
        speed: Real,
        column: Whole,
        width: Option<Whole>,
    ) -> PyResult<()> {
        let (row, columns) = area(row, column, width)?;
        let elapsed = Duration::try_from_secs_f64(elapsed.0).map_err(|_| {
            invalid(format!("the elapsed time is {:?}, but must be from 0 to 1e19 seconds", elapsed.0))
        })?;
        self.0.marquee(row, columns, &text, elapsed, speed.0).map_err(exception)
    }

    /// Fills part of a row with a bar of one step for each column of dots. fraction is held to 0 to 1.
    #[pyo3(signature = (row, fraction, *, column=Whole(0), width=None))]
    #[pyo3(text_signature = "($self, row, fraction, *, column=0, width=None)")]
    fn bar(&mut self, row: Whole, fraction: Real, column: Whole, width: Option<Whole>) -> PyResult<()> {
        let (row, columns) = area(row, column, width)?;
        self.0.bar(row, columns, fraction.0).map_err(exception)
    }

    /// Fills part of row and of the row below with digits three cells wide. A text that is too wide is
    /// shown small instead.
    #[pyo3(signature = (row, text, *, column=Whole(0), width=None, align="left".into()))]
    #[pyo3(text_signature = "($self, row, text, *, column=0, width=None, align='left')")]
    fn big_digits(
        &mut self,
        row: Whole,
        text: Text,
        column: Whole,
        width: Option<Whole>,
        align: Text,
    ) -> PyResult<()> {
        let (row, columns) = area(row, column, width)?;
        self.0.big_digits(row, columns, &text, align.choose("alignment", &ALIGNMENTS)?).map_err(exception)
    }

    /// Adds text on a new row below the last, and scrolls once the frame is full.
    fn log(&mut self, text: Text) -> PyResult<()> {
        self.0.log(&text).map_err(exception)
    }

    /// Puts cells of the display's ROM by their codes, as Display.charmap lists them.
    fn codes(&mut self, row: Whole, column: Whole, codes: Bytes) -> PyResult<()> {
        let (row, column) = cell(row, column)?;
        self.0.codes(row, column, &codes.0).map_err(exception)
    }

    fn __copy__(&self) -> Self {
        self.clone()
    }

    fn __repr__(&self) -> String {
        format!("<vfd.Frame {}x{}>", self.columns(), self.rows())
    }
}
