//! JSON, only checked and read into a tree. All contestants build the same tree.

mod value;
mod with_chumsky;
mod with_pest;
mod with_serde;
mod with_simd_json;
mod with_winnow;

use serde::de::IgnoredAny;

use crate::race::{Purpose, Race};
use value::Json;

shiftwork_runtime::include_parser!(json);
shiftwork_runtime::include_parser!(json_valid);

pub const VALIDATE: Race = Race {
    name: "json-validate",
    extension: "json",
    contestants: &[
        ("ours", |text, _| valid(json_valid::parse(text).is_ok())),
        ("serde_json", |text, _| valid(serde_json::from_str::<IgnoredAny>(text).is_ok())),
        ("simd-json", |text, _| valid(with_simd_json::is_valid(text))),
        ("winnow", |text, _| valid(with_winnow::is_valid(text))),
        ("chumsky", |text, _| valid(with_chumsky::is_valid(text))),
        ("pest", |text, _| valid(with_pest::is_valid(text))),
    ],
    target: Some(("serde_json", 1.3)),
};

pub const TREE: Race = Race {
    name: "json-tree",
    extension: "json",
    contestants: &[
        ("ours", |text, purpose| finish(json::parse(text).ok(), purpose)),
        ("serde_json", |text, purpose| finish(serde_json::from_str(text).ok(), purpose)),
        ("simd-json", |text, purpose| with_simd_json::parse(text, |it| finish(it, purpose))),
        ("winnow", |text, purpose| finish(with_winnow::parse(text), purpose)),
        ("chumsky", |text, purpose| finish(with_chumsky::parse(text), purpose)),
        ("pest", |text, purpose| finish(with_pest::parse(text), purpose)),
    ],
    target: None,
};

fn valid(is_valid: bool) -> Option<u64> {
    is_valid.then_some(1)
}

fn finish(tree: Option<Json>, purpose: Purpose) -> Option<u64> {
    Some(purpose.finish(tree?, Json::checksum))
}
