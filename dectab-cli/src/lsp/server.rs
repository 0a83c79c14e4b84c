//! The loop that takes the editor's messages, and the thread that checks each text.

use std::collections::HashMap;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use super::analysis::{Analysis, Version};
use super::answers::METHODS;
use super::callers::{Callers, mentions};
use super::client::{self, Client, items};
use super::findings::{Mark, without_repeats};
use super::text::Text;
use super::wire::{self, Garbled};
use crate::{Fallible, Status};

/// In a longer text, advice may take a while, and the findings do not wait for it.
const LONG_TEXT: usize = 8 << 10;

enum Event {
    Read(Result<Message, Garbled>),
    EndOfInput,
    /// From a check. Its findings are dropped if it has been cancelled since.
    Found(Arc<AtomicBool>, Notification),
    Answered(Response),
}

/// The thread of one version. Dropping this cancels it.
struct Check {
    requests: Sender<Request>,
    is_cancelled: Arc<AtomicBool>,
}

impl Drop for Check {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

struct Open {
    version: Version,
    /// `None` from an edit until no further message is waiting.
    check: Option<Check>,
}

struct Server {
    client: Option<Arc<Client>>,
    is_shut_down: bool,
    texts: HashMap<String, Open>,
    events: Sender<Event>,
}

pub fn run() -> Fallible {
    let (events, inbox) = mpsc::channel();
    let reader = events.clone();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = wire::read(&mut input) {
            let _ = reader.send(Event::Read(message));
        }
        let _ = reader.send(Event::EndOfInput);
    });
    let mut server = Server { client: None, is_shut_down: false, texts: HashMap::new(), events };
    loop {
        let event = inbox.try_recv().or_else(|_| {
            server.texts.values_mut().for_each(|open| _ = open.check(&server.events));
            inbox.recv()
        });
        let sent = match event.unwrap_or(Event::EndOfInput) {
            Event::Read(Ok(Message::Notification(note))) if note.method == "exit" => break,
            Event::EndOfInput => break,
            Event::Read(Ok(Message::Notification(note))) => {
                server.notice(&note).map_or(Ok(()), send)
            }
            Event::Read(Ok(Message::Request(request))) => {
                server.request(request).map_or(Ok(()), send)
            }
            Event::Read(Ok(Message::Response(_))) => Ok(()),
            Event::Read(Err(garbled)) => send_refusal(&garbled),
            Event::Found(is_cancelled, _) if is_cancelled.load(Ordering::Relaxed) => Ok(()),
            Event::Found(_, findings) => send(findings),
            Event::Answered(response) => send(response),
        };
        sent.map_err(|error| format!("cannot write to the editor: {error}"))?;
    }
    // The protocol asks for this exit code.
    Ok(Status::findings_if(!server.is_shut_down))
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// A [`Response`] cannot have the id `null`.
fn send_refusal(Garbled { id, cause }: &Garbled) -> io::Result<()> {
    let code = if id.is_null() { ErrorCode::ParseError } else { ErrorCode::InvalidRequest };
    let body =
        json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": cause } })
            .to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

fn refusal(id: RequestId, code: ErrorCode, cause: &str) -> Response {
    Response::new_err(id, code as i32, cause.to_owned())
}

fn published(version: &Version, diagnostics: &[&Value]) -> Notification {
    let parameters =
        json!({ "uri": version.uri, "version": version.number, "diagnostics": diagnostics });
    Notification::new("textDocument/publishDiagnostics".to_owned(), parameters)
}

impl Server {
    /// `None` if a check will answer.
    fn request(&mut self, request: Request) -> Option<Response> {
        let id = request.id.clone();
        Some(match (request.method.as_str(), &self.client) {
            ("initialize", None) => {
                let (client, answer) = Client::greet(&request.params);
                self.client = Some(Arc::new(client));
                Response::new_ok(id, answer)
            }
            (_, None) => {
                refusal(id, ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            ("initialize", _) => {
                refusal(id, ErrorCode::InvalidRequest, "the server is initialized already")
            }
            _ if self.is_shut_down => {
                refusal(id, ErrorCode::InvalidRequest, "the server is shut down")
            }
            ("shutdown", _) => {
                self.is_shut_down = true;
                Response::new_ok(id, ())
            }
            (method, _) if METHODS.contains(&method) => {
                let uris =
                    ["textDocument", "data"].map(|holder| request.params[holder]["uri"].as_str());
                let Some(open) = uris
                    .into_iter()
                    .flatten()
                    .find(|uri| self.texts.contains_key(*uri))
                    .map(str::to_owned)
                else {
                    return Some(refusal(
                        id,
                        ErrorCode::InvalidParams,
                        "the request names no open text",
                    ));
                };
                self.texts.get_mut(&open)?.check(&self.events).requests.send(request).err()?;
                refusal(id, ErrorCode::InternalError, "the text could not be checked")
            }
            (method, _) => {
                refusal(id, ErrorCode::MethodNotFound, &format!("`{method}` is not served"))
            }
        })
    }

    /// Takes a notification, and gives any that follows at once.
    fn notice(&mut self, Notification { method, params }: &Notification) -> Option<Notification> {
        let client = self.client.clone()?;
        let document = &params["textDocument"];
        if matches!(method.as_str(), "textDocument/didSave" | "workspace/didChangeWatchedFiles") {
            // Other files may name this one, or be named by it.
            self.renew(|_| true);
        }
        let uri = document["uri"].as_str()?;
        let number = document["version"].as_i64().unwrap_or_default();
        let old = match method.as_str() {
            "textDocument/didOpen" => {
                let path = client::path(uri);
                let is_rust = document["languageId"] == "rust"
                    || path.as_deref().is_some_and(|path| crate::input::extension(path) == "rs");
                let text = Arc::new(Text::new(document["text"].as_str()?, client.encoding));
                let version = Version {
                    uri: uri.to_owned(),
                    path,
                    number,
                    is_rust,
                    text,
                    callers: None,
                    client,
                };
                self.texts.insert(uri.to_owned(), Open { version: version.clone(), check: None });
                self.renew(|other| other.uri == uri);
                version
            }
            "textDocument/didChange" => {
                let open = self.texts.get_mut(uri)?;
                let old = open.version.clone();
                for change in items(&params["contentChanges"]) {
                    open.version.text = open
                        .version
                        .text
                        .changed(change)
                        .map_or(open.version.text.clone(), Arc::new);
                }
                open.version.number = number;
                open.check = None;
                old
            }
            "textDocument/didClose" => self.texts.remove(uri)?.version,
            _ => return None,
        };
        let new = self.texts.get(uri).map(|open| open.version.text.clone());
        if old.is_rust {
            let is_named =
                |path: &Path| new.iter().chain([&old.text]).any(|text| mentions(&text.plain, path));
            self.renew(|other| !other.is_rust && other.path.as_deref().is_some_and(is_named));
        }
        new.is_none().then(|| published(&old, &[]))
    }

    /// Has some texts checked again, after a new search for their calls.
    fn renew(&mut self, is_stale: impl Fn(&Version) -> bool) {
        let rust = self.texts.values().map(|open| &open.version).filter(|version| version.is_rust);
        let rust: Vec<_> = rust
            .filter_map(|version| Some((version.path.clone()?, version.text.clone())))
            .collect();
        for Open { version, check } in
            self.texts.values_mut().filter(|open| is_stale(&open.version))
        {
            let table = version.path.as_ref().filter(|_| !version.is_rust);
            version.callers = table
                .map(|table| Arc::new(Callers::new(table, &version.client.folders, rust.clone())));
            *check = None;
        }
    }
}

impl Open {
    fn check(&mut self, events: &Sender<Event>) -> &Check {
        self.check.get_or_insert_with(|| {
            let (requests, inbox) = mpsc::channel();
            let check = Check { requests, is_cancelled: Arc::default() };
            let work = Work {
                version: self.version.clone(),
                events: events.clone(),
                is_cancelled: check.is_cancelled.clone(),
            };
            // The lexer keeps each text for as long as its thread lives, so no thread is used twice.
            // If none can be made, requests fail.
            let _ = thread::Builder::new().stack_size(64 << 20).spawn(move || work.run(&inbox));
            check
        })
    }
}

struct Work {
    version: Version,
    events: Sender<Event>,
    is_cancelled: Arc<AtomicBool>,
}

impl Work {
    fn run(&self, requests: &Receiver<Request>) {
        const BUG: &str = "dectab has failed on this text, which is a bug in dectab";
        dectab_core::review::stop_solver_when(self.is_cancelled.clone());
        let checked =
            catch_unwind(AssertUnwindSafe(|| self.check())).unwrap_or(Err(BUG.to_owned()));
        if let Err(cause) = &checked {
            self.publish(&[&json!({ "range": self.version.text.range(&(0..0)), "source": "dectab", "severity": 1, "message": cause })]);
        }
        for request in requests {
            let id = request.id.clone();
            let answer = checked.as_ref().map_err(String::as_str).and_then(|(analysis, marks)| {
                catch_unwind(AssertUnwindSafe(|| analysis.answer(marks, request))).map_err(|_| BUG)
            });
            let _ = self.events.send(Event::Answered(match answer {
                _ if self.is_cancelled.load(Ordering::Relaxed) => {
                    refusal(id, ErrorCode::ContentModified, "the text has changed")
                }
                Ok(response) => response,
                Err(cause) => refusal(id, ErrorCode::RequestFailed, cause),
            }));
        }
    }

    fn check(&self) -> Result<(Analysis, Vec<Mark>), String> {
        let analysis = Analysis::of(self.version.clone())?;
        let publish = |marks: &mut Vec<Mark>| {
            without_repeats(marks);
            self.publish(&marks.iter().map(|mark| &mark.json).collect::<Vec<_>>());
        };
        let mut marks = analysis.findings();
        let is_long = self.version.text.plain.len() > LONG_TEXT;
        if is_long {
            publish(&mut marks);
        }
        let advice = analysis.advice();
        if !is_long || !advice.is_empty() {
            marks.extend(advice);
            publish(&mut marks);
        }
        Ok((analysis, marks))
    }

    fn publish(&self, diagnostics: &[&Value]) {
        let _ = self
            .events
            .send(Event::Found(self.is_cancelled.clone(), published(&self.version, diagnostics)));
    }
}
