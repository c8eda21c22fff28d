/* A parser that takes a `Read`. */
%define api.reader
%token NAME
%token <u8> NUMBER
%type <usize> total

%%

total
    : %empty                     { 0 }
    | total NAME '=' NUMBER ';'  { if $2 == "skip" { $1 } else { $1 + usize::from($4) } }
    ;
