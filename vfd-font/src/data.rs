//! Syntax shared by the files under `data/`. They are compiled in, so a mistake in one is a bug and panics.

/// The lines that carry data.
pub(crate) fn lines(file: &'static str) -> impl Iterator<Item = &'static str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with("//"))
}

/// The text that a token names: itself, or one code point if it is written `U+20AC`.
pub(crate) fn text(token: &str) -> String {
    let Some(hex) = token.strip_prefix("U+") else { return token.to_owned() };
    let code_point = u32::from_str_radix(hex, 16).ok().and_then(char::from_u32);
    code_point.unwrap_or_else(|| panic!("{token} is not a code point")).to_string()
}

/// The character that a token names.
pub(crate) fn character(token: &str) -> char {
    only_char(&text(token)).unwrap_or_else(|| panic!("{token} is not one character"))
}

/// The character of a text that has exactly one.
pub(crate) fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}
