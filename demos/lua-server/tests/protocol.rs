//! Drives the server as an editor would.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

const URI: &str = "file:///main.lua";

const SAMPLE: &str = "\
local limit <const> = 10 -- at most
function shapes.Box:grow(by)
  local function half(n) return n // 2 end
  if by > limit then
    self.size = [[very
      large]]
  elseif by > 0 then
    self:add(half(by))
  else
    print('😀', {
      done = function() end,
    })
  end
end
";

fn open(text: &str) -> Value {
    json!({ "method": "textDocument/didOpen", "params": { "textDocument": { "uri": URI, "text": text } } })
}

fn range([line, start, last_line, end]: [usize; 4]) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": last_line, "character": end } })
}

fn change(place: [usize; 4], text: &str) -> Value {
    let changes = [json!({ "range": range(place), "text": text })];
    let params = json!({ "textDocument": { "uri": URI }, "contentChanges": changes });
    json!({ "method": "textDocument/didChange", "params": params })
}

fn ask(what: &str) -> Value {
    json!({ "id": 1, "method": format!("textDocument/{what}"), "params": { "textDocument": { "uri": URI } } })
}

/// Sends `messages` in a whole session. Gives the result of `initialize`, and the reply to each.
fn session<const N: usize>(messages: [Value; N]) -> (Value, [Value; N]) {
    let first = json!({ "id": 0, "method": "initialize", "params": {} });
    let last = [json!({ "id": 2, "method": "shutdown" }), json!({ "method": "exit" })];
    let bodies = [first].into_iter().chain(messages).chain(last).map(|it| it.to_string());
    let input = bodies.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    let result = cargo_bin_cmd!().write_stdin(String::from_iter(input)).assert().success();
    let output = str::from_utf8(&result.get_output().stdout).unwrap();
    let parse = |message: &str| {
        let (length, body) = message.split_once("\r\n\r\n").unwrap();
        assert_eq!(length.parse(), Ok(body.len()));
        serde_json::from_str::<Value>(body).unwrap()
    };
    let mut replies = Vec::from_iter(output.split("Content-Length: ").skip(1).map(parse));
    assert_eq!(replies.pop().unwrap()["id"], 2);
    (replies.remove(0)["result"].take(), replies.try_into().unwrap())
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

/// The names of `symbols`, with their kinds and children.
fn outline(symbols: &Value) -> String {
    let show = |it: &Value| {
        format!("{} {}({})", it["kind"], it["name"].as_str().unwrap(), outline(&it["children"]))
    };
    Vec::from_iter(list(symbols).map(show)).join(", ")
}

#[test]
fn an_error_comes_and_goes_as_the_text_is_edited() {
    let (_, [opened, broken, mended]) = session([
        open("x = f('😀', 1)\r\ny = 2"),
        change([0, 13, 0, 14], ""),
        change([0, 13, 0, 13], ")"),
    ]);
    assert_eq!(opened["params"], json!({ "uri": URI, "diagnostics": [] }));
    assert_eq!(mended, opened);
    let [error] = Vec::from_iter(list(&broken["params"]["diagnostics"]))[..] else { panic!() };
    assert!(error["message"].as_str().unwrap().starts_with("missing ')'"), "{error}");
    let related = list(&error["relatedInformation"]).map(|it| &it["location"]["range"]);
    assert!(related.chain([&error["range"]]).any(|it| *it == range([0, 5, 0, 6])), "{error}");
}

#[test]
fn the_outline_nests_functions_and_outlives_a_mistake() {
    let (_, [_, whole, _, broken]) = session([
        open(SAMPLE),
        ask("documentSymbol"),
        change([3, 16, 3, 20], ""),
        ask("documentSymbol"),
    ]);
    assert_eq!(outline(&whole["result"]), "13 limit(), 6 shapes.Box:grow(12 half(), 12 done())");
    assert_eq!(whole["result"][1]["selectionRange"], range([1, 9, 1, 24]));
    assert_eq!(broken["result"], whole["result"]);
}

#[test]
fn functions_branches_and_tables_fold() {
    let (_, [_, folds]) = session([open(SAMPLE), ask("foldingRange")]);
    let lines = list(&folds["result"]).map(|it| json!([it["startLine"], it["endLine"]]));
    assert_eq!(Value::from_iter(lines), json!([[1, 12], [3, 5], [6, 7], [8, 11], [9, 10]]));
}

#[test]
fn a_name_is_coloured_by_where_it_stands() {
    let (server, [_, tokens]) = session([open(SAMPLE), ask("semanticTokens/full")]);
    let legend = &server["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    let data =
        Vec::from_iter(list(&tokens["result"]["data"]).map(|it| it.as_u64().unwrap() as usize));
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let units = Vec::from_iter(SAMPLE.lines().nth(line).unwrap().encode_utf16());
        let text = String::from_utf16(&units[column..column + token[2]]).unwrap();
        found.push(format!("{} {text}", legend[token[3]].as_str().unwrap()));
    }
    let mut found = found.iter();
    for expected in "keyword local|variable limit|number 10|comment -- at most|variable shapes|\
                     property Box|method grow|parameter by|function half|operator //|property size|\
                     string [[very|string large]]|method add|function half|function print|\
                     string '😀'|operator ,|operator {|property done"
        .split('|')
    {
        assert!(found.any(|it| it == expected), "{expected}");
    }
}

#[test]
fn wrong_requests_and_ranges_do_not_end_the_session() {
    let (_, [closed, _, unknown, _, _, symbols]) = session([
        ask("foldingRange"),
        open("local a"),
        ask("hover"),
        change([9, 0, 9, 0], " local b"),
        change([0, 99, 0, 2], "c"),
        ask("documentSymbol"),
    ]);
    assert_eq!([&closed["error"]["code"], &unknown["error"]["code"]], [-32602, -32601]);
    assert_eq!(outline(&symbols["result"]), "13 a(), 13 bc()");
}

#[test]
fn deep_nesting_is_no_concern() {
    let depth = 500;
    let text = "function f()\n".repeat(depth) + &"\nend".repeat(depth);
    let (_, [_, symbols, folds]) =
        session([open(&text), ask("documentSymbol"), ask("foldingRange")]);
    assert!(outline(&symbols["result"]).starts_with("12 f(12 f("));
    assert_eq!(list(&folds["result"]).count(), depth);
}
