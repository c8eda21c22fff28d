/* Each thing that a scanner can ask of the runtime. `yyextra` counts the comments. */
%option extra-type="usize"
%x COMMENT STRING
%%
[ \n]+                   ;
if                       IF
else                     ELSE
while                    WHILE
akeywordoversixteen      LONG
[a-z\p{Greek}]+          WORD
^#[a-z]+                 DIRECTIVE
[0-9]+/".."              FROM
[A-Z]+/" "*\(            CALL
@[0-9]{4}(:[0-9]{2}){2}  DATE
-/[0-9]+                 SIGN
[0-9]+                   { yytext.parse::<u8>()?; BYTE }
"<<"                     { yyless(1); return LESS; }
[<(.]                    return yytext[0];
<INITIAL,COMMENT>"/*"    { *yyextra += usize::from(YY_START == INITIAL); yy_push_state(COMMENT); }
<COMMENT>"*/"            { assert!(yy_top_state().is_some()); yy_pop_state(); }
<COMMENT>.|\n            ;
<COMMENT><<EOF>>         { return Err(yylloc.error("a comment is not closed")); }
\"                       { BEGIN(STRING); yymore(); }
<STRING>[^"]+            yymore();
<STRING>\"               { BEGIN(INITIAL); return STRING; }
<STRING><<EOF>>          { if yyleng > 99 { return STRING; } yyterminate(); }
