//! `dectab fmt` and `dectab fix`

use std::path::{Path, PathBuf};

use dectab_core::review::Repair;
use dectab_io::encode_like;

use crate::input::{self, Input};
use crate::output::{self, count};
use crate::{Choice, Fallible, Status, diagnostics};

pub fn format(paths: &[PathBuf], only_check: bool) -> Fallible {
    let one = |path: &PathBuf| {
        format_file(path, only_check).unwrap_or_else(|error| diagnostics::fail(&error))
    };
    Ok(input::files(paths)?.iter().map(one).max().unwrap_or(Status::Fine))
}

fn format_file(path: &Path, only_check: bool) -> Fallible {
    let source = parsed(path)?;
    let text = source.document.formatted(|_| true);
    if text == source.document.file.text() {
        return Ok(Status::Fine);
    }
    if only_check {
        let same_lines = text
            .lines()
            .zip(source.document.file.text().lines())
            .take_while(|(new, old)| new == old);
        output::print(&format!(
            "{}:{}: the cells are not aligned\n",
            source.name(),
            same_lines.count() + 1
        ))?;
        return Ok(Status::Findings);
    }
    dectab_io::write(path, &encode_like(&source.bytes, &text))?;
    output::print(&format!("formatted {}\n", source.name())).map(|()| Status::Fine)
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

    let repaired = Input::of_bytes(path, source.document.repaired(&repairs).into_bytes())?;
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
