%define api.pure full
%define api.prefix {pair_}
%define api.value.type union
%define api.token.prefix {T_}
%define parse.error verbose
%param {void *scanner}
%code requires { struct ledger { int blocks; }; }
%code provides {
#define YYSTYPE PAIR_STYPE
#define YYLTYPE PAIR_LTYPE
}
%code {
#include "pair.lex.h"
static void yyerror(YYLTYPE *place, void *scanner, const char *message);
}
%token <int> WORD
%type <int> item items
%%
all: item { printf("%d words, lines %d to %d\n", $1, @$.first_line, @$.last_line); };
item: WORD | '(' items ')' { $$ = $<int>2; };
items: %empty { $$ = 0; } | items item { $$ = $1 + $2; };
%%
static void yyerror(YYLTYPE *place, void *scanner, const char *message)
{
    printf("%d: %s at `%s`\n", place->first_line, message, pair_get_text(scanner));
}

int main(void)
{
    struct ledger ledger = { 0 };
    yyscan_t scanner;
    int result;
    pair_lex_init_extra(&ledger, &scanner);
    pair_set_in(stdin, scanner);
    result = pair_parse(scanner);
    printf("%d\n", pair_get_extra(scanner)->blocks > 0);
    pair_lex_destroy(scanner);
    printf("%d blocks left\n", ledger.blocks);
    return result;
}
