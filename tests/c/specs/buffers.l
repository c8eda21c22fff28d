/* `<name` includes a file, `{text}` scans a copy of the text, and `!` a buffer of our own. */
%{
static YY_BUFFER_STATE outer;
static char own[] = "own text\0";
static int wraps;
%}
%%
"<"[a-z]+   yypush_buffer_state(yy_create_buffer(fopen(yytext + 1, "r"), 4)); ++wraps;
"{"[^}]*"}" outer = YY_CURRENT_BUFFER; yy_scan_bytes(yytext + 1, yyleng - 2);
"!"         outer = YY_CURRENT_BUFFER; printf("%d", !yy_scan_buffer(own, 4)); yy_scan_buffer(own, sizeof own);
flush       YY_FLUSH_BUFFER;
restart     yyrestart(fopen("two", "r"));
next        wraps = -1; yy_set_bol(1);
^[a-z^ ]    printf("first(%s)", yytext);
[a-z]+      printf("word(%s,%d)", yytext, YY_AT_BOL());
<<EOF>>     {
                if (outer) {
                    yy_delete_buffer(YY_CURRENT_BUFFER);
                    yy_switch_to_buffer(outer);
                    outer = NULL;
                } else if (wraps > 0) {
                    --wraps;
                    fclose(yyin);
                    yypop_buffer_state();
                } else {
                    return 0;
                }
            }
%%
int yywrap(void)
{
    puts("wrap");
    if (wraps >= 0)
        return 1;
    wraps = 0;
    yyin = fopen("two", "r");
    return 0;
}

int main(void)
{
    YY_BUFFER_STATE first = yy_scan_string("from a string");
    yylex();
    yy_delete_buffer(first);
    yyrestart(stdin);
    yylex();
    yyin = fopen("one", "r");
    if (yyin)
        yylex();
    return yylex_destroy();
}
