//! The fields and marks of an xlsx worksheet. Calamine tells neither what is hidden, nor that a
//! part of a text is struck through, so those come from the XML.

use std::collections::{HashMap, HashSet};

use calamine::{BorderStyle, DataRef, Dimensions, Xlsx};
use dectab_io::xml::{self, Node, children};
use zip::ZipArchive;

use super::marks::{self, Marks, Strike, Style};
use super::{Bytes, attribute, broken, elements, field, member};
use crate::import::spreadsheet::grid::{Address, Field, GridBuilder, MOST_FIELDS};

/// The members of the archive.
pub struct Parts<'a> {
    archive: ZipArchive<Bytes<'a>>,
    /// The member of each worksheet, by its name.
    paths: HashMap<String, String>,
    /// The places of the shared strings that have a part struck through.
    struck_strings: HashSet<String>,
}

impl<'a> Parts<'a> {
    pub fn of(mut archive: ZipArchive<Bytes<'a>>) -> Result<Self, String> {
        let links = read(&mut archive, "_rels/workbook.xml.rels")?;
        let links = xml::parse(&links).map_err(broken)?;
        let targets: HashMap<_, _> = elements(links.root(), "Relationship")
            .map(|link| (attribute(link, "Id"), attribute(link, "Target")))
            .collect();
        let workbook = read(&mut archive, "workbook.xml")?;
        let workbook = xml::parse(&workbook).map_err(broken)?;
        let path = |tab| {
            let target = (*targets.get(&attribute(tab, "id"))?)?;
            Some((attribute(tab, "name")?.to_owned(), target.to_owned()))
        };
        let paths = elements(workbook.root(), "sheet").filter_map(path).collect();

        let strings = read(&mut archive, "sharedStrings.xml").unwrap_or_default();
        let mut struck_strings = HashSet::new();
        if strings.contains("strike") {
            let strings = xml::parse(&strings).map_err(broken)?;
            let struck =
                elements(strings.root(), "si").enumerate().filter(|(_, text)| has_strike(*text));
            struck_strings.extend(struck.map(|(at, _)| at.to_string()));
        }
        Ok(Self { archive, paths, struck_strings })
    }

    pub fn worksheet(
        &mut self,
        workbook: &mut Xlsx<Bytes>,
        name: &str,
        builder: &mut GridBuilder,
    ) -> Result<Marks, String> {
        let merges = workbook.merge_cells_by_sheet_name(name).map_err(broken)?;
        let mut marks = Marks { merges, ..Marks::default() };
        add_fields(workbook, name, builder, &mut marks)?;
        let path = self.paths.get(name).ok_or_else(|| broken("a worksheet is missing"))?;
        let text = read(&mut self.archive, path)?;
        let signs = ["hidden", "strike", "ht=\"0\"", "width=\"0\""];
        if !self.struck_strings.is_empty() || signs.iter().any(|sign| text.contains(sign)) {
            self.add_unseen(xml::parse(&text).map_err(broken)?.root(), &mut marks);
        }
        Ok(marks)
    }

    fn add_unseen(&self, worksheet: Node, marks: &mut Marks) {
        let place = |node, name| attribute(node, name)?.parse::<u32>().ok()?.checked_sub(1);
        let is_hidden = |node, size| {
            matches!(attribute(node, "hidden"), Some("1" | "true"))
                || attribute(node, size) == Some("0")
        };
        for column in elements(worksheet, "col").filter(|&column| is_hidden(column, "width")) {
            let ends = place(column, "min").zip(place(column, "max"));
            marks.hidden_columns.extend(ends.map(|(first, last)| first..=last));
        }
        let mut down = 0;
        for row in elements(worksheet, "row") {
            down = place(row, "r").unwrap_or(down);
            marks.hidden_rows.extend(is_hidden(row, "ht").then_some(down..=down));
            let mut across = 0;
            for cell in children(row, "c") {
                across = attribute(cell, "r").and_then(column_of).unwrap_or(across);
                let shared =
                    children(cell, "v").next().filter(|_| attribute(cell, "t") == Some("s"));
                let shared = shared.and_then(|value| value.text());
                if has_strike(cell) || shared.is_some_and(|at| self.struck_strings.contains(at)) {
                    let style = Style { strike: Strike::Part, ..Style::default() };
                    marks.add_style(Dimensions::new((down, across), (down, across)), style);
                }
                across = across.saturating_add(1);
            }
            down = down.saturating_add(1);
        }
    }
}

/// The member whose path ends in `end`, in any letter case.
fn read(archive: &mut ZipArchive<Bytes>, end: &str) -> Result<String, String> {
    let end = format!("/{}", end.trim_start_matches(['.', '/']).to_lowercase());
    let fits =
        |name: &String| format!("/{}", name.to_lowercase().replace('\\', "/")).ends_with(&end);
    let name = archive.file_names().flatten().map(String::from).find(fits);
    member(archive, &name.ok_or_else(|| broken(format!("it has no `{end}`")))?)
}

fn has_strike(text: Node) -> bool {
    elements(text, "strike").any(|strike| !matches!(attribute(strike, "val"), Some("0" | "false")))
}

/// 1 for `B3`.
fn column_of(address: &str) -> Option<u32> {
    let letters = address.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.fold(0, |sum, letter| sum * 26 + u32::from(letter - b'A') + 1).checked_sub(1)
}

/// One by one, since a stray field far away would make a range of the whole worksheet huge.
fn add_fields(
    workbook: &mut Xlsx<Bytes>,
    name: &str,
    builder: &mut GridBuilder,
    marks: &mut Marks,
) -> Result<(), String> {
    let mut blanks = HashSet::new();
    let mut reader = workbook.worksheet_cells_reader(name).map_err(broken)?;
    while let Some((stored, style_id)) = reader.next_cell_with_style_id().map_err(broken)? {
        let position = stored.get_position();
        if *stored.get_value() == DataRef::Empty && blanks.len() < MOST_FIELDS {
            blanks.insert(position);
        }
        let style = reader.styles().get(style_id).map(style).unwrap_or_default();
        marks.add_style(Dimensions::new(position, position), style);
        builder.add(field(&stored.get_value().clone().into(), position.into()))?;
    }
    drop(reader);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(broken)?;
    while let Some(formula) = reader.next_formula().map_err(broken)? {
        if !formula.get_value().is_empty() && blanks.contains(&formula.get_position()) {
            let flaw = Some("has no stored value until a spreadsheet program saves the file");
            let text = format!("={}", formula.get_value());
            builder
                .add(Field { flaw, ..Field::new(&text, Address::from(formula.get_position())) })?;
        }
    }
    Ok(())
}

fn style(stored: &calamine::Style) -> Style {
    let is_struck = stored.font.as_ref().is_some_and(|font| font.strikethrough);
    let double = stored.borders.as_ref().map(|borders| {
        [&borders.left, &borders.right, &borders.top, &borders.bottom]
            .map(|border| border.style == BorderStyle::Double)
    });
    let format = stored.number_format.as_ref();
    Style {
        strike: if is_struck { Strike::Whole } else { Strike::None },
        double: double.unwrap_or_default(),
        shows_range: format.is_some_and(|format| marks::shows_range(&format.format_code)),
        shortens_dates: format.is_some_and(|format| marks::shortens_dates(&format.format_code)),
    }
}
