/* C's tokens. The actions are plain, so the spec is both a C program and a Rust module. */
%{
#include <stdio.h>
#define KINDS(X) X(TYPE) X(CONTROL) X(STORAGE) X(SIZEOF) X(NAME) X(INTEGER) X(FLOAT) X(CHARACTER) \
    X(STRING) X(DIRECTIVE) X(HEADER) X(CALLED) X(ASSIGN) X(OPERATOR) X(OTHER)
#define VALUE(kind) kind,
#define TEXT(kind) #kind,
enum { NONE, KINDS(VALUE) };
static const char *const names[] = { "", KINDS(TEXT) };
static long end;
#define YY_USER_ACTION end += yyleng;
%}
%option 8bit noyywrap nounput noinput
%x COMMENT INCLUDE

NAME      [[:alpha:]_][[:alnum:]_]*
EXPONENT  [eE][-+]?[0-9]+
SUFFIX    [uU](l|L|ll|LL)?|(l|L|ll|LL)[uU]?
ESCAPE    \\(.|\n)

%%

([ \t\r\n\f\v]|\\\n)                      ;
"//"([^\n\\]|{ESCAPE})*                   ;
"/*"                                      BEGIN(COMMENT);
<COMMENT>{
  [^*]+|"*"                               ;
  "*/"                                    BEGIN(INITIAL);
}

^[ \t]*#[ \t]*include[ \t]*               { BEGIN(INCLUDE); return DIRECTIVE; }
^[ \t]*#[ \t]*[a-z_]+                     return DIRECTIVE;
<INCLUDE>"<"[^>\n]*">"|\"[^"\n]*\"        { BEGIN(INITIAL); return HEADER; }
<INCLUDE>.|\n                             { BEGIN(INITIAL); return OTHER; }

void|char|short|int|long|float|double     |
signed|unsigned|struct|union|enum|_Bool   return TYPE;
if|else|switch|case|default|while|do|for  |
goto|continue|break|return                return CONTROL;
typedef|extern|static|const|volatile      return STORAGE;
sizeof|_Alignof                           return SIZEOF;
{NAME}/"("                                return CALLED;
{NAME}                                    return NAME;

(0[xX][[:xdigit:]]+|[0-9]+){SUFFIX}?      return INTEGER;
([0-9]*"."[0-9]+|[0-9]+"."){EXPONENT}?[flFL]?  |
[0-9]+{EXPONENT}[flFL]?                   return FLOAT;
[uUL]?'([^'\\\n]|{ESCAPE})+'              return CHARACTER;
(u8|[uUL])?\"([^"\\\n]|{ESCAPE})*\"       return STRING;

([-+*/%&|^]|"<<"|">>")?"="                return ASSIGN;
"..."|"->"|"++"|"--"|"<<"|">>"|[<>=!]"="  |
"&&"|"||"|"##"|[][(){}.&*+~!/%<>^|?:;,#-] return OPERATOR;
.                                         return OTHER;

%%

int main(void) {
    for (int kind; (kind = yylex()) != NONE;)
        printf("%s %ld %ld\n", names[kind], end - yyleng, end);
    return 0;
}
