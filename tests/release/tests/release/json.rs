//! The fields of every command's JSON, with their types. More may come; none may go or change.
//! Those of `repl` and `watch` are pinned with the tests of live grammars.

use std::collections::BTreeSet;

use serde_json::{Deserializer, Value};

use crate::shell::Shell;

/// Commands after `$ `, each followed by the fields that it gives, as `path:type`.
const FIELDS: &str = concat!(include_str!("json.txt"), include_str!("json2.txt"));

fn collect(value: &Value, path: &str, fields: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(items) => {
            return items.iter().for_each(|item| collect(item, &format!("{path}[]"), fields));
        }
        Value::Object(members) => {
            return members
                .iter()
                .for_each(|(key, it)| collect(it, &format!("{path}.{key}"), fields));
        }
    };
    fields.insert(format!("{path}:{kind}"));
}

#[test]
fn every_released_field_is_there_with_its_type() {
    let (shell, mut faults) = (Shell::new(), Vec::new());
    shell.write("hidden.l", "%%\na+ A\na B\n");
    shell.write("wrong", "%%\n( (");
    shell.write("sum.y", "%token N\n%%\ne: e '+' e | N ;");
    shell
        .write("merged.y", "%%\ns: 'a' x 'a' | 'b' x 'b' | 'a' y 'b' | 'b' y 'a'; x: 'c'; y: 'c';");
    shell.write("nest.y", "%token A B\n%%\ns: A s B | %empty ;");
    shell.write("skip.y", "%token A B\n%%\ns: A | error B ;");
    for entry in format!("\n{FIELDS}").split("\n$ ").skip(1) {
        let (command, pinned) = entry.split_once('\n').unwrap_or((entry, ""));
        let (_, output) = shell.run(&format!("{command} --format json 2>errors"), "");
        let mut fields = BTreeSet::new();
        for value in Deserializer::from_str(&output).into_iter() {
            collect(&value.unwrap_or_else(|error| panic!("{command}: {error}")), "", &mut fields);
        }
        let lost: Vec<_> = pinned.split_whitespace().filter(|&it| !fields.contains(it)).collect();
        if pinned.is_empty() || !lost.is_empty() {
            faults.push(format!(
                "$ {command}\nlacks {lost:?}\nand has {}",
                Vec::from_iter(fields).join(" ")
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
