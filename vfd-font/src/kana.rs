//! Japanese text in the half-width katakana that ROMs hold.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::char::{compose, decompose_compatible};

const VOICED: (char, char) = ('\u{3099}', 'ﾞ');
const SEMI_VOICED: (char, char) = ('\u{309A}', 'ﾟ');
const HIRAGANA_TO_KATAKANA: u32 = 'ア' as u32 - 'あ' as u32;

/// Characters with no half-width form of their own, and the kana that is read the same.
const RESPELLED: [(char, char); 7] =
    [('ヮ', 'ﾜ'), ('ヰ', 'ｲ'), ('ヱ', 'ｴ'), ('ヵ', 'ｶ'), ('ヶ', 'ｹ'), ('『', '｢'), ('』', '｣')];

/// Unicode maps half-width to full-width; this is that map turned round.
static HALF_WIDTH: LazyLock<HashMap<char, (char, Option<char>)>> = LazyLock::new(|| {
    let mut plain = Vec::from(RESPELLED);
    plain.extend([('゛', VOICED.1), ('゜', SEMI_VOICED.1)]);
    for half in '｡'..='ﾟ' {
        decompose_compatible(half, |full| plain.push((full, half)));
    }
    let mut map = HashMap::new();
    for (full, half) in plain {
        map.insert(full, (half, None));
        for (combining, mark) in [VOICED, SEMI_VOICED] {
            map.extend(compose(full, combining).map(|marked| (marked, (half, Some(mark)))));
        }
    }
    map
});

/// Full-width katakana, hiragana or Japanese punctuation as a half-width character and its voicing mark.
pub fn half_width(c: char) -> Option<(char, Option<char>)> {
    let katakana = match c {
        'ぁ'..='ゖ' => char::from_u32(c as u32 + HIRAGANA_TO_KATAKANA)?,
        '、'..='ー' => c,
        _ => return None,
    };
    HALF_WIDTH.get(&katakana).copied()
}
