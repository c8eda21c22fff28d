/* Every directive, in every spelling that Bison takes. */
%{
static const char *closer = "%}"; /* %} */
%}
%require "3.2"
%language "c"
%skeleton "glr.c"
%glr-parser %nondeterministic-parser
%debug %locations %verbose %token-table %token_table %no-lines %no_lines
%defines %header "every.h"
%file-prefix = "every"
%name-prefix="every_"
%pure_parser
%error-verbose
%no_default_prec %default-prec
%expect 0x0
%expect_rr 1 ;
%define api.token.prefix { TOKEN_ }
%define api.push_pull pull
%define lr.type "lalr"
%define parse.assert
%code { int plain; }
%code requires { struct list; }
%union value { int number; }
%union { char *text; }
%param { int both } { int more }
%parse-param { char **result }
%lex-param { void *scanner }
%initial-action { @$.first_line = 1; $<number>$ = 0; }

#line 40 "elsewhere.y"
%token <number> NUMBER 300 "number" DIGIT 0x12d, <text> NAME _("name")
%term ARROW "->" '\t' "tab"
%token END 0 "end of file"
%nterm <number> sum
%type <text> if-part dotted.name
%left '+' "->" MINUS 310
%right <number> '^'
%binary '<'
%nonassoc '>'
%precedence NEGATE
%destructor { free($$); } <text> DIGIT
%destructor { drop($$, @$); } <*> <>
%printer { show($$); } sum
%start all
%%
all: %empty // The `;` is optional.
   | all[before] statement[ after ] { use(@before, @[after]); }
statement[it]
   : sum ';'
   | either '!'
   | if-part dotted.name %?{ allowed($[if-part]) } '\t'
   | error "tab" ;
   | "while" <number>{ $$ = '}'; }[count] sum { /* $9 */ puts("$9"); use($count, $<text>0, $<text>-1); }
   ;;
%token LATE ;
either: '?' %dprec 1 %merge <pick> %expect-rr 1 | '?' %dprec 2 %merge <pick>
if-part: "name" { $$ = $1; } ;
dotted.name: '.' NAME { $$ = $NAME; }
sum: sum[a] '+' sum[b] { $$ = $a + $b; }
   | sum ARROW sum | sum '^' sum | sum '<' sum | sum '>' sum
   | MINUS sum %prec NEGATE { $$ = -$2; }
   | "number" | DIGIT | LATE { $$ = 0; }
%%
int main(void) { return every_parse(); } /* %% */
