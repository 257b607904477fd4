//! What a character code means: code pages, national sets and user glyphs.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use vfd_font::CodePage::{self as Page, *};
use vfd_font::Dots;

use crate::{Error, Result, names};

/// Epson's numbers. Its displays have 0 to 5 and 16 to 19; printer libraries use the rest on displays too.
#[rustfmt::skip]
pub(super) const EPSON_PAGES: &[(Page, u8)] = &[
    (Cp437, 0), (Katakana, 1), (Cp850, 2), (Cp860, 3), (Cp863, 4), (Cp865, 5),
    (Cp1252, 16), (Cp866, 17), (Cp852, 18), (Cp858, 19),
    (Cp857, 13), (Cp737, 14), (Iso8859_7, 15), (Cp775, 33), (Cp855, 34), (Cp862, 36), (Cp864, 37), (Cp869, 38),
    (Cp1250, 45), (Cp1251, 46), (Cp1253, 47), (Cp1254, 48), (Cp1255, 49), (Cp1256, 50), (Cp1257, 51), (Cp1258, 52),
];

const NATIONAL_CODES: &str = "#$@[\\]^`{|}~";

/// In the order of their ESC/POS numbers, each with the letter that CD5220 has for it.
pub(super) const NATIONAL_SETS: [(Option<u8>, &str); 13] = [
    (Some(b'A'), NATIONAL_CODES),
    (Some(b'F'), "#$à°ç§^`éùè¨"),
    (Some(b'G'), "#$§ÄÖÜ^`äöüß"),
    (Some(b'U'), "£$@[\\]^`{|}~"),
    (Some(b'D'), "#$@ÆØÅ^`æøå~"),
    (Some(b'W'), "#¤ÉÄÖÅÜéäöåü"),
    (Some(b'I'), "#$@°\\é^ùàòèì"),
    (Some(b'S'), "#$@¡Ñ¿^`¨ñ}~"),
    (Some(b'J'), "#$@[¥]^`{|}~"),
    (Some(b'N'), "#¤ÉÆØÅÜéæøåü"),
    (Some(b'E'), "#$ÉÆØÅÜéæøåü"),
    (None, "#$á¡Ñ¿é`íñóú"),
    (None, "#$á¡Ñ¿éüíñóú"),
];

/// The characters of the codes from 128 on, parsed from a name such as `cp858`, `858` or `katakana`.
///
/// The default is `cp858`, which is what programs send that want a euro sign and select no page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePage(pub(super) Page);

impl Default for CodePage {
    fn default() -> Self {
        Self(Cp858)
    }
}

impl FromStr for CodePage {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let folded = names::fold(name).replace('-', "");
        let bare = ["cp", "windows", "ibm", "pc"].iter().find_map(|prefix| folded.strip_prefix(prefix));
        let bare = bare.unwrap_or(&folded);
        let by_name = Page::ALL
            .iter()
            .copied()
            .find(|page| page.name().trim_start_matches("cp").replace('-', "") == bare);
        // Epson's numbers are all below those in the names.
        let by_number = || numbered(EPSON_PAGES, folded.parse().ok()?);
        match by_name.or_else(by_number) {
            Some(page) => Ok(Self(page)),
            None => names::choose("code page", name, Page::ALL.iter().map(|&page| (page.name(), Self(page)))),
        }
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

pub(super) fn numbered(pages: &[(Page, u8)], number: u8) -> Option<Page> {
    pages.iter().find(|&&(_, known)| known == number).map(|&(page, _)| page)
}

/// The tables that are in force.
#[derive(Clone, Debug)]
pub(super) struct Characters {
    pub start_page: Page,
    pub page: Page,
    pub national_set: &'static str,
    pub glyphs: BTreeMap<u8, Dots>,
    pub saved_glyphs: BTreeMap<u8, Dots>,
    pub glyphs_on: bool,
}

impl Characters {
    pub fn new(page: Page) -> Self {
        Self {
            start_page: page,
            page,
            national_set: NATIONAL_CODES,
            glyphs: BTreeMap::new(),
            saved_glyphs: BTreeMap::new(),
            glyphs_on: false,
        }
    }

    /// Keeps the page: python-escpos resets before each message, but selects a page only when it changes.
    pub fn reset(&mut self) {
        (self.national_set, self.glyphs_on) = (NATIONAL_CODES, false);
        self.glyphs.clear();
    }

    pub fn character(&self, code: u8) -> char {
        let national = NATIONAL_CODES.find(char::from(code)).and_then(|at| self.national_set.chars().nth(at));
        national.or_else(|| self.page.decode(code)).filter(|c| !c.is_whitespace()).unwrap_or(' ')
    }

    pub fn glyph(&self, code: u8) -> Option<Dots> {
        self.glyphs.get(&code).copied().filter(|_| self.glyphs_on)
    }
}
