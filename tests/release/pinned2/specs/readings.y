/* Each way to settle an ambiguity. The value of a sum is the number of its trees. */
%glr-parser
%expect 1
%expect-rr 1
%parse-param {allows_y: bool}
%type <u64> all sum

%%

all
    : sum %dprec 1
    | 'n' %dprec 2  { 0 }
    ;

sum
    : sum '+' sum %merge <add> { $1 * $3 }
    | 'n'                       { 1 }
    | 'y' %?{ allows_y }        { 1 }
    ;

%%

fn add(first: u64, second: u64) -> u64 {
    first + second
}
