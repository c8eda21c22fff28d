%%
[ \n]+    ;
[0-9]+    { return NUMBER(yytext.parse()?); }
[a-z]+    NAME
