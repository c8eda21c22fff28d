/* Indentation, nested comments and long strings: what needs code in a scanner. */
%{
#[derive(Default)]
pub struct Layout {
    pub widths: Vec<usize>,
    pub comments: usize,
}
%}
%option extra-type="Layout"
%x COMMENT STRING
%%
\n" "*     {
    let (width, current) = (yyleng - 1, yyextra.widths.last().copied().unwrap_or(0));
    if width > current {
        yyextra.widths.push(width);
        return INDENT;
    } else if width < current {
        yyextra.widths.pop();
        yyless(0);
        return DEDENT;
    }
}
<INITIAL><<EOF>> {
    if yyextra.widths.pop().is_none() {
        yyterminate();
    }
    return DEDENT;
}
<INITIAL,COMMENT>"(*" {
    yyextra.comments += usize::from(YY_START == INITIAL);
    yy_push_state(COMMENT);
}
<COMMENT>"*)"      yy_pop_state();
<COMMENT>.|\n      ;
<COMMENT><<EOF>>   { return Err("a comment is not closed"); }
\"                 { BEGIN(if yylloc.start == 0 { INITIAL } else { STRING }); yymore(); }
<STRING>[^"]+      yymore();
<STRING>\"         { BEGIN(INITIAL); return STRING; }
[a-z]+             { return if yytext.len() > 3 { LONG } else { SHORT }; }
[0-9]+             { yytext.parse::<u8>()?; BYTE }
[-+]               { if yytext == "+" { return '+'; } return yytext[0]; }
" "                ;
