//! `vfd.Glass`.

use pyo3::prelude::*;
use vfd_sdk::sim;

use crate::arguments::{Whole, cell};
use crate::records::repr;

/// What a simulated display showed at one moment. Two are equal if they look the same.
#[pyclass(module = "vfd", frozen, eq, str = "{0}")]
#[derive(PartialEq)]
pub struct Glass(pub sim::Glass);

#[pymethods]
impl Glass {
    /// The text of each row, at full width. A glyph reads as the character that it depicts, or as ▒.
    #[getter]
    fn rows(&self) -> Vec<String> {
        self.0.rows()
    }

    /// The number of columns and of rows.
    #[getter]
    fn size(&self) -> (usize, usize) {
        self.0.size()
    }

    /// Whether the display is switched on. When it is off, every cell is blank.
    #[getter]
    fn on(&self) -> bool {
        self.0.is_on()
    }

    /// The brightness in percent of this display's maximum; 0 when it is off.
    #[getter]
    fn brightness(&self) -> u8 {
        self.0.brightness()
    }

    /// The row and column of the cursor, or None if it is hidden.
    #[getter]
    fn cursor(&self) -> Option<(usize, usize)> {
        self.0.cursor()
    }

    /// The names of the lit icons.
    #[getter]
    fn icons(&self) -> Vec<String> {
        self.0.icons()
    }

    /// The eight rows of a cell's dots, from the top, with the left dot in bit 4. None outside the glass
    /// and on segment glass.
    fn dots(&self, row: Whole, column: Whole) -> PyResult<Option<[u16; 8]>> {
        let (row, column) = cell(row, column)?;
        // As a list, which compares equal to the rows that define_glyph was given.
        Ok(self.0.dots(row, column).map(|rows| rows.map(u16::from)))
    }

    /// The active outputs of a digit, with bit n for SEGn. None outside the glass and on dot-matrix glass.
    fn segments(&self, column: Whole) -> PyResult<Option<u32>> {
        Ok(self.0.segments(column.unsigned("the column")?))
    }

    /// A picture in colour for a terminal that is width columns wide.
    fn to_ansi(&self, width: Whole) -> PyResult<String> {
        Ok(self.0.to_ansi(width.unsigned("the width")?))
    }

    /// A PNG file of the lit tube.
    fn to_png(&self, py: Python<'_>) -> Vec<u8> {
        py.detach(|| self.0.to_png())
    }

    fn _repr_png_(&self, py: Python<'_>) -> Vec<u8> {
        self.to_png(py)
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        repr(this, "rows brightness")
    }
}
