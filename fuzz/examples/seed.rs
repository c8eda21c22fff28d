//! Fills `fuzz/corpus` with a start for each target, from the repository's own specs and samples.

#[path = "../subjects.rs"]
mod subjects;

use std::path::Path;
use std::process::Command;
use std::{fs, io};

fn main() -> io::Result<()> {
    let fuzz = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut count = 0;
    let mut add = |target: &str, data: &[u8]| {
        let folder = fuzz.join("corpus").join(target);
        count += 1;
        fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(count.to_string()), data))
    };

    let listing = Command::new("git").args(["ls-files", ".."]).current_dir(fuzz).output()?.stdout;
    for path in String::from_utf8_lossy(&listing).lines().map(|name| fuzz.join(name)) {
        let mut data = fs::read(&path)?;
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("l" | "ll") => add("scanner_spec", &data)?,
            Some("extra") => add("extra_input", &data)?,
            Some("y" | "yy") => {
                add("grammar", &data)?;
                if let Ok(scanner) = fs::read(path.with_extension("l")) {
                    data.push(0);
                    add("grammar", &[data, scanner].concat())?;
                }
            }
            // The examples of the manual and the strings of the tests are small and varied.
            Some(kind @ ("md" | "rs")) => {
                let text = String::from_utf8_lossy(&data);
                let separator = if kind == "md" { "```" } else { "\"" };
                for piece in text.split(separator).map(|piece| piece.replace("\\n", "\n")) {
                    if piece.contains("%%") {
                        add("scanner_spec", piece.trim_start_matches("lex").as_bytes())?;
                        add("grammar", piece.trim_start_matches("yacc").as_bytes())?;
                    } else if piece.contains("SOURCE_TEXT") {
                        add("extra_input", piece.trim_start_matches("text").as_bytes())?;
                    }
                }
            }
            _ => {}
        }
    }
    for (number, (text, inputs)) in (0..).zip(subjects::subjects()) {
        add("scanner_spec", text.as_bytes())?;
        for input in inputs {
            add("scanning", &[&[number, 6], &input[..]].concat())?;
        }
    }
    let mut random = fastrand::Rng::with_seed(1);
    for (number, (_, text)) in (0..).zip(subjects::PARSERS) {
        for repeats in [0, 3, 15] {
            let choices = Vec::from_iter((0..128).map(|_| random.u8(..)));
            add("document", &[&[number, repeats], text.as_bytes(), &[0], &choices].concat())?;
        }
    }
    Ok(())
}
