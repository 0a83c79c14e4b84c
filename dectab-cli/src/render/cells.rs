//! The HTML of stubs and cells, which a table and its missing cases share.

use dectab_core::review::{SheetRow, printable};
use dectab_io::escape;

pub fn row_heading(row: &SheetRow) -> String {
    let (stub, label) = row.stub_and_label();
    let stub = escape(stub);
    match label.map(|label| escape(&printable(&label))) {
        Some(label) => format!(
            "<th scope=\"row\"><span class=\"label\">{label}</span> <small>{stub}</small></th>"
        ),
        None => format!("<th scope=\"row\">{stub}</th>"),
    }
}

pub fn cell(text: &str, attribute: &str) -> String {
    if text == "-" {
        "<td data-dash>-</td>".to_owned()
    } else {
        format!("<td{attribute}>{}</td>", escape(text))
    }
}
