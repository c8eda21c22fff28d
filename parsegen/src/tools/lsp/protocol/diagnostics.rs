//! Puts our diagnostics into the protocol's terms, and offers their fixes as code actions.

use std::collections::{BTreeMap, BTreeSet};

use gen_lsp_types::{self as lsp, CodeActionKind, DiagnosticSeverity};
use rustc_hash::FxHashSet;
use shiftwork_common::{Diagnostic, Label, Severity, Source};

use super::documents::Documents;
use crate::tools::lsp::analysis::fixes;
use crate::tools::lsp::analysis::project::Project;
use crate::tools::lsp::analysis::samples::MOST_SHOWN;

/// The diagnostics that the editor has now.
#[derive(Default)]
pub struct Published {
    diagnostics: Vec<Diagnostic>,
    /// The URIs of the files that they are about.
    uris: BTreeSet<String>,
}

impl Published {
    /// Takes in `diagnostics`. Gives the list for each file that is open, has some, or had some.
    pub fn replace(
        &mut self,
        mut diagnostics: Vec<Diagnostic>,
        documents: &Documents,
    ) -> Vec<lsp::PublishDiagnosticsParams> {
        // Two grammars may share a scanner, and then both report its faults.
        let mut seen = FxHashSet::default();
        diagnostics.retain(|it| {
            seen.insert((
                it.location().source.name().to_owned(),
                it.location().range.clone(),
                it.message.clone(),
            ))
        });

        let list = |(uri, version): (lsp::Uri, _)| {
            (uri.0.clone(), lsp::PublishDiagnosticsParams { uri, version, diagnostics: Vec::new() })
        };
        let open =
            documents.workspace.files.open_files().map(|it| documents.identify(it.source.name()));
        let former = std::mem::take(&mut self.uris).into_iter().map(|uri| (lsp::Uri(uri), None));
        let mut lists: BTreeMap<_, _> = former.chain(open).map(list).collect();
        for diagnostic in &diagnostics {
            let (uri, empty) = list(documents.identify(diagnostic.location().source.name()));
            self.uris.insert(uri.clone());
            let shown = &mut lists.entry(uri).or_insert(empty).diagnostics;
            if shown.len() < MOST_SHOWN {
                shown.push(convert(diagnostic, documents));
            }
        }
        self.diagnostics = diagnostics;
        lists.into_values().collect()
    }

    /// The fixes of the diagnostics that touch `range` in the file `source` of `project`.
    pub fn quick_fixes(
        &self,
        project: &Project,
        source: &Source,
        range: lsp::Range,
        documents: &Documents,
    ) -> Vec<lsp::CodeAction> {
        let positions = documents.positions(source);
        let [start, end] = [range.start, range.end].map(|it| positions.cursor(it).range.start);
        let is_touched = |diagnostic: &&Diagnostic| {
            let place = diagnostic.location();
            place.source == *source && place.range.start <= end && start <= place.range.end
        };
        let (mut actions, mut offered) = (Vec::new(), Vec::new());
        for diagnostic in self.diagnostics.iter().filter(is_touched).take(MOST_SHOWN) {
            for (rank, fix) in diagnostic.fixes.iter().enumerate() {
                let Some(edits) = fixes::edits(project, fix).filter(|_| !offered.contains(&fix))
                else {
                    continue;
                };
                offered.push(fix);
                actions.push(lsp::CodeAction {
                    title: fix.title.clone(),
                    kind: Some(CodeActionKind::QuickFix),
                    diagnostics: Some(vec![convert(diagnostic, documents)]),
                    is_preferred: Some(rank == 0),
                    edit: Some(documents.workspace_edit(edits)),
                    ..Default::default()
                });
            }
        }
        actions
    }
}

/// The message has all that a terminal would show below the source, such as a conflict's example.
fn convert(diagnostic: &Diagnostic, documents: &Documents) -> lsp::Diagnostic {
    let lines =
        [&diagnostic.message, &diagnostic.labels[0].message].into_iter().chain(&diagnostic.notes);
    let lines: Vec<&str> = lines.map(String::as_str).filter(|line| !line.is_empty()).collect();
    let related = |Label { location, message }: &Label| lsp::DiagnosticRelatedInformation {
        location: documents.location(location),
        message: if message.is_empty() { "see also this".to_owned() } else { message.clone() },
    };
    let related: Vec<_> = diagnostic.labels[1..].iter().map(related).collect();
    lsp::Diagnostic {
        range: documents.range(diagnostic.location()),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
        }),
        code: diagnostic.category.map(|name| lsp::Code::String(name.into())),
        source: Some("parsegen".into()),
        message: lsp::Message::String(lines.join("\n")),
        related_information: (!related.is_empty()).then_some(related),
        ..Default::default()
    }
}
