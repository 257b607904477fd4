//! Matching what users type against known names.

use crate::{Error, ErrorKind, Result};

/// No known name comes near this, and a message should not repeat a whole file.
const LONGEST_QUOTED: usize = 60;

/// Drops what does not matter in a name: letter case, spaces, and the kind of dash.
pub fn fold(name: &str) -> String {
    let plain = |c| if matches!(c, '_' | '\u{2010}'..='\u{2015}' | '\u{2212}') { '-' } else { c };
    let visible = name.chars().filter(|&c| !c.is_whitespace() && !matches!(c, '\u{FEFF}' | '\u{200B}'));
    visible.flat_map(char::to_lowercase).map(plain).collect()
}

/// `text` in quotes for a message, shortened if it is long.
pub fn quote(text: &str) -> String {
    let text = text.trim();
    match text.char_indices().nth(LONGEST_QUOTED) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The error for a `name` that is none of `known`. It suggests the nearest, and ends with `help`.
pub fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>, help: &str) -> Error {
    let folded: String = fold(name).chars().take(LONGEST_QUOTED).collect();
    let nearest = known.min_by_key(|known| strsim::damerau_levenshtein(&folded, &fold(known)));
    let suggestion = nearest.map(|nearest| format!(" did you mean \"{nearest}\"?")).unwrap_or_default();
    Error::new(ErrorKind::Invalid, format!("unknown {what} {};{suggestion} {help}", quote(name)))
}

/// The value of the choice called `name`.
pub fn choose<'a, T>(
    what: &str,
    name: &str,
    choices: impl Iterator<Item = (&'a str, T)> + Clone,
) -> Result<T> {
    let folded = fold(name);
    if let Some((_, value)) = choices.clone().find(|(choice, _)| fold(choice) == folded) {
        return Ok(value);
    }
    let names: Vec<&str> = choices.map(|(choice, _)| choice).collect();
    Err(unknown(what, name, names.iter().copied(), &format!("Choose from: {}", names.join(", "))))
}
