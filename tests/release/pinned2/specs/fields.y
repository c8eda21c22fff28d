/* What format 2 adds for a parser with actions. It is small enough to have compiled states. */
%generics {T: From<u8> + Default}
%parse-param {signs: &mut String}
%token NAME
%token <u8> NUMBER
%type <Vec<(&str, T)>> file
%type <(&str, T)> field
%type <T> value
%type <u8> positive
%placeholder { "?" } NAME
%placeholder { T::default() } <T>
%placeholder { Vec::new() } file

%%

file: field* ;

field
    : NAME ('=' | ":=")[sign] value ';'  { signs.push_str($sign); ($1, $value) }
    | '.'                                { YYABORT; }
    ;

value
    : NUMBER         { if $1 == 13 { yyerror(@1.error("this is unlucky")); } $1.into() }
    | positive       { $1.into() }
    | '(' value ')'  { $2 }
    ;

%inline positive: '+' NUMBER { if $2 == 0 { return Err(@$.error("this is not positive")); } $2 } ;
