/* A language whose scanner has no code. */
%include "values.y"
%token NEWLINE INDENT DEDENT
%soft "then"

%%

file: line* ;

line
    : value NEWLINE
    | value "then" NEWLINE INDENT line+ DEDENT
    ;
