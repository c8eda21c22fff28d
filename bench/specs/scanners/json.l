/* The tokens of RFC 8259. */
%%
[ \t\r\n]+                                                   ;
"{"                                                          return LEFT_BRACE;
"}"                                                          return RIGHT_BRACE;
"["                                                          return LEFT_BRACKET;
"]"                                                          return RIGHT_BRACKET;
":"                                                          return COLON;
","                                                          return COMMA;
"true"                                                       return TRUE;
"false"                                                      return FALSE;
"null"                                                       return NIL;
-?(0|[1-9][0-9]*)("."[0-9]+)?([eE][+-]?[0-9]+)?              return NUMBER;
\"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\"       return STRING;
