//! The options of a spec. Every option of flex 2.6 is known, and all are kept for the back ends.

use shiftwork_common::{Collect, Diagnostic, IndexMap, Location};

const SWITCHES: &str = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array backup batch \
    bison-bridge bison-locations c++ case-insensitive debug default ecs fast full input interactive lex-compat line \
    main meta-ecs never-interactive perf-report pointer posix-compat read reentrant reject stack stdinit stdout \
    tables-verify unistd unput verbose warn yy_pop_state yy_push_state yy_scan_buffer yy_scan_bytes yy_scan_string \
    yy_top_state yyalloc yyfree yyget_column yyget_debug yyget_extra yyget_in yyget_leng yyget_lineno yyget_lloc \
    yyget_lval yyget_out yyget_text yyinput yylineno yymore yyrealloc yyset_column yyset_debug yyset_extra yyset_in \
    yyset_lineno yyset_lloc yyset_lval yyset_out yywrap";
const SETTINGS: &str = "extra-type header-file outfile prefix tables-file yyclass";

/// The options of a spec, by their names in the flex manual.
#[derive(Debug, Default)]
pub struct Options {
    switches: IndexMap<&'static str, (bool, Location)>,
    settings: IndexMap<&'static str, Location>,
}

impl Options {
    /// The name of each option.
    pub fn names() -> impl Iterator<Item = &'static str> {
        SWITCHES.split_whitespace().chain(SETTINGS.split_whitespace())
    }

    /// Whether there is a switch called `name`.
    pub fn is_switch(name: &str) -> bool {
        SWITCHES.split_whitespace().any(|known| known == name)
    }

    /// Where the switch `name` is set to `value`, if its last mention does so.
    pub fn switched(&self, name: &str, value: bool) -> Option<&Location> {
        self.switches.get(name).filter(|switch| switch.0 == value).map(|switch| &switch.1)
    }

    /// Whether the switch `name` is on.
    pub fn is_on(&self, name: &str) -> bool {
        self.switched(name, true).is_some()
    }

    /// The value of `name="value"`.
    pub fn setting(&self, name: &str) -> Option<&Location> {
        self.settings.get(name)
    }

    /// Sets the switch `name`.
    pub fn switch(&mut self, name: &'static str, value: bool, location: Location) {
        self.switches.insert(name, (value, location));
    }

    /// Gives the option `name` a value, as `name="value"` does.
    pub fn assign(&mut self, name: &'static str, value: Location) {
        self.settings.insert(name, value);
    }

    /// Sets the option that is written as `word`, or as `word=value`.
    pub(super) fn set(
        &mut self,
        word: Location,
        value: Option<Location>,
    ) -> Result<(), Diagnostic> {
        let lower = word.text().to_ascii_lowercase();
        let bare = lower.trim_start_matches("no");
        let on = ((lower.len() - bare.len()) / 2).is_multiple_of(2);
        let (name, on) = match bare {
            "caseless" => ("case-insensitive", on),
            "caseful" | "case-sensitive" => ("case-insensitive", !on),
            "header" => ("header-file", on),
            _ => (bare, on),
        };
        let find = |names: &'static str| names.split_whitespace().find(|known| *known == name);
        match (find(SWITCHES), find(SETTINGS), value) {
            (Some(name), _, None) => self.switch(name, on, word),
            (_, Some(name), Some(value)) => drop(self.settings.insert(name, value)),
            (Some(_), _, Some(value)) => {
                return Err(Diagnostic::error(value, format!("`{lower}` takes no value"))
                    .help(format!("write just `{lower}`")));
            }
            (_, Some(name), None) => {
                return Err(Diagnostic::error(word, format!("`{name}` needs a value"))
                    .help(format!("write `{name}=\"…\"`")));
            }
            (None, None, _) => {
                let negated: Vec<String> =
                    SWITCHES.split_whitespace().map(|name| format!("no{name}")).collect_vec();
                let known =
                    [SWITCHES, SETTINGS, "caseless"].into_iter().flat_map(str::split_whitespace);
                let known = known.chain(negated.iter().map(String::as_str));
                let error = Diagnostic::error(word, format!("unknown option `{lower}`"));
                return Err(error.suggest(&lower, known, "the options are those of flex 2.6"));
            }
        }
        Ok(())
    }
}
