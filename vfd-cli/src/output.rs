//! Data goes to standard output and messages to standard error, and a closed one is no panic.

use std::fmt::Display;
use std::io::{self, Write};

pub fn data(line: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{line}")
}

pub fn json(value: &serde_json::Value) -> io::Result<()> {
    data(format_args!("{value:#}"))
}

pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

/// Messages quote file names and users' text, which must not reach the terminal as escapes.
pub fn printable(text: impl Display) -> String {
    text.to_string().replace(|c: char| c.is_control() && c != '\n', "?")
}

/// Prints rows in columns that are as wide as their longest entry.
pub fn table<const N: usize>(heading: [&str; N], rows: impl Iterator<Item = [String; N]>) -> io::Result<()> {
    let rows: Vec<_> = [heading.map(str::to_owned)].into_iter().chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    rows.iter().try_for_each(|row| {
        let line: String = row.iter().zip(widths).map(|(entry, width)| format!("{entry:width$}  ")).collect();
        data(printable(line.trim_end()))
    })
}
