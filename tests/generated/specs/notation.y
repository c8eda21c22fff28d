%{
use std::ops::Range;
%}
%token NAME
%token <i64> NUMBER
%left '+' '-'
%left '*'
%right '^'
%precedence NEGATE
%start repeats groups lists pairs sum spans marked early

%type <(Option<&str>, Vec<i64>, Vec<&str>, Option<&str>, usize)> repeats
%type <(Vec<i64>, Vec<(&str, i64)>, Option<(&str, i64)>, &str, u8)> groups
%type <[Vec<i64>; 4]> lists
%type <Vec<(&str, (Option<i64>, Vec<&str>))>> pairs
%type <(A, B)> pair
%type <T> bracketed
%type <Vec<X>> backwards
%type <i64> sum
%type <fn(i64, i64) -> i64> operator
%type <Vec<Range<usize>>> spans inner
%type <(Vec<&str>, Option<i64>)> marked
%type <(i64, usize)> early
%%
repeats: NAME?[first] NUMBER* ':' NAME+ '!'? bracketed(dot)*[dots] {
    ($first, $NUMBER, $NAME, $5, $dots.len())
} ;
dot: '.' ;

groups: NUMBER (',' NUMBER)*[rest] (('<' | '>') NUMBER)* ('='[sign] NAME NUMBER[value])?
        (NAME | ';') <u8>('?' { 1 } | '!' NUMBER { u8::try_from($NUMBER)? } | %empty { 0 }) {
    $rest.insert(0, $1);
    ($rest, $3, $4, $5, $6)
} ;

lists: separated(NUMBER, ',') ';' separated_nonempty(NUMBER, ',' | '.') ';'
       separated_trailing(NUMBER, ',') ';' separated_nonempty_trailing('#' NUMBER, ',') {
    [$1, $3, $5, $7]
} ;

pairs: separated(pair(NAME, bracketed(pair(NUMBER?, backwards(NAME)))), ',') ;
pair(A, B): A ':' B { ($A, $B) } ;
bracketed(T): '[' T ']' { $2 } ;
backwards(X): %empty { Vec::new() } | X backwards(X) { $2.push($1); $2 } ;

sum: sum operator sum   { $2($1, $3) }
   | sum ('^') sum      { $1.pow(u32::try_from($3)?) }
   | negation sum       { -$2 }
   | NUMBER
   ;
%inline operator: '+' { |a, b| a + b } | '-' { |a, b| a - b } | times { |a, b| a * b } ;
%inline times: '*' ;
%inline negation: '-' %prec NEGATE ;

spans: '(' inner ')' { $2.extend([@1.range(), @2.range(), @$.range()]); $2 } ;
%inline inner: %empty { vec![@$.range()] } | NAME NUMBER { vec![@2.range(), @$.range()] } ;

// Both rules start with `NAME`, so `('@' NAME)*` and `NUMBER?` are written out.
marked: ('@' NAME)* NUMBER? NAME ';' { ($1, $2) }
      | NAME '=' { (vec![$1], None) }
      ;

// The first mid-rule action stands after inlined symbols, and the second reads one.
early: operator NUMBER <i64>{ $2 * 2 } NAME* <usize>{ $4.len() } '!' { ($1($2, $3), $5) } ;
