/* Uses every feature of a Rust parser at once. A `do` block keeps the parse split until its end. */
%{
use crate::combinations::Build;
%}
%glr-parser
%expect-rr 2
%include "combined_values.y"
%token NEWLINE INDENT DEDENT REDIRECT BODY
%type <Vec<B::Out>> file block
%type <B::Out> statement
%type <String> loop branch
%placeholder { Vec::new() } file

%%

file: statement* ;

statement
    : value NEWLINE %as Value
    | value REDIRECT BODY NEWLINE %as Here    { let body = b.leaf($3); b.node($2, vec![$1, body]) }
    | "when" value block %as When             { $3.insert(0, $2); b.node($1, $3) }
    | loop block "again" NEWLINE %as Loop     { b.node(&$1, $2) }
    | branch block "once" NEWLINE %as Branch  { b.node(&$1, $2) }
    ;

loop: "do" { "loop".into() } ;
branch: "do" { "branch".into() } ;
block: ':' NEWLINE INDENT statement+ DEDENT { $4 } ;
