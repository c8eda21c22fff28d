/* A markup language, whose tokens depend on start conditions. */
%x TAG VALUE COMMENT
%%
[^<&]+                              return TEXT;
<INITIAL,VALUE>"&"#?[a-z0-9]+";"    return ENTITY;
"<"                                 { BEGIN(TAG); return OPEN; }
"</"                                { BEGIN(TAG); return OPEN_END; }
"<!--"                              BEGIN(COMMENT);
<TAG>[ \t\r\n]+                     ;
<TAG>[a-zA-Z_][-a-zA-Z_0-9:]*       return NAME;
<TAG>"="                            return EQUALS;
<TAG>\"                             { BEGIN(VALUE); return QUOTE; }
<TAG>">"                            { BEGIN(INITIAL); return CLOSE; }
<TAG>"/>"                           { BEGIN(INITIAL); return CLOSE_EMPTY; }
<VALUE>[^"&]+                       return TEXT;
<VALUE>\"                           { BEGIN(TAG); return QUOTE; }
<COMMENT>[^-]+                      ;
<COMMENT>"-"                        ;
<COMMENT>"-->"                      BEGIN(INITIAL);
