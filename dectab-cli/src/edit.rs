//! `dectab fmt` and `dectab fix`

use std::path::{Path, PathBuf};

use dectab_core::review::{Misfit, Repair, Sheet};
use dectab_io::encode_like;

use crate::input::{self, Input};
use crate::output::{self, count};
use crate::{Choice, Fallible, Status, diagnostics};

/// Aligning may call for a split, and a split may free a join, so the text takes a few to settle.
const MOST_PASSES: usize = 8;

pub fn format(paths: &[PathBuf], only_check: bool, width: Option<usize>) -> Fallible {
    let one = |path: &PathBuf| {
        format_file(path, only_check, width).unwrap_or_else(|error| diagnostics::fail(&error))
    };
    Ok(input::files(paths)?.iter().map(one).max().unwrap_or(Status::Fine))
}

fn format_file(path: &Path, only_check: bool, width: Option<usize>) -> Fallible {
    let source = parsed(path)?;
    let old = source.document.file.text();
    let (text, misfits) = match width {
        Some(width) if only_check => source.document.fitted(width),
        Some(width) => fitted(&source, width)?,
        None => (source.document.formatted(|_| true), Vec::new()),
    };
    let is_changed = text != old;
    if is_changed && only_check {
        let same_lines = text.lines().zip(old.lines()).take_while(|(new, old)| new == old);
        let fault = match width.filter(|_| text != source.document.formatted(|_| true)) {
            Some(width) => format!("the table is not laid out for a width of {width}"),
            None => "the cells are not aligned".to_owned(),
        };
        output::print(&format!("{}:{}: {fault}\n", source.name(), same_lines.count() + 1))?;
    } else if is_changed {
        dectab_io::write(path, &encode_like(&source.bytes, &text))?;
        output::print(&format!("formatted {}\n", source.name()))?;
    }
    for misfit in &misfits {
        output::print(&format!("{}\n", located(&source, misfit)))?;
    }
    Ok(Status::findings_if(is_changed && only_check || !misfits.is_empty()))
}

/// The text at `width`, which is read again to make sure that it holds the same tables.
fn fitted(source: &Input, width: usize) -> Fallible<(String, Vec<Misfit>)> {
    let (mut text, mut misfits) = source.document.fitted(width);
    if text == source.document.file.text() {
        return Ok((text, misfits));
    }
    for _ in 0..MOST_PASSES {
        let reread = Input::of_bytes(&source.path, text.into_bytes())?;
        if !sheets(&reread).eq(sheets(source)) {
            break;
        }
        (text, misfits) = reread.document.fitted(width);
        if text == reread.document.file.text() {
            return Ok((text, misfits));
        }
    }
    Err(format!(
        "a table of `{}` would not read the same at a width of {width}, so the file is left as it is",
        source.name()
    ))
}

fn sheets(source: &Input) -> impl Iterator<Item = Option<&Sheet>> {
    source.document.listings.iter().map(|listing| listing.sheet.as_ref())
}

fn located(source: &Input, misfit: &Misfit) -> String {
    format!("{}:{}: {}", source.name(), misfit.line, misfit.reason)
}

/// A file in which every table is well formed.
fn parsed(path: &Path) -> Fallible<Input> {
    let source = Input::read(path)?;
    match source.document.listings.iter().find(|listing| !listing.is_well_formed()) {
        Some(listing) => Err(source.refuse(listing) + ", so it is left as it is"),
        None => Ok(source),
    }
}

pub fn fix(path: &Path, choice: &Choice) -> Fallible {
    let source = parsed(path)?;
    let needy = source.listings(choice)?.into_iter().filter(|listing| !listing.findings.is_empty());
    let mut repairs: Vec<_> =
        needy.filter_map(|listing| Some((listing, listing.repair()?))).collect();
    let added = |repair: &Repair| repair.added[0].len();
    repairs.retain(|(_, repair)| added(repair) > 0 || !repair.moved.is_empty());

    let refusal = |misfit| located(&source, &misfit) + ", so the file is left as it is";
    let text = source.document.repaired(&repairs).map_err(refusal)?;
    let repaired = Input::of_bytes(path, text.into_bytes())?;
    let is_repaired = |index: usize| {
        repairs.iter().any(|(listing, _)| {
            source.document.listings.get(index).is_some_and(|own| own.line == listing.line)
        })
    };
    let fixed = Input::of_bytes(
        path,
        encode_like(&source.bytes, &repaired.document.formatted(is_repaired)),
    )?;
    if !fixed.document.listings.iter().all(dectab_core::review::Listing::is_well_formed) {
        return Err(format!(
            "`{}` would not be well formed after the fix, so it is left as it is",
            source.name()
        ));
    }
    if repairs.is_empty() {
        output::print("nothing to move or add\n")?;
    } else {
        dectab_io::write(path, &fixed.bytes)?;
    }
    for (listing, repair) in &repairs {
        let moves = repair.moved.iter().map(|old| {
            let new = repair.order.iter().position(|column| column == old).unwrap_or(0);
            format!("moved column {} to place {}", old.index() + 1, new + 1)
        });
        let additions = (added(repair) > 0).then(|| {
            format!("added {}, with `?` where a person must decide", count(added(repair), "column"))
        });
        moves
            .chain(additions)
            .try_for_each(|deed| output::print(&format!("{}: {deed}\n", source.title(listing))))?;
    }
    let left = fixed.listings(choice)?;
    for listing in &left {
        diagnostics::tell_findings(&fixed.document.file, listing);
    }
    Ok(Status::findings_if(left.iter().any(|listing| !listing.findings.is_empty())))
}
