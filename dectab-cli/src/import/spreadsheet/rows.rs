//! Turns strips into the rows of a table: first the stub, then what the fields hold, then each
//! cell.
//!
//! `Weight (kg),< 2.5,` becomes `(< 2.5) - | weight_kg: f64`.

use dectab_core::review::{SheetRow, is_cell};

use super::cells::{self, Speller};
use super::content::Content;
use super::dialect::Dialect;
use super::labels::Half;
use super::outline::{Outline, Strip};
use super::stubs::RustStub;

pub fn of_half(strips: &[&Strip], half: Half, dialect: Dialect) -> Result<Vec<SheetRow>, String> {
    strips.iter().map(|strip| of_strip(strip, half, dialect)).collect()
}

fn of_strip(strip: &Strip, half: Half, dialect: Dialect) -> Result<SheetRow, String> {
    let stub = RustStub::of(&strip.stub, dialect)?;
    let content = match &stub.ty {
        Some(ty) => Content::of_type(ty),
        None => Content::infer(strip, half, dialect.notation)?,
    };
    if content == Content::Texts && half == Half::Conditions && !dialect.is_exact {
        for field in &strip.fields {
            cells::refuse_doubtful_text(field, strip, stub.ty.is_some())?;
        }
    }
    let speller = Speller { content, half, dialect };
    let cells = strip.fields.iter().map(|field| speller.cell(field)).collect::<Result<_, _>>()?;
    let annotation = if stub.ty.is_some() { "" } else { content.annotation() };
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

/// Refuses two `conditions` with one stub. They were made from `strips`.
pub fn refuse_repeated(conditions: &[SheetRow], strips: &[&Strip]) -> Result<(), String> {
    let stubs: Vec<&str> = conditions.iter().map(|row| row.stub_and_label().0).collect();
    for (at, &stub) in stubs.iter().enumerate() {
        if let Some(earlier) = stubs[..at].iter().position(|other| *other == stub) {
            return Err(strips[at].stub.error(&format!(
                "`{stub}` is the condition of {} again",
                strips[earlier].stub.address
            )));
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
