//! Keeps the open documents in step with the editor, and translates between its terms and those of
//! the analysis: URIs for paths, and positions for offsets.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use gen_lsp_types::{self as lsp, ErrorCodes, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use rustc_hash::FxHashMap;
use shiftwork_common::{Location, Source, normalized};

use super::changes;
use super::positions::Positions;
use super::transport::Failure;
use crate::tools::lsp::analysis::Edit;
use crate::tools::lsp::analysis::files::File;
use crate::tools::lsp::analysis::workspace::Workspace;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub struct Documents {
    pub workspace: Workspace,
    /// For each open file, the URI as the editor spells it, and the version.
    open: FxHashMap<PathBuf, (Uri, i32)>,
    /// The positions in the last version of each file that has been asked about.
    positions: RefCell<FxHashMap<String, Rc<Positions>>>,
}

impl Documents {
    pub fn new(workspace: Workspace) -> Self {
        Self { workspace, open: FxHashMap::default(), positions: RefCell::default() }
    }

    pub fn open(&mut self, document: lsp::TextDocumentItem) {
        let path = path_of(&document.uri);
        self.workspace.files.set(&path, document.language_id.as_str(), document.text.as_bytes());
        self.open.insert(path, (document.uri, document.version));
    }

    pub fn change(&mut self, params: lsp::DidChangeTextDocumentParams) -> Result<(), Failure> {
        let (uri, version) =
            (params.text_document.text_document_identifier.uri, params.text_document.version);
        let file = self.file(&uri)?;
        let text = str::from_utf8(file.source.saved_bytes()).unwrap_or_default().to_owned();
        let Some(text) = changes::apply(text, params.content_changes) else {
            // Later changes would be made to a text that the editor no longer has.
            self.close(&uri);
            let message =
                format!("{} has too many changes at once; close it and open it again", uri.0);
            return Err(Failure::refusal(message));
        };
        self.workspace.files.set(file.path(), &file.language, text.as_bytes());
        self.open.insert(file.path().to_owned(), (uri, version));
        Ok(())
    }

    pub fn close(&mut self, uri: &Uri) {
        let path = path_of(uri);
        self.workspace.close(&path);
        self.open.remove(&path);
        self.positions.take();
    }

    pub fn file(&self, uri: &Uri) -> Result<Arc<File>, Failure> {
        let file = self.workspace.files.open_file(&path_of(uri)).cloned();
        file.ok_or_else(|| {
            Failure::new(ErrorCodes::InvalidParams, format!("{} is not open", uri.0))
        })
    }

    /// The URI of the file called `name`, and its version if it is open.
    pub fn identify(&self, name: &str) -> (Uri, Option<i32>) {
        let path = normalized(Path::new(name));
        match self.open.get(&path) {
            Some((uri, version)) => (uri.clone(), Some(*version)),
            None => (uri_of(&path.to_string_lossy()), None),
        }
    }

    pub fn positions(&self, source: &Source) -> Rc<Positions> {
        let mut known = self.positions.borrow_mut();
        if let Some(positions) = known.get(source.name()).filter(|it| it.source == *source) {
            return positions.clone();
        }
        let positions = Rc::new(Positions::new(source, self.identify(source.name()).1.is_some()));
        known.insert(source.name().to_owned(), positions.clone());
        positions
    }

    pub fn range(&self, place: &Location) -> lsp::Range {
        self.positions(&place.source).range(&place.range)
    }

    pub fn location(&self, place: &Location) -> lsp::Location {
        lsp::Location { uri: self.identify(place.source.name()).0, range: self.range(place) }
    }

    pub fn workspace_edit(&self, edits: Vec<Edit>) -> lsp::WorkspaceEdit {
        let mut changes: HashMap<Uri, Vec<lsp::TextEdit>> = HashMap::new();
        for Edit { place, text } in edits {
            let lsp::Location { uri, range } = self.location(&place);
            let new_text = self.positions(&place.source).with_line_ends(&text);
            changes.entry(uri).or_default().push(lsp::TextEdit { range, new_text });
        }
        lsp::WorkspaceEdit { changes: Some(changes), ..Default::default() }
    }
}

/// A document that is no file, such as `untitled:1`, has its URI for a path. Nothing is found beside it.
fn path_of(uri: &Uri) -> PathBuf {
    let Some(path) = uri.0.strip_prefix("file:") else { return PathBuf::from(&uri.0) };
    let path = path
        .strip_prefix("//localhost")
        .or(path.strip_prefix("//").filter(|it| it.starts_with('/')))
        .unwrap_or(path);
    let path = percent_decode_str(path).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    normalized(Path::new(&path[usize::from(has_drive)..]))
}

fn uri_of(path: &str) -> Uri {
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    let start = if path.starts_with("//") {
        ""
    } else if path.starts_with('/') {
        "//"
    } else {
        "///"
    };
    Uri(format!("file:{start}{}", utf8_percent_encode(&path, ESCAPED)))
}
