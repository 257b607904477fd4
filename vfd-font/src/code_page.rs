//! The single-byte code pages of pole displays.

use std::collections::HashMap;
use std::sync::OnceLock;

use oem_cp::code_table as dos;

/// A code page: ASCII from 20 to 7E, and its own characters from 80 to FF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CodePage {
    /// US, with box drawing.
    Cp437,
    /// JIS X 0201 half-width katakana.
    Katakana,
    /// Greek.
    Cp737,
    /// Baltic.
    Cp775,
    /// Western European.
    Cp850,
    /// Central European.
    Cp852,
    /// Cyrillic.
    Cp855,
    /// Turkish.
    Cp857,
    /// Western European, with the euro sign.
    Cp858,
    /// Portuguese.
    Cp860,
    /// Hebrew.
    Cp862,
    /// Canadian French.
    Cp863,
    /// Arabic.
    Cp864,
    /// Nordic.
    Cp865,
    /// Russian.
    Cp866,
    /// Modern Greek.
    Cp869,
    /// Windows Central European.
    Cp1250,
    /// Windows Cyrillic.
    Cp1251,
    /// Windows Western European.
    Cp1252,
    /// Windows Greek.
    Cp1253,
    /// Windows Turkish.
    Cp1254,
    /// Windows Hebrew.
    Cp1255,
    /// Windows Arabic.
    Cp1256,
    /// Windows Baltic.
    Cp1257,
    /// Windows Vietnamese.
    Cp1258,
    /// ISO Greek.
    Iso8859_7,
}

impl CodePage {
    /// Every code page.
    pub const ALL: &[CodePage] = &[
        Self::Cp437,
        Self::Katakana,
        Self::Cp737,
        Self::Cp775,
        Self::Cp850,
        Self::Cp852,
        Self::Cp855,
        Self::Cp857,
        Self::Cp858,
        Self::Cp860,
        Self::Cp862,
        Self::Cp863,
        Self::Cp864,
        Self::Cp865,
        Self::Cp866,
        Self::Cp869,
        Self::Cp1250,
        Self::Cp1251,
        Self::Cp1252,
        Self::Cp1253,
        Self::Cp1254,
        Self::Cp1255,
        Self::Cp1256,
        Self::Cp1257,
        Self::Cp1258,
        Self::Iso8859_7,
    ];

    /// The name in settings, such as `cp437`, `katakana` or `iso-8859-7`.
    pub fn name(self) -> &'static str {
        self.definition().0
    }

    /// The character that `byte` shows. `None` for control bytes and gaps in the page.
    pub fn decode(self, byte: u8) -> Option<char> {
        match byte {
            0x20..=0x7E => Some(char::from(byte)),
            0x80..=0xFF => self.upper_half().characters[usize::from(byte - 0x80)],
            _ => None,
        }
    }

    /// The byte that shows `c`, which is never a control byte.
    pub fn encode(self, c: char) -> Option<u8> {
        match c {
            ' '..='~' => Some(c as u8),
            _ => self.upper_half().bytes.get(&c).copied(),
        }
    }

    fn upper_half(self) -> &'static UpperHalf {
        static HALVES: [OnceLock<UpperHalf>; CodePage::ALL.len()] =
            [const { OnceLock::new() }; CodePage::ALL.len()];
        HALVES[self as usize].get_or_init(|| {
            let source = self.definition().1;
            let characters = std::array::from_fn(|index| source.character(index).filter(|c| !c.is_control()));
            let bytes =
                characters.iter().zip(0x80..=0xFF).filter_map(|(&c, byte)| Some((c?, byte))).collect();
            UpperHalf { characters, bytes }
        })
    }

    fn definition(self) -> (&'static str, Source) {
        match self {
            Self::Cp437 => ("cp437", Source::Dos(&dos::DECODING_TABLE_CP437)),
            Self::Katakana => ("katakana", Source::Katakana),
            Self::Cp737 => ("cp737", Source::Dos(&dos::DECODING_TABLE_CP737)),
            Self::Cp775 => ("cp775", Source::Dos(&dos::DECODING_TABLE_CP775)),
            Self::Cp850 => ("cp850", Source::Dos(&dos::DECODING_TABLE_CP850)),
            Self::Cp852 => ("cp852", Source::Dos(&dos::DECODING_TABLE_CP852)),
            Self::Cp855 => ("cp855", Source::Dos(&dos::DECODING_TABLE_CP855)),
            Self::Cp857 => ("cp857", Source::DosWithGaps(&dos::DECODING_TABLE_CP857)),
            Self::Cp858 => ("cp858", Source::Dos(&dos::DECODING_TABLE_CP858)),
            Self::Cp860 => ("cp860", Source::Dos(&dos::DECODING_TABLE_CP860)),
            Self::Cp862 => ("cp862", Source::Dos(&dos::DECODING_TABLE_CP862)),
            Self::Cp863 => ("cp863", Source::Dos(&dos::DECODING_TABLE_CP863)),
            Self::Cp864 => ("cp864", Source::DosWithGaps(&dos::DECODING_TABLE_CP864)),
            Self::Cp865 => ("cp865", Source::Dos(&dos::DECODING_TABLE_CP865)),
            Self::Cp866 => ("cp866", Source::Dos(&dos::DECODING_TABLE_CP866)),
            Self::Cp869 => ("cp869", Source::Dos(&dos::DECODING_TABLE_CP869)),
            Self::Cp1250 => ("cp1250", Source::Web(encoding_rs::WINDOWS_1250)),
            Self::Cp1251 => ("cp1251", Source::Web(encoding_rs::WINDOWS_1251)),
            Self::Cp1252 => ("cp1252", Source::Web(encoding_rs::WINDOWS_1252)),
            Self::Cp1253 => ("cp1253", Source::Web(encoding_rs::WINDOWS_1253)),
            Self::Cp1254 => ("cp1254", Source::Web(encoding_rs::WINDOWS_1254)),
            Self::Cp1255 => ("cp1255", Source::Web(encoding_rs::WINDOWS_1255)),
            Self::Cp1256 => ("cp1256", Source::Web(encoding_rs::WINDOWS_1256)),
            Self::Cp1257 => ("cp1257", Source::Web(encoding_rs::WINDOWS_1257)),
            Self::Cp1258 => ("cp1258", Source::Web(encoding_rs::WINDOWS_1258)),
            Self::Iso8859_7 => ("iso-8859-7", Source::Web(encoding_rs::ISO_8859_7)),
        }
    }
}

struct UpperHalf {
    characters: [Option<char>; 128],
    bytes: HashMap<char, u8>,
}

enum Source {
    Dos(&'static [char; 128]),
    DosWithGaps(&'static [Option<char>; 128]),
    Web(&'static encoding_rs::Encoding),
    Katakana,
}

impl Source {
    /// The character of byte 80 + `index`.
    fn character(&self, index: usize) -> Option<char> {
        let byte = 0x80 + index as u8;
        match self {
            Source::Dos(table) => Some(table[index]),
            Source::DosWithGaps(table) => table[index],
            Source::Web(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(&[byte])?.chars().next()
            }
            // Vendors fill the rest of this page with symbols of their own.
            Source::Katakana => ('｡'..='ﾟ').nth(usize::from(byte.checked_sub(0xA1)?)),
        }
    }
}
