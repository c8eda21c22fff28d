%token NUMBER
%type <f64> expr
%left '+' '-'
%left '*' '/'
%%
expr: expr '+' expr   { $1 + $3 }
    | expr '-' expr   { $1 - $3 }
    | expr '*' expr   { $1 * $3 }
    | expr '/' expr   { $1 / $3 }
    | '(' expr ')'    { $2 }
    | NUMBER          { $1.parse()? }
    ;
