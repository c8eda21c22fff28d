%%
[a-z]  { return LETTER(Owned::new(ledger, yytext)); }
"!"    { Err("scanner")?; }
" "    ;
