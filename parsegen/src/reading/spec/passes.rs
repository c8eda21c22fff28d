//! The passes that take the syntax of a `.y` file to a [`Spec`], in their order.
//!
//! Every pass runs, whatever the earlier ones have found, so one run reports every error. A pass
//! that cannot make sense of something reports it and leaves it out.

use shiftwork_common::code::Language;
use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, PushAll, Severity, Source};

use super::includes::{Cut, Loaded, Loader};
use super::line_markers::LineMarkers;
use super::symbols::Dialect;
use super::{
    Limits, Spec, expand, inline, messages, reclassify, rules, settings, soft, symbols, templates,
    usefulness,
};
use crate::model::analysis;
use crate::reading::syntax::Syntax;
use crate::reading::syntax::ast::File;

/// Each comment or block that may have lost its end costs one more reading of a broken file.
const MOST_RUNAWAYS: usize = 4;

/// How to read a grammar file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// How large its notation may grow.
    pub limits: Limits,
    /// The language of its code. If this is not given, it is told from that code.
    pub language: Option<Language>,
    /// Whether groups that differ only in their `[name]`s are different nonterminals. That would add
    /// conflicts to a parser, but typed views need the names of each.
    pub labels_matter: bool,
}

impl From<Limits> for Options {
    fn from(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }
}

/// A grammar file, as far as it could be understood.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Its syntax tree, and then that of each file that it includes.
    pub syntaxes: Vec<Syntax>,
    /// The declarations and rules of all those files.
    pub file: File,
    /// Its symbols and rules. If the file has errors, then an undefined symbol is a nonterminal
    /// without rules, a broken rule has the symbols that could be read, and there may be no start
    /// symbol. No parser may be built from such a spec.
    pub spec: Spec,
    /// Whether the file has no errors.
    pub is_sound: bool,
}

/// Reads and checks a grammar file. There is no result if it has an error.
///
/// The rules are as they are written. To build an LR automaton, get the spec from
/// [`automata::inlining::read`](crate::automata::inlining::read) instead.
pub fn read(source: &Source, options: Options, diagnostics: &mut Diagnostics) -> Option<Spec> {
    let Reading { spec, is_sound, .. } = read_despite_errors(source, options, diagnostics);
    is_sound.then_some(spec)
}

/// Reads and checks a grammar file, and gives what could be understood of it even if it has errors.
pub fn read_despite_errors(
    source: &Source,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Reading {
    read_in(Dialect::Own, source, options, diagnostics)
}

/// Like [`read_despite_errors`], but for a parser in C or C++ that stands in for Bison's. Tokens are
/// in Bison's order, and a token may be one of several start symbols.
pub fn read_as_bison(source: &Source, limits: Limits, diagnostics: &mut Diagnostics) -> Reading {
    let options = Options { language: Some(Language::C), ..limits.into() };
    read_in(Dialect::Bison, source, options, diagnostics)
}

fn read_in(
    dialect: Dialect,
    source: &Source,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Reading {
    let mut loader = Loader::new(source, options.language, options.limits.nesting);
    let mut attempt = |cuts: &[Cut]| attempt(dialect, loader.load(cuts), options);
    let (mut cut, (mut best, mut found)) = (Vec::new(), attempt(&[]));
    // A comment that has lost its end swallows the rules up to the end of the next comment, and the
    // errors show up elsewhere. It gets the blame if ending it early leaves no more errors.
    let mut runaways = Vec::new();
    for syntax in best.syntaxes.iter().filter(|_| !best.is_sound) {
        runaways
            .push_all(syntax.runaways().into_iter().map(|at| (syntax.tree.source().clone(), at)));
    }
    for runaway in runaways.into_iter().take(MOST_RUNAWAYS) {
        cut.push(runaway);
        let (reading, others) = attempt(&cut);
        if others.error_count() <= found.error_count() {
            (best, found) = (reading, others);
        } else {
            cut.pop();
        }
    }
    diagnostics.append(found);
    best
}

/// Checks one reading of the grammar's files.
fn attempt(dialect: Dialect, loaded: Loaded, options: Options) -> (Reading, Diagnostics) {
    let (mut found, mut diagnostics) = (Vec::new(), Diagnostics::default());
    let spec = check(dialect, &loaded, options, &mut found);
    let Loaded { syntaxes, file, slips } = loaded;
    let is_sound = !slips.has_errors() && !has_errors(&found);
    if slips.has_too_many_errors() {
        diagnostics.append(slips);
    } else {
        found.push_all(slips.iter().cloned());
    }
    // The passes go over the file one after another; the user reads it from top to bottom.
    sort_by_key(&mut found, |diagnostic| diagnostic.location().order());
    // Each instance of a rule with parameters has the same faults.
    found.dedup();
    diagnostics.extend(found);
    (Reading { syntaxes, file, spec, is_sound }, diagnostics)
}

fn check(dialect: Dialect, loaded: &Loaded, options: Options, found: &mut Vec<Diagnostic>) -> Spec {
    let (file, has_slips) = (&loaded.file, loaded.slips.has_errors());
    let (outermost, included) = (&loaded.syntaxes[0], &loaded.syntaxes[1..]);
    let source = outermost.tree.source();
    let settings = settings::collect(file, found);
    let mut table = symbols::SymbolTable::declare(file, dialect, found);
    let templates = templates::collect(file, found);
    let drafter = rules::Drafter::new(&mut table, file.language, found);
    let drafts = expand::draft(file, &templates, drafter, options.limits, options.labels_matter);
    let is_expanded = drafts.is_ok();
    let drafts = drafts.map_err(|error| found.push(error)).unwrap_or_default();
    if !has_slips && file.rules().all(|rules| !rules.parameters.is_empty()) {
        let which = if templates.is_empty() { "" } else { " without parameters" };
        let message = format!("the grammar has no rules{which}");
        let error = Diagnostic::error(file.separator.clone(), message);
        found.push(error.help("write them below this line, as in `list: %empty | list ITEM ;`"));
    }
    let starts = table.starts(file, found);
    table.attach_handlers(file, found);
    let reclassifications = reclassify::collect(file, &mut table, found);
    let descriptions = messages::collect(file, &mut table, found);
    let soft_tokens = soft::collect(file, &mut table, found);
    // In a broken alternative, symbols may be missing or in the wrong group, so that `$3` seems to
    // be out of range. A name that is undefined there is undefined all the same.
    found.retain(|diagnostic| !file.damage.covers(diagnostic.location()));
    table.check(&file.damage, found);

    // Bison has no `%include`, so a grammar of several files has no order of Bison's to follow.
    let markers = included.is_empty().then(|| LineMarkers::new(source, outermost));
    let (mut grammar, symbols, ids) = table.into_grammar(markers.as_ref());
    let mut rules = rules::add_to_grammar(&mut grammar, &ids, &symbols, &starts, drafts, &settings);
    let useful = analysis::useful(&grammar);
    rules::number(&grammar, &useful, &mut rules);
    let reclassifications = reclassifications.into_iter().map(|it| it.with_ids(&ids)).collect_vec();
    let spec = Spec {
        source: source.clone(),
        included: included.iter().map(|syntax| syntax.tree.source().clone()).collect_vec(),
        language: file.language,
        grammar,
        useful,
        settings,
        reclassifications,
        soft_tokens: soft_tokens.into_iter().map(|(it, at)| (ids[it.index()], at)).collect_vec(),
        descriptions: descriptions
            .into_iter()
            .map(|(it, words)| (ids[it.index()], words))
            .collect_vec(),
        notation: file.notation.clone(),
        symbols,
        rules,
        written: None,
    };
    if !has_slips && !has_errors(found) {
        usefulness::check(&spec, found);
        soft::check_literals(&spec, found);
    } else if is_expanded {
        usefulness::check_despite_errors(&spec, file, found);
    }
    if spec.notation.is_some() {
        found.push_all(rules::misplaced_names(&spec));
        found.push_all(
            inline::recursion(&spec).into_iter().filter(|it| !file.damage.covers(it.location())),
        );
    }
    spec
}

fn has_errors(found: &[Diagnostic]) -> bool {
    found.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}
