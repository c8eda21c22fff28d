/* Placeholders for whole classes of symbols, and a reader for each start symbol. */
%define api.reader
%start entry sum
%token NAME
%token <u8> NUMBER
%type <String> entry
%type <usize> sum
%placeholder { "?" } <>
%placeholder { 99 } <*>
%placeholder { "lost".into() } <String>

%%

entry: NAME '=' sum ';' { if $1 == "bad" { Err("this name is bad")? } format!("{}={}", $1, $3) } ;

sum
    : NUMBER          { $1.into() }
    | sum '+' NUMBER  { $1 + usize::from($3) }
    ;
