//! Speaks the Language Server Protocol. [`serve`] runs the main loop, which takes the editor's
//! messages and the worker's findings in the order in which they arrive.

mod changes;
mod diagnostics;
mod documents;
mod positions;
mod requests;
mod transport;
mod worker;

use std::io::{self, BufReader, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, mpsc};
use std::thread;

use gen_lsp_types::{self as lsp, ErrorCodes, LspErrorCodes, LspNotificationMethod as Notice};
use serde_json::Value;
use shiftwork_common::SizeLimit;

use super::analysis::project::Project;
use super::analysis::workspace::Workspace;
use crate::automata::parser::Options;
use diagnostics::Published;
use documents::Documents;
use requests::Requests;
use transport::{Failure, Message};
use worker::{Findings, Worker};

/// A message may have this many bytes for each that a spec may have, and at least the second number.
/// JSON can spell a byte with six.
const MESSAGE_BYTES_PER_BYTE: u64 = 8;
const LEAST_MESSAGE_LIMIT: u64 = 1_000_000;
/// The input is read only so many messages ahead.
const MOST_WAITING: usize = 16;

const BUG: &str = "parsegen has met a bug; please report it with the text of this file";

/// How a session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked for `shutdown` first, as it should.
    Orderly,
    /// It sent `exit`, or closed the input, without that.
    Abrupt,
}

enum Event {
    Message(Message),
    Findings(Findings),
    EndOfInput(io::Result<()>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Uninitialized,
    Running,
    ShutDown,
}

/// Serves one editor until it sends `exit` or closes `input`. Specs are held to `limit` and
/// `options`.
pub fn serve(
    input: impl Read + Send + 'static,
    output: &mut dyn Write,
    limit: SizeLimit,
    options: Options,
) -> io::Result<Ending> {
    let (events, inbox) = mpsc::sync_channel(MOST_WAITING);
    let findings = events.clone();
    let worker = Worker::start(move |found| _ = findings.send(Event::Findings(found)))?;
    let message_limit =
        (limit.0 as u64).saturating_mul(MESSAGE_BYTES_PER_BYTE).max(LEAST_MESSAGE_LIMIT);
    thread::Builder::new().name("reader".into()).spawn(move || {
        let mut input = BufReader::new(input);
        let ending = loop {
            match transport::read(&mut input, message_limit) {
                Ok(Some(message)) => _ = events.send(Event::Message(message)),
                ending => break ending.map(drop),
            }
        };
        _ = events.send(Event::EndOfInput(ending));
    })?;

    let mut server = Server {
        output,
        stage: Stage::Uninitialized,
        documents: Documents::new(Workspace::new(limit, options)),
        project: None,
        worker,
        revision: 0,
        published: Published::default(),
        published_revision: 0,
        postponed: Vec::new(),
    };
    for event in inbox {
        match event {
            Event::Message(Message::Notification { method, .. }) if method == "exit" => break,
            Event::Message(message) => server.receive(message)?,
            Event::Findings(findings) => server.publish(findings)?,
            Event::EndOfInput(result) => {
                result?;
                break;
            }
        }
    }
    Ok(if server.stage == Stage::ShutDown { Ending::Orderly } else { Ending::Abrupt })
}

struct Server<'a> {
    output: &'a mut dyn Write,
    stage: Stage,
    documents: Documents,
    project: Option<Arc<Project>>,
    worker: Worker,
    /// Counts the changes to the files.
    revision: u64,
    published: Published,
    published_revision: u64,
    /// The ids and the parameters of requests for quick fixes. Those come from the diagnostics, so
    /// they wait until the diagnostics of this revision are known.
    postponed: Vec<(Value, Value)>,
}

const CODE_ACTION: &str = "textDocument/codeAction";

impl Server<'_> {
    fn receive(&mut self, message: Message) -> io::Result<()> {
        match message {
            Message::Request { id, method, params } => self.request(id, &method, params),
            Message::Notification { method, params } if self.stage == Stage::Running => {
                self.notification(&method, params)
            }
            Message::Notification { .. } | Message::Response => Ok(()),
            Message::Malformed { id, failure } => transport::respond(self.output, id, Err(failure)),
            Message::TooLarge(reason) => {
                // Editors only log an error that has no id, but this one may have cost a change.
                self.show_error(format!(
                    "{reason}; if it changed a file, close that and open it again"
                ))?;
                let failure = Failure::new(ErrorCodes::InvalidRequest, reason);
                transport::respond(self.output, Value::Null, Err(failure))
            }
        }
    }

    fn request(&mut self, id: Value, method: &str, params: Value) -> io::Result<()> {
        let result = match (self.stage, method) {
            (Stage::Uninitialized, "initialize") => {
                self.stage = Stage::Running;
                Ok(requests::capabilities())
            }
            (Stage::Uninitialized, _) => {
                Err(Failure::new(ErrorCodes::ServerNotInitialized, "send `initialize` first"))
            }
            (Stage::ShutDown, _) => {
                Err(Failure::new(ErrorCodes::InvalidRequest, "the server has been shut down"))
            }
            (_, "initialize") => {
                Err(Failure::new(ErrorCodes::InvalidRequest, "the server is initialized already"))
            }
            (_, "shutdown") => {
                self.drop_postponed(None, LspErrorCodes::RequestCancelled)?;
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, CODE_ACTION) if self.published_revision < self.revision => {
                self.postponed.push((id, params));
                return Ok(());
            }
            _ => {
                let Self { documents, published, project, .. } = self;
                let answer = || Requests { documents, published, project }.answer(method, params);
                panic::catch_unwind(AssertUnwindSafe(answer))
                    .unwrap_or_else(|_| Err(Failure::new(ErrorCodes::InternalError, BUG)))
            }
        };
        transport::respond(self.output, id, result)
    }

    /// A notification can have no answer, so a fault in one is shown to the user.
    fn notification(&mut self, method: &str, params: Value) -> io::Result<()> {
        let invalid = |error| Failure::new(ErrorCodes::InvalidParams, error);
        let result = match Notice::from(method) {
            Notice::TextDocumentDidOpen => serde_json::from_value(params)
                .map_err(invalid)
                .map(|it: lsp::DidOpenTextDocumentParams| self.documents.open(it.text_document)),
            Notice::TextDocumentDidChange => serde_json::from_value(params)
                .map_err(invalid)
                .and_then(|it| self.documents.change(it)),
            Notice::TextDocumentDidClose => serde_json::from_value(params).map_err(invalid).map(
                |it: lsp::DidCloseTextDocumentParams| self.documents.close(&it.text_document.uri),
            ),
            // The files on the disk may have changed.
            Notice::TextDocumentDidSave | Notice::WorkspaceDidChangeWatchedFiles => Ok(()),
            Notice::CancelRequest => {
                return self.drop_postponed(Some(&params["id"]), LspErrorCodes::RequestCancelled);
            }
            _ => return Ok(()),
        };
        if let Err(failure) = result {
            return self.show_error(format!("{method} is ignored: {}", failure.message));
        }
        self.revision += 1;
        self.worker.check(self.revision, self.documents.workspace.clone());
        match Notice::from(method) {
            Notice::TextDocumentDidChange => {
                self.drop_postponed(None, LspErrorCodes::ContentModified)
            }
            _ => Ok(()),
        }
    }

    /// Fails the postponed request that has the id `only`, or else all of them.
    fn drop_postponed(&mut self, only: Option<&Value>, code: LspErrorCodes) -> io::Result<()> {
        for (id, _) in self.postponed.extract_if(.., |(id, _)| only.is_none_or(|only| only == id)) {
            transport::respond(
                self.output,
                id,
                Err(Failure::of_protocol(code, "the request is out of date")),
            )?;
        }
        Ok(())
    }

    fn publish(&mut self, Findings { revision, diagnostics }: Findings) -> io::Result<()> {
        if revision < self.revision || self.stage != Stage::Running {
            return Ok(());
        }
        if diagnostics.is_none() {
            self.show_error(BUG.to_owned())?;
        }
        self.published_revision = revision;
        for list in self.published.replace(diagnostics.unwrap_or_default(), &self.documents) {
            transport::notify::<lsp::PublishDiagnosticsNotification>(self.output, list)?;
        }
        let postponed = std::mem::take(&mut self.postponed);
        postponed.into_iter().try_for_each(|(id, params)| self.request(id, CODE_ACTION, params))
    }

    fn show_error(&mut self, message: String) -> io::Result<()> {
        let params = lsp::ShowMessageParams { kind: lsp::MessageType::Error, message };
        transport::notify::<lsp::ShowMessageNotification>(self.output, params)
    }
}
