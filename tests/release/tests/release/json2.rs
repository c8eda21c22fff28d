//! The values with a fixed meaning in the JSON fields that the second release has added.

use serde_json::Value;

use crate::shell::Shell;

#[test]
fn parses_is_a_count_or_infinite() {
    let shell = Shell::new();
    shell.write("sum.y", "%token N\n%%\ne: e '+' e | N ;");
    shell.write("cycle.y", "%token N\n%%\ne: e | N ;");
    for (grammar, input, parses, accepted) in [
        ("sum.y", "N + N", "1", true),
        ("sum.y", "N + N + N", "2", false),
        ("sum.y", "N +", "0", false),
        ("cycle.y", "N", "infinite", false),
    ] {
        let command = format!("parsegen run {grammar} --glr --format json 2>errors");
        let json: Value = serde_json::from_str(&shell.run(&command, input).1).unwrap();
        assert_eq!(json["parses"], parses, "{input}");
        assert_eq!(json["accepted"], accepted, "{input}");
    }
}
