//! The marks of an ods worksheet, of which calamine tells none.

use std::collections::HashMap;

use calamine::Dimensions;
use dectab_io::xml::{Document, Node, children};

use super::marks::{Marks, Strike, Style};
use super::{attribute, elements};

pub fn marks(content: &Document, worksheet: &str) -> Marks {
    let mut marks = Marks::default();
    let mut tables = elements(content.root(), "table");
    let Some(table) = tables.find(|&table| attribute(table, "name") == Some(worksheet)) else {
        return marks;
    };
    let styles = styles(content);
    let style_of = |node, name| styles.get(attribute(node, name)?).copied();
    let mut defaults = Vec::new();
    for (column, first, last) in placed(elements(table, "table-column"), "number-columns-repeated")
    {
        marks.hidden_columns.extend(is_hidden(column).then_some(first..=last));
        defaults.push((last, style_of(column, "default-cell-style-name")));
    }
    for (row, top, bottom) in placed(elements(table, "table-row"), "number-rows-repeated") {
        marks.hidden_rows.extend(is_hidden(row).then_some(top..=bottom));
        let fields = row.children().filter(Node::is_element);
        for (field, left, right) in placed(fields, "number-columns-repeated") {
            let end = (
                top.saturating_add(count(field, "number-rows-spanned") - 1),
                left.saturating_add(count(field, "number-columns-spanned") - 1),
            );
            marks.merges.extend((end != (top, left)).then(|| Dimensions::new((top, left), end)));
            let default = || defaults.get(defaults.partition_point(|&(last, _)| last < left))?.1;
            let own = attribute(field, "style-name").map(|name| styles.get(name).copied());
            let mut style = own.unwrap_or_else(default).unwrap_or_default();
            let mut spans = elements(field, "span").filter_map(|span| style_of(span, "style-name"));
            if style.strike == Strike::None && spans.any(|span| span.strike != Strike::None) {
                style.strike = Strike::Part;
            }
            marks.add_style(Dimensions::new((top, left), (bottom, right)), style);
        }
    }
    marks
}

/// Each node with the first and the last place that it stands for.
fn placed<'a, 'i: 'a>(
    nodes: impl Iterator<Item = Node<'a, 'i>>,
    repeats: &'static str,
) -> impl Iterator<Item = (Node<'a, 'i>, u32, u32)> {
    nodes.scan(0_u32, move |next, node| {
        let first = *next;
        *next = first.saturating_add(count(node, repeats));
        Some((node, first, *next - 1))
    })
}

fn styles<'a>(content: &'a Document) -> HashMap<&'a str, Style> {
    let is_short =
        |format: &Node| ["day", "year"].iter().any(|part| children(*format, part).next().is_none());
    let short_dates: Vec<_> = elements(content.root(), "date-style")
        .filter(is_short)
        .map(|format| attribute(format, "name"))
        .collect();
    let named = |node: Node<'a, 'a>| {
        let property = |name: &str| node.children().find_map(|child| attribute(child, name));
        let is_double = |side| {
            property(side).or(property("border")).is_some_and(|line| line.contains("double"))
        };
        let is_struck = property("text-line-through-style").is_some_and(|line| line != "none");
        let style = Style {
            strike: if is_struck { Strike::Whole } else { Strike::None },
            double: ["border-left", "border-right", "border-top", "border-bottom"].map(is_double),
            shortens_dates: short_dates.contains(&attribute(node, "data-style-name")),
            shows_range: false,
        };
        Some((attribute(node, "name")?, style))
    };
    elements(content.root(), "style").filter_map(named).collect()
}

fn is_hidden(node: Node) -> bool {
    matches!(attribute(node, "visibility"), Some("collapse" | "filter"))
}

/// At least 1.
fn count(node: Node, name: &str) -> u32 {
    attribute(node, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}
