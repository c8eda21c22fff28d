//! A language server for Lua, on standard input and output. It shows syntax errors as you type, and
//! gives an outline, folds and highlighting.
//!
//! Each open file is a `Document`, which parses again only what an edit affects. The features read
//! its tree through typed views.

mod folding;
mod highlight;
mod outline;
mod text;
mod transport;

use std::collections::HashMap;
use std::io;
use std::process::ExitCode;

use serde_json::{Value, json};

shiftwork_runtime::include_parser!(lua);

/// The codes of JSON-RPC's errors.
const PARSE_ERROR: i32 = -32700;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;

#[derive(Default)]
struct Server {
    /// The open files, by URI.
    documents: HashMap<String, lua::Document>,
    is_shut_down: bool,
}

impl Server {
    /// The result of a request, or the code and the message of its error.
    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, (i32, &str)> {
        let document = params["textDocument"]["uri"].as_str().and_then(|it| self.documents.get(it));
        let document = document.ok_or((INVALID_PARAMS, "the document is not open"));
        match method {
            "initialize" => Ok(json!({ "capabilities": {
                // 2 asks for each edit, and not for the whole text.
                "textDocumentSync": { "openClose": true, "change": 2 },
                "documentSymbolProvider": true,
                "foldingRangeProvider": true,
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": highlight::LEGEND, "tokenModifiers": [] },
                    "full": true,
                },
            }})),
            "textDocument/documentSymbol" => Ok(outline::symbols(document?)),
            "textDocument/foldingRange" => Ok(folding::ranges(document?)),
            "textDocument/semanticTokens/full" => Ok(highlight::tokens(document?)),
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            _ => Err((METHOD_NOT_FOUND, "the server has no such method")),
        }
    }

    /// Follows a notification. If that changes a file, the result says what errors it has now.
    fn follow(&mut self, method: &str, params: &Value) -> Option<Value> {
        let file = &params["textDocument"];
        let uri = file["uri"].as_str()?;
        match method {
            "textDocument/didOpen" => {
                self.documents.insert(uri.into(), lua::Document::new(file["text"].as_str()?));
            }
            "textDocument/didChange" => {
                for change in params["contentChanges"].as_array()? {
                    text::apply(self.documents.get_mut(uri)?, change);
                }
            }
            "textDocument/didClose" => drop(self.documents.remove(uri)),
            _ => return None,
        }
        let errors = self.documents.get(uri).map(|document| text::diagnostics(document, uri));
        Some(json!({
            "method": "textDocument/publishDiagnostics",
            "params": { "uri": uri, "diagnostics": errors.unwrap_or_default() },
        }))
    }
}

fn main() -> io::Result<ExitCode> {
    let failure = |id: &Value, (code, message): (i32, &str)| json!({ "id": id, "error": { "code": code, "message": message } });
    let (mut server, mut input) = (Server::default(), io::stdin().lock());
    while let Some(body) = transport::read(&mut input)? {
        let Ok(message) = serde_json::from_slice::<Value>(&body) else {
            transport::send(failure(&Value::Null, (PARSE_ERROR, "the message is not JSON")))?;
            continue;
        };
        let reply = match (message["method"].as_str(), message.get("id")) {
            (Some("exit"), _) => break,
            (Some(method), Some(id)) => Some(match server.answer(method, &message["params"]) {
                Ok(result) => json!({ "id": id, "result": result }),
                Err(error) => failure(id, error),
            }),
            (Some(method), None) => server.follow(method, &message["params"]),
            (None, _) => None,
        };
        reply.map_or(Ok(()), transport::send)?;
    }
    Ok(if server.is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
