/* Identifiers as Unicode's annex 31 defines them. */
%%
[ \t\r\n]+                          ;
[_\p{XID_Start}]\p{XID_Continue}*   return IDENTIFIER;
[0-9]+                              return NUMBER;
[-+*/=]                             return OPERATOR;
"("                                 return LEFT_PAREN;
")"                                 return RIGHT_PAREN;
","                                 return COMMA;
";"                                 return SEMICOLON;
