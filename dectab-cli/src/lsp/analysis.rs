//! One version of one text, checked as `dectab check` would check it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dectab_core::review::{Document, Listing};
use dectab_core::source::File;

use super::callers::Callers;
use super::client::Client;
use super::text::Text;
use crate::check::crate_folder;
use crate::input;

/// All that a check needs. It can be sent to a thread, which a checked table cannot.
#[derive(Clone)]
pub struct Version {
    pub uri: String,
    pub path: Option<PathBuf>,
    /// As the editor counts.
    pub number: i64,
    pub is_rust: bool,
    pub text: Arc<Text>,
    pub callers: Option<Arc<Callers>>,
    pub client: Arc<Client>,
}

pub struct Analysis {
    pub version: Version,
    pub document: Document,
    /// For each of the document's listings, the file of the call whose options it has.
    pub callers: Vec<Option<PathBuf>>,
}

fn read(text: &str, is_rust: bool) -> Result<Document, String> {
    let file = File::from_bytes(text.as_bytes(), "")
        .map_err(|_| "this file is too large to check".to_owned())?;
    Ok(if is_rust { Document::of_rust(file) } else { Document::of_tables(file) })
}

impl Version {
    /// The same file with another `text`, and with no call's options.
    pub fn reread(&self, text: &str) -> Result<Document, String> {
        read(text, self.is_rust)
    }
}

impl Analysis {
    pub fn of(version: Version) -> Result<Self, String> {
        let mut document = version.reread(&version.text.plain)?;
        let mut callers = vec![None; document.listings.len()];
        let files = version.callers.as_ref().map(|callers| callers.files()).unwrap_or_default();
        for (caller, text) in files {
            let Some(path) = &version.path else { break };
            for listing in called(caller, text, path, &document.file) {
                // The first call takes the place of the table as it stands alone.
                let own = (0..callers.len()).find(|&at| {
                    callers[at].is_none() && document.listings[at].line == listing.line
                });
                if let Some(at) = own {
                    document.listings[at] = listing;
                    callers[at] = Some(caller.clone());
                } else {
                    document.listings.push(listing);
                    callers.push(Some(caller.clone()));
                }
            }
        }
        Ok(Self { version, document, callers })
    }

    pub fn text(&self) -> &Text {
        &self.version.text
    }

    /// The index of the innermost table at `offset`.
    pub fn table_at(&self, offset: usize) -> Option<usize> {
        let listings = &self.document.listings;
        let is_around = |&at: &usize| {
            (listings[at].extent().start..=listings[at].extent().end).contains(&offset)
        };
        (0..listings.len()).filter(is_around).min_by_key(|&at| listings[at].extent().len())
    }
}

/// The tables of `file`, which is at `path`, that calls in `text` check with options of their own.
fn called(caller: &Path, text: &str, path: &Path, file: &File) -> Vec<Listing> {
    let (Some(root), Ok(rust)) = (crate_folder(caller), File::from_bytes(text.as_bytes(), ""))
    else {
        return Vec::new();
    };
    let calls = Document::uses_in(&rust).into_iter().filter(|call| {
        call.changes_checks()
            && call
                .path(&root)
                .is_some_and(|named| input::identity(&named) == input::identity(path))
    });
    calls.filter_map(|call| call.check(file)).collect()
}
