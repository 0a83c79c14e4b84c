//! An imported table may have faults of its own, so it is checked on its way to the file.
//!
//! A table with a gap is written, and the gap is shown. One that cannot be read costs only itself.

use std::collections::HashMap;
use std::path::Path;

use dectab_core::review::printable;

use super::imported::{Imported, Tables};
use super::names::type_name;
use super::rust;
use crate::input::{self, Input};
use crate::{Status, diagnostics};

/// Refuses an `output` that the import of `path` must not write.
pub fn check_target(path: &Path, output: &Path) -> Result<(), String> {
    dectab_io::refuse_to_overwrite(path, output)?;
    if !matches!(input::extension(output).as_str(), "dt" | "rs") {
        return Err(format!("`{}` must end in .dt or .rs", output.display()));
    }
    Ok(())
}

/// Writes those of the `tables` from `path` that can be, and shows what is wrong with any.
pub fn write(tables: Tables, path: &Path, output: &Path) -> Result<Status, String> {
    let is_rust = input::extension(output) == "rs";
    let has_several = tables.len() > 1;
    let mut names = Names::default();
    let mut texts = Vec::new();
    let mut written = Vec::new();
    let mut refusals = Vec::new();
    for table in tables {
        let text = table.and_then(|mut table| {
            if table.title.is_empty() {
                table.title = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            }
            let wanted =
                table.sheet.name.clone().unwrap_or_else(|| type_name(&table.title, "Table"));
            let name = names.free(&wanted);
            if has_several {
                table.sheet.name = Some(name.clone());
            }
            let text = table_file(&table, output)?;
            texts.push(if is_rust { rust::module(&table, &name)? } else { text });

            written.push(table);
            Ok(())
        });
        refusals
            .extend(text.err().map(|cause| format!("{}: {}", path.display(), printable(&cause))));
    }
    let Some(last) = refusals.last().filter(|_| written.is_empty()) else {
        let text = if is_rust { rust::file(path, &texts) } else { texts.join("\n") };
        return finish(&Input::of_bytes(output, text.into_bytes())?, &written, &refusals, path);
    };
    for refusal in &refusals[..refusals.len() - 1] {
        diagnostics::fail(refusal);
    }
    Err(last.clone())
}

/// The names of modules so far, each with the last number that has been tried after it.
#[derive(Default)]
struct Names(HashMap<String, usize>);

impl Names {
    /// `wanted`, with a number if another table has that name.
    fn free(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&rust::module_name(&name)) {
            let number = self.0.entry(rust::module_name(wanted)).or_default();
            *number += 1;
            name = format!("{wanted}{number}");
        }
        self.0.insert(rust::module_name(&name), 1);
        name
    }
}

/// The table's text in a `.dt` file, if the checker can read that back.
fn table_file(table: &Imported, output: &Path) -> Result<String, String> {
    let mut sheet = table.sheet.clone();
    sheet.comments.extend(table.aggregator.map(|aggregator| {
        format!(
            "The model takes the {} of the results. That is left to the caller.",
            aggregator.name()
        )
    }));
    let text = sheet.to_text();
    let source = Input::of_bytes(&output.with_extension("dt"), text.clone().into_bytes())?;
    match source.document.listings.iter().find(|listing| !listing.is_well_formed()) {
        None => Ok(text),
        Some(listing) => {
            diagnostics::tell_findings(&source.document.file, listing);
            Err(format!(
                "`{}`, which is shown above, is not well formed, and is not written",
                table.title
            ))
        }
    }
}

fn finish(
    source: &Input,
    tables: &[Imported],
    refusals: &[String],
    path: &Path,
) -> Result<Status, String> {
    dectab_io::write(&source.path, &source.bytes)?;
    let is_rust = input::extension(&source.path) == "rs";
    let mut has_findings = !refusals.is_empty();
    for (table, listing) in tables.iter().zip(&source.document.listings) {
        let title = printable(&table.title);
        for note in &table.remarks.notes {
            diagnostics::note(&format!("`{title}`: {}", printable(note)));
        }
        if let Some(aggregator) = table.aggregator.filter(|_| !is_rust) {
            let name = aggregator.name();
            diagnostics::note(&format!(
                "`{title}`: the model takes the {name} of the results. That is left to the caller, unless the output is a .rs file."
            ));
        }
        for fault in &table.remarks.faults {
            diagnostics::fail(&format!("{}: {}", path.display(), printable(fault)));
        }
        diagnostics::tell_findings(&source.document.file, listing);
        has_findings |= !listing.findings.is_empty() || !table.remarks.faults.is_empty();
        // The checker cannot see an enum's variants, but it can see the list that they stand for.
        if is_rust && listing.findings.is_empty() {
            let plain = Input::of_bytes(
                Path::new("the table with strings"),
                table.sheet.to_text().into_bytes(),
            )?;
            for listing in &plain.document.listings {
                diagnostics::tell_findings(&plain.document.file, listing);
                has_findings |= !listing.findings.is_empty();
            }
        }
    }
    for refusal in refusals {
        diagnostics::fail(&format!("{refusal}; this table is left out"));
    }
    Ok(Status::findings_if(has_findings))
}
