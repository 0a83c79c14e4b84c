//! A label may hold any text, and a plan has room for one short line.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The columns of the longest name that is shown whole.
const LONGEST: usize = 24;

/// The width of a name.
#[must_use]
pub fn text_width(text: &str) -> f64 {
    7.3 * f64::from(u32::try_from(text.width()).unwrap_or(u32::MAX))
}

/// On one line. A long one loses its middle, since names mostly differ at their ends.
pub fn shortened(label: &str) -> String {
    let words = label.split(|own: char| own.is_whitespace() || own.is_control());
    let line = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    if fitting(line.chars(), LONGEST) == line.len() {
        return line;
    }
    let head = fitting(line.chars(), LONGEST / 2 - 1);
    let tail = fitting(line.chars().rev(), LONGEST / 2);
    format!("{}…{}", &line[..head], &line[line.len() - tail..])
}

/// The bytes of those that fit. A mark counts as a column, so that none can pile up.
fn fitting(characters: impl Iterator<Item = char>, columns: usize) -> usize {
    let mut used = 0;
    let fits = |own: &char| {
        used += own.width().unwrap_or(1).max(1);
        used <= columns
    };
    characters.take_while(fits).map(char::len_utf8).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_one_short_line_that_keeps_both_ends() {
        assert_eq!(shortened(" Gleis\n\t1\u{7} "), "Gleis 1");
        assert_eq!(shortened("Ausfahrsignal Richtung Süden N12"), "Ausfahrsign…ng Süden N12");
        assert_eq!(shortened(&"駅".repeat(13)), "駅駅駅駅駅…駅駅駅駅駅駅");
    }
}
