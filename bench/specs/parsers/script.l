%%
[ \t\r\n]+                ;
"#"[^\n]*                 ;
"let"                     return LET;
"if"                      return IF;
"else"                    return ELSE;
"while"                   return WHILE;
"return"                  return RETURN;
[a-zA-Z_][a-zA-Z_0-9]*    return NAME;
[0-9]+                    return NUMBER;
[-+*/<>=(){},;]           return yytext[0];
