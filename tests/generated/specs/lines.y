%parse-param {seen: &mut String}
%%
all: %empty | all line ;
line: 'a' 'b' ';'    { seen.push('.'); }
    | error ';'      { seen.push('E'); }
    | '!' error ';'  { seen.push('K'); yyerrok; }
    | '?' error      { seen.push('C'); yyclearin; }
    | 'r' ';'        { YYERROR; }
    | 'x' ';'        { YYABORT; }
    ;
