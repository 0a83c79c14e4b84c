//! Quick fixes, and edits of the column under the cursor.

use dectab_core::ids::ColumnId;
use dectab_core::review::{Amendment, Document, Listing};
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::items;
use super::findings::Mark;

struct Action<'a> {
    title: String,
    kind: &'static str,
    table: usize,
    amendments: Vec<Amendment>,
    mends: Option<&'a Mark>,
}

fn title(amendments: &[Amendment]) -> String {
    let number = |column: &ColumnId| column.index() + 1;
    match amendments {
        [Amendment::AddMissing] => "Add the missing columns".to_owned(),
        [Amendment::Allow(from, to)] => format!("Allow {} -> {to}", from.join(", ")),
        [Amendment::Set(left, ..), Amendment::Delete(right)] => {
            format!("Merge columns {} and {}", number(left), number(right))
        }
        [Amendment::Move(from, to)] => {
            format!(
                "Move column {} {} column {}",
                number(from),
                if to < from { "before" } else { "after" },
                number(to)
            )
        }
        [Amendment::Insert(column)] => format!("Insert a column after column {}", number(column)),
        [Amendment::Duplicate(column)] => format!("Duplicate column {}", number(column)),
        [Amendment::Delete(column)] => format!("Delete column {}", number(column)),
        _ => "Mend the table".to_owned(),
    }
}

impl Analysis {
    /// The answer to `textDocument/codeAction`.
    pub fn actions(&self, marks: &[Mark], parameters: &Value) -> Option<Value> {
        let only = &parameters["context"]["only"];
        let is_wanted = |kind: &str| {
            let is_within = |wanted: &str| {
                kind.strip_prefix(wanted)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
            };
            !only.is_array() || items(only).filter_map(Value::as_str).any(is_within)
        };
        let version = &self.version;
        let mut answers = Vec::new();
        for action in self
            .offered(marks, &parameters["range"])?
            .iter()
            .filter(|action| is_wanted(action.kind))
        {
            let mut json = json!({
                "title": action.title,
                "kind": action.kind,
                "diagnostics": action.mends.iter().map(|mark| &mark.json).collect::<Vec<_>>(),
                "isPreferred": action.mends.is_some(),
            });
            if version.client.resolves_edits {
                json["data"] = json!({ "uri": version.uri, "version": version.number, "range": parameters["range"] });
            } else if let Ok(edit) = self.edit(action) {
                json["edit"] = edit;
            } else {
                continue;
            }
            answers.push(json);
        }
        Some(answers.into())
    }

    /// The answer to `codeAction/resolve`.
    pub fn resolve(&self, marks: &[Mark], chosen: &Value) -> Result<Value, String> {
        let offered = self.offered(marks, &chosen["data"]["range"]).unwrap_or_default();
        let action = offered.iter().find(|action| chosen["title"] == action.title);
        let action = action.filter(|_| chosen["data"]["version"] == self.version.number);
        let mut resolved = chosen.clone();
        resolved["edit"] =
            self.edit(action.ok_or("the table has changed since this was offered")?)?;
        Ok(resolved)
    }

    fn offered<'a>(&self, marks: &'a [Mark], range: &Value) -> Option<Vec<Action<'a>>> {
        let range = self.text().offsets(range)?;
        let here = self.table_at(range.start);
        let listing = here.map(|table| &self.document.listings[table]);
        let column_at = |offset| listing?.column_at(&self.document.file, offset);
        let column = column_at(range.start);
        let mut actions: Vec<Action> = Vec::new();
        for mark in marks {
            let Some((table, amendments)) = &mark.cure else { continue };
            let is_near = mark.offsets.start <= range.end && range.start <= mark.offsets.end
                || here == Some(*table)
                    && (amendments[0] == Amendment::AddMissing
                        || column.is_some() && column == column_at(mark.offsets.start));
            let title = title(amendments);
            if is_near && actions.iter().all(|action| action.title != title) {
                actions.push(Action {
                    title,
                    kind: "quickfix",
                    table: *table,
                    amendments: amendments.clone(),
                    mends: Some(mark),
                });
            }
        }
        let (Some(table), Some(column)) = (here, column) else { return Some(actions) };
        let sheet = listing?.sheet.as_ref()?;
        let width = sheet.width();
        // An `else` column stands last, and alone.
        let has_else = sheet.names.as_ref().is_some_and(|row| row.cells[width - 1] == "else");
        let movable = width - usize::from(has_else);
        let is_movable = column < movable;
        let edits = [
            (
                "refactor.rewrite.column.insert",
                movable.checked_sub(1).map(|last| Amendment::Insert(column.min(last.into()))),
            ),
            (
                "refactor.rewrite.column.duplicate",
                is_movable.then_some(Amendment::Duplicate(column)),
            ),
            (
                "refactor.rewrite.column.left",
                (is_movable && column > 0).then(|| Amendment::Move(column, column - 1)),
            ),
            (
                "refactor.rewrite.column.right",
                (column + 1 < movable).then(|| Amendment::Move(column, column + 1)),
            ),
            ("refactor.rewrite.column.delete", (width > 1).then_some(Amendment::Delete(column))),
        ];
        for (kind, amendment) in edits {
            let action = |amendments: Vec<_>| Action {
                title: title(&amendments),
                kind,
                table,
                amendments,
                mends: None,
            };
            actions.extend(amendment.map(|amendment| action(vec![amendment])));
        }
        Some(actions)
    }

    /// Makes the amendments, and aligns the table. Each text is read again, so that no edit can
    /// leave a table in pieces.
    fn edit(&self, action: &Action) -> Result<Value, String> {
        let own = &self.document.listings[action.table];
        let rows = |listing: &Listing| listing.sheet.as_ref().map(|sheet| sheet.rows().count());
        let find = |document: &Document| {
            let at = document
                .listings
                .iter()
                .position(|listing| listing.extent().start == own.extent().start);
            at.filter(|&at| rows(&document.listings[at]) == rows(own))
                .ok_or("the table would not be well formed after that")
        };
        let mut changed: Option<Document> = None;
        for amendment in &action.amendments {
            let text = match &changed {
                None => own.amended(&self.document.file, amendment),
                Some(document) => {
                    document.listings[find(document)?].amended(&document.file, amendment)
                }
            };
            changed = Some(self.version.reread(
                &text.map_err(|misfit| format!("line {}: {}", misfit.line, misfit.reason))?,
            )?);
        }
        let document = changed.as_ref().unwrap_or(&self.document);
        let at = find(document)?;
        let edits = self.text().edits_to(&document.formatted(|other| other == at));
        Ok(json!({ "changes": { &self.version.uri: edits } }))
    }
}
