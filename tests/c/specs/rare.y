/* Seldom used settings, with the scanner of rare.l. */
%define api.token.raw
%define api.pure
%define api.location.type {struct span}
%locations
%code requires { struct span { int first_line, first_column, last_line, last_column; }; }
%code {
#include <stdio.h>
int yylex(YYSTYPE *, YYLTYPE *);
static void yyerror(const char *message) { puts(message); }
}
%token WORD OLD NEW STOP
%%
all: %empty | all item { printf("%d at %d\n", $2, @2.first_column); };
item: WORD | NEW WORD { $$ = $1 + $2; } | OLD { YYBACKUP(NEW, 100); } | late;
late: NEW NEW { YYBACKUP(WORD, 7); } | NEW NEW STOP;
%%
int main(void) { return yyparse(); }
