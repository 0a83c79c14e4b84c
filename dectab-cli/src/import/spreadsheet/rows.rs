//! Turns strips into the rows of a table: first the stub, then what the fields hold, then each
//! cell.
//!
//! `Weight (kg),< 2.5,` becomes `(< 2.5) - | weight_kg: f64`.

use std::collections::HashMap;

use dectab_core::review::{SheetRow, is_cell};

use super::bounds;
use super::cells::Speller;
use super::content::{self, Content};
use super::dialect::Dialect;
use super::labels::Half;
use super::notation;
use super::outline::Outline;
use super::strip::Strip;
use super::stubs::RustStub;
use super::words::Words;

pub fn of_half(strips: &[Strip], half: Half, dialect: Dialect) -> Result<Vec<SheetRow>, String> {
    let rows = strips.iter().map(|strip| of_strip(strip, strips, half, dialect));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;
    refuse_repeated(&rows, strips, half)?;
    Ok(rows)
}

fn of_strip(
    strip: &Strip,
    strips: &[Strip],
    half: Half,
    mut dialect: Dialect,
) -> Result<SheetRow, String> {
    let mut stub = RustStub::of(strip, dialect)?;
    let is_typed = stub.ty.is_some();
    let content = match &stub.ty {
        Some(ty) => Content::of_type(ty),
        None => Content::infer(strip, half, dialect.notation)?,
    };
    match content {
        Content::Truths | Content::Ticks if !is_typed && !dialect.is_exact => {
            content::refuse_lone_code(strip, strips)?;
        }
        Content::Integers | Content::Floats => {
            notation::check_units(strip)?;
            if half == Half::Conditions && !is_typed {
                bounds::refuse_thresholds(strip)?;
                bounds::refuse_names(strip)?;
                bounds::tell_shared_end(strip, dialect.notation);
            }
        }
        _ => {}
    }
    // An exported row of values has its type, so a person wrote this one.
    if dialect.is_exact && !is_typed && !content.annotation().is_empty() {
        dialect.is_exact = false;
        stub = RustStub::of(strip, dialect)?;
    }
    let words = Words::of(strip, half, is_typed);
    let speller = Speller { content, half, dialect, is_typed, words };
    let cells = strip.fields.iter().map(|field| speller.cell(field)).collect::<Result<_, _>>()?;
    let annotation = if is_typed { "" } else { content.annotation() };
    let mut row = SheetRow { cells, stub: stub.text };
    // A stub in Rust may end in its label, which goes after the type.
    let (bare, own) = row.stub_and_label();
    let label = strip.label.clone().or(own);
    row.stub = format!("{bare}{annotation}");
    if let Some(label) = label {
        row.set_label(&label);
    }
    Ok(row)
}

/// Refuses two conditions with one stub, and two actions whose different words gave one stub.
fn refuse_repeated(rows: &[SheetRow], strips: &[Strip], half: Half) -> Result<(), String> {
    let mut seen = HashMap::new();
    for (row, strip) in rows.iter().zip(strips) {
        let stub = row.stub_and_label().0;
        let Some(earlier) = seen.insert(stub, &strip.stub) else { continue };
        if half == Half::Conditions
            || earlier.text != strip.stub.text && !earlier.text.starts_with(stub)
        {
            return Err(strip
                .stub
                .error(&format!("`{stub}` is the stub of {} again", earlier.address)));
        }
    }
    Ok(())
}

/// The `@rule` row, unless a person only numbered the rules.
pub fn of_names(outline: &Outline, dialect: Dialect) -> Option<SheetRow> {
    let names = outline.names.as_ref()?;
    let only_count = (1..).zip(names).all(|(number, name)| name.text == number.to_string());
    if only_count && !dialect.is_exact {
        return None;
    }
    let cells = names.iter().map(|name| name_cell(&name.text)).collect();
    Some(SheetRow { cells, stub: "@rule".to_owned() })
}

fn name_cell(name: &str) -> String {
    if name.is_empty() || name == "-" {
        "-".to_owned()
    } else if is_cell(name) && !name.starts_with(['(', '!', '-', '?']) && !name.contains("::") {
        name.to_owned()
    } else {
        format!("{name:?}")
    }
}
