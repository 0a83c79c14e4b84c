//! Draws symbols as SVG. Nothing here decides what a state looks like.

use crate::symbol::{Colour, Symbol};

const CELL: (usize, usize) = (130, 84);
const MARGIN: (usize, usize) = (90, 40);

/// A grid of symbols, with a heading over each column and before each row.
pub fn sheet(headings: &[&str], rows: &[(&str, Vec<Symbol>)]) -> String {
    let (width, height) = (MARGIN.0 + CELL.0 * headings.len(), MARGIN.1 + CELL.1 * rows.len());
    let mut parts = vec![format!(r##"<rect width="{width}" height="{height}" fill="#14181d"/>"##)];
    for (column, heading) in headings.iter().enumerate() {
        let x = MARGIN.0 + CELL.0 * column + 55;
        parts.push(format!(r#"<text x="{x}" y="26" text-anchor="middle">{heading}</text>"#));
    }
    for (row, (heading, symbols)) in rows.iter().enumerate() {
        let y = MARGIN.1 + CELL.1 * row + 48;
        parts.push(format!(r#"<text x="10" y="{}">{heading}</text>"#, y + 4));
        for (column, symbol) in symbols.iter().enumerate() {
            let x = MARGIN.0 + CELL.0 * column;
            parts.push(format!(r#"<g transform="translate({x} {y})">{}</g>"#, draw(symbol)));
        }
    }
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif" font-size="13" fill="#e6e9ed">
{}
</svg>
"##,
        parts.join("\n")
    )
}

fn draw(symbol: &Symbol) -> String {
    let rail = |path: &str, colour, dashes: &str| {
        let paint = paint(colour);
        format!(
            r#"<path d="{path}" fill="none" stroke="{paint}" stroke-width="6" stroke-dasharray="{dashes}"/>"#
        )
    };
    let left = if symbol.left_short { "M66 -19L85 -33" } else { "M40 0L85 -33" };
    let right = if symbol.right_short { "M72 0H110" } else { "M40 0H110" };
    let mut parts = vec![
        rail("M0 0H40", symbol.stem_colour, "none"),
        rail(left, symbol.left_colour, "none"),
        rail(right, symbol.right_colour, "none"),
    ];
    let marks = [
        (symbol.heart_dashed, rail("M66 -19L40 0M72 0H40", symbol.heart_colour, "4 4")),
        (
            symbol.has_ring,
            r##"<circle cx="52" cy="-4" r="23" fill="none" stroke="#58a6ff" stroke-width="2"/>"##
                .to_owned(),
        ),
        (
            symbol.has_forced_mark,
            r##"<text x="8" y="-12" fill="#58a6ff" font-weight="bold">A</text>"##.to_owned(),
        ),
        (symbol.is_undefined, r#"<text x="10" y="-12" font-weight="bold">?</text>"#.to_owned()),
    ];
    parts.extend(marks.into_iter().filter_map(|(is_shown, mark)| is_shown.then_some(mark)));
    parts.concat()
}

fn paint(colour: Colour) -> &'static str {
    match colour {
        Colour::Grey => "#9aa4b1",
        Colour::Green => "#3fb950",
        Colour::Blue => "#388bfd",
        Colour::Red => "#f85149",
        Colour::Magenta => "#db61e2",
    }
}
