//! Parses numbers and ranges in the many ways that people write them.
//!
//! `≤ 2,5 or 18 to 65` has two alternatives. Their numbers stay as written, since it takes the
//! whole grid to tell what a comma means.

pub enum Alternative {
    /// `5`
    Exactly(String),
    /// `< 18`, `65+`
    OneSided(Bound),
    /// `> 1 and <= 5`
    TwoSided(Bound, Bound),
    /// `18-65`, with both ends.
    FromTo(String, String),
}

pub struct Bound {
    /// As in Rust.
    pub operator: &'static str,
    pub number: String,
}

impl Alternative {
    pub fn numbers(&self) -> Vec<&str> {
        match self {
            Self::Exactly(number) => vec![number],
            Self::OneSided(bound) => vec![&bound.number],
            Self::TwoSided(low, high) => vec![&low.number, &high.number],
            Self::FromTo(low, high) => vec![low, high],
        }
    }
}

/// The alternatives of `text`, if it holds nothing but numbers and ranges.
pub fn alternatives(text: &str) -> Option<Vec<Alternative>> {
    normalized(text).split(';').map(alternative).collect()
}

/// With ASCII signs, no spaces, `;` for "or", `&` for "and" and `~` for "to".
fn normalized(text: &str) -> String {
    text.replace(['−', '–', '—'], "-")
        .replace('≤', "<=")
        .replace('≥', ">=")
        .replace("=<", "<=")
        .replace("=>", ">=")
        .to_lowercase()
        .replace(" or ", ";")
        .replace(", ", ";")
        .replace('|', ";")
        .replace(" and ", "&")
        .replace("&&", "&")
        .replace(" to ", "~")
        .replace(" bis ", "~")
        .replace("..=", "~")
        .replace(' ', "")
}

fn alternative(text: &str) -> Option<Alternative> {
    if let Some((low, high)) = text.split_once('&') {
        if !low.starts_with('>') || !high.starts_with('<') {
            return None;
        }
        return Some(Alternative::TwoSided(bound(low)?, bound(high)?));
    }
    if let Some(bound) = bound(text) {
        return Some(Alternative::OneSided(bound));
    }
    if let Some(number) = number(text.strip_prefix('=').unwrap_or(text)) {
        return Some(Alternative::Exactly(number));
    }
    // Any `-` may also be the sign of a number.
    for (at, _) in text.match_indices(['-', '~']) {
        if let Some(low) = number(&text[..at])
            && let Some(high) = number(&text[at + 1..])
        {
            return Some(Alternative::FromTo(low, high));
        }
    }
    let least = number(text.strip_suffix('+')?)?;
    Some(Alternative::OneSided(Bound { operator: ">=", number: least }))
}

fn bound(text: &str) -> Option<Bound> {
    let operator =
        ["<=", ">=", "<", ">"].into_iter().find(|operator| text.starts_with(operator))?;
    Some(Bound { operator, number: number(&text[operator.len()..])? })
}

/// `text`, if after its sign it is digits with only points and commas between them.
fn number(text: &str) -> Option<String> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    // `007` is a code.
    let is_padded =
        digits.starts_with('0') && digits[1..].starts_with(|next: char| next.is_ascii_digit());
    let is_group =
        |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    if !is_padded && digits.split(['.', ',']).all(is_group) { Some(text.to_owned()) } else { None }
}
