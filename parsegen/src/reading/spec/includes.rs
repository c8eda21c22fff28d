//! Follows `%include`, and joins the files of a grammar into one [`File`].
//!
//! The declarations of an included file stand where it is included, so precedence goes by that
//! order. Its rules come after those of the file that includes it, so the first rule of the
//! outermost file still names the start symbol. A file that is named again is passed over.

use std::io::ErrorKind;
use std::path::PathBuf;

use shiftwork_common::code::Language;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, IndexMap, IndexSet, PushAll, Source};

use crate::reading::syntax::ast::{Declaration, Entry, File, Value};
use crate::reading::syntax::{self, Syntax};

/// The most files that one grammar may have.
const MOST_FILES: usize = 1000;

/// A comment or block that is taken never to be closed: its file, and its offset in that.
pub(super) type Cut = (Source, usize);

/// Reads the files of one grammar. It may parse them several times, but fetches each only once.
pub(super) struct Loader {
    outermost: Source,
    language: Option<Language>,
    nesting: usize,
    /// Each file that has been fetched, by its identity.
    fetched: IndexMap<PathBuf, Source>,
    /// Their bytes together.
    size: usize,
}

/// The syntax of a whole grammar.
pub(super) struct Loaded {
    /// The syntax of each file, the outermost first.
    pub syntaxes: Vec<Syntax>,
    pub file: File,
    /// The syntax errors, and those for files that cannot be read.
    pub slips: Diagnostics,
}

impl Loader {
    pub fn new(outermost: &Source, language: Option<Language>, nesting: usize) -> Self {
        let fetched =
            outermost.identity(None).map(|it| (it, outermost.clone())).into_iter().collect();
        let size = outermost.saved_bytes().len();
        Self { outermost: outermost.clone(), language, nesting, fetched, size }
    }

    /// Parses all the files. If the code in any of them is C, all are read as C.
    pub fn load(&mut self, cuts: &[Cut]) -> Loaded {
        let loaded = self.load_in(self.language, cuts);
        match loaded.syntaxes.iter().all(|it| it.language == loaded.file.language) {
            true => loaded,
            false => self.load_in(Some(Language::C), cuts),
        }
    }

    fn load_in(&mut self, language: Option<Language>, cuts: &[Cut]) -> Loaded {
        let (nesting, mut slips) = (self.nesting, Diagnostics::default());
        let parse = |source: &Source, slips: &mut Diagnostics| {
            let cuts = cuts.iter().filter(|cut| cut.0 == *source).map(|cut| cut.1).collect_vec();
            syntax::parse_cut(source, language, nesting, &cuts, slips)
        };
        let mut syntaxes = vec![parse(&self.outermost, &mut slips)];
        let mut file = syntaxes[0].file();
        let mut open = vec![(0, std::mem::take(&mut file.entries).into_iter())];
        let mut included_rules = Vec::new();
        let mut seen = IndexSet::from_iter([self.outermost.name().to_owned()]);
        while let Some((index, entries)) = open.last_mut() {
            match entries.next() {
                None => _ = open.pop(),
                Some(Entry::Declaration(_, Declaration::Include(path))) => {
                    let fetched = (!slips.has_too_many_errors()).then(|| self.fetch(&path));
                    let Some(source) = fetched.and_then(|it| slips.report(it)) else {
                        (file.damage.lacks_file, file.damage.has_orphans) = (true, true);
                        continue;
                    };
                    if seen.insert(source.name().to_owned()) {
                        let syntax = parse(&source, &mut slips);
                        let entries = absorb(&mut file, syntax.file(), source);
                        open.push((syntaxes.len(), entries.into_iter()));
                        syntaxes.push(syntax);
                        included_rules.push(Vec::new());
                    }
                }
                Some(rules @ Entry::Rules(_)) if *index > 0 => {
                    included_rules[*index - 1].push(rules)
                }
                Some(entry) => file.entries.push(entry),
            }
        }
        file.entries.push_all(included_rules.into_iter().flatten());
        Loaded { syntaxes, file, slips }
    }

    fn fetch(&mut self, path: &Value) -> Result<Source, Diagnostic> {
        let Value { text, location, .. } = path;
        let identity = location.source.identity(Some(text));
        if let Some(known) = identity.as_ref().and_then(|it| self.fetched.get(it)) {
            return Ok(known.clone());
        }
        if self.fetched.len() >= MOST_FILES {
            let message = format!("the grammar has more than {MOST_FILES} files");
            return Err(Diagnostic::error(location.clone(), message).help("join some of them"));
        }
        let limit = self.outermost.size_limit();
        let source = limit.allows(self.size).and_then(|()| {
            let source = location.source.include(text, location.range.start)?;
            self.size += source.saved_bytes().len();
            limit.allows(self.size).map(|()| source)
        });
        let source = source.map_err(|cause| {
            let error = |why: String| {
                Diagnostic::error(location.clone(), format!("cannot read `{text}`: {why}"))
            };
            match cause.kind() {
                ErrorKind::FileTooLarge => {
                    error(format!("with it, the grammar passes the limit of {} bytes", limit.0))
                        .help_or_flag(
                            "make the grammar smaller",
                            "raise the limit",
                            "max-spec-size",
                        )
                }
                ErrorKind::Unsupported => {
                    error(cause.to_string()).help("load the grammar from its file")
                }
                _ => error(cause.to_string())
                    .help(format!("the path starts at the folder of {}", location.source.name())),
            }
        })?;
        self.fetched.extend(identity.map(|identity| (identity, source.clone())));
        Ok(source)
    }
}

/// Adds to `whole` all of `part` but its entries, which are returned. `part` was read from `source`.
fn absorb(whole: &mut File, part: File, source: Source) -> Vec<Entry> {
    // The outermost epilogue stays last, so that C there can use what the others define.
    let is_outermost = whole.epilogues.last().is_some_and(|last| !last.source.is_included());
    let place = whole.epilogues.len() - usize::from(is_outermost);
    whole.epilogues.splice(place..place, part.epilogues);
    whole.notation = whole.notation.take().or(part.notation);
    whole.damage.included.push((source, part.damage.ranges));
    whole.damage.names.extend(part.damage.names.iter().cloned());
    whole.damage.has_orphans |= part.damage.has_orphans;
    part.entries
}
