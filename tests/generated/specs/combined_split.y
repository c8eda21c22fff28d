/* Keeps the parse of `combined.y` split from the first token to the last. */
%include "combined.y"
%expect-rr 10
%type <Vec<B::Out>> top
%placeholder { Vec::new() } top

%%

top
    : one file         { $2 }
    | other file "@@"  { $2 }
    ;

one: %empty ;
other: %empty ;
