//! Finds the tables of a file, between `DecTabBegin Name` and `DecTabEnd Name`.

use std::collections::HashSet;
use std::ops::Range;

use super::Place;
use super::scan::is_blank;
use crate::finding::{Finding, Mistake};

/// The part of a file that holds one table.
pub(crate) struct Section {
    /// `None` in a file without `DecTabBegin`.
    pub name: Option<String>,
    pub body: Range<usize>,
}

enum Marker {
    Begin,
    End,
}

/// The text of `line` before any `//` comment. The `//` of a web address starts none.
pub(crate) fn without_comment(line: &str) -> &str {
    let mut comments = line.match_indices("//").filter(|&(at, _)| !line[..at].ends_with(':'));
    line[..comments.next().map_or(line.len(), |(at, _)| at)].trim_matches(is_blank)
}

/// Whether `line` is part of a table rather than prose.
pub(crate) fn is_table_text(line: &str) -> bool {
    let line = without_comment(line);
    let directives = ["@always", "@never", "@entry", "@exit", "@allow"];
    line.contains('|') || directives.iter().any(|directive| line.starts_with(directive))
}

/// All sections of `text`, of which there is at least one.
pub(crate) fn find(text: &str) -> Result<Vec<Section>, Finding> {
    let mut sections = Vec::new();
    let mut names = HashSet::new();
    let mut open: Option<(&str, Place, usize)> = None;
    let mut stray = None;
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let place = Place::text(start..start + line.trim_end().len());
        let end = start + line.len();
        let refuse = |mistake| Err(Finding::new(place, mistake));
        match (marker(line), open) {
            (Some((Marker::Begin, _)), Some(_)) => break,
            (Some((Marker::Begin, name)), None) => {
                if !name.starts_with(char::is_alphabetic) || !name.chars().all(is_name_character) {
                    return refuse(Mistake::TableNameExpected);
                }
                if !names.insert(name) {
                    return refuse(Mistake::TableNamedTwice(name.to_owned()));
                }
                open = Some((name, place, end));
            }
            (Some((Marker::End, name)), Some((expected, _, body))) if name == expected => {
                sections.push(Section { name: Some(name.to_owned()), body: body..start });
                open = None;
            }
            (Some((Marker::End, _)), _) => {
                return refuse(Mistake::WrongEnd(open.map(|(name, ..)| name.to_owned())));
            }
            (None, None) if stray.is_none() && (is_table_text(line) || is_options(line)) => {
                stray = Some(place);
            }
            (None, _) => {}
        }
        start = end;
    }
    match (open, stray) {
        (Some((name, place, _)), _) => Err(Finding::new(place, Mistake::NoEnd(name.to_owned()))),
        _ if sections.is_empty() => Ok(vec![Section { name: None, body: 0..text.len() }]),
        (None, Some(place)) => Err(Finding::new(place, Mistake::OutsideTables)),
        (None, None) => Ok(sections),
    }
}

pub(crate) fn is_options(line: &str) -> bool {
    let line = line.trim_start_matches(is_blank);
    line.starts_with("#![") || line.starts_with("#[")
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn marker(line: &str) -> Option<(Marker, &str)> {
    let line = line.trim_start_matches(is_blank);
    let (word, name) = line.split_once(is_blank).unwrap_or((line, ""));
    let marker = if word.eq_ignore_ascii_case("DecTabBegin") {
        Marker::Begin
    } else if word.eq_ignore_ascii_case("DecTabEnd") {
        Marker::End
    } else {
        return None;
    };
    Some((marker, without_comment(name).trim_end_matches(';')))
}

/// The table of that name, or with no name the only one. `file` is what a mistake calls their file.
pub(crate) fn pick(
    mut sections: Vec<Section>,
    written: Option<String>,
    file: &str,
) -> Result<Section, Mistake> {
    let is_only = sections.len() == 1;
    let is_meant =
        |section: &Section| if written.is_some() { section.name == written } else { is_only };
    if let Some(index) = sections.iter().position(is_meant) {
        return Ok(sections.swap_remove(index));
    }
    let tables = sections.into_iter().filter_map(|section| section.name).collect();
    Err(Mistake::NoSuchTable { written, file: file.to_owned(), tables })
}
