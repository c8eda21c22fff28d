//! Reads and writes the messages of the protocol. Each is JSON after a `Content-Length` header.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// The body of the next message, unless the input has ended.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    for line in input.by_ref().lines() {
        match line?.to_ascii_lowercase().split_once(':') {
            Some(("content-length", value)) => length = value.trim().parse().ok(),
            Some(_) => {}
            None => {
                let length = length.ok_or(io::Error::other("a message has no Content-Length"))?;
                let mut body = Vec::new();
                input.take(length).read_to_end(&mut body)?;
                return Ok(Some(body));
            }
        }
    }
    Ok(None)
}

/// Writes `message` to standard output.
pub fn send(mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let (body, mut output) = (message.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
