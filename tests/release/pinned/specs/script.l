%x RAW
%%
[ \n]+        ;
[0-9]+        NUMBER
0x[0-9a-f]+   { return NUMBER(i64::from_str_radix(&yytext[2..], 16)?); }
[a-zA-Z]+     NAME
<RAW>[^\]]+   TEXT
<RAW>\]       ']'
