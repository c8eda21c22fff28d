/* Seldom used settings, for the parser of rare.y. */
%option bison-bridge bison-locations noyywrap read array
%{
#include "rare.tab.h"
static int column;
#define YY_USER_ACTION yylloc->first_column = column++;
#define YY_BREAK putchar('.'); break;
#define YY_FATAL_ERROR(message) (puts(message), exit(3))
%}
%%
old     return OLD;
new     *yylval = 10; return NEW;
"+"     yymore();
[a-z]+- yyless(yyleng - 1); ECHO;
[a-z]+  *yylval = (int) yyleng; return WORD;
" "     ;
