/* Lua 5.4 (sections 3 and 9 of its manual). The actions build the tree of tree.rs. The
 * `[name]`s and `%as` are for the typed views of the language server, which ignores the actions. */
%{
use demo_syntax::{Arena, Node};

use crate::escapes;
use crate::tree::{BinaryOperator::*, ExprKind::*, StmtKind::*, UnaryOperator::*, *};
%}

%parse-param {arena: &'input Arena}

%token NAME NUMBER STRING LONG_STRING SHEBANG MALFORMED_NUMBER

/* A line that starts with '#' is skipped at the top of the file. Elsewhere '#' is an operator. */
%soft SHEBANG

/* Nothing need separate two statements, so `a = f (g)()` might be one or two. It is one: a '('
   continues what stands before it. */
%precedence COMPLETE
%precedence '('

%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'

%type <Block<'input>> chunk block
%type <Stmt<'input>> statement return
%type <Branch<'input>> branch
%type <Variable<'input>> local
%type <Attribute> attribute
%type <Expr<'input>> expr prefix variable call function_name string table
%type <&[Expr<'input>]> arguments
%type <&Node<Body<'input>>> body
%type <(&[Name<'input>], bool)> parameters
%type <Field<'input>> field
%type <Name<'input>> name
%type <BinaryOperator> binary
%type <UnaryOperator> unary
%type <&[X]> list

/* What stands in the tree where the input has an error. */
%placeholder { MISSING_NAME } NAME
%placeholder { arena.node(@$, MissingExpr) } expr string
%placeholder { arena.node(@$, MissingStmt) } statement
%placeholder { &[] } chunk

%%

chunk: shebang? block { $2 } ;

shebang
    : SHEBANG
        {
            if @1.start > 0 { yyerror("only the first line of a file may start with '#'"); }
        }
    ;

block: statement* return? { $1.extend($2); arena.list($1) } ;

/* Statements */

statement
    : ';'                                                { arena.node(@$, Empty) }
    | list(variable)[targets] '=' list(expr)[values] %as Assign  { arena.node(@$, Assign($1, $3)) }
    | call %prec COMPLETE                                { arena.node(@$, Evaluate($1)) }
    | "::" name "::"                                     { arena.node(@$, Label($2)) }
    | "goto" name                                        { arena.node(@$, Goto($2)) }
    | "break"                                            { arena.node(@$, Break) }
    | "do" block "end"                                   { arena.node(@$, Do($2)) }
    | "while" expr "do" block "end"                      { arena.node(@$, While($2, $4)) }
    | "repeat" block "until" expr                        { arena.node(@$, Repeat($2, $4)) }
    | "if" separated_nonempty(branch, "elseif") ("else" block)? "end"
        { arena.node(@$, If(arena.list($2), $3)) }
    | "for" name '=' expr ',' expr (',' expr)? "do" block "end" %as For
        { arena.node(@$, For($2, $4, $6, $7, $9)) }
    | "for" list(name) "in" list(expr) "do" block "end" %as ForIn
        { arena.node(@$, ForIn($2, $4, $6)) }
    | "function" function_name (':' name[method])? body  { arena.node(@$, Define($2, $3, $4)) }
    | "local" "function" name body %as LocalFunction     { arena.node(@$, LocalFunction($3, $4)) }
    | "local" list(local)[locals] ('=' list(expr)[values])? %as Local
        { arena.node(@$, Local($2, $3.unwrap_or(&[]))) }
    ;

return: "return" list(expr)? ';'? { arena.node(@$, Return($2.unwrap_or(&[]))) } ;

branch: expr "then" block { Branch { test: $1, body: $3 } } ;

local: name ('<' attribute '>')? { Variable { name: $1, attribute: $2 } } ;

attribute
    : NAME
        {
            if !matches!($1, "const" | "close" | MISSING_NAME) {
                yyerror("unknown attribute; write const or close");
            }
            if $1 == "close" { Attribute::Close } else { Attribute::Const }
        }
    ;

/* Functions */

function_name
    : NAME                    { arena.node(@$, Var($1)) }
    | function_name '.' name  { arena.node(@$, Member($1, $3)) }
    ;

body
    : '(' parameters ')' block "end"
        {
            let (parameters, is_variadic) = $2;
            arena.node(@$, Body { parameters, is_variadic, block: $4 })
        }
    ;

parameters
    : %empty             { (&[], false) }
    | (name ',')* name   { $1.push($2); (arena.list($1), false) }
    | (name ',')* "..."  { (arena.list($1), true) }
    ;

/* Expressions */

expr
    : "nil"                   { arena.node(@$, Nil) }
    | "true"                  { arena.node(@$, Boolean(true)) }
    | "false"                 { arena.node(@$, Boolean(false)) }
    | "..."                   { arena.node(@$, Varargs) }
    | NUMBER                  { arena.node(@$, Number($1)) }
    | string
    | table
    | "function" body         { arena.node(@$, Function($2)) }
    | prefix %prec COMPLETE
    | expr binary expr        { arena.node(@$, Binary($2, $1, $3)) }
    | unary expr %prec UNARY  { arena.node(@$, Unary($1, $2)) }
    ;

%inline binary
    : "or"   { Or }
    | "and"  { And }
    | '<'    { Less }
    | "<="   { LessOrEqual }
    | "=="   { Equal }
    | '>'    { Greater }
    | ">="   { GreaterOrEqual }
    | "~="   { NotEqual }
    | '|'    { BitOr }
    | '~'    { BitXor }
    | '&'    { BitAnd }
    | ".."   { Concat }
    | "<<"   { ShiftLeft }
    | ">>"   { ShiftRight }
    | '+'    { Add }
    | '-'    { Subtract }
    | '*'    { Multiply }
    | '/'    { Divide }
    | "//"   { FloorDivide }
    | '%'    { Modulo }
    | '^'    { Power }
    ;

unary
    : "not"  { Not }
    | '-'    { Negate }
    | '#'    { Length }
    | '~'    { BitNot }
    ;

%inline prefix
    : variable
    | call
    | '(' expr ')'  { arena.node(@$, Parenthesized($2)) }
    ;

variable
    : NAME                                { arena.node(@$, Var($1)) }
    | prefix '[' expr[key] ']' %as Index  { arena.node(@$, Index($1, $3)) }
    | prefix '.' name %as Member          { arena.node(@$, Member($1, $3)) }
    ;

call
    : prefix arguments %as Function         { arena.node(@$, Call($1, $2)) }
    | prefix ':' name arguments %as Method  { arena.node(@$, MethodCall($1, $3, $4)) }
    ;

arguments
    : '(' list(expr)? ')'  { $2.unwrap_or(&[]) }
    | (table | string)     { arena.list([$1]) }
    ;

table: '{' separated_trailing(field, ',' | ';') '}' { arena.node(@$, Table(arena.list($2))) } ;

field
    : '[' expr[key] ']' '=' expr[value] %as Keyed  { Field::Keyed($2, $5) }
    | name '=' expr %as Named                      { Field::Named($1, $3) }
    | expr %as Positional                          { Field::Positional($1) }
    ;

string
    : LONG_STRING  { arena.node(@$, Str($1)) }
    | STRING
        {
            for error in escapes::errors($1, @1) { yyerror(error); }
            arena.node(@$, Str($1))
        }
    ;

name: NAME { arena.node(@$, $1) } ;

list(X): separated_nonempty(X, ',') { arena.list($1) } ;
