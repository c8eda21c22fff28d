%option main
%{
#define SAY printf("<%d %s>", yy_act, yytext)
%}
%%
abcd      SAY; REJECT;
abc       { SAY; REJECT }
ab/c      SAY; REJECT;
[a-d]+    SAY; if (yyleng > 1) REJECT;
she|he    SAY; REJECT;
x+/y+     SAY; REJECT;
^x        SAY;
