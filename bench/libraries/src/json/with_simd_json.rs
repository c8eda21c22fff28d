//! simd-json fills a *tape*, which lists the values in order, and the tree is made from that. It
//! decodes strings in place, so it needs a copy of the input. All its memory is used again.

use std::cell::RefCell;
use std::slice::Iter;

use simd_json::{Buffers, Node, StaticNode, Tape};

use super::value::Json;

thread_local! {
    static MEMORY: RefCell<(Vec<u8>, Buffers, Option<Tape<'static>>)> = RefCell::default();
}

pub fn is_valid(text: &str) -> bool {
    with_tape(text, |nodes| nodes.is_some())
}

/// Calls `read` with the tree, which borrows from the copy of `text`.
pub fn parse<T>(text: &str, read: impl FnOnce(Option<Json>) -> T) -> T {
    with_tape(text, |nodes| read(nodes.map(|nodes| build(&mut nodes.iter()))))
}

fn with_tape<T>(text: &str, read: impl FnOnce(Option<&[Node]>) -> T) -> T {
    MEMORY.with_borrow_mut(|(copy, buffers, spare)| {
        text.as_bytes().clone_into(copy);
        let mut tape = spare.take().unwrap_or_else(Tape::null).reset();
        let filled = simd_json::fill_tape(copy, buffers, &mut tape);
        let result = read(filled.ok().map(|()| &tape.0[..]));
        *spare = Some(tape.reset());
        result
    })
}

fn build<'a>(nodes: &mut Iter<Node<'a>>) -> Json<'a> {
    match *nodes.next().expect("a tape holds whole values") {
        Node::Static(StaticNode::Null) => Json::Null,
        Node::Static(StaticNode::Bool(value)) => Json::Boolean(value),
        Node::Static(StaticNode::I64(value)) => Json::Number(value as f64),
        Node::Static(StaticNode::U64(value)) => Json::Number(value as f64),
        Node::Static(StaticNode::F64(value)) => Json::Number(value),
        Node::String(value) => Json::String(value.into()),
        Node::Array { len, .. } => Json::Array((0..len).map(|_| build(nodes)).collect()),
        Node::Object { len, .. } => {
            let member = |_| match nodes.next() {
                Some(&Node::String(key)) => (key.into(), build(nodes)),
                _ => unreachable!("a member starts with a string"),
            };
            Json::Object((0..len).map(member).collect())
        }
    }
}
