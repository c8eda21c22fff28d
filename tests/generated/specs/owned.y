%{
use crate::ownership::{Ledger, Owned};
%}
%parse-param {ledger: &'ledger Ledger}
%token <Owned<'ledger>> LETTER
%type <Owned<'ledger>> item
%type <Vec<Owned<'ledger>>> items
%%
items: %empty { Vec::new() } | items item { $1.push($2); $1 } ;
item: LETTER
    | '(' items ')'                         { Owned::new(ledger, &$2.iter().map(|it| it.text.as_str()).collect::<String>()) }
    | '<' LETTER item LETTER '>'            { $3 }
    | '-' LETTER <Owned<'ledger>>{ Owned::new(ledger, &$2.text) } ':' item { if $3.text == "z" { Err("grammar")?; } $3 }
    | '{' items '}'                         { if $2.is_empty() { YYERROR; } $2.remove(0) }
    | '{' error '}'                         { Owned::new(ledger, "?") }
    ;
