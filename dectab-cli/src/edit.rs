//! `dectab fmt` and `dectab fix`

use std::path::{Path, PathBuf};

use dectab_core::review::Repair;
use dectab_io::encode_like;

use crate::input::{self, Source};
use crate::output::{self, count};
use crate::{Choice, Outcome, Status, diagnostics};

pub fn format(paths: &[PathBuf], only_check: bool) -> Outcome {
    let one = |path: &PathBuf| {
        format_file(path, only_check).unwrap_or_else(|error| diagnostics::fail(&error))
    };
    Ok(input::files(paths)?.iter().map(one).max().unwrap_or(Status::Fine))
}

fn format_file(path: &Path, only_check: bool) -> Outcome {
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
fn parsed(path: &Path) -> Outcome<Source> {
    let source = Source::read(path)?;
    match source.document.entries.iter().find(|entry| !entry.is_well_formed()) {
        Some(entry) => Err(source.refuse(entry) + ", so it is left as it is"),
        None => Ok(source),
    }
}

pub fn fix(path: &Path, choice: &Choice) -> Outcome {
    let source = parsed(path)?;
    let needy = source.entries(choice)?.into_iter().filter(|entry| !entry.findings.is_empty());
    let mut repairs: Vec<_> =
        needy.filter_map(|entry| Some((entry, entry.sheet.as_ref()?.repair()))).collect();
    let added = |repair: &Repair| repair.added[0].len();
    repairs.retain(|(_, repair)| added(repair) > 0 || !repair.moved.is_empty());

    let repaired = Source::of_bytes(path, source.document.repaired(&repairs).into_bytes())?;
    let is_repaired = |index: usize| {
        repairs.iter().any(|(entry, _)| {
            source.document.entries.get(index).is_some_and(|own| own.line == entry.line)
        })
    };
    let fixed = Source::of_bytes(
        path,
        encode_like(&source.bytes, &repaired.document.formatted(is_repaired)),
    )?;
    if !fixed.document.entries.iter().all(dectab_core::review::Entry::is_well_formed) {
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
    for (entry, repair) in &repairs {
        let moves = repair.moved.iter().map(|old| {
            let new = repair.order.iter().position(|index| index + 1 == *old).unwrap_or(0) + 1;
            format!("moved column {old} to place {new}")
        });
        let additions = (added(repair) > 0).then(|| {
            format!("added {}, with `?` where a person must decide", count(added(repair), "column"))
        });
        moves
            .chain(additions)
            .try_for_each(|deed| output::print(&format!("{}: {deed}\n", source.title(entry))))?;
    }
    let left = fixed.entries(choice)?;
    for entry in &left {
        diagnostics::tell_findings(&fixed.document.file, entry);
    }
    Ok(Status::findings_if(left.iter().any(|entry| !entry.findings.is_empty())))
}
