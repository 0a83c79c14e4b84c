//! Gives a table from a plain spreadsheet parameters and results, as a model's table has.
//!
//! A function cannot run `greet` or assign `discount`, so it returns them:
//!
//! ```text
//! x - | greet                 true      false | -> bool as "greet"
//! 5 - | discount: i64    →    (Some(5)) None  | -> Option<i64> as "discount"
//! ```

use dectab_core::review::{SheetRow, StubKind, stub_kind};

use crate::import::identifier::identifier;
use crate::import::imported::{Imported, Parameter, Typed};

/// The table with `->` rows alone below its line, and the name of each.
pub fn of(table: &Imported) -> Result<(Typed, Vec<String>), String> {
    if let Some(typed) = &table.typed {
        return Ok((typed.clone(), table.result_names.clone()));
    }
    let refusal = |what: String| {
        format!(
            "`{}` has {what}, which needs your own code around it: import it to a .dt file",
            table.title
        )
    };
    let mut sheet = table.sheet.clone();
    let option = sheet
        .options
        .iter()
        .find(|it| ["machine", "trace"].iter().any(|word| it.starts_with(word)));
    let directive =
        sheet.directives.iter().find(|it| !it.starts_with("@assume") || it.contains(" else "));
    if let Some(text) = option.or(directive) {
        return Err(refusal(format!("`{text}`")));
    }
    let mut parameters: Vec<Parameter> = Vec::new();
    for row in &sheet.conditions {
        let parameter = variable(row)
            .ok_or_else(|| refusal(format!("the stub `{}`", row.stub_and_label().0)))?;
        if parameters.iter().all(|known| known.name != parameter.name) {
            parameters.push(parameter);
        }
    }
    let mut given = table.result_names.iter();
    let mut names = Vec::new();
    for row in &mut sheet.actions {
        let (stub, label) = row.stub_and_label();
        let is_computed = |cell: &String| cell.starts_with('(') && !cell.starts_with("(-");
        let what = row.cells.iter().find(|cell| is_computed(cell));
        let refusal =
            refusal(what.map_or(format!("the stub `{stub}`"), |cell| format!("the cell `{cell}`")));
        match (stub_kind(stub), what) {
            (Some(StubKind::Result(ty)), None) if is_plain(&ty) => {
                names.push(given.next().cloned().or(label).unwrap_or_default());
            }
            (kind, None) => {
                let place = variable(row).ok_or(refusal)?;
                *row = as_result(row, &place, kind == Some(StubKind::Plain));
                names.push(place.name);
            }
            _ => return Err(refusal),
        }
    }
    Ok((Typed { sheet, parameters, enums: Vec::new() }, names))
}

/// Whether a module knows the type without being told.
fn is_plain(ty: &str) -> bool {
    let is_number = ty
        .strip_prefix(['i', 'u', 'f'])
        .is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok());
    is_number || ["bool", "char", "&str", "&'static str"].contains(&ty)
}

/// The stub of `row`, if it is a name of a plain type.
fn variable(row: &SheetRow) -> Option<Parameter> {
    let (stub, label) = row.stub_and_label();
    let (name, ty) = stub.split_once(':').unwrap_or((stub, "bool"));
    let name = name.trim();
    let is_name =
        identifier(name).is_some_and(|own| own.trim_matches('_') == name.trim_matches('_'));
    (is_name && is_plain(ty.trim())).then(|| Parameter {
        name: name.to_owned(),
        ty: ty.trim().to_owned(),
        meaning: label.unwrap_or_else(|| name.trim_matches('_').replace('_', " ")),
    })
}

fn as_result(row: &SheetRow, place: &Parameter, is_run: bool) -> SheetRow {
    let is_optional = !is_run && row.cells.iter().any(|cell| cell == "-");
    let cell = |cell: &String| {
        let value = match (cell.to_lowercase().as_str(), place.ty.as_str()) {
            ("?", _) => return cell.clone(),
            ("-", _) => return if is_run { "false" } else { "None" }.to_owned(),
            ("x" | "y" | "t", "bool") => "true",
            ("n" | "f", "bool") => "false",
            _ => cell,
        };
        let bare = value.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(value);
        if is_optional { format!("(Some({bare}))") } else { value.to_owned() }
    };
    let ty = place.ty.replace("&str", "&'static str");
    let stub = if is_optional { format!("-> Option<{ty}>") } else { format!("-> {ty}") };
    let mut result = SheetRow { cells: row.cells.iter().map(cell).collect(), stub };
    result.set_label(&place.meaning);
    result
}
