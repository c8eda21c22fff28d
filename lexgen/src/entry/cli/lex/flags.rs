//! The flags of flex 2.6.4, and the `%option` that each stands for.

use shiftwork_common::cli::{self, Flag, Given, Status, Tool, argument_place, flag};

use super::Lex;
use crate::entry::cli::ScannerArguments;
use crate::reading::spec::Options;

pub(super) const FLEX: Tool = Tool {
    names: &["lex", "flex", "lex++", "flex++"],
    about: "Turns a flex spec into a scanner in C or C++",
    operand: ["SPEC.l", "The spec, in one or more files [default: standard input]"],
    flags: &[("Files", FILES), ("The scanner", SCANNER), ("Other", OTHER), ("", UNLISTED)],
    only_for_rust: &["plain", "style"],
    // It is one line, since CMake and PostgreSQL take all that follows the name for the version.
    version: || format!("flex{} 2.6.4", if is_called_for_class() { "++" } else { "" }),
};

#[rustfmt::skip]
const FILES: &[Flag<'_>] = &[
    flag("-o --output --outfile", "FILE", "Where to write the scanner [default: lex.yy.c] [alias: --outfile]"),
    flag("-t --stdout", "", "Write the scanner to standard output"),
    flag("--header-file", "[FILE]", "Write a header too"),
    flag("-b --backup", "", "List the states in which the scanner may back up, in lex.backup"),
    flag("--backup-file", "FILE", "The same, in this file"),
];

#[rustfmt::skip]
const SCANNER: &[Flag<'_>] = &[
    flag("-P --prefix", "PREFIX", "Start external names with this, and not with `yy`"),
    flag("-D", "NAME[=VALUE]", "Define a macro in the scanner"),
    flag("-i --case-insensitive", "", "Ignore case in patterns"),
    flag("-L --noline", "", "Write no #line directives"),
    flag("-s --nodefault", "", "Stop at unmatched input, and do not echo it"),
    flag("-d --debug", "", "Make the scanner print each match"),
    flag("-R --reentrant", "", "Keep the scanner's state in a yyscan_t"),
    flag("--bison-bridge", "", "Give yylex a pointer to yylval"),
    flag("--bison-locations", "", "Give it one to yylloc too"),
    flag("--yylineno", "", "Count lines"),
    flag("--noyywrap", "", "As `%option noyywrap`; most other options are flags too"),
    flag("-l --lex-compat", "", "Behave as AT&T lex"),
    flag("-X --posix-compat", "", "Read counted repetition as POSIX lex"),
    flag("-+ --c++", "", "Write a C++ class, by default to lex.yy.cc"),
    flag("--yyclass", "CLASS", "Make yylex a member of this class, which is derived from yyFlexLexer"),
    flag("-C", "[LETTERS]", "Choose a table layout; there is only one, but `r` makes the scanner use read()"),
];

#[rustfmt::skip]
const OTHER: &[Flag<'_>] = &[
    flag("-w --nowarn", "", "Show no warnings"),
    flag("-v --verbose", "", "Print the scanner's sizes"),
    flag("-n", "", "Do not print them"),
    flag("-h -? --help", "", "Print this help"),
    flag("-V --version", "", "Print the version of flex that is matched"),
];

const fn switch(spellings: &str) -> Flag<'_> {
    flag(spellings, "", "")
}

#[rustfmt::skip]
const UNLISTED: &[Flag<'_>] = &[
    switch("-7 --7bit"), switch("-8 --8bit"), switch("-B --batch"), switch("-I --interactive"),
    switch("--always-interactive"), switch("--never-interactive"), switch("--array"), switch("--pointer"),
    switch("--default"), switch("--nodebug"), switch("--main"), switch("--nomain"), switch("--read"),
    switch("--noreentrant"), switch("--reject"), switch("--noreject"), switch("--stack"),
    switch("--stdinit"), switch("--nostdinit"), switch("--nounistd"), switch("--warn"),
    switch("--noyylineno"), switch("--yymore"), switch("--noyymore"), switch("--yywrap"),
    // Functions to leave out.
    switch("--noinput"), switch("--nounput"),
    switch("--noyy_push_state"), switch("--noyy_pop_state"), switch("--noyy_top_state"),
    switch("--noyy_scan_buffer"), switch("--noyy_scan_bytes"), switch("--noyy_scan_string"),
    switch("--noyyget_extra"), switch("--noyyset_extra"), switch("--noyyget_leng"), switch("--noyyget_text"),
    switch("--noyyget_lineno"), switch("--noyyset_lineno"), switch("--noyyget_in"), switch("--noyyset_in"),
    switch("--noyyget_out"), switch("--noyyset_out"), switch("--noyyget_lval"), switch("--noyyset_lval"),
    switch("--noyyget_lloc"), switch("--noyyset_lloc"),
    // flex's tables, and its reports on them.
    switch("-f --full"), switch("-F --fast"), switch("--align"), switch("--noalign"),
    switch("--ecs"), switch("--noecs"), switch("--meta-ecs"), switch("--nometa-ecs"),
    switch("-p --perf-report"), switch("-T --trace"), switch("--hex"), switch("-c --c-actions"),
    flag("--tables-file", "[FILE]", ""), switch("--tables-verify"),
    // flex's skeleton, and its use of m4.
    flag("-S --skel", "FILE", ""), flag("--preproc", "LEVEL", ""), switch("--unsafe-no-m4-sect3-escape"),
];

// The flags that flex lacks.
#[derive(clap::Parser)]
#[command(args_override_self = true)]
pub(super) struct Own {
    /// Print a FlexLexer.h for C++ scanners, for a system that has none
    #[arg(long, help_heading = "Other")]
    pub print_flexlexer_h: bool,
    #[command(flatten)]
    pub scanner: ScannerArguments,
}

/// The options that take a value, each with its flag.
const SETTINGS: [(&str, &str); 5] = [
    ("outfile", "output"),
    ("header-file", "header-file"),
    ("prefix", "prefix"),
    ("yyclass", "yyclass"),
    ("tables-file", "tables-file"),
];

/// Pairs of options of which one undoes the other.
const OPPOSITES: [[&str; 2]; 3] =
    [["array", "pointer"], ["batch", "interactive"], ["7bit", "8bit"]];

fn is_called_for_class() -> bool {
    cli::program_name().ends_with("++")
}

/// Adds the options that the flags stand for. As in flex, a later flag wins over an earlier one, and
/// the spec wins over both.
pub(super) fn add_options(lex: &Lex, switches: &[(&'static str, bool)], options: &mut Options) {
    for &(name, value) in switches.iter().rev() {
        let rivals = OPPOSITES.iter().filter(|pair| pair.contains(&name)).flatten();
        let is_set = |name| options.is_on(name) || options.switched(name, false).is_some();
        if !rivals.copied().chain([name]).any(is_set) {
            let place = argument_place(&format!("%option {name}")).part(8..8 + name.len());
            options.switch(name, value, place);
        }
    }
    for (name, flag) in SETTINGS {
        let value = lex.value(flag).or((name == "tables-file" && lex.has(flag)).then(String::new));
        if let (Some(value), None) = (value, options.setting(name)) {
            options.assign(name, argument_place(&value));
        }
    }
}

/// The options that the flags and the environment turn on or off, in order.
pub(super) fn switches(lex: &Lex) -> Result<Vec<(&'static str, bool)>, Status> {
    let mut switches = Vec::new();
    // Full tables make a scanner that reads ahead, unless something says otherwise.
    let has_full_tables = lex.all("C").any(|given| given.text().contains(['f', 'F']));
    switches.extend(has_full_tables.then_some(("batch", true)));
    switches.extend(is_called_for_class().then_some(("c++", true)));
    for given in &lex.flags {
        switches.extend(options_of(given)?);
    }
    switches.extend(cli::is_posixly_correct().then_some(("posix-compat", true)));
    Ok(switches)
}

fn options_of(given: &Given) -> Result<Vec<(&'static str, bool)>, Status> {
    let text = given.text();
    let refuse = |message: &str| Err(Status::trouble(message));
    match given.name.as_str() {
        "skel" => refuse("--skel: lexgen has no other skeletons"),
        "C" if text.contains(|letter| !"aefFmr".contains(letter)) => {
            refuse(&format!("`-C{text}` can only have the letters a, e, f, F, m and r"))
        }
        "C" => Ok(Vec::from_iter(text.contains('r').then_some(("read", true)))),
        "lang" if text.eq_ignore_ascii_case("c++") => Ok(vec![("c++", true)]),
        "lang" => refuse(&format!("`--lang` can be rust, c or c++, but not `{text}`")),
        "full" => Ok(vec![("full", true), ("read", true)]),
        "fast" => Ok(vec![("fast", true), ("read", true)]),
        "backup-file" => Ok(vec![("backup", true)]),
        // Every other flag that is an option has that option's name, perhaps after `no`.
        name => {
            let names = FLEX.flags.iter().flat_map(|group| group.1).map(|flag| flag.name());
            let meaning =
                |name: &'static str| name.strip_prefix("no").map_or((name, true), |it| (it, false));
            let meanings = names.filter(|known| *known == name).map(meaning);
            Ok(meanings.filter(|meaning| Options::is_switch(meaning.0)).collect())
        }
    }
}
