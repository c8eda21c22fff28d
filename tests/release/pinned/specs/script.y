/* Each thing that a parser with actions can ask of the runtime. */
%parse-param {known: &mut Vec<&'input str>}
%token NAME KNOWN TEXT
%token <i64> NUMBER
%type <Vec<i64>> script
%type <i64> statement value
%start script value
%reclassify NAME { if known.contains(&yytext) { KNOWN } else { NAME } }
%%
script: statement* ;
statement: value ';'
         | "let" NAME ';'  { known.push($2); @$.end as i64 }
         | error ';'       { yyerrok; -1 }
         | '?' error       { yyclearin; -2 }
         | '!' NUMBER      { if $2 == 0 { YYABORT; } YYERROR; }
         ;
value: NUMBER
     | KNOWN                                        { $1.len() as i64 }
     | '[' { BEGIN(RAW); } TEXT ']'                 { BEGIN(INITIAL); $3.len() as i64 }
     | '-' value                                    { -$2 }
     | "--" value                                   { $2 - 1 }
     | ('+' | '<' | '>' | '&' | '|') value          { $2 }
     | ("++" | "<=" | ">=" | "&&" | "||") value     { $2 + 1 }
     | '/' value[top] value[bottom]                 { $top.checked_div($bottom).ok_or(@bottom.error("zero"))? }
     ;
