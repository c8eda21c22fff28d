/* Indentation, with delimiters that hold line breaks and brackets. */
%indent NEWLINE INDENT DEDENT
%brackets '(' ')' '{' '}'
%x LONG "long string" HERE "here-document" TEXT "string"
%s FIELD "field" PENDING
%%
<PENDING>\n                { BEGIN(INITIAL); yy_push_deferred(); yymore(); }
\r?\n                      NEWLINE
[ \t]+|#[^\r\n]*           ;
[a-z]+                     NAME
[0-9]+                     NUMBER
"/"[^/\n]+"/"              REGEX

"["(?<level>=*)"["         { yy_push_state(LONG); yymore(); }
<LONG>"]"(?P=level)"]"     { yy_pop_state(); return STRING; }
<LONG>[^\]]+|"]"           yymore();

"<<"(?<tag>[A-Z]+)         { yy_defer_state(HERE); BEGIN(PENDING); return REDIRECT; }
<HERE>^" "*(?P=tag)/\n     { yy_pop_state(); return BODY; }
<HERE>.+|\n                yymore();

(?<quote>["'])             { yy_push_state(TEXT); return OPEN; }
<TEXT>(?P=quote)           { yy_pop_state(); return CLOSE; }
<TEXT>[^"'{]+|["']         STRING
<TEXT>"{"                  { yy_push_state(FIELD); return '{'; }
<FIELD>"}"                 { yy_pop_state(); return '}'; }
