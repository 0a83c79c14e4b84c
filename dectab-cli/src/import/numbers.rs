//! Numbers and ranges as people write them.

use super::Decimal;
use super::grid::Cell;
use crate::Outcome;

/// Reads the numbers of one sheet.
#[derive(Clone, Copy)]
pub struct Numbers {
    /// The sheet's decimal mark, if anything tells.
    pub mark: Option<Decimal>,
    /// Whether `1.234` may be a thousand and more, while the mark is unknown.
    pub doubts_points: bool,
}

/// Whether the text after the sign is digits, with only points and commas between them.
fn is_number(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    // `007` is a code.
    let is_padded =
        digits.starts_with('0') && digits[1..].starts_with(|next: char| next.is_ascii_digit());
    !is_padded
        && digits
            .split(['.', ','])
            .all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The decimal mark, if `number` can be read in only one way.
fn evident_mark(number: &str) -> Option<Decimal> {
    let at = number.rfind(['.', ','])?;
    let (own, other) = if number[at..].starts_with(',') {
        (Decimal::Comma, Decimal::Point)
    } else {
        (Decimal::Point, Decimal::Comma)
    };
    let whole = number[..at].trim_start_matches(['-', '+']);
    match whole.rfind(['.', ',']) {
        Some(earlier) => {
            Some(if whole[earlier..=earlier] == number[at..=at] { other } else { own })
        }
        None => {
            (number.len() - at != 4 || whole.len() > 3 || whole.starts_with('0')).then_some(own)
        }
    }
}

/// The Rust for each alternative of a test on numbers, with `{}` for its numbers, and those.
fn forms(text: &str) -> Option<Vec<(&'static str, Vec<String>)>> {
    let text = text
        .replace(['−', '–', '—'], "-")
        .replace('≤', "<=")
        .replace('≥', ">=")
        .replace("=<", "<=")
        .replace("=>", ">=")
        .to_lowercase();
    let text = text
        .replace(" or ", ";")
        .replace(", ", ";")
        .replace('|', ";")
        .replace(" and ", "&")
        .replace("&&", "&");
    let text = text.replace(" to ", "~").replace(" bis ", "~").replace("..=", "~").replace(' ', "");
    let number = |text: &str| is_number(text).then(|| text.to_owned());
    let alternative = |text: &str| {
        let signs = [
            ("<=", "<= {}"),
            (">=", ">= {}"),
            ("<", "< {}"),
            (">", "> {}"),
            ("=", "{}"),
            ("", "{}"),
        ];
        let compare = |text: &str| {
            signs.iter().find_map(|(sign, form)| Some((*form, number(text.strip_prefix(sign)?)?)))
        };
        if let Some((low, high)) = text.split_once('&') {
            let ((low_form, low), (high_form, high)) = (compare(low)?, compare(high)?);
            let forms = ["> {} && < {}", "> {} && <= {}", ">= {} && < {}", ">= {} && <= {}"];
            return Some((
                forms.into_iter().find(|form| *form == format!("{low_form} && {high_form}"))?,
                vec![low, high],
            ));
        }
        let mut splits = text
            .match_indices(['-', '~'])
            .filter_map(|(at, _)| Some(vec![number(&text[..at])?, number(&text[at + 1..])?]));
        let or_more = || Some((">= {}", vec![number(text.strip_suffix('+')?)?]));
        compare(text)
            .map(|(form, number)| (form, vec![number]))
            .or_else(|| Some(("{}..={}", splits.next()?)))
            .or_else(or_more)
    };
    text.split(';').map(alternative).collect()
}

/// Whether `text` is a number, and if so whether it is a single one.
pub fn is_single(text: &str) -> Option<bool> {
    forms(text).map(|forms| matches!(forms[..], [("{}", _)]))
}

impl Numbers {
    /// Learns the decimal mark from the cells, if they agree on one.
    pub fn learn<'a>(self, cells: impl Iterator<Item = &'a Cell>) -> Self {
        let numbers = cells
            .filter(|cell| !cell.is_number)
            .filter_map(|cell| forms(&cell.text))
            .flatten()
            .flat_map(|(_, numbers)| numbers);
        let marks: Vec<Decimal> = numbers.filter_map(|number| evident_mark(&number)).collect();
        let agreed = marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first));
        Self { mark: self.mark.or(agreed), ..self }
    }

    /// The cell as Rust alternatives, unless it holds no test on numbers.
    pub fn read(self, cell: &Cell, text: &str) -> Outcome<Option<String>> {
        let Some(forms) = forms(text) else { return Ok(None) };
        let mut alternatives = Vec::new();
        for (form, numbers) in forms {
            let fill = |form: String, number: &String| {
                Ok(form.replacen("{}", &self.literal(cell, number)?, 1))
            };
            alternatives.push(numbers.iter().try_fold::<_, _, Outcome<_>>(form.to_owned(), fill)?);
        }
        Ok(Some(alternatives.join(" | ")))
    }

    fn literal(self, cell: &Cell, number: &str) -> Outcome<String> {
        let number = number.trim_start_matches('+');
        let is_plain = cell.is_number || !number.contains(['.', ',']);
        let by_default = (!number.contains(',') && !self.doubts_points).then_some(Decimal::Point);
        let mark = if is_plain {
            Some(Decimal::Point)
        } else {
            self.mark.or(evident_mark(number)).or(by_default)
        };
        let (decimal, grouping) = match mark {
            Some(Decimal::Point) => ('.', ','),
            Some(Decimal::Comma) => (',', '.'),
            None => return Err(cell.error(&format!("`{number}` may be a fraction or a number of thousands; settle it with `--decimal comma` or `--decimal point`"))),
        };
        let (whole, fraction) = number.split_once(decimal).unwrap_or((number, ""));
        if fraction.contains(['.', ','])
            || whole.split(grouping).skip(1).any(|group| group.len() != 3)
        {
            return Err(cell.error(&format!("`{number}` is no number with `{decimal}` as its decimal mark; a list needs `;` or a space after each comma")));
        }
        Ok(whole.replace(grouping, "") + if fraction.is_empty() { "" } else { "." } + fraction)
    }
}
