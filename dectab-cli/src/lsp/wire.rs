//! Reads messages. `lsp_server` can too, but it trusts their length and ends at the first bad one.

use std::io::{self, BufRead, Read};

use lsp_server::Message;
use serde_json::Value;

/// Room for the largest table file, with its escapes.
const MOST_BYTES: u64 = 80 << 20;
const MOST_HEADER_BYTES: u64 = 4_096;

/// What could not be understood, and the id of its request if that could.
pub struct Garbled {
    pub id: Value,
    pub cause: String,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Garbled>> {
    let garbled = |id, cause: String| Some(Err(Garbled { id, cause }));
    let mut length: Option<u64> = None;
    loop {
        let mut line = Vec::new();
        if input.take(MOST_HEADER_BYTES).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a message of the wrong length, its rest stands before the next header.
        match line.rsplit_once("content-length:") {
            Some((_, digits)) => length = digits.trim().parse().ok(),
            None if line.trim().is_empty() => break,
            None => {}
        }
    }
    let Some(length) = length else {
        return garbled(Value::Null, "a message has no `Content-Length`".to_owned());
    };
    if length > MOST_BYTES {
        io::copy(&mut input.take(length), &mut io::sink()).ok()?;
        return garbled(Value::Null, format!("a message may have {} MiB", MOST_BYTES >> 20));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    match serde_json::from_slice::<Value>(&body) {
        Err(error) => garbled(Value::Null, format!("a message is no JSON: {error}")),
        Ok(value) => {
            let id = value.get("id").cloned().unwrap_or_default();
            match serde_json::from_value(value) {
                Ok(message) => Some(Ok(message)),
                Err(_) => {
                    garbled(id, "a message is no request, response or notification".to_owned())
                }
            }
        }
    }
}
