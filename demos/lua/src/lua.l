/* The tokens of Lua 5.4 (section 3.1 of its manual). The grammar gives keywords and operators. */
DECIMAL      ([0-9]+"."?[0-9]*|"."[0-9]+)([eE][+-]?[0-9]+)?
HEX          [0-9A-Fa-f]
HEXADECIMAL  0[xX]({HEX}+"."?{HEX}*|"."{HEX}+)([pP][+-]?[0-9]+)?
NUMBER       {DECIMAL}|{HEXADECIMAL}
ESCAPE       \\(z[[:space:]]*|\r\n|\n\r|.|\n)
DOUBLE       \"([^"\\\r\n]|{ESCAPE})*
SINGLE       '([^'\\\r\n]|{ESCAPE})*

%x LONG "long string" COMMENT "long comment"
%%
[[:space:]]+                ;
[A-Za-z_][A-Za-z_0-9]*      NAME
{NUMBER}                    NUMBER
{DOUBLE}\"|{SINGLE}'        STRING
^#.*                        SHEBANG

  /* A long bracket ends only at one with as many equals signs: [==[ ]] is still open ]==] */

"["(?<level>=*)"["          { yy_push_state(LONG); yymore(); }
<LONG>"]"(?P=level)"]"      { yy_pop_state(); return LONG_STRING; }
<LONG>[^\]]+|"]"            yymore();

"--["(?<level>=*)"["        yy_push_state(COMMENT);
<COMMENT>"]"(?P=level)"]"   yy_pop_state();
<COMMENT>[^\]]+|"]"         ;

  /* Any other comment runs to the end of its line. */

"--"([^\[\r\n][^\r\n]*)?          ;
"--["=*([^=\[\r\n][^\r\n]*)?      ;

  /* No rule of the grammar takes this token. It keeps a slip such as 3x in one piece. */

{NUMBER}[A-Za-z_0-9.]+      MALFORMED_NUMBER
