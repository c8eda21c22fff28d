/* Counts the ways to bracket a sum, which takes a forest that grows with the input. */
%glr-parser
%expect 1

%code {
    #define yylex getchar
    #define yyerror puts
    static int add(int one, int other) { return one + other; }
}

%%

all: sum { printf("%d\n", $1); } ;

sum
    : sum '+' sum %merge <add> { $$ = $1 * $3; }
    | 'n'                       { $$ = 1; }
    ;

%%

int main(void) { return yyparse(); }
