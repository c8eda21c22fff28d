/* Counts pairs of brackets, in bytes and by recursive descent. */
%type <usize> pairs pair
%%
pairs: %empty { 0 } | pair pairs { $1 + $2 } ;
pair: '(' pairs ')' { $2 + 1 } | '[' dots ']' { 1 } ;
dots: '.'* ;
