/* Actions that change the lookahead or leave early, in a parser that is small enough for jumps. */
%code top {
#include <stdio.h>
static int yylex(void);
#define yyerror puts
}
%token FAR 70000
%destructor { printf("drop %d\n", $$); } 'a' 'b' 'x' item
%%
list: %empty | list item { printf("item %d\n", $2); };
item: 'a' { static int count; $$ = ++count; if (count % 2) break; $$ = -$$; }
    | 'a' 'a' { $$ = 20; }
    | 'b' { if (yychar == ',') yychar = 'a'; again: if (++$$ % 4) goto again; }
    | 'b' 'b' { $$ = 30; }
    | 'c' { yyclearin; } | 'c' 'c'
    | 'e' { yychar = 256; }
    | 'f' { yychar = FAR; }
    | 'z' { yychar = -1; }
    | FAR { $$ = 40; }
    | '(' mark inner ')' { $$ = $3; }
    | error ';' { $$ = 50; }
    ;
mark: %empty { puts("mark"); };
inner: 'u' { YYBACKUP('x', 7); } | 'x';
item: '[' marked ']' { $$ = $2; };
marked: unmarked 'x' { $$ = $2; };
/* This uncovers a state that otherwise never looks at a token. */
unmarked: mark 'u' { YYBACKUP('x', 9); } | mark;
%%
static int yylex(void)
{
    yylval = getchar();
    printf("read %d\n", yylval);
    return yylval == '$' ? 256 : yylval == 'F' ? FAR : yylval;
}

int main(void) { return yyparse(); }
