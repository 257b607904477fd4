//! A stream as lines, in bounded memory.

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, WINDOWS_1252};

use super::{Text, is_partly_utf8, unmarked_encoding};

/// What is kept of one line.
const MAX_LINE_BYTES: usize = 4096;

/// The lines of a stream, each as soon as it has ended. Takes the encodings of [`Text`], and keeps
/// only the first 4 KiB of a line.
pub struct Lines<R> {
    reader: R,
    /// `None` until the first bytes have shown the encoding; then a decoder if that is UTF-16.
    utf16: Option<Option<Decoder>>,
    unread: VecDeque<u8>,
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

    /// A damaged line cannot stop the stream, so it keeps its sound characters.
    fn take_line(&mut self) -> Text {
        let bytes = std::mem::take(&mut self.line);
        let as_utf8 = String::from_utf8_lossy(&bytes);
        // The limit may have cut the last character short.
        let damaged = std::str::from_utf8(&bytes)
            .is_err_and(|error| error.error_len().is_some() || bytes.len() < MAX_LINE_BYTES);
        let assumed_windows_1252 = damaged && !is_partly_utf8(&as_utf8);
        let text =
            if assumed_windows_1252 { WINDOWS_1252.decode_without_bom_handling(&bytes).0 } else { as_utf8 };
        Text { text: text.trim_start_matches('\u{FEFF}').to_owned(), assumed_windows_1252 }
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = io::Result<Text>;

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
