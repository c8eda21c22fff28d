%%
[ \n]+        ;
[a-z]+        NAME
[0-9]+        NUMBER
0x[0-9a-f]+   { return NUMBER(u8::from_str_radix(&yytext[2..], 16)?); }
