//! Lets `diff` compare a table that still has `?` below the line, as `fix` leaves it.
//!
//! Such a table has no meaning yet. In its stand-in, each `?` is a call that no decided cell equals.

use dectab_core::review::{Diff, Listing, Sheet, SheetRow, literal_text};

use crate::input::{Input, Understood};
use crate::output::count;
use crate::{Choice, Fallible};

const CALL: &str = "__dectab_undecided";

/// Each chosen table, with a stand-in if it needs one.
pub type StandIns<'a> = Vec<(&'a Listing, Option<Listing>)>;

pub fn stand_ins<'a>(source: &'a Input, choice: &Choice) -> Fallible<StandIns<'a>> {
    let stand_in = |listing: &Listing| {
        let sheet = listing.sheet.as_ref()?;
        let actions = sheet.actions.iter().flat_map(decided).collect();
        (listing.table.is_none() && listing.is_well_formed())
            .then(|| Listing::of_sheet(&Sheet { actions, ..sheet.clone() }))
    };
    Ok(source.listings(choice)?.into_iter().map(|listing| (listing, stand_in(listing))).collect())
}

pub fn tables<'a>(source: &Input, stand_ins: &'a StandIns) -> Fallible<Vec<Understood<'a>>> {
    let table = |(listing, stand_in): &'a (&Listing, Option<Listing>)| {
        let reviewed = stand_in.as_ref().and_then(|stand_in| stand_in.table.as_ref());
        match listing.sheet.as_ref().zip(reviewed) {
            Some((sheet, reviewed)) => {
                Ok(Understood { title: source.title(listing), listing, sheet, reviewed })
            }
            None => source.understood(listing),
        }
    };
    stand_ins.iter().map(table).collect()
}

/// The rows that stand for `row`. An action or a state cannot be a call, so it gets a row beside it.
fn decided(row: &SheetRow) -> Vec<SheetRow> {
    let with = |undecided: &str, other: Option<&str>, stub: &str| {
        let cell =
            |cell: &String| if cell == "?" { undecided } else { other.unwrap_or(cell) }.to_owned();
        SheetRow { cells: row.cells.iter().map(cell).collect(), stub: stub.to_owned() }
    };
    if row.stub.starts_with("->") {
        return vec![with(&format!("({CALL}())"), None, &row.stub)];
    }
    let call = format!("{CALL}({:?})", row.stub_and_label().0);
    vec![with("x", Some("-"), &call), with("-", None, &row.stub)]
}

/// The same changes, with `?` again in place of each call.
pub fn reworded(mut diff: Diff) -> Diff {
    let outcomes = diff.changes.iter_mut().flat_map(|change| [&mut change.old, &mut change.new]);
    for line in outcomes.flatten().flatten() {
        let arguments = line.strip_prefix(CALL).and_then(|rest| rest.strip_prefix('('));
        *line = match arguments.and_then(|rest| literal_text(rest.strip_suffix(')')?)) {
            Some(stub) => format!("{stub} ? (undecided)"),
            None => line
                .replace(&format!("({CALL}())"), "? (undecided)")
                .replace(&format!("{CALL}()"), "? (undecided)"),
        };
    }
    diff
}

pub fn note(sheet: &Sheet) -> Option<String> {
    let cells = sheet.actions.iter().flat_map(|row| &row.cells).filter(|cell| *cell == "?").count();
    (cells > 0).then(|| format!("the new table leaves {} undecided", count(cells, "cell")))
}
