/* The expressions of `combined.y`. Only the token after `(a)` tells a parameter from a value. */
%generics {B: Build}
%parse-param {b: &mut B}
%token NAME STRING REGEX OPEN CLOSE
%token <u8> NUMBER
%soft REGEX "when"
%type <B::Out> value atom part
%type <String> name parameter
%placeholder { b.leaf("?") } <B::Out>
%placeholder { "_" } NAME

%%

value
    : atom
    | value '/' atom  { b.node("/", vec![$1, $3]) }
    ;

atom
    : name                         { b.leaf(&$1) }
    | NUMBER                       { b.leaf(&$1.to_string()) }
    | STRING                       { b.leaf($1) }
    | REGEX                        { b.leaf($1) }
    | OPEN part* CLOSE             { b.node($1, $2) }
    | '(' value ')'                { $2 }
    | '(' parameter ')' "=>" atom  { b.node(&$2, vec![$5]) }
    ;

part
    : STRING         { b.leaf($1) }
    | '{' value '}'  { $2 }
    ;

parameter: name ;

name
    : NAME    { $1.into() }
    | "when"  { $1.into() }
    ;
