//! Finds a cross table, in which each field of the body is a rule.
//!
//! ```text
//! Fee          Zone                     Tier \ Zone  North  South
//!              North  South             Gold         1      2
//! Tier  Gold   1      2                 Iron         3      4
//!       Iron   3      4
//! ```

use super::layout::Layout;
use super::part::{Part, text};
use super::{Found, Place};
use crate::import::spreadsheet::grid::Field;
use crate::import::spreadsheet::labels;
use crate::import::spreadsheet::look::Look;
use crate::import::spreadsheet::strip::Strip;

/// On one side of a table.
const MOST_INPUTS: isize = 8;

/// What a corner says. The body starts `height` down and `width` across from it.
struct Corner<'a> {
    output: Option<&'a Field>,
    /// The inputs whose entries stand on the left, and those on top.
    left: Vec<Field>,
    top: Vec<Field>,
    height: isize,
    width: isize,
}

pub fn find(place: Place) -> Option<Found> {
    let field = place.get(0, 0)?;
    if place.filled(0, -1).is_some() {
        return None;
    }
    let corner = split_corner(field).or_else(|| standard_corner(place))?;
    let Corner { height, width, .. } = corner;
    let left_lines = width - corner.left.len().cast_signed()..width;
    let top_lines = height - corner.top.len().cast_signed()..height;
    let has_left =
        |&down: &isize| left_lines.clone().any(|across| place.filled(down, across).is_some());
    let has_top =
        |&across: &isize| top_lines.clone().any(|down| place.filled(down, across).is_some());
    let bottom = (height..isize::MAX).take_while(has_left).last()?;
    let right = (width..isize::MAX).take_while(has_top).last()?;
    // The names of the inputs stand alone in their lines.
    let is_alone = |line: Vec<&Field>| line.iter().all(|field| field.text == line[0].text);
    if corner.output.is_some()
        && !(is_alone((height..=bottom).filter_map(|down| place.filled(down, 0)).collect())
            && is_alone((width..=right).filter_map(|across| place.filled(0, across)).collect()))
    {
        return None;
    }

    let rules =
        || (height..=bottom).flat_map(|down| (width..=right).map(move |across| (down, across)));
    let part = |stub: Field, pick: &dyn Fn(isize, isize) -> (isize, isize)| {
        let places = rules().map(|(down, across)| pick(down, across));
        let fields = places.filter_map(|(down, across)| place.get(down, across)).cloned().collect();
        Part::from(Strip { stub, label: None, fields, follows_blank: false, starts: None })
    };
    let left = corner
        .left
        .into_iter()
        .zip(left_lines)
        .map(|(stub, line)| part(stub, &|down, _| (down, line)));
    let top = corner
        .top
        .into_iter()
        .zip(top_lines)
        .map(|(stub, line)| part(stub, &|_, across| (line, across)));
    let title = place.title(-1, right + 1);
    let name =
        corner.output.or(title).cloned().unwrap_or_else(|| Field::new("result", field.address));
    let layout = Layout {
        policy: text("UNIQUE".to_owned(), field),
        inputs: left.chain(top).collect(),
        outputs: vec![part(name, &|down, across| (down, across))],
        ..Layout::default()
    };
    let fields =
        (0..=bottom).flat_map(|down| (0..=right).filter_map(move |across| place.get(down, across)));
    Some(Found { fields: fields.collect(), title, layout: checked(layout, corner.output) })
}

fn checked(layout: Layout, output: Option<&Field>) -> Result<Layout, String> {
    if let Some(output) = output.filter(|output| output.text.contains(',')) {
        return Err(output.error("a cross table with several outputs is not read"));
    }
    match layout.inputs.iter().flat_map(|part| &part.strip.fields).find(|field| field.is_empty()) {
        Some(blank) => Err(blank.error("an empty heading may repeat the one before it, or stand for any value; fill it in, or write `-`")),
        None => Ok(layout),
    }
}

fn names(field: &Field, text: &str) -> Vec<Field> {
    text.split(',').map(|name| Field::new(name, field.address)).collect()
}

/// `Tier \ Zone`
fn split_corner(field: &Field) -> Option<Corner<'_>> {
    let (left, top) = field.text.split_once('\\')?;
    let is_name = |name: &str| {
        let name = name.trim();
        name.starts_with(char::is_alphabetic)
            && !name.contains(['\\', ',', ':', '"'])
            && !labels::is_corner(name)
    };
    (is_name(left) && is_name(top)).then(|| Corner {
        output: None,
        left: names(field, left),
        top: names(field, top),
        height: 1,
        width: 1,
    })
}

fn standard_corner(place: Place) -> Option<Corner> {
    let output = place.get(0, 0)?;
    let other =
        |down, across| place.filled(down, across).filter(|field| field.origin != output.origin);
    let (width, top) =
        (1..=MOST_INPUTS + 1).find_map(|across| Some((across, other(0, across)?)))?;
    let (height, left) = (1..=MOST_INPUTS + 1).find_map(|down| Some((down, other(down, 0)?)))?;
    let is_name =
        |field: &Field| Look::of(&field.text) == Look::Word && !labels::is_corner(&field.text);
    let corner = Corner {
        output: Some(output),
        left: names(left, &left.text),
        top: names(top, &top.text),
        height,
        width,
    };
    let fits = corner.left.len().cast_signed() == width - 1
        && corner.top.len().cast_signed() == height - 1
        && [output, top, left].into_iter().all(is_name)
        && (0..height).all(|down| (0..width).all(|across| other(down, across).is_none()));
    fits.then_some(corner)
}
