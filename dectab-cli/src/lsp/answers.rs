//! Answers the questions that change nothing, and formats.

use std::collections::HashSet;
use std::ops::Range;

use dectab_core::ids::ColumnId;
use dectab_core::review::{Listing, printable};
use lsp_server::{ErrorCode, Request, Response};
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::findings::Mark;
use crate::output::count;

/// The methods that [`Analysis::answer`] knows.
pub const METHODS: [&str; 7] = [
    "textDocument/hover",
    "textDocument/documentHighlight",
    "textDocument/completion",
    "textDocument/documentSymbol",
    "textDocument/formatting",
    "textDocument/codeAction",
    "codeAction/resolve",
];

impl Analysis {
    pub fn answer(&self, marks: &[Mark], Request { id, method, params }: Request) -> Response {
        let offset = self.text().offset(&params["position"]);
        let answer = match method.as_str() {
            "textDocument/hover" => offset.and_then(|offset| self.hover(offset)),
            "textDocument/documentHighlight" => offset.and_then(|offset| self.highlights(offset)),
            "textDocument/completion" => offset.and_then(|offset| self.completions(offset)),
            "textDocument/documentSymbol" => Some(self.outline()),
            "textDocument/formatting" => Some(self.formatting()),
            "textDocument/codeAction" => self.actions(marks, &params),
            _ => match self.resolve(marks, &params) {
                Ok(action) => Some(action),
                Err(cause) => return Response::new_err(id, ErrorCode::RequestFailed as i32, cause),
            },
        };
        Response::new_ok(id, answer)
    }

    fn column_at(&self, offset: usize) -> Option<(&Listing, ColumnId)> {
        let listing = &self.document.listings[self.table_at(offset)?];
        Some((listing, listing.column_at(&self.document.file, offset)?))
    }

    fn hover(&self, offset: usize) -> Option<Value> {
        let (listing, column) = self.column_at(offset)?;
        let cell = listing.cells_of(column).into_iter().rfind(|cell| cell.start <= offset)?;
        let mut paragraphs = vec![format!("Column {}", column.index() + 1)];
        if let Some(table) = &listing.table {
            let name = |column: ColumnId| {
                let name = table.column(column).name.map(|name| format!(" ({})", printable(&name)));
                format!("{}{}", column.index() + 1, name.unwrap_or_default())
            };
            paragraphs = vec![format!("Column {}", name(column)), table.rule_of(column).text];
            paragraphs.extend(match table.takers(column).as_deref() {
                Err(_) => Some(
                    "It is too hard to tell which earlier columns take cases from it.".to_owned(),
                ),
                Ok([]) => (column > 0 && !table.hits_all())
                    .then(|| "No earlier column takes a case from it.".to_owned()),
                Ok(takers) => {
                    let names: Vec<String> = takers.iter().copied().map(name).collect();
                    Some(format!("Earlier columns that take cases from it: {}.", names.join(", ")))
                }
            });
        }
        let contents = json!({ "kind": "plaintext", "value": paragraphs.join("\n\n") });
        Some(json!({ "contents": contents, "range": self.text().range(&cell) }))
    }

    fn highlights(&self, offset: usize) -> Option<Value> {
        let (listing, column) = self.column_at(offset)?;
        Some(
            listing
                .cells_of(column)
                .iter()
                .map(|cell| json!({ "range": self.text().range(cell) }))
                .collect(),
        )
    }

    fn completions(&self, offset: usize) -> Option<Value> {
        let listing = &self.document.listings[self.table_at(offset)?];
        let (replaced, completions) = listing.completions(&self.document.file, offset);
        let item = |(at, completion): (usize, &dectab_core::review::Completion)| {
            json!({
                "label": completion.text,
                "detail": completion.sort,
                // The protocol's numbers for a value, a variable and a keyword.
                "kind": match completion.sort { "value" => 12, "stub" => 6, _ => 14 },
                "sortText": format!("{at:05}"),
                "textEdit": self.text().edit(&replaced, &completion.text),
            })
        };
        Some(completions.iter().enumerate().map(item).collect())
    }

    fn outline(&self) -> Value {
        /// The protocol's number for a function.
        const KIND: u8 = 12;
        let stem = self
            .version
            .path
            .as_ref()
            .and_then(|path| path.file_stem())
            .unwrap_or_default()
            .to_string_lossy();
        let symbol = |listing: &Listing| {
            let name = match &listing.name {
                Some(name) if !name.trim().is_empty() => printable(name),
                _ if self.version.is_rust || stem.is_empty() => {
                    format!("table at line {}", listing.line)
                }
                _ => stem.to_string(),
            };
            let range = self.text().range(&listing.extent());
            if !self.version.client.nests_symbols {
                return json!({ "name": name, "kind": KIND, "location": { "uri": self.version.uri, "range": range } });
            }
            let first =
                listing.cells_of(ColumnId::new(0)).into_iter().next().unwrap_or(listing.extent());
            let size = listing.sheet.as_ref().map(|sheet| {
                format!(
                    "{}, {}",
                    count(sheet.conditions.len(), "condition"),
                    count(sheet.width(), "column")
                )
            });
            json!({ "name": name, "detail": size.unwrap_or_default(), "kind": KIND, "range": range, "selectionRange": self.text().range(&first) })
        };
        let mut seen: HashSet<Range<usize>> = HashSet::new();
        self.document
            .listings
            .iter()
            .filter(|listing| !listing.extent().is_empty() && seen.insert(listing.extent()))
            .map(symbol)
            .collect()
    }

    /// A table that is half typed stays as it is.
    fn formatting(&self) -> Value {
        let listings = &self.document.listings;
        let is_first =
            |at: usize| listings[..at].iter().all(|other| other.extent() != listings[at].extent());
        let text = self.document.formatted(|at| listings[at].is_well_formed() && is_first(at));
        self.text().edits_to(&text).into()
    }
}
