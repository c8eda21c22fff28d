/* Python 3.11 (chapters 6 to 8 of its reference). The actions build the tree of tree.rs.

   Where an exact rule would only give a worse message, as for the target in `f() = 1`, the grammar
   takes more than Python does and an action reports the rest.

   Much of the parser's time goes into reductions, so the commonest small rules are `%inline`. Their
   actions then run as part of the rule that uses them. */
%{
use demo_syntax::Arena;

use crate::items::Items;
use crate::tree::{Comparison::*, ExprKind::*, Operator::*, StmtKind::*, UnaryOperator::*, *};
use crate::{check, strings};
%}

%parse-param {text: &'input str} {arena: &'input Arena}

%token NEWLINE INDENT DEDENT NAME NUMBER IMAGINARY STRING BYTES MALFORMED_NUMBER UNCLOSED_STRING
%token FSTRING_START FSTRING_TEXT FSTRING_END CONVERSION FORMAT

/* These are keywords only where the parser can take them, and names elsewhere. */
%soft "match" "case" "_"

/* In two places one token of lookahead is too little, and the parser tries both readings:
       match (x).y = 1      against     match (x).y:        (also with [ + - * and not)
       with (a, b) as c:    against     with (a, b):        */
%glr-parser
%expect 6
%expect-rr 2

%left "or"
%left "and"
%precedence "not"
%left '|'
%left '^'
%left '&'
%left "<<" ">>"
%left '+' '-'
%left '*' '/' "//" '%' '@'
%precedence UNARY
%right "**"

%type <Block<'input>> module block elif else finally
%type <Items<Stmt<'input>>> statements
%type <Vec<Stmt<'input>>> line
%type <Stmt<'input>> statement simple compound
%type <Items<Expr<'input>>> assignees
%type <Source<'input>> source
%type <&[Alias<'input>]> imports
%type <Alias<'input>> alias
%type <&[&str]> path word
%type <&[Item<'input>]> with_items
%type <Item<'input>> with_item
%type <Handler<'input>> except except_star
%type <(Expr<'input>, Option<&str>)> caught
%type <&[Expr<'input>]> decorators
%type <&[Parameter<'input>]> parameters
%type <Parameter<'input>> parameter
%type <Option<Expr<'input>>> annotation no_annotation
%type <Expr<'input>> value yield named expr logic comparison arithmetic primary atom group generator
%type <Expr<'input>> tuple sequence starred target targets slice
%type <Expr<'input>> strings joined string bytes constant literal signed number qualified dotted
    variable
%type <&[Argument<'input>]> arguments
%type <Argument<'input>> argument
%type <Entry<'input>> entry
%type <&[Clause<'input>]> clauses
%type <Clause<'input>> clause
%type <Part<'input>> part
%type <Case<'input>> case
%type <Pattern<'input>> patterns pattern alternatives closed element
%type <(Expr<'input>, Pattern<'input>)> key_pattern
%type <(&str, Pattern<'input>)> keyword_pattern
%type <&str> name capture
%type <Operator> binary augmented
%type <UnaryOperator> unary
%type <Comparison> compare
%type <bool> async
%type <&[X]> list items open
%type <Items<X>> commas

/* What stands in the tree where the input has an error. */
%placeholder { MISSING_NAME } NAME
%placeholder { arena.node(@$, MissingExpr) } atom
%placeholder { arena.node(@$, PatternKind::Missing) } closed
%placeholder { arena.node(@$, MissingStmt) } simple compound
%placeholder { &[] } module

%%

module
    : %empty      { &[] }
    | statements  { arena.list($1) }
    ;

block
    : simple NEWLINE                    { arena.list([$1]) }
    | line                              { arena.list($1) }
    | NEWLINE INDENT statements DEDENT  { arena.list($3) }
    ;

statements
    : statement             { Items::of($1) }
    | statements statement  { $1.push($2); $1 }
    | line                  { Items::Many($1) }
    | statements line       { $2.into_iter().for_each(|it| $1.push(it)); $1 }
    ;

%inline statement
    : simple NEWLINE
    | compound
    ;

/* A line with semicolons. */
line: (simple ';')+ simple? NEWLINE { $1.extend($2); $1 } ;

/* Simple statements */

simple
    : value                           { arena.node(@$, Evaluate($1)) }
    | assignees value                 { arena.node(@$, Assign(arena.list($1), $2)) }
    | variable augmented value        { arena.node(@$, Update($1, $2, $3)) }
    | variable ':' expr ('=' value)?  { arena.node(@$, Annotate($1, $3, $4)) }
    | "assert" expr (',' expr)?       { arena.node(@$, Assert($2, $3)) }
    | "pass"                          { arena.node(@$, Pass) }
    | "break"                         { arena.node(@$, Break) }
    | "continue"                      { arena.node(@$, Continue) }
    | "return" tuple(starred(expr))?  { arena.node(@$, Return($2)) }
    | "raise"                         { arena.node(@$, Raise(None, None)) }
    | "raise" expr ("from" expr)?     { arena.node(@$, Raise(Some($2), $3)) }
    | "import" list(alias(path))      { arena.node(@$, Import($2)) }
    | "from" source "import" imports  { arena.node(@$, ImportFrom($2, $4)) }
    | "global" list(NAME)             { arena.node(@$, Global($2)) }
    | "nonlocal" list(NAME)           { arena.node(@$, Nonlocal($2)) }
    | "del" items(arithmetic)
        {
            for error in check::deleted($2) { yyerror(error); }
            arena.node(@$, Delete($2))
        }
    ;

value
    : tuple(starred(expr))
    | yield
    ;

assignees
    : target(value) '='            { Items::of($1) }
    | assignees target(value) '='  { $1.push($2); $1 }
    ;

/* Only the token after a target shows that it is one, so it is parsed as an expression. */
%inline target(X)
    : X
        {
            for error in check::assigned($1) { yyerror(error); }
            $1
        }
    ;

variable
    : expr
        {
            if let Err(error) = check::single($1) { yyerror(error); }
            $1
        }
    ;

augmented
    : "+="   { Add }
    | "-="   { Subtract }
    | "*="   { Multiply }
    | "@="   { MatrixMultiply }
    | "/="   { Divide }
    | "//="  { FloorDivide }
    | "%="   { Modulo }
    | "**="  { Power }
    | "|="   { BitOr }
    | "^="   { BitXor }
    | "&="   { BitAnd }
    | "<<="  { ShiftLeft }
    | ">>="  { ShiftRight }
    ;

/* Three dots in a row are one token. */
source
    : ('.' | "...")+       { Source { level: $1.concat().len(), path: &[] } }
    | ('.' | "...")* path  { Source { level: $1.concat().len(), path: $2 } }
    ;

imports
    : '*'                         { &[Alias { path: &["*"], name: None }] }
    | list(alias(word))
    | '(' items(alias(word)) ')'  { $2 }
    ;

alias(X): X ("as" NAME)? { Alias { path: $1, name: $2 } } ;

path: separated_nonempty(NAME, '.') { arena.list($1) } ;

word: NAME { arena.list([$1]) } ;

/* Compound statements */

compound
    : "if" named ':' block elif     { arena.node(@$, If($2, $4, $5)) }
    | "while" named ':' block else  { arena.node(@$, While($2, $4, $5)) }
    | async "for" targets "in" tuple(starred(expr))[values] ':' block else
        {
            let (is_async, target, iterable) = ($async, $targets, $values);
            arena.node(@$, For { is_async, target, iterable, body: $block, otherwise: $else })
        }
    | async "with" with_items ':' block
        { arena.node(@$, With { is_async: $async, items: $with_items, body: $block }) }
    | "try" ':' block (except+ | except_star+)[handlers] else finally?
        {
            let (handlers, finally) = (arena.list($handlers), $finally.unwrap_or_default());
            arena.node(@$, Try { body: $block, handlers, otherwise: $else, finally })
        }
    | "try" ':' block finally
        { arena.node(@$, Try { body: $block, handlers: &[], otherwise: &[], finally: $finally }) }
    | "match" (named | sequence(starred(named))) ':' NEWLINE INDENT case+ DEDENT
        { arena.node(@$, Match($2, arena.list($6))) }
    | decorators async "def" NAME '(' parameters(annotation) ')' ("->" expr)?[returns] ':' block
        {
            arena.node(@$, Def(arena.node(@$, Function {
                decorators: $decorators, is_async: $async, name: $NAME,
                parameters: $parameters, returns: $returns, body: $block,
            })))
        }
    | decorators "class" NAME arguments? ':' block
        {
            let arguments = $arguments.unwrap_or_default();
            arena.node(@$, Class { decorators: $decorators, name: $NAME, arguments, body: $block })
        }
    ;

%inline async
    : %empty   { false }
    | "async"  { true }
    ;

%inline decorators
    : %empty                           { &[] }
    | ('@' named[decorator] NEWLINE)+  { arena.list($1) }
    ;

/* An `elif` is an `if` that stands alone in the `else` block. */
elif
    : else
    | "elif" named ':' block elif  { arena.list([arena.node(@$, If($2, $4, $5))]) }
    ;

else
    : %empty            { &[] }
    | "else" ':' block  { $3 }
    ;

finally: "finally" ':' block { $3 } ;

except
    : "except" ':' block         { Handler { is_group: false, caught: None, body: $3 } }
    | "except" caught ':' block  { Handler { is_group: false, caught: Some($2), body: $4 } }
    ;

except_star
    : "except" '*' caught ':' block  { Handler { is_group: true, caught: Some($3), body: $5 } }
    ;

caught: expr ("as" NAME)? { ($1, $2) } ;

/* `with (a, b):` has two items, and not one that is a tuple. */
with_items
    : '(' items(with_item) ')' %dprec 2  { $2 }
    | list(with_item) %dprec 1
    ;

with_item: expr ("as" target(starred(arithmetic)))? { Item { value: $1, target: $2 } } ;

targets: target(tuple(starred(arithmetic))) ;

parameters(A)
    : items(parameter(A))?
        {
            let parameters = $1.unwrap_or_default();
            if let Err(error) = check::parameters(parameters) { yyerror(error); }
            parameters
        }
    ;

parameter(A)
    : NAME A           { arena.node(@$, ParameterKind::Named($1, $2, None)) }
    | NAME A '=' expr  { arena.node(@$, ParameterKind::Named($1, $2, Some($4))) }
    | '/'              { arena.node(@$, ParameterKind::Slash) }
    | '*'              { arena.node(@$, ParameterKind::Star) }
    | '*' NAME A       { arena.node(@$, ParameterKind::Rest($2, $3)) }
    | "**" NAME A      { arena.node(@$, ParameterKind::Keywords($2, $3)) }
    ;

%inline annotation
    : %empty             { None }
    | ':' starred(expr)  { Some($2) }
    ;

no_annotation: %empty { None } ;

/* Patterns */

case: "case" patterns ("if" named)? ':' block { Case { pattern: $2, guard: $3, body: $5 } } ;

patterns
    : pattern
    | open(element)  { arena.node(@$, PatternKind::Sequence($1)) }
    ;

pattern
    : alternatives
    | alternatives "as" capture  { arena.node(@$, PatternKind::As($1, $3)) }
    ;

alternatives
    : closed
    | alternatives '|' closed  { arena.node(@$, PatternKind::Or($1, $3)) }
    ;

closed
    : "_"                      { arena.node(@$, PatternKind::Wildcard) }
    | NAME                     { arena.node(@$, PatternKind::Capture($1)) }
    | (literal | dotted)       { arena.node(@$, PatternKind::Value($1)) }
    | '(' patterns ')'         { $2 }
    | '(' ')'                  { arena.node(@$, PatternKind::Sequence(&[])) }
    | '[' items(element)? ']'  { arena.node(@$, PatternKind::Sequence($2.unwrap_or(&[]))) }
    | '{' (key_pattern ',')* key_pattern? '}'
        {
            $2.extend($3);
            arena.node(@$, PatternKind::Mapping(arena.list($2), None))
        }
    | '{' (key_pattern ',')* "**" capture ','? '}'
        { arena.node(@$, PatternKind::Mapping(arena.list($2), Some($capture))) }
    | qualified '(' (pattern ',')* pattern? ')'
        {
            $3.extend($4);
            arena.node(@$, PatternKind::Class($1, arena.list($3), &[]))
        }
    | qualified '(' (pattern ',')* items(keyword_pattern) ')'
        { arena.node(@$, PatternKind::Class($1, arena.list($3), $4)) }
    ;

element
    : pattern
    | '*' NAME  { arena.node(@$, PatternKind::Rest($2)) }
    ;

key_pattern: (literal | dotted) ':' pattern { ($1, $3) } ;

keyword_pattern: (NAME | "_") '=' pattern { ($1, $3) } ;

capture
    : NAME
        {
            if $1 == "_" { yyerror("'_' cannot be bound here"); }
            $1
        }
    ;

qualified
    : dotted
    | NAME  { arena.node(@$, Name($1)) }
    ;

dotted: qualified '.' NAME { arena.node(@$, Attribute($1, $3)) } ;

literal
    : constant
    | strings
    | signed(NUMBER)
    | signed(IMAGINARY)
    | signed(NUMBER) '+' number(IMAGINARY)  { arena.node(@$, Binary(Add, $1, $3)) }
    | signed(NUMBER) '-' number(IMAGINARY)  { arena.node(@$, Binary(Subtract, $1, $3)) }
    ;

signed(X)
    : number(X)
    | '-' number(X)  { arena.node(@$, Unary(Negate, $2)) }
    ;

/* Expressions, from the loosest to the tightest */

yield
    : "yield" tuple(starred(expr))?  { arena.node(@$, Yield($2)) }
    | "yield" "from" expr            { arena.node(@$, YieldFrom($3)) }
    ;

named
    : expr
    | name ":=" expr  { arena.node(@$, Named($1, $3)) }
    ;

expr
    : logic
    | logic "if" logic "else" expr                 { arena.node(@$, Conditional($1, $3, $5)) }
    | "lambda" parameters(no_annotation) ':' expr  { arena.node(@$, Lambda($2, $4)) }
    ;

logic
    : comparison
    | logic "or" logic   { arena.node(@$, Binary(Or, $1, $3)) }
    | logic "and" logic  { arena.node(@$, Binary(And, $1, $3)) }
    | "not" logic        { arena.node(@$, Unary(Not, $2)) }
    ;

comparison
    : arithmetic
    | arithmetic (compare arithmetic)+  { arena.node(@$, Compare($1, arena.list($2))) }
    ;

compare
    : '<'         { Less }
    | "<="        { LessOrEqual }
    | "=="        { Equal }
    | '>'         { Greater }
    | ">="        { GreaterOrEqual }
    | "!="        { NotEqual }
    | "in"        { In }
    | "not" "in"  { NotIn }
    | "is"        { Is }
    | "is" "not"  { IsNot }
    ;

arithmetic
    : primary
    | "await" primary               { arena.node(@$, Await($2)) }
    | unary arithmetic %prec UNARY  { arena.node(@$, Unary($1, $2)) }
    | arithmetic binary arithmetic  { arena.node(@$, Binary($2, $1, $3)) }
    ;

unary
    : '+'  { Plus }
    | '-'  { Negate }
    | '~'  { BitNot }
    ;

%inline binary
    : '+'   { Add }
    | '-'   { Subtract }
    | '*'   { Multiply }
    | '@'   { MatrixMultiply }
    | '/'   { Divide }
    | "//"  { FloorDivide }
    | '%'   { Modulo }
    | "**"  { Power }
    | '|'   { BitOr }
    | '^'   { BitXor }
    | '&'   { BitAnd }
    | "<<"  { ShiftLeft }
    | ">>"  { ShiftRight }
    ;

primary
    : atom
    | primary '.' NAME              { arena.node(@$, Attribute($1, $3)) }
    | primary '[' tuple(slice) ']'  { arena.node(@$, Subscript($1, $3)) }
    | primary arguments             { arena.node(@$, Call($1, $2)) }
    | primary '(' generator ')'
        { arena.node(@$, Call($1, arena.list([arena.node(@3, ArgumentKind::Positional($3))]))) }
    ;

slice
    : named
    | '*' expr                      { arena.node(@$, Starred($2)) }
    | expr? ':' expr? (':' expr?)?  { arena.node(@$, Slice($1, $3, $4.flatten())) }
    ;

%inline arguments
    : '(' ')'  { &[] }
    | '(' items(argument) ')'
        {
            if let Err(error) = check::arguments($2) { yyerror(error); }
            $2
        }
    ;

%inline argument
    : named          { arena.node(@$, ArgumentKind::Positional($1)) }
    | '*' expr       { arena.node(@$, ArgumentKind::Rest($2)) }
    | name '=' expr  { arena.node(@$, ArgumentKind::Keyword($1, $3)) }
    | "**" expr      { arena.node(@$, ArgumentKind::Keywords($2)) }
    ;

atom
    : name                            { arena.node(@$, Name($1)) }
    | "..."                           { arena.node(@$, Ellipsis) }
    | constant
    | number(NUMBER)
    | number(IMAGINARY)
    | strings
    | '(' group ')'                   { $2 }
    | '(' ')'                         { arena.node(@$, Tuple(&[])) }
    | '[' items(starred(named))? ']'  { arena.node(@$, List($2.unwrap_or_default())) }
    | '{' items(starred(named)) '}'   { arena.node(@$, Set($2)) }
    | '{' items(entry)? '}'           { arena.node(@$, Dict($2.unwrap_or_default())) }
    | '[' named clauses ']'           { arena.node(@$, ListOf($2, $3)) }
    | '{' named clauses '}'           { arena.node(@$, SetOf($2, $3)) }
    | '{' expr ':' expr clauses '}'   { arena.node(@$, DictOf($2, $4, $5)) }
    ;

/* A statement may start with the keyword `match` or with that name, so both must be taken. */
%inline name: NAME | "match" ;

%inline constant
    : "None"   { arena.node(@$, Nothing) }
    | "True"   { arena.node(@$, Boolean(true)) }
    | "False"  { arena.node(@$, Boolean(false)) }
    ;

%inline number(X): X { arena.node(@$, Number($1)) } ;

group
    : named
    | sequence(starred(named))
    | generator
    | yield
    ;

entry
    : expr ':' expr    { Entry::Pair($1, $3) }
    | "**" arithmetic  { Entry::Unpack($2) }
    ;

generator: named clauses { arena.node(@$, Generator($1, $2)) } ;

clauses: clause+ { arena.list($1) } ;

clause
    : async "for" targets "in" logic ("if" logic)*[tests]
        {
            let tests = arena.list($tests);
            Clause { is_async: $async, target: $targets, iterable: $logic, tests }
        }
    ;

/* Strings */

%inline strings
    : joined(string)
    | joined(bytes)
    ;

%inline joined(X)
    : X
    | X X+  { $2.insert(0, $1); arena.node(@$, Joined(arena.list($2))) }
    ;

bytes
    : BYTES
        {
            for error in strings::literal($1, @1) { yyerror(error); }
            arena.node(@$, Bytes($1))
        }
    ;

string
    : STRING
        {
            for error in strings::literal($1, @1) { yyerror(error); }
            arena.node(@$, Str($1))
        }
    | FSTRING_START part* FSTRING_END
        {
            for error in strings::formatted(text, $1, &$2) { yyerror(error); }
            arena.node(@$, Formatted(arena.list($2)))
        }
    ;

/* A field holds what parentheses could. FORMAT is the ':' that ends its expression. */
part
    : FSTRING_TEXT  { arena.node(@$, PartKind::Text($1)) }
    | '{' group '='?[equals] CONVERSION? (FORMAT part*[parts])?[format] '}'
        {
            arena.node(@$, PartKind::Field {
                value: $group,
                shows_source: $equals.is_some(),
                conversion: $CONVERSION,
                format: arena.list($format.unwrap_or_default()),
            })
        }
    ;

/* Lists with commas */

/* a, b */
list(X): commas(X) { arena.list($1) } ;

/* The same, and a comma may follow. */
%inline items(X)
    : commas(X)      { arena.list($1) }
    | commas(X) ','  { arena.list($1) }
    ;

/* As `separated_nonempty(X, ',')`, but a short list allocates nothing. */
commas(X)
    : X                { Items::of($1) }
    | commas(X) ',' X  { $1.push($3); $1 }
    ;

/* The same, with at least one comma. */
open(X): (X ',')+ X? { $1.extend($2); arena.list($1) } ;

sequence(X): open(X) { arena.node(@$, Tuple($1)) } ;

tuple(X)
    : X
    | sequence(X)
    ;

starred(X)
    : X
    | '*' arithmetic  { arena.node(@$, Starred($2)) }
    ;
