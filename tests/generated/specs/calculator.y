/* An LL(1) calculator. A tail holds what is still to be done to the value on its left. */
%parse-param {log: &mut Vec<String>}
%start program sum
%token <i64> NUMBER
%token NAME
%type <Vec<i64>> program
%type <i64> statement sum factor
%type <Vec<(i64, i64)>> tail
%%
program: statement*     { $1 } ;
statement: NAME { log.push(format!("{} at {}", $1, @1.start)); } '=' sum ';' { $4 } ;
sum: factor tail        { $2.iter().fold($1, |sum, (sign, term)| sum + sign * term) } ;
tail: '+' factor tail   { $3.push((1, $2)); $3 }
    | '-' factor tail   { $3.push((-1, $2)); $3 }
    | %empty            { Vec::new() }
    ;
factor: NUMBER
    | '(' sum ')'       { $2 }
    | '/' NUMBER        { 60i64.checked_div($2).ok_or("division by zero")? }
    ;
