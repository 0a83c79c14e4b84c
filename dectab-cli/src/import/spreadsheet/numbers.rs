//! Parses numbers and ranges in the many ways that people write them.
//!
//! `≤ 2,5 or 18 to 65` has the skeleton `<=#or#to#`, which is two phrases and a word between them.
//! The numbers stay as written, since it takes the whole grid to tell what a comma means.

use super::numeral::Numeral;

pub enum Alternative {
    /// `5`
    Exactly(Numeral),
    /// `< 18`, `65+`
    OneSided(Bound),
    /// `> 1 and <= 5`, `18-65`, `[1..5)`
    TwoSided(Bound, Bound),
    /// `(1..5)`, which holds 1 in Rust and not in FEEL.
    Round(Numeral, Numeral),
}

pub struct Bound {
    /// As in Rust.
    pub operator: &'static str,
    pub number: Numeral,
}

impl Alternative {
    pub fn numbers(&self) -> Vec<&Numeral> {
        match self {
            Self::Exactly(number) => vec![number],
            Self::OneSided(bound) => vec![&bound.number],
            Self::TwoSided(low, high) => vec![&low.number, &high.number],
            Self::Round(low, high) => vec![low, high],
        }
    }
}

/// Each operator, and the skeletons that mean it.
const BOUNDS: [(&str, &str); 4] = [
    (
        ">=",
        ">=# =># #+ atleast# min# min.# minimum# from# notlessthan# nolessthan# #ormore #orover \
         #orabove #orhigher #orgreater #orolder #andover #andabove #andup #andolder #andmore \
         greaterthanorequalto# ab# mindestens# #odermehr #undmehr aumoins# #ouplus #etplus",
    ),
    (
        "<=",
        "<=# =<# atmost# upto# uptoandincluding# max# max.# maximum# notmorethan# nomorethan# \
         #orless #orfewer #orunder #orbelow #orlower #oryounger #andunder #andbelow #andyounger \
         lessthanorequalto# bis# biszu# höchstens# #oderweniger auplus# #oumoins",
    ),
    (">", "># over# above# morethan# greaterthan# higherthan# olderthan# über# mehrals# plusde#"),
    (
        "<",
        "<# under# below# lessthan# fewerthan# lowerthan# youngerthan# unter# wenigerals# moinsde#",
    ),
];

/// The two operators, and the skeletons that mean them.
const SPANS: [(&str, &str, &str); 4] = [
    (
        ">=",
        "<=",
        "#-# #to# #through# #..=# [#..#] from#to# between#and# #<=x<=# #bis# von#bis# \
         zwischen#und# de#à# entre#et#",
    ),
    (">=", "<", "[#..#) [#..#[ #-<# #to<# #tounder# #bisunter# #<=x<#"),
    (">", "<=", "(#..#] ]#..#] >#-# >#to# #<x<=#"),
    (">", "<", "]#..#[ (#..#[ ]#..#) #<x<#"),
];

const AND: [&str; 8] = ["and", "&&", "&", "but", "und", "et", "to", ""];
const OR: [&str; 6] = [",", ";", "||", "|", "oder", "or"];

/// The alternatives of `text`, if it holds nothing but numbers and ranges.
pub fn alternatives(text: &str) -> Option<Vec<Alternative>> {
    let (skeleton, numerals) = skeleton(text)?;
    let mut rest = skeleton.as_str();
    let mut numerals = numerals.as_slice();
    let mut alternatives = Vec::new();
    loop {
        let (after, alternative) = phrases(rest, numerals)
            .into_iter()
            .filter(|(after, _)| after.is_empty() || OR.iter().any(|or| after.starts_with(or)))
            .min_by_key(|(after, _)| after.len())?;
        numerals = &numerals[alternative.numbers().len()..];
        alternatives.push(alternative);
        if after.is_empty() {
            return Some(alternatives);
        }
        rest = OR.iter().find_map(|or| after.strip_prefix(or))?;
    }
}

/// `text` in lower case, with ASCII signs, no spaces and `#` for each number, and those numbers.
fn skeleton(text: &str) -> Option<(String, Vec<Numeral>)> {
    if text.contains('#') || !text.contains(|digit: char| digit.is_ascii_digit()) {
        return None;
    }
    let text = text
        .to_lowercase()
        .replace(['−', '–', '—', '‑'], "-")
        .replace('≤', "<=")
        .replace('≥', ">=");
    let mut rest = text.trim_start();
    let mut skeleton = String::new();
    let mut numerals = Vec::new();
    while let Some(sign) = rest.chars().next() {
        // In `1-5` the dash is no sign, and in `1..5` the second point starts no fraction.
        let is_link = skeleton.ends_with('#') && matches!(sign, '-' | '+' | '.')
            || skeleton.ends_with(|last: char| last == '.' || last.is_alphabetic()) && sign == '.';
        if !is_link && let Some((numeral, after)) = Numeral::split_off(rest) {
            numerals.push(numeral);
            skeleton.push('#');
            rest = after.trim_start();
        } else if sign.is_ascii_digit() {
            return None;
        } else {
            skeleton.push(sign);
            rest = rest[sign.len_utf8()..].trim_start();
        }
    }
    Some((skeleton, numerals))
}

/// Each phrase that `skeleton` starts with, after what is left behind it.
fn phrases<'a>(skeleton: &'a str, numerals: &[Numeral]) -> Vec<(&'a str, Alternative)> {
    let bound = |operator, at: usize| Bound { operator, number: numerals[at].clone() };
    let mut found = Vec::new();
    for after in after_any(skeleton, "# =# ==# exactly#") {
        found.push((after, Alternative::Exactly(numerals[0].clone())));
    }
    for after in after_any(skeleton, "(#..#)") {
        found.push((after, Alternative::Round(numerals[0].clone(), numerals[1].clone())));
    }
    for (low, high, spellings) in SPANS {
        for after in after_any(skeleton, spellings) {
            found.push((after, span(bound(low, 0), bound(high, 1))));
        }
    }
    for (after, low) in bounds(skeleton) {
        found.push((after, Alternative::OneSided(bound(low, 0))));
        for (after, high) in AND.iter().filter_map(|and| after.strip_prefix(and)).flat_map(bounds) {
            if low.starts_with('>') && high.starts_with('<') {
                found.push((after, span(bound(low, 0), bound(high, 1))));
            }
        }
    }
    found
}

fn bounds(skeleton: &str) -> impl Iterator<Item = (&str, &'static str)> {
    BOUNDS.into_iter().flat_map(move |(operator, spellings)| {
        after_any(skeleton, spellings).map(move |after| (after, operator))
    })
}

fn after_any<'a>(skeleton: &'a str, spellings: &'static str) -> impl Iterator<Item = &'a str> {
    spellings.split(' ').filter_map(move |spelling| skeleton.strip_prefix(spelling))
}

/// In `10-20%` the unit is meant for both ends.
fn span(mut low: Bound, mut high: Bound) -> Alternative {
    low.number.unit = low.number.unit.or(high.number.unit);
    high.number.unit = high.number.unit.or(low.number.unit);
    Alternative::TwoSided(low, high)
}
