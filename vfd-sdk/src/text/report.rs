//! What became of a text on its way to the glass.

use std::fmt;

/// Says whether text was cut or replaced. Neither is an error.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub(crate) cut: bool,
    pub(crate) replaced: Vec<char>,
}

impl Report {
    /// Whether something other than blanks did not fit.
    pub fn is_cut(&self) -> bool {
        self.cut
    }

    /// The characters on the screen that lost an accent, were transliterated or became `?`, each once.
    /// Look-alikes and the plain forms of quotes, dashes and spaces do not count.
    pub fn replaced(&self) -> &[char] {
        &self.replaced
    }

    /// Whether nothing was cut or replaced.
    pub fn is_exact(&self) -> bool {
        !self.cut && self.replaced.is_empty()
    }
}

/// A sentence for a warning, and nothing if the text is exact.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.cut {
            f.write_str("the text was cut to fit the display")?;
        }
        if !self.replaced.is_empty() {
            f.write_str(if self.cut { "; " } else { "" })?;
            f.write_str("replaced what the display cannot show:")?;
            self.replaced.iter().try_for_each(|character| write!(f, " {}", character.escape_debug()))?;
        }
        Ok(())
    }
}
