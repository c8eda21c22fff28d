//! Lists the variables of a scanner, and declares them in the place where it keeps its state.
//!
//! The templates write `YYL(name)` for a variable. That is a static variable in a plain scanner,
//! and a field of `yyguts_t` in a reentrant one. In C++ it is a member of `yyFlexLexer`, whose
//! members are fixed by flex's `FlexLexer.h`. There, a variable that flex does not have borrows a
//! member that only flex's matching loop would use.

use shiftwork_common::c::Code;

use super::features::Features;

/// One variable of the state.
pub(super) struct Variable {
    name: &'static str,
    /// Its type in C, spelled so that the name can follow at once.
    kind: &'static str,
    /// The feature that uses it, or "" if every scanner does.
    feature: &'static str,
    /// The member of `yyFlexLexer` that holds it, or "" if that has the same name.
    member: &'static str,
    meaning: &'static str,
}

const fn variable(
    kind: &'static str,
    name: &'static str,
    feature: &'static str,
    member: &'static str,
    meaning: &'static str,
) -> Variable {
    Variable { name, kind, feature, member, meaning }
}

#[rustfmt::skip]
const VARIABLES: &[Variable] = &[
    variable("char *", "yy_c_buf_p", "", "", "where the next match starts"),
    variable("char ", "yy_hold_char", "", "", "the byte that belongs there"),
    variable("int ", "yy_n_chars", "", "", "how many bytes the current buffer holds"),
    variable("int ", "yy_start", "", "", "1 more than twice the start condition"),
    variable("int ", "yy_init", "", "", "whether yylex has been called"),
    variable("int ", "yy_did_buffer_switch_on_eof", "", "", "whether yywrap has changed the buffer"),
    variable("YY_BUFFER_STATE *", "yy_buffer_stack", "", "", "the buffers, with the current one on top"),
    variable("size_t ", "yy_buffer_stack_top", "", "", "the index of the current one"),
    variable("size_t ", "yy_buffer_stack_max", "", "", "how many there is room for"),
    variable("YY_BUFFER_STATE ", "yyl_buffer", "", "yy_state_ptr", "the current buffer, or yyl_no_buffer"),
    variable("char *", "yyl_room_end", "", "yy_last_accepting_cpos", "how far the shortcut may read"),
    variable("int ", "yyl_length", "", "yy_full_lp", "the length of the match that the tables found"),
    variable("int ", "yy_more_flag", "more", "", "whether the action has called yymore"),
    variable("int ", "yy_more_len", "more", "", "how much of yytext comes from earlier matches"),
    variable("int *", "yy_start_stack", "stack", "", "the start conditions that were pushed"),
    variable("int ", "yy_start_stack_ptr", "stack", "", "how many they are"),
    variable("int ", "yy_start_stack_depth", "stack", "", "how many there is room for"),
    variable("char *", "yyl_marks", "searches", "yy_full_match", "whether a head can end after each byte of the match"),
    variable("int ", "yyl_mark_room", "searches", "yy_prev_more_offset", "how many marks there is room for"),
    variable("int *", "yyl_trail", "reject", "yy_state_buf", "the state after each byte of the match"),
    variable("int ", "yyl_trail_length", "reject", "yy_last_accepting_state", "how many states those are"),
    variable("int ", "yyl_trail_room", "reject", "yy_more_offset", "how many there is room for"),
    variable("int ", "yyl_choice", "reject", "yy_lp", "how many rules of the last one have been tried"),
    variable("char *", "yytext_ptr", "array", "", "where yytext was copied from"),
];

/// The members that are public variables in C, with their types.
const PUBLIC: [(&str, &str); 6] = [
    ("char *", "yytext"),
    ("int ", "yyleng"),
    ("int ", "yylineno"),
    ("int ", "yy_flex_debug"),
    ("std::istream ", "yyin"),
    ("std::ostream ", "yyout"),
];

/// The member functions in which a spec's macros are expanded, with their parameters.
const HOOKS: [(&str, &str); 3] =
    [("yy_get_next_buffer", ""), ("yy_get_previous_state", ""), ("yy_try_NUL_trans", "int")];

/// The functions of a C scanner whose names are those of members in C++.
const FUNCTIONS: &str = "yy_create_buffer yy_switch_to_buffer yy_flush_buffer yy_delete_buffer \
    yy_init_buffer yy_load_buffer_state yyensure_buffer_stack yypush_buffer_state \
    yypop_buffer_state yyrestart yyunput yyinput yy_push_state yy_pop_state yy_top_state \
    yy_init_globals";

/// Whether a scanner has the variables of `feature`. Only a plain scanner leaves out those that it
/// does not use. Two reentrant scanners may take turns on one `yyscan_t`, as in PostgreSQL's psql.
pub(super) fn keeps(feature: &str, features: &Features<'_>) -> bool {
    feature.is_empty() || features.has(feature) || feature != "array" && !features.has("global")
}

/// The variables that a scanner has.
pub(super) fn variables(features: &Features<'_>) -> Vec<&'static Variable> {
    VARIABLES.iter().filter(|variable| keeps(variable.feature, features)).collect()
}

fn lines(lines: impl IntoIterator<Item = String>) -> Code {
    lines.into_iter().map(|line| Code::from(line + "\n")).collect()
}

/// The values that templates need to declare and to reset `variables`.
pub(super) fn values(
    variables: &[&Variable],
    features: &Features<'_>,
) -> Vec<(&'static str, Code)> {
    let reset = |it: &&Variable| {
        let is_pointer = it.kind.ends_with('*') || it.kind.starts_with("YY_BUFFER_STATE");
        format!("    YYL({}) = {};", it.name, if is_pointer { "NULL" } else { "0" })
    };
    let declare = |&&Variable { name, kind, meaning, .. }: &&Variable| {
        let first_value = match name {
            "yy_c_buf_p" => " = &yyl_no_text",
            "yyl_buffer" => " = &yyl_no_buffer",
            _ => "",
        };
        match features.has("global") {
            true => format!("static {kind}{name}{first_value}; /* {meaning} */"),
            false => format!("    {kind}{name}; /* {meaning} */"),
        }
    };
    let mut values = vec![("resets", lines(variables.iter().map(reset)))];
    match features.has("class") {
        true => values.extend(class_values(variables)),
        false => values.push(("variables", lines(variables.iter().map(declare)))),
    }
    values
}

/// The pointers to members, and the macros that let the code of a C scanner serve a class.
fn class_values(variables: &[&Variable]) -> [(&'static str, Code); 4] {
    let (mut members, mut pointers) = (Vec::new(), Vec::new());
    let mut point = |declarator: String, member: &'static str, remark: String| {
        if !members.contains(&member) {
            members.push(member);
        }
        pointers.push(format!("YYL_UNUSED {declarator} = &yyl_access::{member};{remark}"));
    };
    let data = |kind: &str, name: &str| format!("{kind}yyFlexLexer::*const {name}");
    for &&Variable { name, kind, member, meaning, .. } in variables {
        // No member has the type of a buffer, so `YYL_BUFFER` casts this one.
        let kind = if name == "yyl_buffer" { "int *" } else { kind };
        let member = if member.is_empty() { name } else { member };
        point(data(kind, name), member, format!(" /* {meaning} */"));
    }
    point(data("char ", "yyl_no_text"), "yy_hold_char", String::new());
    for (kind, name) in PUBLIC {
        point(data(kind, name), name, String::new());
    }
    for (name, parameters) in HOOKS {
        point(format!("int (yyFlexLexer::*const {name})({parameters})"), name, String::new());
    }

    let own_name = |name: &str| format!("yyl_{}", name[2..].trim_start_matches('_'));
    let functions = FUNCTIONS.split_whitespace().map(|name| (name, own_name(name)));
    let aliases: Vec<(&str, String)> =
        PUBLIC.iter().map(|&(_, name)| (name, format!("YYL({name})"))).chain(functions).collect();
    [
        ("usings", lines(members.iter().map(|it| format!("    using yyFlexLexer::{it};")))),
        ("variables", lines(pointers)),
        ("aliases", lines(aliases.iter().map(|(name, text)| format!("#define {name} {text}")))),
        ("unaliases", lines(aliases.iter().map(|(name, _)| format!("#undef {name}")))),
    ]
}
