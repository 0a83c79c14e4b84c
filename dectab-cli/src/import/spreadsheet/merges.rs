//! A workbook stores the text of merged fields once, though it is meant for each of them.
//!
//! `Member | yes | no (two wide)` is read as `Member | yes | no | no`.

use calamine::Dimensions;
use dectab_io::xml::{self, Node};

use super::grid::{Address, Grid, filled};
use super::labels;

/// Copies the field at `first` over the rectangle up to `last`. A title or a heading stays one
/// field.
pub fn spread(grid: &mut Grid, first: Address, last: Address) {
    let Some(record) = grid.records.get(first.down) else { return };
    let Some(merged) = record.get(first.across).cloned() else { return };
    if filled(record).count() < 2 || labels::heading(&merged.text).is_some() {
        return;
    }
    for record in grid.records.iter_mut().take(last.down.index() + 1).skip(first.down.index()) {
        for field in record.iter_mut().take(last.across.index() + 1).skip(first.across.index()) {
            field.text.clone_from(&merged.text);
            field.is_number = merged.is_number;
        }
    }
}

/// The merges of an ods worksheet, in the shape in which calamine tells those of xlsx only.
pub fn in_ods(ods_xml: &xml::Document, worksheet: &str) -> Vec<Dimensions> {
    let is_wanted = |node: &Node| {
        node.tag_name().name() == "table" && attribute(*node, "name") == Some(worksheet)
    };
    let Some(element) = ods_xml.descendants().find(is_wanted) else { return Vec::new() };
    let mut merges = Vec::new();
    let mut down = 0_u32;
    for record in element.descendants().filter(|node| node.tag_name().name() == "table-row") {
        let mut across = 0_u32;
        for field in record.children().filter(Node::is_element) {
            let bottom = down.saturating_add(count(field, "number-rows-spanned") - 1);
            let right = across.saturating_add(count(field, "number-columns-spanned") - 1);
            if bottom != down || right != across {
                merges.push(Dimensions::new((down, across), (bottom, right)));
            }
            across = across.saturating_add(count(field, "number-columns-repeated"));
        }
        down = down.saturating_add(count(record, "number-rows-repeated"));
    }
    merges
}

/// In any namespace.
fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    Some(node.attributes().find(|attribute| attribute.name() == name)?.value())
}

/// At least 1.
fn count(node: Node, name: &str) -> u32 {
    attribute(node, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}
