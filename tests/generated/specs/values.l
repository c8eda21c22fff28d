%%
[0-9]+        NUMBER
0x[0-9a-f]+   { return NUMBER(i64::from_str_radix(&yytext[2..], 16)?); }
[a-z]+        { log.push(format!("scan {yytext}")); return NAME; }
'[^']*'       { return QUOTED(&yytext[1..yyleng - 1]); }
\?            { let kind = Kind::NUMBER; return kind; }
[ \n]+        ;
