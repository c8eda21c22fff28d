/* What format 2 adds for a scanner's code. `yyextra` collects the words. */
%option extra-type="Vec<&'input str>"
%x QUOTED "quotation"
%%
[ \n]+                ;
[a-z]+                { yyextra.push(yytext); return WORD; }
[0-9]:                { yytake(yytext[..1].parse()?); return COUNTED; }
"#"                   { yytake(yyrest.find('\n').unwrap_or(yyrest.len())); }
[A-Z]+                { yyerror("this is too loud"); return WORD; }
"!"                   { return Err("this is an error"); }
(?<quote>'+)          { yy_push_state(QUOTED); yymore(); }
<QUOTED>(?P=quote)    { yy_pop_state(); return QUOTATION; }
<QUOTED>[^'\n]+|'     yymore();
<QUOTED>\n            yy_unclosed();
