/* Expressions over wrapping integers, evaluated into a checksum. */
%{
use bench_work::{divide, mix, number};
%}
%token NUMBER
%type <u64> program expr
%left '+' '-'
%left '*' '/'
%precedence NEGATE
%%
program: %empty                 { 0 }
       | program expr ';'       { mix($1, $2) }
       ;
expr: expr '+' expr             { $1.wrapping_add($3) }
    | expr '-' expr             { $1.wrapping_sub($3) }
    | expr '*' expr             { $1.wrapping_mul($3) }
    | expr '/' expr             { divide($1, $3) }
    | '-' expr %prec NEGATE     { $2.wrapping_neg() }
    | '(' expr ')'              { $2 }
    | NUMBER                    { number($1) }
    ;
