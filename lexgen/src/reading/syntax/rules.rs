//! Reads the second section of a spec, which has rules and the scopes of start conditions around
//! them, and the code after a second `%%`.

use shiftwork_common::syntax::Mark;
use shiftwork_common::{Diagnostic, Location, PushAll};

use super::action::{self, Surroundings};
use super::cursor::Cursor;
use super::pattern::{self, Piece};
use super::text::{BLANKS, first_line, name_length, run_length};
use super::{Kind, code, layout};

/// A scope that is still open.
struct Scope {
    start: Mark,
    /// The indentation of its first line.
    width: usize,
    /// The brace to blame if it is never closed.
    brace: Location,
}

pub(super) fn read(cursor: &mut Cursor<'_>) {
    let start = cursor.mark();
    leading_code(cursor);
    let mut scopes: Vec<Scope> = Vec::new();
    let mut width = 0;
    while !cursor.gives_up() {
        let is_line_start = cursor.text[..cursor.at()].ends_with('\n');
        let space = cursor.take_while(Kind::Space, |c| c == '\n' || BLANKS.contains(&c));
        if is_line_start || space.contains('\n') {
            width = layout::indentation(space.rsplit('\n').next().unwrap_or_default());
        }
        let rest = cursor.rest();
        if rest.is_empty()
            || rest.starts_with("%%")
                && (!space.ends_with(BLANKS) || cursor.line().trim_end() == "%%")
        {
            break;
        } else if rest.starts_with("%{") {
            code::block(cursor, true);
        } else if code::comment(cursor, width) {
        } else if rest.starts_with('}')
            && let Some(inner) = scopes.pop()
        {
            cursor.token(Kind::Punctuation, 1);
            cursor.node(Kind::Scope, inner.start);
            // If the `}` is indented as the outer scope is, then the inner one lacks its own.
            if let Some(outer) =
                scopes.last_mut().filter(|it| it.width == width && width < inner.width)
            {
                outer.brace = inner.brace;
            }
        } else {
            let around = Surroundings { width, scope_width: scopes.last().map(|it| it.width) };
            scopes.push_all(rule_or_scope(cursor, around));
        }
    }
    let is_complete = !cursor.gives_up();
    for scope in scopes.into_iter().rev() {
        cursor.node(Kind::Scope, scope.start);
        if is_complete {
            let error = Diagnostic::error(scope.brace, "this scope is never closed");
            cursor.left_open(error.help("end it with `}` on a line of its own"));
        }
    }
    cursor.node(Kind::Rules, start);
    let start = cursor.mark();
    if is_complete && cursor.eat(Kind::Separator, "%%") {
        cursor.token_to(Kind::Code, cursor.text.len());
        cursor.node(Kind::Epilogue, start);
    }
}

/// Before the first rule, indented lines are code. If they look like rules, that is an error, and
/// they are read as rules.
fn leading_code(cursor: &mut Cursor<'_>) {
    while !cursor.gives_up() {
        let lines = code::indented_lines(cursor);
        if let Some(first) = layout::indented_rule(lines, cursor.language) {
            let message =
                "an indented line before the first rule is code, but this looks like a rule";
            let error = Diagnostic::error(cursor.ahead(lines.len()).part(first.range()), message);
            return cursor.diagnostics.push(error.help("start the pattern in the first column"));
        }
        code::indented_code(cursor, lines);
        if !cursor.rest().trim_start_matches(BLANKS).starts_with("%{") {
            return;
        }
        cursor.blanks();
        code::block(cursor, true);
    }
}

/// Reads a whole rule, or the start of a scope, which it returns.
fn rule_or_scope(cursor: &mut Cursor<'_>, around: Surroundings) -> Option<Scope> {
    let start = cursor.mark();
    let has_list = cursor.rest().starts_with('<') && !is_at_end_of_file(cursor);
    let is_sound = !has_list || condition_list(cursor);
    // The `{` of a scope has a space after it, which the `{` of a definition has not.
    let after_brace = has_list.then(|| cursor.rest().trim_start().strip_prefix('{')).flatten();
    if after_brace
        .is_some_and(|it| it.chars().next().is_none_or(char::is_whitespace) || it.starts_with("/*"))
        && (is_sound || cursor.rest().starts_with('{'))
    {
        cursor.take_while(Kind::Space, char::is_whitespace);
        let brace = cursor.ahead(1);
        cursor.token(Kind::Punctuation, 1);
        cursor.node(Kind::ScopeStart, start);
        return Some(Scope { start, width: around.width, brace });
    }
    if is_sound && cursor.rest().starts_with(char::is_whitespace) || cursor.rest().is_empty() {
        space_before_pattern(cursor, is_sound);
    }
    let pattern_start = cursor.mark();
    if !is_sound {
        cursor.take_while(Kind::Error, |c| !c.is_whitespace());
    } else if is_at_end_of_file(cursor) {
        cursor.token(Kind::EndOfFile, "<<EOF>>".len());
    } else {
        pattern(cursor, around);
    }
    cursor.node(Kind::Pattern, pattern_start);
    cursor.blanks();
    action::read(cursor, around);
    cursor.node(Kind::Rule, start);
    None
}

/// A pattern may stand on the line after its start conditions, but not after a space.
fn space_before_pattern(cursor: &mut Cursor<'_>, is_sound: bool) {
    let next = cursor.rest().trim_start();
    let is_missing = next.is_empty() || next.starts_with("%%");
    let is_on_next_line = cursor.line().trim().is_empty();
    if is_sound && (is_missing || !is_on_next_line && cursor.rest().starts_with([' ', '\t'])) {
        let error = Diagnostic::error(cursor.ahead(1), "expected a pattern");
        let advice = "write the pattern right after the start conditions, with no space";
        cursor.diagnostics.push(error.help(advice));
    }
    if is_on_next_line && !is_missing {
        cursor.take_while(Kind::Space, char::is_whitespace);
    } else if is_on_next_line {
        cursor.token(Kind::Space, cursor.line().len());
    } else {
        cursor.take_while(Kind::Space, |c| c == ' ' || c == '\t');
    }
}

fn is_at_end_of_file(cursor: &Cursor<'_>) -> bool {
    cursor.rest().get(..7).is_some_and(|word| word.eq_ignore_ascii_case("<<EOF>>"))
}

/// Reads `<A,B>`, and returns whether it is well formed.
fn condition_list(cursor: &mut Cursor<'_>) -> bool {
    let (start, opener) = (cursor.mark(), cursor.ahead(1));
    let Some(tokens) = condition_tokens(cursor.rest()) else {
        let error =
            Diagnostic::error(opener, "expected start conditions, as in `<NAME>` or `<A,B>`");
        cursor.diagnostics.push(error.help("to match the character, write `\"<\"`"));
        let is_listed = |c: char| c.is_alphanumeric() || "_-,*".contains(c);
        let inside = &cursor.rest()[1..];
        let spaced = run_length(inside, |c| is_listed(c) || c == ' ');
        let has_end = inside[spaced..].starts_with('>');
        cursor.token(
            Kind::Error,
            if has_end { spaced + 2 } else { 1 + run_length(inside, is_listed) },
        );
        cursor.node(Kind::ConditionList, start);
        return false;
    };
    tokens.into_iter().for_each(|(kind, length)| cursor.token(kind, length));
    cursor.node(Kind::ConditionList, start);
    true
}

/// The kinds and lengths of the tokens of the list of start conditions that `text` starts with.
fn condition_tokens(text: &str) -> Option<Vec<(Kind, usize)>> {
    let (mut tokens, mut rest) = (vec![(Kind::Punctuation, 1)], &text[1..]);
    loop {
        let name = rest.trim_start();
        let (kind, length) = match name.starts_with('*') {
            true => (Kind::AllConditions, 1),
            false => (Kind::ConditionName, Some(name_length(name)).filter(|&it| it > 0)?),
        };
        let after = name[length..].trim_start();
        tokens.push_all([
            (Kind::Space, rest.len() - name.len()),
            (kind, length),
            (Kind::Space, name.len() - length - after.len()),
            (Kind::Punctuation, 1),
        ]);
        if after.starts_with('>') {
            return Some(tokens);
        }
        rest = after.strip_prefix(',')?;
    }
}

fn pattern(cursor: &mut Cursor<'_>, around: Surroundings) {
    let (text, start) = (cursor.rest(), cursor.at());
    let mut pieces: Vec<Piece> = Vec::new();
    // Only a comment or an `(?x:` group lets a pattern go past the end of a line.
    let mut runs_away = false;
    for piece in pattern::pieces(text).take_while(|piece| !piece.is_end) {
        let end = piece.range.end;
        runs_away = piece.kind == Kind::Comment && piece.is_unclosed
            || piece.kind == Kind::Space
                && (end == text.len() || text[end - 1..].starts_with("\n%%"));
        pieces.push(piece);
        if runs_away {
            break;
        }
    }
    let Some(last) = pieces.last_mut() else { return };
    if runs_away {
        cursor.waste(last.range.end);
        let error = unclosed_group(cursor, &pieces);
        cursor.diagnostics.push(error);
        let end = layout::likely_end(cursor.text, start, around.width, cursor.language);
        return cursor.token_to(Kind::Error, end);
    }
    // A string or class that is not closed takes its line. If an action in braces starts there, it
    // is given back, or its other lines would be read as rules. The pattern's reader reports it.
    if last.is_unclosed {
        let line = first_line(&text[last.range.start..]);
        let is_action =
            |&at: &usize| line[..at].ends_with(BLANKS) && pattern::braces(&line[at..]).is_none();
        if let Some(brace) = line.match_indices('{').map(|(at, _)| at).find(is_action) {
            last.range.end = last.range.start + line[..brace].trim_end().len();
        }
    }
    cursor.pieces(&pieces);
}

/// The error for a pattern that the end of the rules finds inside a comment or a group.
fn unclosed_group(cursor: &Cursor<'_>, pieces: &[Piece]) -> Diagnostic {
    let place =
        |piece: &Piece, length| cursor.ahead(0).part(piece.range.start..piece.range.start + length);
    let last = &pieces[pieces.len() - 1];
    if last.kind == Kind::Comment {
        let (opener, closer) = if place(last, 1).text() == "(" { (3, ")") } else { (2, "*/") };
        let error = Diagnostic::error(place(last, opener), "this comment is never closed");
        return error.help(format!("end it with `{closer}`"));
    }
    let outermost = pieces.iter().rposition(|piece| piece.depth == 0).map_or(0, |index| index + 1);
    Diagnostic::error(place(&pieces[outermost], 1), "this `(` is never closed")
        .help("add `)`; white space does not end a pattern inside `(?x:`")
}
