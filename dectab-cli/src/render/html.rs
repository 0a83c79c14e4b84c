//! One page on which a reader sets the inputs and sees the column light up.

use std::fmt::Write;

use dectab_core::review::{RowView, SheetRow, printable};
use dectab_io::escape;

use super::cells::{cell, row_heading};
use super::{Diagram, banner, svg};
use crate::Fallible;
use crate::input::Understood;

pub fn page(tables: &[Understood]) -> Fallible<String> {
    let title =
        if let [only] = tables { escape(&only.title) } else { "Decision tables".to_owned() };
    let mut body = String::new();
    if tables.len() > 1 {
        body += "<nav>";
        for (index, table) in tables.iter().enumerate() {
            let _ = write!(body, r##"<a href="#table-{index}">{}</a> "##, escape(&table.title));
        }
        body += "</nav>\n";
    }
    for (index, table) in tables.iter().enumerate() {
        body += &section(index, table)?;
    }
    Ok(format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{}</style>
</head>
<body>
{body}<script>
{}</script>
</body>
</html>
"#,
        include_str!("page.css"),
        include_str!("page.js")
    ))
}

fn section(index: usize, table: &Understood) -> Fallible<String> {
    let sheet = table.sheet;
    let reviewed = table.reviewed;
    let hit = if reviewed.hits_all() { "all" } else { "first" };
    let mut html = format!(
        "<section id=\"table-{index}\" data-hit=\"{hit}\">\n<h2>{}</h2>\n",
        escape(&table.title)
    );
    for paragraph in sheet.description.split(String::is_empty).filter(|lines| !lines.is_empty()) {
        let _ = writeln!(html, "<p>{}</p>", escape(&paragraph.join(" ")));
    }
    html.extend(table.listing.findings.iter().map(|finding| banner::draw(finding, sheet)));
    let english = reviewed.rules();
    html += "<div class=\"scroll\"><table class=\"rules\">\n<thead><tr><th>If</th><th>Input</th>";
    for column in reviewed.columns() {
        let heading = reviewed.column(column);
        let conduct = escape(&reviewed.conduct(column).lines().join("; "));
        let name = escape(&heading.name.unwrap_or(heading.number.to_string()));
        let is_final = if reviewed.is_final(column) { " data-final" } else { "" };
        let actions = escape(&reviewed.conduct(column).actions.join("; "));
        let says = escape(&english.rules[column].text);
        let _ = write!(
            html,
            "<th scope=\"col\" data-does=\"{conduct}\" data-acts=\"{actions}\" title=\"{says}\"{is_final}>{name}</th>"
        );
    }
    html += "</tr></thead>\n<tbody class=\"conditions\">\n";
    html.extend(
        sheet.conditions.iter().zip(reviewed.rows()).map(|(row, view)| condition(row, &view)),
    );
    let _ = writeln!(
        html,
        "</tbody>\n<tbody>\n<tr class=\"then\"><th>Then</th><th></th>{}</tr>",
        "<td></td>".repeat(sheet.width())
    );
    for row in &sheet.actions {
        let cells: String = row.cells.iter().map(|text| cell(text, "")).collect();
        let _ = writeln!(html, "<tr>{}<th></th>{cells}</tr>", row_heading(row));
    }
    html += "</tbody>\n</table></div>\n<p><button type=\"button\">Clear inputs</button> <output aria-live=\"polite\"></output></p>\n";
    html += "<div class=\"sentences\" aria-live=\"polite\"></div>\n";
    for line in &sheet.directives {
        let _ = writeln!(html, "<div class=\"directive\">{}</div>", escape(line));
    }
    let claims = english.assumptions.iter().chain(&english.properties);
    let items: Vec<String> = claims.map(|text| format!("<li>{}</li>\n", escape(text))).collect();
    if !items.is_empty() {
        let _ = writeln!(html, "<ul>\n{}</ul>", items.concat());
    }
    if let Some(machine) = Diagram::of(table)? {
        let _ = writeln!(html, "<div class=\"scroll diagram\">{}</div>", svg::draw(&machine));
    }
    Ok(html + "</section>\n")
}

fn condition(row: &SheetRow, view: &RowView) -> String {
    let (stub, label) = row.stub_and_label();
    let name = escape(&printable(label.as_deref().unwrap_or(stub)));
    let mut html = format!(
        "<tr>{}<th><select aria-label=\"{name}\"><option value=\"\">any</option>",
        row_heading(row)
    );
    for (class, (_, label)) in view.classes.iter().enumerate() {
        let label = if view.primitive == Some("bool") { ["no", "yes"][class] } else { label };
        let _ = write!(html, "<option value=\"{class}\">{}</option>", escape(label));
    }
    html += "</select></th>";
    for (text, runs) in row.cells.iter().zip(&view.cells) {
        let runs = runs.as_ref().map(|runs| {
            runs.iter().map(|run| format!("[{},{}]", run.start, run.end)).collect::<Vec<_>>()
        });
        html += &cell(
            text,
            &runs.map(|runs| format!(" data-runs=\"[{}]\"", runs.join(","))).unwrap_or_default(),
        );
    }
    html + "</tr>\n"
}
