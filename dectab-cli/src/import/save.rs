//! An imported table may have faults of its own, so it is checked on its way to the file.
//!
//! A table with a gap is written, and the gap is shown. One that cannot be read back is only shown.

use std::path::Path;

use dectab_core::review::Sheet;

use crate::input::{self, Input};
use crate::{Status, diagnostics};

/// Refuses an `output` that the import of `path` must not write.
pub fn check_target(path: &Path, output: &Path) -> Result<(), String> {
    dectab_io::refuse_to_overwrite(path, output)?;
    if input::extension(output) != "dt" {
        return Err(format!("`{}` must end in .dt", output.display()));
    }
    Ok(())
}

/// Writes the `sheets` that came from `path`, and shows their findings.
pub fn write_checked(sheets: &[Sheet], path: &Path, output: &Path) -> Result<Status, String> {
    let text = sheets.iter().map(Sheet::to_text).collect::<Vec<_>>().join("\n");
    let source = Input::of_bytes(output, text.into_bytes())?;
    let listings = &source.document.listings;
    if let Some(listing) = listings.iter().find(|listing| !listing.is_well_formed()) {
        diagnostics::tell_findings(&source.document.file, listing);
        return Err(format!(
            "{}: the table shown above is not well formed, so nothing is written",
            path.display()
        ));
    }
    dectab_io::write(output, &source.bytes)?;
    for listing in listings {
        diagnostics::tell_findings(&source.document.file, listing);
    }
    Ok(Status::findings_if(listings.iter().any(|listing| !listing.findings.is_empty())))
}
