%option reentrant bison-bridge bison-locations yylineno noyywrap never-interactive nounistd
%option prefix="pair_" extra-type="struct ledger *" header-file="pair.lex.h"
%option noyyalloc noyyrealloc noyyfree noinput nounput
%{
#include "pair.tab.h"
#define YY_USER_ACTION yylloc->first_line = yylloc->last_line = yylineno;
%}
%%
[a-z]+  yylval->T_WORD = 1; return T_WORD;
[ \n]   ;
.       return yytext[0];
%%
void *yyalloc(yy_size_t size, yyscan_t scanner)
{
    ++yyget_extra(scanner)->blocks;
    return malloc(size);
}

void *yyrealloc(void *block, yy_size_t size, yyscan_t scanner)
{
    (void) scanner;
    return realloc(block, size);
}

void yyfree(void *block, yyscan_t scanner)
{
    yyget_extra(scanner)->blocks -= block != NULL;
    free(block);
}
