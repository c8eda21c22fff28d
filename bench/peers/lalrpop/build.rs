//! Generates each grammar in LALRPOP's two modes: tables, and recursive ascent.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for name in ["json", "calc"] {
        let grammar = fs::read_to_string(format!("grammars/{name}.lalrpop"))?;
        let ascent = grammar.replacen("\ngrammar", "\n#[recursive_ascent]\ngrammar", 1);
        fs::write(out.join(format!("{name}.lalrpop")), grammar)?;
        fs::write(out.join(format!("{name}_ascent.lalrpop")), ascent)?;
    }
    lalrpop::Configuration::new().set_out_dir(&out).process_dir(&out)
}
