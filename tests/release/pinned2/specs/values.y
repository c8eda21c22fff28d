/* The part of outline.y that it includes. */
%token NAME REGEX STRING
%soft REGEX

%%

value
    : atom
    | value '/' atom
    ;

atom
    : NAME
    | REGEX
    | STRING
    | '(' value ')'
    | '{' { yy_push_state(RAW); } STRING '}'  { yy_pop_state(); }
    ;
