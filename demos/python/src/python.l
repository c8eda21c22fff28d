/* The tokens of Python 3.11 (chapter 2 of its reference). Keywords and most operators come from
   the grammar. */
EOL       \r\n|\r|\n

DIGITS    [0-9](_?[0-9])*
INTEGER   [1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[0-9A-Fa-f])+
EXPONENT  [eE][+-]?{DIGITS}
FLOAT     ({DIGITS}?"."{DIGITS}|{DIGITS}"."){EXPONENT}?|{DIGITS}{EXPONENT}

/* A string in each kind of quotes, up to its closing quote. */
ESCAPE    \\({EOL}|.)
SHORT1    '([^'\\\r\n]|{ESCAPE})*
SHORT2    \"([^"\\\r\n]|{ESCAPE})*
LONG1     '''('{0,2}([^'\\]|{ESCAPE}))*
LONG2     \"\"\"(\"{0,2}([^"\\]|{ESCAPE}))*
QUOTED    {SHORT1}'|{SHORT2}\"|{LONG1}'''|{LONG2}\"\"\"

%indent NEWLINE INDENT DEDENT
%brackets '(' ')' '[' ']' '{' '}'

/* The text of an f-string, in one quote or three. */
%x SHORT "f-string" LONG "f-string" RAW_SHORT "f-string" RAW_LONG "f-string"
/* A replacement field: its expression, brackets within that, the place after a conversion such as
   !r, and its format specification. */
%s FIELD "replacement field" NESTED
%x CONVERTED SPEC
%%
{EOL}                               NEWLINE
[ \t\f]+                            ;
<INITIAL>#[^\r\n]*                  ;
<INITIAL>\\{EOL}/(.|\n)             ;

[_\p{XID_Start}]\p{XID_Continue}*   NAME
{INTEGER}|{FLOAT}                   NUMBER
({DIGITS}|{FLOAT})[jJ]              IMAGINARY
(?i:r|u)?{QUOTED}                   STRING
(?i:b|br|rb){QUOTED}                BYTES

  /* No rule of the grammar takes these tokens. They keep a slip such as 0777 in one piece. */

({INTEGER}|{FLOAT})[0-9_]+          MALFORMED_NUMBER
(?i:r|u|b|br|rb)?({LONG1}|{LONG2})   UNCLOSED_STRING

  /* An f-string remembers its quote, and ends at the same one. */

(?i:f)(?<quote>'|\")                { yy_push_state(SHORT); return FSTRING_START; }
(?i:f)(?<quote>'''|\"\"\")          { yy_push_state(LONG); return FSTRING_START; }
(?i:fr|rf)(?<quote>'|\")            { yy_push_state(RAW_SHORT); return FSTRING_START; }
(?i:fr|rf)(?<quote>'''|\"\"\")      { yy_push_state(RAW_LONG); return FSTRING_START; }

<SHORT,LONG,RAW_SHORT,RAW_LONG>{
  (?P=quote)                        { yy_pop_state(); return FSTRING_END; }
  "{{"|"}}"                         FSTRING_TEXT
}
<SHORT,LONG,RAW_SHORT,RAW_LONG,SPEC>{
  [^{}\\'"\r\n]+|['"]               FSTRING_TEXT
  \\([^{}]|\r\n)?[^{}\\'"\r\n]*     FSTRING_TEXT
  "{"                               { yy_push_state(FIELD); return '{'; }
}
<SHORT,LONG,SPEC>\\N\{[^{}'"\r\n]*\}   FSTRING_TEXT
<LONG,RAW_LONG,SPEC>{EOL}           FSTRING_TEXT
<SHORT,RAW_SHORT>{EOL}              { yyless(0); yy_unclosed(); }

  /* The expression of a field has the tokens of any other, up to a ':' or '}' outside brackets. */

<FIELD>![ars]                       { BEGIN(CONVERTED); return CONVERSION; }
<FIELD,CONVERTED>:=?                { yyless(1); BEGIN(SPEC); return FORMAT; }
<FIELD,CONVERTED,SPEC>"}"           { yy_pop_state(); return '}'; }
<CONVERTED>[^:{}'"\r\n]+/"}"        FSTRING_TEXT
<CONVERTED>.|\n                     yy_unclosed();
<FIELD,NESTED>[(\[{]                { yy_push_state(NESTED); return yytext[0]; }
<NESTED>[)\]}]                      { yy_pop_state(); return yytext[0]; }
":"                                 ':'
":="                                ":="

  /* The f-string's own quote ends a field that lacks its '}', even after what looks like a prefix. */

<FIELD,NESTED,SPEC>(?i:[bfru]{0,2})(?P=quote)   yy_unclosed();
