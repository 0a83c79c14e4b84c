//! Finds the tables of a file, between `DecTabBegin Name` and `DecTabEnd Name`.

use std::collections::HashSet;
use std::ops::Range;

use super::Location;
use super::lines::{
    after_comments, is_blank, is_options, is_table_text, long_row_length, without_comment,
};
use crate::finding::{Finding, Mistake};

/// The part of a file that holds one table.
pub(crate) struct Section {
    /// `None` in a file without `DecTabBegin`.
    pub name: Option<String>,
    pub body: Range<usize>,
}

#[cfg(feature = "review")]
impl Section {
    pub fn whole(file: &super::File) -> Self {
        Self { name: None, body: 0..file.text().len() }
    }

    /// The line where the table starts.
    pub fn line(&self, file: &super::File) -> usize {
        file.text()[..self.body.start].lines().count().max(1)
    }
}

enum Marker {
    Begin,
    End,
}

/// All sections of `text`, of which there is at least one.
pub(crate) fn find(text: &str) -> Result<Vec<Section>, Finding> {
    let mut sections = Vec::new();
    let mut names = HashSet::new();
    let mut open: Option<(&str, Location, usize)> = None;
    let mut stray = None;
    let mut start = 0;
    let mut unread = 0;
    for line in text.split_inclusive('\n') {
        // A marker inside a comment or a literal is none.
        if start < unread {
            start += line.len();
            continue;
        }
        unread = start + long_row_length(&text[start..]).unwrap_or(0);
        let code = after_comments(&text[start..unread.max(start + line.len())]);
        let location = Location::text(start..start + line.trim_end().len());
        let end = start + line.len();
        let refuse = |mistake| Err(Finding::new(location, mistake));
        match (marker(line), open) {
            (Some((Marker::Begin, _)), Some(_)) => break,
            (Some((Marker::Begin, name)), None) => {
                if !name.starts_with(char::is_alphabetic) || !name.chars().all(is_name_character) {
                    return refuse(Mistake::TableNameExpected);
                }
                if !names.insert(name) {
                    return refuse(Mistake::TableNamedTwice(name.to_owned()));
                }
                open = Some((name, location, end));
            }
            (Some((Marker::End, name)), Some((expected, _, body))) if name == expected => {
                sections.push(Section { name: Some(name.to_owned()), body: body..start });
                open = None;
            }
            (Some((Marker::End, _)), _) => {
                return refuse(Mistake::WrongEnd(open.map(|(name, ..)| name.to_owned())));
            }
            (None, None) if stray.is_none() && (is_table_text(code) || is_options(code)) => {
                stray = Some(location);
            }
            (None, _) => {}
        }
        start = end;
    }
    match (open, stray) {
        (Some((name, location, _)), _) => {
            Err(Finding::new(location, Mistake::NoEnd(name.to_owned())))
        }
        _ if sections.is_empty() => Ok(vec![Section { name: None, body: 0..text.len() }]),
        (None, Some(location)) => Err(Finding::new(location, Mistake::OutsideTables)),
        (None, None) => Ok(sections),
    }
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
