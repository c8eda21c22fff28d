/* What actions can do. DRIP feeds it a few bytes at a time, and WATCH sees every match. */
%top{
#define FROM_TOP 1
}
%option noyywrap yylineno stack
%{
#ifdef REENTRANT
#define ONLY yyscanner
#define ALSO , yyscanner
#else
#define ONLY
#define ALSO
#define YY_DECL static int next(int *calls)
#endif
#ifdef __cplusplus
#define input yyinput
#endif
#ifdef DRIP
#define YY_INPUT(into, result, most) result = (int) fread(into, 1, most > 3 ? 3 : 1, yyin)
#endif
#ifdef WATCH
#define YY_USER_ACTION printf("(%d/%d)", yy_act, YY_NUM_RULES);
#endif
#define YY_USER_INIT puts("init")
#define SAY(what) printf("%d: %s [%s] %d\n", yylineno, what, yytext, (int) yyleng)
%}
%s QUOTED
%x ONE COMMENT STRING
%e 2000
DIGITS [0-9]+
%%
    int here = FROM_TOP;
%{
#ifndef REENTRANT
    ++*calls;
#endif
%}
if|while|a_very_long_keyword_indeed  SAY("keyword");
stop                  yyterminate();
^end$                 SAY("whole line");
^#.*                  SAY("directive");
[a-z]+/"("            SAY("call");
aa/b+" "              SAY("head");
c*/d" "               { SAY("maybe empty"); BEGIN ONE; }
<ONE>.                BEGIN INITIAL;
[a-z_][a-z_0-9]*      { SAY("word"); return here; }
{DIGITS}/".."         SAY("range");
0x[0-9a-f]+           |
{DIGITS}              { static int count; printf("%d ", ++count); SAY("integer"); }
{DIGITS}"."{DIGITS}(e[-+]?{DIGITS})? SAY("real");
\"                    BEGIN(STRING); yymore();
<STRING>{
    [^\\"]+|\\.       yymore();
    \"                SAY("string"); BEGIN(INITIAL);
}
"<<"                  BEGIN QUOTED;
<QUOTED>">>"          printf("%d\n", YY_START); BEGIN 0;
=-\n?                 yyless(1); SAY("less");
@[a-z]*               { int count = 40; while (count--) unput(count % 8 ? 'u' : '\n'); }
<INITIAL,COMMENT>"/*" yy_push_state(COMMENT ALSO);
<COMMENT>"*/"         printf("%d\n", yy_top_state(ONLY)); yy_pop_state(ONLY);
<COMMENT>.|\n         ;
<COMMENT,STRING><<EOF>> { puts("unclosed"); BEGIN(INITIAL); return 2; }
"//"                  { int c; while ((c = input(ONLY)) > 0 && c != '\n') putchar(c); printf("%d\n", c); }
%[0-9]                { int c = input(ONLY); SAY("peek"); unput(c); }
\0a?                  printf("NUL %d\n", (int) yyleng);
[\x80-\xff]+          ECHO; fputs("!", yyout);
"$"                   yy_pop_state(ONLY);
[ \t]+                ;
\n                    ;
%%
int main(void)
{
    int calls = 0, token;
#ifdef REENTRANT
    yyscan_t scanner;
    yylex_init(&scanner);
    while ((token = yylex(scanner)) == 1)
        ++calls;
    printf("%d calls, %d lines\n", calls, yyget_lineno(scanner));
    yylex_destroy(scanner);
#else
    while ((token = next(&calls)) == 1) {}
    printf("%d calls, %d lines\n", calls, yylineno);
    yylex_destroy();
#endif
    return token;
}
