/* The tokens of RFC 8259. A string without escapes has a token of its own, since its value is its text. */
PLAIN   [^"\\\x00-\x1f]
ESCAPE  \\["\\/bfnrt]|\\u[0-9a-fA-F]{4}
%%
[ \t\r\n]+                                        ;
-?(0|[1-9][0-9]*)("."[0-9]+)?([eE][+-]?[0-9]+)?   NUMBER
\"{PLAIN}*\"                                      PLAIN_STRING
\"({PLAIN}|{ESCAPE})*\"                           ESCAPED_STRING
