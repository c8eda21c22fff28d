//! Hover, completion, the outline, folding, highlighting and formatting.

use serde_json::{Value, json};

use super::CALC;
use super::client::{Editor, offsets};

fn texts(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| it[field].as_str().unwrap().to_owned()).collect()
}

#[test]
fn hover_tells_what_is_under_the_cursor() {
    let mut editor = Editor::with(&CALC);
    editor.replace("calc.y", "term:", "unused: term term | '(' oops ;\nterm:");
    for (name, marked, expected) in [
        (
            "calc.y",
            "‸term",
            "Nonterminal `term`|Type: `i64`|FIRST: `NUMBER` `STRING` `'('`|Shortest sentence: `NUMBER`",
        ),
        (
            "calc.y",
            "‸unused",
            "Nonterminal `unused`|FIRST: `NUMBER` `STRING` `'('`|Shortest sentence: `NUMBER NUMBER`",
        ),
        ("calc.y", "$‸2", "`$2` is the value of `sum`, at position 2|Type: `i64`"),
        ("calc.y", "@‸total", "`@total` is the location of `sum`, the left side"),
        (
            "calc.y",
            "‸NUMBER",
            "Token `NUMBER`|Type: `i64`|Patterns:\n- `{DIGIT}+`, such as `\"1\"`\n- `0x{DIGIT}{2}`, such as `\"0x11\"`",
        ),
        (
            "calc.y",
            "] ‸\"+\"",
            "Token `PLUS` `\"+\"`|Precedence: `%left`, level 1 of 1, where higher binds tighter|Patterns:\n- `\"+\"`, such as `\"+\"`",
        ),
        ("calc.l", "‸0x", "Example: `\"0x11\"`"),
        ("calc.l", "{‸DIGIT}", "`DIGIT` stands for `[0-9]`|Example: `\"1\"`"),
        (
            "calc.l",
            "<‸STRING",
            "`STRING` is an exclusive start condition|Rules that apply in it: 1",
        ),
    ] {
        let hover = editor.request("textDocument/hover", editor.at(name, marked)).unwrap();
        assert_eq!(hover["contents"]["value"], expected.replace('|', "\n\n"), "{marked}");
    }
    assert_eq!(editor.request("textDocument/hover", editor.at("calc.y", "%‸%")), Ok(Value::Null));
}

#[test]
fn completion_offers_what_fits_at_the_cursor() {
    let mut editor = Editor::with(&CALC);
    for (file, old, typed, offered, withheld) in [
        (0, "| term", "| te‸", &["term", "NUMBER", "\"+\"", "separated"][..], &["te", "DIGIT"][..]),
        (0, "| term", "| term %a‸", &["%as"], &["sum"]),
        (0, "| term", "| term %as t‸", &[], &["term"]),
        (0, "%left", "%le‸", &["%left", "%include"], &["sum"]),
        (0, "$right", "$r‸", &["right", "left", "total"], &["sum", "term"]),
        (0, "$right", "r‸", &[], &["right", "sum"]),
        (1, "{DIGIT}+", "{‸", &["DIGIT"], &["NUMBER"]),
        (1, "{DIGIT}+", "{D‸}", &["DIGIT"], &["NUMBER"]),
        (1, "<STRING>", "<INITIAL,S‸", &["STRING"], &["NUMBER"]),
        (1, "BEGIN(STRING", "BEGIN(‸", &["STRING", "INITIAL"], &["NUMBER"]),
        (1, "return NUMBER", "return N‸", &["NUMBER", "PLUS"], &["sum", "INITIAL"]),
        (1, "%x STRING", "%option case‸", &["case-insensitive"], &["NUMBER"]),
    ] {
        let (name, text) = CALC[file];
        let marked = text.replace(old, typed);
        editor.open(name, &marked.replace('‸', ""));
        let items = editor.request("textDocument/completion", editor.at(name, &marked)).unwrap();
        let labels = texts(&items, "label");
        let has = |label: &&str| labels.iter().any(|it| it == label);
        assert!(offered.iter().all(has) && !withheld.iter().any(has), "{typed}: {labels:?}");
        if let Some(first) = offered.first() {
            let item = &items[labels.iter().position(|it| it == first).unwrap()];
            let now = editor.text(name);
            assert!(first.starts_with(&now[offsets(&now, &item["textEdit"]["range"])]), "{typed}");
        }
        editor.open(name, text);
    }
}

#[test]
fn the_outline_and_the_folds_follow_the_parts_of_a_spec() {
    let mut editor = Editor::with(&CALC);
    let mut outline = |name| {
        texts(
            &editor.request("textDocument/documentSymbol", editor.document(name)).unwrap(),
            "name",
        )
    };
    assert_eq!(outline("calc.y"), ["NUMBER", "STRING", "PLUS", "sum", "term"]);
    assert_eq!(outline("calc.l")[..4], ["STRING", "DIGIT", "{DIGIT}+", "0x{DIGIT}{2}"]);
    editor.open("s.l", "/* a\n b */\n%x A\n%%\n<A>{\n  a {\n  }\n}\n");
    for (name, expected) in [("calc.y", &[[5, 8]][..]), ("s.l", &[[0, 1], [4, 7], [5, 6]])] {
        let folds = editor.request("textDocument/foldingRange", editor.document(name)).unwrap();
        let lines =
            folds.as_array().unwrap().iter().map(|it| json!([it["startLine"], it["endLine"]]));
        assert_eq!(Value::from_iter(lines), json!(expected));
    }
}

#[test]
fn highlighting_tells_tokens_from_nonterminals() {
    let text = "%token <t> A /* 😀\r\n*/\r\n%%\r\ns: A s[n] { f($n, \"$1\") } | '😀' ;";
    let mut editor = Editor::launch(&[], &[]);
    let capabilities = editor.request("initialize", json!({})).unwrap();
    let legend = &capabilities["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    editor.open("g.y", text);
    let tokens =
        editor.request("textDocument/semanticTokens/full", editor.document("g.y")).unwrap();
    let numbers: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for token in numbers.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let units: Vec<u16> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let word = String::from_utf16(&units[column..column + token[2]]).unwrap();
        found.push(format!("{word}={}", legend[token[3]].as_str().unwrap()));
    }
    assert_eq!(
        found.join(" "),
        "%token=keyword <t>=type A=enumMember /* 😀=comment */=comment %%=keyword s=function :=operator \
         A=enumMember s=function n=variable $n=variable \"$1\"=string |=operator '😀'=string ;=operator"
    );
}

#[test]
fn formatting_tidies_a_grammar_unless_it_has_errors() {
    let mut editor =
        Editor::with(&[("g.y", "%%\r\ns:'😀'|'b'"), ("bad.y", "%%\ns:t"), ("x.l", "%%\na  ;")]);
    let mut format = |name| {
        let mut params = editor.document(name);
        params["options"] = json!({ "tabSize": 4, "insertSpaces": true });
        let edits = editor.request("textDocument/formatting", params).unwrap();
        editor.apply(name, edits.as_array()?);
        Some((edits.as_array()?.len(), editor.text(name)))
    };
    for edits in [1, 0] {
        assert_eq!(format("g.y"), Some((edits, "%%\r\n\r\ns: '😀' | 'b' ;\r\n".into())));
    }
    assert_eq!([format("bad.y"), format("x.l")], [None, None]);
}

#[test]
fn every_request_is_answered_while_a_spec_is_typed() {
    let mut editor = Editor::with(&CALC);
    let mut random = fastrand::Rng::with_seed(1);
    let notation = include_str!("../../grammars/every_directive.y");
    for (name, text) in [CALC[0], CALC[1], ("calc.y", notation)] {
        for _ in 0..40 {
            let (cut, gap) = (random.usize(..text.len()), random.usize(..12));
            let end = if random.bool() { text.len() } else { text.len().min(cut + gap) };
            editor.open(name, &[&text[..cut], &text[end..]].concat());
            let mut params = editor.at(name, &format!("{}‸", &text[..cut]));
            params["context"] = json!({ "includeDeclaration": true, "triggerKind": 1 });
            params["options"] = json!({ "tabSize": 4, "insertSpaces": true });
            for method in [
                "hover",
                "completion",
                "definition",
                "references",
                "documentSymbol",
                "foldingRange",
                "semanticTokens/full",
                "formatting",
            ] {
                let answer = editor.request(&format!("textDocument/{method}"), params.clone());
                assert!(answer.is_ok(), "{method}: {answer:?}\n{}", editor.text(name));
            }
            editor.quick_fixes(name);
        }
    }
    assert!(
        editor.notifications.iter().all(|it| it["method"] == "textDocument/publishDiagnostics")
    );
}
