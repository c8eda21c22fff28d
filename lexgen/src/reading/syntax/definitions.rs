//! Reads the first section of a spec, which has definitions, start conditions, options and code.

use shiftwork_common::code::Language;
use shiftwork_common::{Collect, Diagnostic};

use super::cursor::Cursor;
use super::text::{BLANKS, name_length, run_length};
use super::{Kind, code, layout, pasted, pattern, token_list};

/// Reads up to and including the line of the first `%%`.
pub(super) fn read(cursor: &mut Cursor<'_>) {
    let start = cursor.mark();
    // It is worked out at the first line that is no definition.
    let mut lacks_separator = None;
    while !cursor.gives_up() {
        let rest = cursor.rest();
        if cursor.eat(Kind::Separator, "%%") {
            cursor.finish_line();
            break;
        } else if rest.is_empty() {
            missing_separator(cursor);
            break;
        } else if rest.starts_with("%{") {
            code::block(cursor, false);
        } else if rest.starts_with(BLANKS) {
            indented(cursor);
        } else if code::comment(cursor, 0) {
        } else if let Some(block) = rest.strip_prefix("%top").map(str::trim_start)
            && block.starts_with('{')
        {
            code::top_block(cursor, cursor.text.len() - block.len());
        } else {
            if rest.starts_with('%') {
                directive(cursor);
            } else if !cursor.line().trim().is_empty() && !rest.starts_with("#line") {
                if name_length(rest) > 0 {
                    definition(cursor);
                } else if !rest.starts_with('#')
                    && *lacks_separator.get_or_insert_with(|| is_separator_missing(cursor))
                {
                    missing_separator(cursor);
                    break;
                } else {
                    no_definition(cursor);
                }
            }
            cursor.finish_line();
        }
    }
    cursor.node(Kind::Definitions, start);
}

/// Whether no `%%` follows, or the one that follows is the one after the rules.
fn is_separator_missing(cursor: &Cursor<'_>) -> bool {
    let lines = layout::lines_after(cursor.text, cursor.at());
    let mut separators = lines.filter(|(_, line)| line.trim_start().starts_with("%%"));
    separators.next().is_none_or(|(start, line)| {
        separators.next().is_none()
            && layout::is_rule(cursor.line(), cursor.language)
            && layout::is_epilogue(&cursor.text[start + line.len()..], cursor.language)
    })
}

fn missing_separator(cursor: &mut Cursor<'_>) {
    let error = Diagnostic::error(cursor.trimmed_line(), "the `%%` before the rules is missing")
        .help("write `%%` on a line of its own between the definitions and the rules");
    cursor.diagnostics.push(error);
}

/// Indented lines are code. If they start with a directive, that is an error, and it is read anyway.
fn indented(cursor: &mut Cursor<'_>) {
    let lines = code::indented_lines(cursor);
    let Some(word) = layout::indented_directive(lines, cursor.language) else {
        code::indented_code(cursor, lines);
        // The lines may have ended at an indented `%%` or `%{`.
        return cursor.blanks();
    };
    let place = cursor.ahead(lines.len()).part(word.clone());
    let error = Diagnostic::error(place, "an indented line is code");
    cursor.diagnostics.push(error.help("start the directive in the first column"));
    cursor.waste(lines.len() - word.start);
    code::indented_code(cursor, &lines[..word.start]);
}

fn no_definition(cursor: &mut Cursor<'_>) {
    let line = cursor.trimmed_line();
    let advice = match line.text().starts_with('#') {
        true => "put code between `%{` and `%}`, or indent it",
        false => "write `NAME pattern`; rules go after the `%%`",
    };
    let error = pasted::in_code(&line.part(0..1), cursor.language);
    cursor.token(Kind::Error, line.range.len());
    cursor.diagnostics.push(
        error.unwrap_or_else(|| Diagnostic::error(line, "expected a definition").help(advice)),
    );
}

fn definition(cursor: &mut Cursor<'_>) {
    let (start, name) = (cursor.mark(), cursor.ahead(name_length(cursor.rest())));
    cursor.token(Kind::DefinitionName, name.range.len());
    cursor.blanks();
    let pieces = pattern::pieces(cursor.line().trim_end()).collect_vec();
    // The pattern is the rest of the line, except for comments that a space sets off.
    let is_filler = |it: &&pattern::Piece| it.is_end || it.kind == Kind::Comment && !it.is_unclosed;
    let filler = pieces.len() - pieces.iter().rev().take_while(is_filler).count();
    let length = (filler..pieces.len()).find(|&index| pieces[index].is_end);
    let (pattern, comments) = pieces.split_at(length.unwrap_or(pieces.len()));
    if pattern.is_empty() {
        let message = format!("the definition of `{}` has no pattern", name.text());
        let error = Diagnostic::error(name, message);
        cursor.diagnostics.push(error.help("write the name, a space, then the pattern"));
    }
    let pattern_start = cursor.mark();
    cursor.pieces(pattern);
    cursor.node(Kind::Pattern, pattern_start);
    cursor.node(Kind::Definition, start);
    cursor.pieces(comments);
}

fn directive(cursor: &mut Cursor<'_>) {
    let start = cursor.mark();
    // Whatever the language of the code, a directive has the strings and comments of C.
    let pasted = pasted::in_code(&cursor.trimmed_line(), Language::C);
    let place = cursor.ahead(1 + run_length(&cursor.rest()[1..], |c| c.is_ascii_alphabetic()));
    let word = place.text().to_ascii_lowercase();
    cursor.token(Kind::Directive, word.len());
    let is_reported = pasted.is_some();
    cursor.diagnostics.extend(pasted);
    if word == "%soft" {
        let warning = Diagnostic::warning(place.clone(), "here `%soft` means the same as `%s`");
        cursor.diagnostics.push(warning.help("soft tokens are declared in the grammar"));
    }
    let kind = match &word.as_bytes()[1..] {
        // POSIX takes any word that starts with these letters.
        [b's' | b'x', ..] => {
            conditions(cursor, is_reported);
            Kind::ConditionDeclaration
        }
        _ if is_reported => {
            cursor.token(Kind::Error, cursor.line().len());
            Kind::Setting
        }
        b"option" => {
            options(cursor);
            Kind::Options
        }
        b"indent" | b"brackets" => {
            token_list::read(cursor);
            Kind::TokenList
        }
        b"array" | b"pointer" => Kind::Setting,
        // These are table sizes, which only the first lex needed.
        [b'a' | b'c' | b'e' | b'k' | b'n' | b'o' | b'p' | b'r' | b't'] => Kind::Setting,
        _ => {
            let error = match cursor.rest().starts_with('}') && word == "%" {
                true => Diagnostic::error(place.part(0..2), "this `%}` closes nothing")
                    .help("start the code with `%{`"),
                false => Diagnostic::error(place, format!("unknown directive `{word}`")).suggest(
                    &word,
                    ["%option", "%indent", "%brackets", "%array", "%pointer"],
                    "a scanner spec has `%option`, `%s`, `%x`, `%indent`, `%brackets`, `%top` and `%{`",
                ),
            };
            cursor.diagnostics.push(error);
            cursor.token(Kind::Error, cursor.line().len());
            Kind::Setting
        }
    };
    cursor.node(kind, start);
}

/// Reads the names and descriptions after `%s` or `%x`. Only the first error on the line is reported.
fn conditions(cursor: &mut Cursor<'_>, mut is_reported: bool) {
    while !cursor.is_at_line_end() {
        let name = name_length(cursor.rest());
        if name > 0 {
            cursor.token(Kind::ConditionName, name);
        } else if let Some(length) = cursor.line().strip_prefix('"').and_then(|it| it.find('"')) {
            cursor.token(Kind::Description, length + 2);
        } else if cursor.rest().starts_with(BLANKS) {
            cursor.blanks();
        } else if !cursor.eat(Kind::Punctuation, ",") && !code::comment(cursor, 0) {
            let place = cursor.ahead(1);
            cursor.token(Kind::Error, place.range.len());
            if !std::mem::replace(&mut is_reported, true) {
                let error = Diagnostic::error(place, "expected the name of a start condition");
                cursor.diagnostics.push(error.help("start a name with a letter or `_`"));
            }
        }
    }
}

fn options(cursor: &mut Cursor<'_>) {
    while !cursor.is_at_line_end() && !cursor.gives_up() {
        if cursor.rest().starts_with(BLANKS) {
            cursor.blanks();
        } else if code::comment(cursor, 0) {
        } else if cursor.rest().starts_with(|c: char| c.is_whitespace() || c == '=') {
            let error = Diagnostic::error(cursor.ahead(1), "expected the name of an option");
            cursor.diagnostics.push(error.help("separate options with plain spaces"));
            cursor.token(Kind::Error, cursor.line().len());
        } else {
            let start = cursor.mark();
            cursor.take_while(Kind::OptionName, |c| !c.is_whitespace() && c != '=');
            if cursor.rest().trim_start_matches(BLANKS).starts_with('=') {
                option_value(cursor);
            }
            cursor.node(Kind::Option, start);
        }
    }
}

fn option_value(cursor: &mut Cursor<'_>) {
    cursor.blanks();
    cursor.token(Kind::Punctuation, 1);
    cursor.blanks();
    let quote = cursor.ahead(1);
    if !cursor.eat(Kind::Punctuation, "\"") {
        cursor.take_while(Kind::OptionValue, |c| !c.is_whitespace());
        return;
    }
    cursor.take_while(Kind::OptionValue, |c| c != '"' && c != '\n');
    if !cursor.eat(Kind::Punctuation, "\"") {
        let warning = Diagnostic::warning(quote, "this string is never closed");
        cursor.diagnostics.push(warning.help("end it with `\"`"));
    }
}
