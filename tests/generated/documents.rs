//! A document equals a fresh parse after any edits, and an edit costs little wherever it is.

use std::panic::{AssertUnwindSafe, catch_unwind};

use shiftwork_random::{Editing, TreeKind, seeds};
use shiftwork_runtime::{ColumnUnit, Document, Recovered, Span, Tree};

use crate::{checked, delimited_tree, json, lists, lua, python, unusual};

const LUA: &str = "local function f(a, ...)\n  if a then\n    t = { 1, x = 'é😀', [[\n]] } -- c\n  end\n  return g(a.b) + 1\nend\n\n";
const PYTHON: &str = "def f(a):\r\n    with (g(a) as b,\n          c):\n        match b:\n            case [1, x]:\n                match = f'{x!r:>{a}}é'\n\n    # c\n    return '''\n'''\n";
const JSON: &str = "{\"a\": [1, -2.5e3, true], \"é\": {\"b\": null, \"c\": []}},\n";

/// Edits a text that is long enough for recovery to end well before the text does. The `pieces` are
/// separated by `|`.
fn edit<K: TreeKind>(recover: fn(&str) -> Recovered<Tree<'_, K>>, text: &str, pieces: &str) {
    assert!(recover(text).errors.is_empty());
    let pieces: Vec<&str> = pieces.split('|').collect();
    for mut random in seeds(6) {
        Editing { recover, text, pieces: &pieces, edits: 20 }.check(&mut |end| random.usize(..end));
    }
}

#[test]
fn edited_json_is_as_if_it_were_new() {
    edit(json::recover, &format!("[{}0]", JSON.repeat(50)), "[|]|{|}|,|:|\"|1| |e|é|\r");
}

#[test]
fn edited_lua_is_as_if_it_were_new() {
    edit(
        lua::recover,
        &LUA.repeat(40),
        " end | do |\ndo\n  |\n  end\n|(|)|[[|]]|--|--[[|'|=|x|\n| ",
    );
}

#[test]
fn edited_python_is_as_if_it_were_new() {
    edit(python::recover, &PYTHON.repeat(25), "(|)|:|\n|    | |\t|'|'''|f'{|}|match |x|#|\\");
}

#[test]
fn lookahead_and_start_conditions_are_followed_through_edits() {
    let text = "# d\n!xxxx; { f (a) / /r/; <s\n>; xxy; } [ raw ];\n".repeat(60);
    edit(unusual::recover, &text, "x|y|#|\n|(|/|<|>|[|]|{|}|;| |.");
}

#[test]
fn remembered_delimiters_are_followed_through_edits() {
    let text = "a [=[ ]] ]=] \"b{c \"\"\"d\"\"\"}\" /* /* */ */ <<e f\ng\ne\n"
        .replace("\"\"\"", "")
        .repeat(90);
    edit(delimited_tree::recover, &text, "[=[|]=]|=|\"|{|}|/*|*/|<<e|\ne\n|\n| ");
}

#[test]
fn a_document_runs_the_code_of_a_module_that_has_actions() {
    edit(checked::recover, &"(1 22) (3 (4))\n".repeat(9), "(|)|0|999| ");
    let document = checked::Document::new("(0 300)");
    let errors: Vec<String> = document.errors().map(|error| error.to_string()).collect();
    assert_eq!(errors, ["zero", "number too large to fit in target type"]);
}

/// The most bytes that one of some edits in the middle of `text` has to parse.
fn most_parsed<K: TreeKind>(text: &str, at: &str, insertions: &[&str]) -> usize {
    let mut document = Document::<K>::new(text);
    let middle = text.len() / 2 + text[text.len() / 2..].find(at).unwrap();
    let mut most = 0;
    for insertion in insertions {
        document.edit(middle..middle, insertion);
        most = most.max(document.bytes_parsed());
        document.edit(middle..middle + insertion.len(), "");
        most = most.max(document.bytes_parsed());
    }
    most
}

#[test]
fn an_edit_in_a_long_list_parses_only_its_neighbourhood() {
    let (list, lua, python) =
        (format!("({})", "12 ".repeat(100_000)), LUA.repeat(2000), PYTHON.repeat(1500));
    assert!(most_parsed::<lists::Kind>(&list, " ", &["3", " 4", " (5)"]) < 4000);
    assert!(most_parsed::<lua::Kind>(&lua, "local", &["x = 1 ", "do end "]) < 4000);
    assert!(most_parsed::<python::Kind>(&python, "def", &["x = 1\n"]) < 4000);

    assert!(most_parsed::<lists::Kind>(&list, " ", &["?"]) < 20_000);
    assert!(most_parsed::<lua::Kind>(&lua, ") + 1", &[",", ")"]) < 20_000);
    assert!(most_parsed::<python::Kind>(&python, "a):", &["(", "1 "]) < 20_000);
}

#[test]
fn an_edit_among_a_million_items_parses_as_little_as_among_a_few() {
    // The grammar of `lists` has left recursion, and that of Lua has `statement*`.
    let (recursive, notated) = (format!("({})", "1 ".repeat(1_000_000)), ";".repeat(1_000_000));
    assert!(most_parsed::<lists::Kind>(&recursive, " ", &[" 2", "?"]) < 5000);
    assert!(most_parsed::<lua::Kind>(&notated, ";", &["x = 1", "?"]) < 5000);
}

/// The depth of each statement of `document` that is a whole copy of [`LUA`].
fn functions(document: &lua::Document) -> Vec<usize> {
    let nodes = document.root().descendants().filter(|it| it.kind() == lua::Kind::statement);
    nodes.filter(|it| it.text() == LUA.trim()).map(|it| it.ancestors().count()).collect()
}

#[test]
fn a_closer_that_is_noticed_late_leaves_the_other_functions_as_they_were() {
    let whole = "function m()\n  if a then\n    b()\n  end\n  c()\nend\n";
    let mistakes = [("  end\n", ""), ("c()\nend\n", "c()\n"), ("  end\n", "  end\n  end\n")];
    // Messages read only so much of the text, so the rest is shorter and longer than that.
    for (wrapper, later) in [("", 60), ("", 600), ("do\n", 60)] {
        for (right, wrong) in mistakes {
            let closer = if wrapper.is_empty() { "" } else { "end\n" };
            let text = [wrapper, LUA, whole, &LUA.repeat(later), closer].concat();
            let mut document = lua::Document::new(&text);
            let (before, own) = (functions(&document), text.find(whole).unwrap());
            let start = own + whole.find(right).unwrap();
            let changes = document.edit(start..start + right.len(), wrong);

            let context = format!("{wrong:?} before {later} functions after {wrapper:?}");
            assert_eq!(document.errors().count(), 1, "{context}");
            assert_eq!(functions(&document), before, "{context}");
            let is_near = |it: &Span| it.end < 3000;
            assert!(changes.iter().all(is_near), "{changes:?} for {context}");
            let changes = document.edit(start..start + wrong.len(), right);
            assert!(changes.iter().all(is_near), "{changes:?} when {context} is undone");
        }
    }
}

#[test]
fn each_of_several_functions_gets_its_own_missing_closer() {
    let (sound, broken) = (LUA.repeat(20), ["function m()\n  b()\n", "do\n  do\n    b()\nend\n"]);
    let text = [broken[0], &sound, broken[1], &sound].concat();
    let document = lua::Document::new(&text);
    assert_eq!(functions(&document), [functions(&lua::Document::new(LUA))[0]; 40]);
    let missing = document.root().descendants().filter(|it| it.is_missing());
    assert!(missing.map(|it| it.span().start).eq(text.match_indices("  b()").map(|it| it.0 + 5)));

    let mut random = fastrand::Rng::with_seed(1);
    let editing =
        Editing { recover: lua::recover, text: &text, pieces: &["\nend\n", "x"], edits: 12 };
    editing.check(&mut |end| random.usize(..end));
}

#[test]
fn an_error_is_moved_and_not_found_again_when_an_edit_is_far_from_it() {
    let text = format!("{0}x = = 1\n{0}", LUA.repeat(1000));
    let mut document = lua::Document::new(&text);
    let error = document.errors().next().unwrap().span();
    let changes = document.edit(0..0, "y = 2\n");
    assert!(matches!(changes[..], [Span { start: 0, end }] if end <= 6 + LUA.len()));
    assert!(document.bytes_parsed() < 4000);
    assert!(document.errors().map(|it| it.span().start).eq([error.start + 6]));
}

#[test]
fn a_deep_tree_is_walked_and_dropped_without_recursion() {
    let text = "(".repeat(100_000) + &")".repeat(100_000);
    let document = lists::Document::new(&text);
    let innermost = document.leaf_at(99_999).unwrap();
    assert_eq!(innermost.ancestors().filter(|it| it.kind() == lists::Kind::list).count(), 100_000);
}

#[test]
fn a_bad_range_panics_and_changes_nothing() {
    let mut document = json::Document::new("\"é\"");
    for (start, end, words) in
        [(0, 5, "out of bounds"), (2, 3, "char boundary"), (3, 1, "starts at")]
    {
        let panic = catch_unwind(AssertUnwindSafe(|| document.edit(start..end, "x"))).unwrap_err();
        assert!(panic.downcast_ref::<String>().unwrap().contains(words));
        assert_eq!((document.get(start..end), document.to_string()), (None, "\"é\"".into()));
    }
}

#[test]
fn a_snapshot_can_be_read_by_another_thread() {
    let mut document = json::Document::new("[\"😀\",\r\n1]");
    let snapshot = document.snapshot();
    let reader = std::thread::spawn(move || snapshot.line_and_column(7, ColumnUnit::Utf16));
    document.edit(.., "");
    assert_eq!(reader.join().unwrap(), (0, 5));
    assert!(document.is_empty() && document.errors().count() == 1);
}
