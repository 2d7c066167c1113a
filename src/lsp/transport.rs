//! Reads JSON-RPC messages from a stream. `lsp-server`'s own reader stops at the first malformed one.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::source::MAX_SOURCE_BYTES;

const MAX_MESSAGE_BYTES: u64 = 4 * MAX_SOURCE_BYTES as u64;
const MAX_HEADER_BYTES: u64 = 4096;

pub enum Incoming {
    Message(Message),
    /// A message that could not be parsed. `id` is null if none could be read.
    Malformed {
        id: Value,
        code: ErrorCode,
        reason: String,
    },
}

/// Reads one message. Returns `None` at the end of the stream.
pub fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let unreadable =
        |reason: String| Some(Incoming::Malformed { id: Value::Null, code: ErrorCode::ParseError, reason });
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match line.trim() {
            "" if has_header => break,
            "" => {}
            // After a message with too short a length, the rest of its body runs into the next header.
            header => {
                has_header = true;
                length = header
                    .rsplit_once("content-length:")
                    .and_then(|(_, digits)| digits.trim().parse::<u64>().ok())
                    .or(length);
            }
        }
    }
    let Some(length) = length.filter(|&length| length <= MAX_MESSAGE_BYTES) else {
        return unreadable(format!("a message needs a `Content-Length` of at most {MAX_MESSAGE_BYTES}"));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    let value: Value = match serde_json::from_slice(&body) {
        Ok(value) => value,
        Err(error) => return unreadable(error.to_string()),
    };
    let id = value.get("id").cloned();
    // A request with an id of an unsupported type would deserialise as a notification.
    let message = if value.is_object() { serde_json::from_value(value).ok() } else { None };
    Some(match message.filter(|message| id.is_none() || !matches!(message, Message::Notification(_))) {
        Some(message) => Incoming::Message(message),
        None => {
            let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default();
            Incoming::Malformed {
                id,
                code: ErrorCode::InvalidRequest,
                reason: "this is no request, response or notification".to_owned(),
            }
        }
    })
}

pub fn write_error(output: &mut impl Write, id: &Value, code: ErrorCode, reason: &str) -> io::Result<()> {
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": reason } }).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| output.flush())
}
