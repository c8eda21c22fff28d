%indent NEWLINE INDENT DEDENT
%brackets '(' ')'
%x LONG "long string" HERE "here-document" RAW
%%
\n                        { yy_push_deferred(); return NEWLINE; }
" "+                      ;
[a-z]+                    NAME
"/"[a-z ]+"/"             REGEX
"["(?<level>=*)"["        { yy_push_state(LONG); yymore(); }
<LONG>"]"(?P=level)"]"    { yy_pop_state(); return STRING; }
<LONG>[^\]]+|"]"          yymore();
"<<"(?<tag>[A-Z]+)        { yy_defer_state(HERE); return STRING; }
<HERE>^(?P=tag)\n         yy_pop_state();
<HERE>.*\n?               ;
<RAW>[^}]+                STRING
<RAW>"}"                  '}'
