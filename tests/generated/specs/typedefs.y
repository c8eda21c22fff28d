%token NAME TYPE_NAME
%token <u32> NUMBER ZERO
%type <Vec<&str>> all
%type <&str> statement
%parse-param {types: &mut Vec<&'input str>}
%reclassify NAME { if types.contains(&yytext) { TYPE_NAME } else { NAME } }
%reclassify NUMBER { match (yytext, yylloc.start) { ("0", _) => ZERO, (_, 0) => Kind::NAME, _ => NUMBER } }
%%
all: %empty { Vec::new() } | all statement { $1.push($2); $1 } ;
// The first rule is reduced only once the next token has been read.
statement: "typedef" NAME      { types.push($2); "typedef" }
         | "typedef" NAME '!'  { "nothing" }
         | TYPE_NAME '*' NAME  { "declaration" }
         | NAME '*' NAME       { "product" }
         | ZERO                { if $1 == 0 { "zero" } else { "wrong" } }
         | NUMBER              { "number" }
         ;
