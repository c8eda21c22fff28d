//! JSON in pest, which lists the *pairs* that its rules match. The tree is made from those.

use std::borrow::Cow;

use pest::Parser;
use pest::iterators::Pair;

use super::value::{Json, unescape};

#[derive(pest_derive::Parser)]
#[grammar = "json/json.pest"]
struct Grammar;

pub fn is_valid(text: &str) -> bool {
    Grammar::parse(Rule::valid, text).is_ok()
}

pub fn parse(text: &str) -> Option<Json<'_>> {
    Grammar::parse(Rule::json, text).ok()?.next().map(build)
}

fn build(pair: Pair<Rule>) -> Json {
    match pair.as_rule() {
        Rule::string => Json::String(string(&pair)),
        Rule::object => {
            let mut parts = pair.into_inner();
            let mut members = Vec::with_capacity(parts.len() / 2);
            while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
                members.push((string(&key), build(value)));
            }
            Json::Object(members)
        }
        Rule::array => Json::Array(pair.into_inner().map(build).collect()),
        Rule::number => Json::Number(pair.as_str().parse().expect("Rust reads every JSON number")),
        Rule::yes => Json::Boolean(true),
        Rule::no => Json::Boolean(false),
        Rule::null => Json::Null,
        rule => unreachable!("{rule:?} is no value"),
    }
}

fn string<'a>(pair: &Pair<'a, Rule>) -> Cow<'a, str> {
    let text = pair.as_str();
    let text = &text[1..text.len() - 1];
    if text.contains('\\') { unescape(text).into() } else { text.into() }
}
