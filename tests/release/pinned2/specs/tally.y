/* An LL(1) grammar whose action refuses a long row. */
// These become variants of `Kind`, where they hide its functions.
%token iter from_name from_number
%type <usize> sticks

%%

tally: '(' sticks ')' { if $2 > 4 { Err("these are too many")? } } ;

sticks
    : %empty      { 0 }
    | '|' sticks  { $2 + 1 }
    ;
