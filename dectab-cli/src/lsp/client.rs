//! What the editor has said of itself.

use std::path::PathBuf;

use serde_json::{Value, json};

/// What the columns of a position count.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

#[derive(Default)]
pub struct Client {
    pub encoding: Encoding,
    /// Whether it asks for the edit of an action only when that is chosen.
    pub resolves_edits: bool,
    pub nests_symbols: bool,
    pub folders: Vec<PathBuf>,
}

const ENCODINGS: [(&str, Encoding); 3] =
    [("utf-8", Encoding::Utf8), ("utf-16", Encoding::Utf16), ("utf-32", Encoding::Utf32)];

impl Encoding {
    pub fn units(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

impl Client {
    /// From the parameters of `initialize`, with the answer to it.
    pub fn greet(parameters: &Value) -> (Self, Value) {
        let can = &parameters["capabilities"];
        let known = |name: &Value| ENCODINGS.into_iter().find(|(own, _)| name == own);
        let (name, encoding) =
            items(&can["general"]["positionEncodings"]).find_map(known).unwrap_or(ENCODINGS[1]);
        let folders = items(&parameters["workspaceFolders"])
            .map(|folder| &folder["uri"])
            .chain([&parameters["rootUri"]]);
        let text = &can["textDocument"];
        let client = Self {
            encoding,
            resolves_edits: items(&text["codeAction"]["resolveSupport"]["properties"])
                .any(|it| it == "edit"),
            nests_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            folders: folders.filter_map(|uri| path(uri.as_str()?)).collect(),
        };
        let capabilities = json!({
            "positionEncoding": name,
            "textDocumentSync": { "openClose": true, "change": 1, "save": true },
            "hoverProvider": true,
            "completionProvider": { "triggerCharacters": ["@", "("] },
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix", "refactor.rewrite"], "resolveProvider": true },
        });
        let server = json!({ "name": "dectab", "version": env!("CARGO_PKG_VERSION") });
        (client, json!({ "capabilities": capabilities, "serverInfo": server }))
    }
}

/// The file that `uri` names on this machine.
pub fn path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file://")?;
    let rest = rest.strip_prefix("localhost").unwrap_or(rest);
    let path = percent_encoding::percent_decode_str(rest).decode_utf8().ok()?;
    let below_root = path.strip_prefix('/')?;
    Some(PathBuf::from(if cfg!(windows) { below_root } else { &path }))
}
