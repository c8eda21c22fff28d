/* The tokens of JSON (RFC 8259). Punctuation and the three literals come from the grammar. */
DIGITS     [0-9]+
INTEGER    -?(0|[1-9][0-9]*)
CHARACTER  [^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4}
%x FAULTY
%%
[ \t\r\n]+                                    ;
{INTEGER}("."{DIGITS})?([eE][+-]?{DIGITS})?   NUMBER
\"{CHARACTER}*\"                              STRING

  /* The rules below win only where those above fail. Each notes the fault and carries on with the
     token that was meant, so that the parser finds the next error too. */

[-+.0-9][-+.0-9A-Za-z]*  {
    faults.push(yylloc.error("malformed number; write it like 0, -12, 0.5 or 1e-3"));
    return NUMBER;
}
[A-Za-z_][A-Za-z_0-9]*|'[^'\r\n]*'  {
    faults.push(yylloc.error("expected true, false, null or a string in double quotes"));
    return STRING;
}
"//"[^\r\n]*|"/*"([^*]|"*"+[^*/])*("*"+"/")?  {
    faults.push(yylloc.error("JSON has no comments"));
}

\"                       BEGIN(FAULTY);
<FAULTY>{CHARACTER}+     ;
<FAULTY>\"               BEGIN(INITIAL); return STRING;
<FAULTY>\\               { faults.push(yylloc.error(r"invalid escape; a backslash is written \\")); }
<FAULTY>[\r\n]           |
<FAULTY><<EOF>>          {
    faults.push(yylloc.error("this string is not closed on its line"));
    BEGIN(INITIAL);
    return STRING;
}
<FAULTY>.                { faults.push(yylloc.error("a control character must be escaped")); }
