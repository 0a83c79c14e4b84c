//! A small client, which counts its own positions and applies edits to its own copy of a text.

use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::Message;
use serde_json::{Value, json};

pub struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    encoding: &'static str,
    uri: String,
    pub text: String,
    version: i64,
    requests: i64,
    /// What the server last published for each text.
    published: serde_json::Map<String, Value>,
}

impl Editor {
    /// A modern client `resolves` an action only once it is chosen.
    pub fn start(encoding: &'static str, resolves: bool) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_dectab"));
        let server = server.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = server.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let (uri, text, published) = Default::default();
        let mut editor =
            Self { server, output, encoding, uri, text, version: 0, requests: 0, published };
        let late = if resolves { vec!["edit"] } else { Vec::new() };
        let capabilities = json!({
            "general": { "positionEncodings": [encoding] },
            "textDocument": {
                "codeAction": { "resolveSupport": { "properties": late } },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            },
        });
        let answer = editor.request("initialize", &json!({ "capabilities": capabilities }));
        assert_eq!(answer["result"]["capabilities"]["positionEncoding"], encoding);
        editor
    }

    pub fn with(name: &str, text: &str) -> Self {
        let mut editor = Self::start("utf-16", true);
        editor.open(&format!("untitled:{name}"), text);
        editor
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, message: &Value) {
        let body = message.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, parameters: &Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": parameters }));
    }

    /// The next message, or `null` for a refusal that belongs to no request.
    pub fn receive(&mut self) -> Value {
        let Ok(message) = Message::read(&mut self.output) else { return Value::Null };
        let message = serde_json::to_value(message.expect("the server has ended")).unwrap();
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.published.insert(uri.to_owned(), message["params"].clone());
        }
        message
    }

    /// Sends a request, and gives its id.
    pub fn post(&mut self, method: &str, parameters: &Value) -> i64 {
        self.requests += 1;
        let id = self.requests;
        self.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": parameters }));
        id
    }

    pub fn response(&mut self, id: i64) -> Value {
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == id).unwrap()
    }

    pub fn request(&mut self, method: &str, parameters: &Value) -> Value {
        let id = self.post(method, parameters);
        self.response(id)
    }

    /// The parameters of any request about `offset`.
    pub fn place(&self, offset: usize) -> Value {
        let position = self.position(offset);
        let range = json!({ "start": position, "end": position });
        json!({ "textDocument": { "uri": self.uri }, "position": position, "range": range })
    }

    /// Asks about the place where `needle` first stands, or where the `^` in it does.
    #[track_caller]
    pub fn ask(&mut self, method: &str, needle: &str) -> Value {
        let start = self.text.find(&needle.replace('^', ""));
        let start = start.unwrap_or_else(|| panic!("no `{needle}` in\n{}", self.text));
        self.ask_at(method, start + needle.find('^').unwrap_or(0))
    }

    #[track_caller]
    pub fn ask_at(&mut self, method: &str, offset: usize) -> Value {
        let response = self.request(&format!("textDocument/{method}"), &self.place(offset));
        assert_eq!(response["error"], Value::Null, "{method} at {offset} of\n{}", self.text);
        response["result"].clone()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "version": self.version, "text": text });
        self.notify("textDocument/didOpen", &json!({ "textDocument": document }));
        self.look_at(uri, text);
    }

    /// Goes to a text that is open already.
    pub fn look_at(&mut self, uri: &str, text: &str) {
        uri.clone_into(&mut self.uri);
        text.clone_into(&mut self.text);
    }

    pub fn retype(&mut self, text: &str) {
        text.clone_into(&mut self.text);
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", &change);
    }

    /// Findings and advice, once the check has ended.
    pub fn messages(&mut self) -> Value {
        self.ask_at("documentSymbol", 0);
        self.published[&self.uri]["diagnostics"].clone()
    }

    /// The kind of each error.
    pub fn errors(&mut self) -> Vec<String> {
        let messages = self.messages();
        let errors = messages.as_array().unwrap().iter().filter(|message| message["severity"] == 1);
        errors.map(|error| error["code"].as_str().unwrap_or("bug").to_owned()).collect()
    }

    /// Carries out the action whose title starts so.
    #[track_caller]
    pub fn act(&mut self, needle: &str, title: &str) {
        let actions = self.ask("codeAction", needle);
        let is_it = |action: &&Value| action["title"].as_str().unwrap().starts_with(title);
        let action = actions.as_array().unwrap().iter().find(is_it);
        let action = action.unwrap_or_else(|| panic!("no `{title}` in {actions:#}\n{}", self.text));
        self.carry_out(action).unwrap();
    }

    pub fn carry_out(&mut self, action: &Value) -> Result<(), String> {
        let mut action = action.clone();
        if action["edit"].is_null() {
            let response = self.request("codeAction/resolve", &action);
            if let Some(cause) = response["error"]["message"].as_str() {
                return Err(cause.to_owned());
            }
            action = response["result"].clone();
        }
        self.apply(&action["edit"]["changes"][&self.uri]);
        Ok(())
    }

    pub fn apply(&mut self, edits: &Value) {
        let mut text = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            text.replace_range(self.offsets(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        self.retype(&text);
    }

    fn length(&self, text: &str) -> usize {
        match self.encoding {
            "utf-8" => text.len(),
            "utf-16" => text.encode_utf16().count(),
            _ => text.chars().count(),
        }
    }

    fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        let line = before.rsplit('\n').next().unwrap();
        json!({ "line": before.matches('\n').count(), "character": self.length(line) })
    }

    fn offsets(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let line = usize::try_from(position["line"].as_u64().unwrap()).unwrap();
            let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
            let mut offsets =
                (start..=self.text.len()).filter(|&at| self.text.is_char_boundary(at));
            offsets.find(|&at| position["character"] == self.length(&self.text[start..at])).unwrap()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// The text that the `range` of `holder` covers.
    pub fn covered(&self, holder: &Value) -> &str {
        &self.text[self.offsets(&holder["range"])]
    }

    /// Gives the server's exit code.
    pub fn exit(mut self) -> i32 {
        self.notify("exit", &Value::Null);
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
