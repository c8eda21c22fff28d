//! Reads and writes JSON-RPC messages, each of which follows a `Content-Length` header.
//!
//! The `lsp-server` crate does this too, but it ends the connection at the first malformed message
//! and allocates whatever length a header claims. Here such a message is answered with an error,
//! and reading goes on at the next header.

use std::io::{self, BufRead, Read, Write};

use gen_lsp_types::{ErrorCodes, LspErrorCodes};
use serde_json::{Value, json};

const LENGTH_HEADER: &str = "content-length:";
/// Of a longer line among the headers, only so many last bytes are kept.
const LONGEST_HEADER: usize = 256;
/// A value takes up to 250 bytes of memory once it is parsed, and two in a message.
const MOST_VALUES: usize = 250_000;

pub enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// An answer to a request of the server's. It makes none, so this is passed over.
    Response,
    /// Something else, with its id if it has one.
    Malformed {
        id: Value,
        failure: Failure,
    },
    /// One that is skipped, with the limit that it passes.
    TooLarge(String),
}

/// Why a request has no result.
pub struct Failure {
    code: i32,
    pub message: String,
}

impl Failure {
    pub fn new(code: ErrorCodes, message: impl ToString) -> Self {
        Self { code: code.into(), message: message.to_string() }
    }

    /// A failure with one of the codes that the protocol adds to those of JSON-RPC.
    pub fn of_protocol(code: LspErrorCodes, message: impl ToString) -> Self {
        Self { code: code.into(), message: message.to_string() }
    }

    /// The failure of a request that is well formed but cannot be carried out.
    pub fn refusal(message: impl ToString) -> Self {
        Self::of_protocol(LspErrorCodes::RequestFailed, message)
    }
}

/// The next message, or none at the end of `input`. One of more than `limit` bytes is skipped.
pub fn read(input: &mut dyn BufRead, limit: u64) -> io::Result<Option<Message>> {
    let malformed = |code, message: String| {
        Ok(Some(Message::Malformed { id: Value::Null, failure: Failure::new(code, message) }))
    };
    let (mut length, mut has_headers) = (None, false);
    loop {
        let Some(line) = end_of_line(input)? else { return Ok(None) };
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        // A body that had no length, or too short a one, runs on into the line of the next header.
        if let Some((_, value)) = line.to_ascii_lowercase().rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else {
        return malformed(ErrorCodes::ParseError, "the message has no valid Content-Length".into());
    };
    let (mut body, mut bytes) = (input.take(length), Vec::new());
    if length > limit {
        io::copy(&mut body, &mut io::sink())?;
        let message = format!("a message passes the limit of {limit} bytes (`--max-spec-size`)");
        return Ok(Some(Message::TooLarge(message)));
    }
    body.read_to_end(&mut bytes)?;
    if count_values(&bytes) > MOST_VALUES {
        let message = format!("a message passes the limit of {MOST_VALUES} JSON values");
        return Ok(Some(Message::TooLarge(message)));
    }
    match serde_json::from_slice(&bytes) {
        Ok(value) => Ok(Some(classify(value))),
        Err(error) => {
            malformed(ErrorCodes::ParseError, format!("the message is not JSON: {error}"))
        }
    }
}

/// How many values the arrays and objects in `json` hold. An empty one counts as holding one.
fn count_values(json: &[u8]) -> usize {
    let (mut bytes, mut is_in_string, mut count) = (json.iter(), false, 0);
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            b'[' | b'{' | b',' if !is_in_string => count += 1,
            _ => {}
        }
    }
    count
}

/// The last bytes of the next line, without the line end.
fn end_of_line(input: &mut dyn BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(LONGEST_HEADER));
        if input.take(LONGEST_HEADER as u64).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
    }
    Ok(Some(String::from_utf8_lossy(&line).trim_end().to_owned()))
}

fn classify(mut value: Value) -> Message {
    let mut take = |field| value.get_mut(field).map(Value::take);
    let (id, params) = (take("id"), take("params").unwrap_or_default());
    match (take("method"), id) {
        (Some(Value::String(method)), None) => Message::Notification { method, params },
        (Some(Value::String(method)), Some(id @ (Value::Number(_) | Value::String(_)))) => {
            Message::Request { id, method, params }
        }
        (None, Some(_)) if take("result").or(take("error")).is_some() => Message::Response,
        (_, id) => Message::Malformed {
            id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
            failure: Failure::new(
                ErrorCodes::InvalidRequest,
                "this is not a request or a notification",
            ),
        },
    }
}

pub fn respond(
    output: &mut dyn Write,
    id: Value,
    result: Result<Value, Failure>,
) -> io::Result<()> {
    let (field, value) = match result {
        Ok(result) => ("result", result),
        Err(Failure { code, message }) => ("error", json!({ "code": code, "message": message })),
    };
    write(output, [("id", id), (field, value)])
}

pub fn notify<N: gen_lsp_types::Notification>(
    output: &mut dyn Write,
    params: N::Params,
) -> io::Result<()> {
    write(
        output,
        [("method", N::METHOD.as_str().into()), ("params", serde_json::to_value(params)?)],
    )
}

fn write(output: &mut dyn Write, fields: [(&str, Value); 2]) -> io::Result<()> {
    let body = Value::from_iter([("jsonrpc", "2.0".into())].into_iter().chain(fields)).to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}
