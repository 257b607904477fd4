//! Fits a row into fewer cells than it was written for, and keeps its price whole.

use std::ops::Range;

use crate::text::Symbol;

/// What may follow a price and belong to it: a blank and a currency such as `EUR`, or a tax letter.
const LONGEST_UNIT: usize = 4;

/// Takes `excess` cells out of `row`, which has no blanks at its end. Blanks go first, from the widest gap.
/// If that is not enough, a tab marks the part that must stay, and the layout shortens what is before it.
pub(super) fn squeeze(mut row: Vec<Symbol>, mut excess: usize) -> Vec<Symbol> {
    // Counted in symbols other than blanks, because blanks go on both sides of the gap.
    let before_widest_gap = widest_gap(&row)
        .filter(|gap| gap.start > 0)
        .map(|gap| row[..gap.start].iter().filter(|&&symbol| symbol != Symbol::BLANK).count());
    while excess > 0
        && let Some(gap) = widest_gap(&row)
    {
        row.remove(gap.start);
        excess -= 1;
    }
    let kept = match price(&row) {
        _ if excess == 0 => None,
        Some(price) if row.len() - price.end > excess.max(LONGEST_UNIT) => None,
        Some(price) => Some(price.start),
        None => before_widest_gap
            .and_then(|count| (0..row.len()).filter(|&index| row[index] != Symbol::BLANK).nth(count)),
    };
    if let Some(start) = kept.filter(|&start| start > 0) {
        let gap = start - usize::from(row[start - 1] == Symbol::BLANK)..start;
        row.splice(gap, [Symbol::Tab]);
    }
    row
}

/// The run of blanks with the most to spare. Words keep one between them.
fn widest_gap(row: &[Symbol]) -> Option<Range<usize>> {
    let spare = |gap: &Range<usize>| gap.len() - usize::from(gap.start > 0);
    let mut end = 0;
    let runs = row.chunk_by(|a, b| a == b).map(|run| {
        end += run.len();
        end - run.len()..end
    });
    runs.filter(|run| row[run.start] == Symbol::BLANK && spare(run) > 0).max_by_key(spare)
}

/// The last number in `row`, with the sign and the currency before it.
pub(super) fn price(row: &[Symbol]) -> Option<Range<usize>> {
    let reads = |index: usize| match row.get(index) {
        Some(&Symbol::Char(c)) => c,
        // A till's own glyph beside a number is its currency.
        Some(_) => '¤',
        None => ' ',
    };
    let is_digit = |index: usize| reads(index).is_ascii_digit();
    let is_prefix = |index: usize| matches!(reads(index), '-' | '+' | '$' | '¢'..='¥' | '₠'..='₿');
    let end = (0..row.len()).rfind(|&index| is_digit(index))? + 1;
    let belongs = |&index: &usize| {
        let after_digit = index > 0 && is_digit(index - 1);
        match reads(index) {
            '.' | ',' | '\'' => is_digit(index + 1) && (after_digit || index == 0 || reads(index - 1) != '.'),
            ' ' if after_digit => (1..=3).all(|ahead| is_digit(index + ahead)) && !is_digit(index + 4),
            ' ' => index > 0 && is_prefix(index - 1),
            '-' => index == 0 || reads(index - 1) != '-',
            _ => is_digit(index) || is_prefix(index),
        }
    };
    Some((0..end).rev().take_while(belongs).last()?..end)
}
