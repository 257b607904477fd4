//! Reads text as Windows and editors save it, in bounded memory.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::invalid;
use crate::{Error, ErrorKind, Result};

/// The most bytes that a text or a settings file may have: 1 MiB.
pub const MAX_TEXT_BYTES: usize = 1 << 20;

/// What [`Lines`] keeps of one line.
const MAX_LINE_BYTES: usize = 4096;

pub(crate) fn check_size(what: &str, bytes: usize) -> Result<()> {
    if bytes <= MAX_TEXT_BYTES {
        return Ok(());
    }
    Err(invalid(format!("{what} is over the limit of 1 MiB ({MAX_TEXT_BYTES} bytes); pass a shorter one")))
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    let kind = if error.kind() == io::ErrorKind::PermissionDenied {
        ErrorKind::Permission
    } else {
        ErrorKind::NotFound
    };
    Error::new(kind, format!("cannot read {name}: {error}"))
}

/// The contents of a text file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextFile {
    /// The text, without a byte-order mark.
    pub text: String,
    /// Whether the file was not Unicode and was taken as Windows-1252. No file says which legacy code
    /// page it is in, so tell the user.
    pub assumed_windows_1252: bool,
}

impl TextFile {
    /// Reads a file of at most [`MAX_TEXT_BYTES`] in UTF-8, UTF-16 or Windows-1252.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        Self::read(File::open(path).map_err(|error| unreadable(&name, &error))?, &name)
    }

    /// As [`open`](Self::open), from any reader. Errors call it `name`.
    pub fn read(reader: impl Read, name: &str) -> Result<Self> {
        let mut bytes = Vec::new();
        reader
            .take(MAX_TEXT_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(name, &error))?;
        check_size(name, bytes.len())?;
        let refuse = |why: &str| invalid(format!("{name} {why}; save it as UTF-8"));
        if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
            return Err(refuse("is UTF-32"));
        }
        let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
        let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
        if !damaged {
            return Ok(Self {
                text: text.trim_start_matches('\u{FEFF}').to_owned(),
                assumed_windows_1252: false,
            });
        }
        if mark > 0 || encoding != UTF_8 || is_partly_utf8(&text) {
            let line = 1 + text
                .chars()
                .take_while(|&c| c != char::REPLACEMENT_CHARACTER)
                .filter(|&c| c == '\n')
                .count();
            return Err(refuse(&format!(
                "mixes encodings or is damaged: line {line} is not valid {}",
                encoding.name()
            )));
        }
        let text = WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned();
        Ok(Self { text, assumed_windows_1252: true })
    }
}

/// Whether a damaged `text` has real UTF-8 in it. Windows-1252 makes some by accident, as in `É’` or in `é`
/// before a no-break space and `»`, but only a few characters, and of other scripts than these.
fn is_partly_utf8(text: &str) -> bool {
    let damaged = text.matches(char::REPLACEMENT_CHARACTER).count();
    let mut intact = text.chars().filter(|&c| !c.is_ascii() && c != char::REPLACEMENT_CHARACTER);
    intact.clone().count() > damaged
        || intact.any(|c| matches!(c, '\u{A0}'..='ſ' | 'Ά'..='џ' | '\u{2000}'..='\u{30FF}' | '\u{10000}'..))
}

/// UTF-16 without its mark shows in the high bytes of Latin, Greek and Cyrillic, which no text has as
/// characters and which all fall on one side.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let controls = |side: usize| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte < 9).count();
    let (even, odd) = (controls(0), controls(1));
    let high_bytes =
        |side: usize| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte < 9 || byte == 0x30).count();
    let mostly = |side: usize| 4 * high_bytes(side) > bytes.len();
    match bytes.len() % 2 {
        0 if odd > even && mostly(1) => UTF_16LE,
        0 if even > odd && mostly(0) => UTF_16BE,
        _ => UTF_8,
    }
}

/// The lines of a stream, each as soon as it has ended. Takes the encodings of [`TextFile`], and keeps
/// only the first 4 KiB of a line.
pub struct Lines<R> {
    reader: R,
    /// `None` until the first bytes have shown the encoding; then a decoder if that is UTF-16.
    utf16: Option<Option<Decoder>>,
    unread: std::collections::VecDeque<u8>,
    line: Vec<u8>,
    after_return: bool,
}

impl<R: Read> Lines<R> {
    /// Reads nothing yet.
    pub fn new(reader: R) -> Self {
        Self { reader, utf16: None, unread: Default::default(), line: Vec::new(), after_return: false }
    }

    /// Returns false at the end of the stream.
    fn fill(&mut self) -> io::Result<bool> {
        let mut buffer = [0; MAX_LINE_BYTES];
        let mut length = self.reader.read(&mut buffer)?;
        // Half a byte-order mark.
        if self.utf16.is_none() && matches!(buffer[..length], [0xFE | 0xFF]) {
            length += self.reader.read(&mut buffer[1..])?;
        }
        let bytes = &buffer[..length];
        let decoder = self.utf16.get_or_insert_with(|| {
            let encoding =
                Encoding::for_bom(bytes).map_or_else(|| unmarked_encoding(bytes), |(marked, _)| marked);
            (encoding != UTF_8).then(|| encoding.new_decoder())
        });
        match decoder {
            Some(decoder) => {
                let mut text = String::with_capacity(2 * MAX_LINE_BYTES);
                let _ = decoder.decode_to_string(bytes, &mut text, false);
                self.unread.extend(text.bytes());
            }
            None => self.unread.extend(bytes),
        }
        Ok(length > 0)
    }

    fn take_line(&mut self) -> String {
        let bytes = std::mem::take(&mut self.line);
        let text = match std::str::from_utf8(&bytes) {
            Err(error) if error.error_len().is_some() || bytes.len() < MAX_LINE_BYTES => {
                WINDOWS_1252.decode_without_bom_handling(&bytes).0
            }
            _ => String::from_utf8_lossy(&bytes),
        };
        text.trim_start_matches('\u{FEFF}').to_owned()
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            while let Some(byte) = self.unread.pop_front() {
                let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
                match byte {
                    b'\n' if after_return => {}
                    b'\n' | b'\r' => return Some(Ok(self.take_line())),
                    _ if self.line.len() < MAX_LINE_BYTES => self.line.push(byte),
                    _ => {}
                }
            }
            match self.fill() {
                Ok(true) => {}
                Ok(false) => return (!self.line.is_empty()).then(|| Ok(self.take_line())),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
