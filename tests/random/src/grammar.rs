//! Seeded random grammars, as the text of `.y` files.
//!
//! They are small and dense, so that most have conflicts, and many have empty rules, useless rules,
//! cycles, or states that LALR(1) merges wrongly.

use std::fmt::Write;

use fastrand::Rng;

/// The first `count` grammars, or as many as [`seeds`](crate::seeds) makes of that.
pub fn grammars(count: u64) -> impl Iterator<Item = String> {
    crate::seeds(count).map(|mut random| grammar(&mut random))
}

fn grammar(random: &mut Rng) -> String {
    let mut tokens = ["'a'", "'b'", "'c'", "'d'"][..random.usize(2..=4)].to_vec();
    let nonterminals = &["s", "t", "u", "v", "w"][..random.usize(2..=5)];
    let mut text = String::new();

    random.shuffle(&mut tokens);
    let ranked = &tokens[..random.usize(..=tokens.len())];
    for level in ranked.chunks(random.usize(1..=2)) {
        let kind = ["left", "left", "right", "nonassoc", "precedence"][random.usize(..5)];
        writeln!(text, "%{kind} {}", level.join(" ")).unwrap();
    }
    if random.usize(..8) == 0 {
        text.push_str("%start s t\n");
    }
    text.push_str("%%\n");

    // With little recursion, a grammar is often LR(1) or nearly so, and that is where methods
    // differ.
    let is_layered = random.bool();
    for (index, left) in nonterminals.iter().enumerate() {
        let mut alternatives = Vec::new();
        for _ in 0..random.usize(1..=3) + usize::from(index == 0) {
            let mut parts = Vec::new();
            for _ in 0..[0, 1, 1, 1, 2, 2, 3, 3, 4][random.usize(..9)] {
                let from = if is_layered && random.usize(..8) > 0 { index + 1 } else { 0 };
                let nonterminal = random.choice(&nonterminals[from..]).filter(|_| random.bool());
                parts.push(*nonterminal.unwrap_or(&tokens[random.usize(..tokens.len())]));
                parts.extend((random.usize(..40) == 0).then_some("{}"));
            }
            if let Some(token) = random.choice(ranked).filter(|_| random.usize(..5) == 0) {
                parts.extend(["%prec", token]);
            }
            alternatives.push(parts.join(" "));
        }
        writeln!(text, "{left}: {} ;", alternatives.join(" | ")).unwrap();
    }
    text
}
