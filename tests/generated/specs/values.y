%{
use std::collections::HashMap;

use shiftwork_runtime::Span;

/// Takes a name that the generated module has a use for.
#[derive(Debug, PartialEq)]
pub enum Token<'input> {
    Quoted(&'input str, Span),
}
%}
%parse-param {names: &mut HashMap<&'input str, i64>} {log: &mut Vec<String>}
%parse-param {scale: i64}
%token <i64> NUMBER
%token NAME
%token <Box<str>> UNUSED
%token <std::borrow::Cow<'input, str>> NEVER
%token <Quote<'input>> QUOTED
%type <i64> sum term
%type <&str> name
%type <Vec<Token<'_>>> quotes
%start sum quotes
%left '+'
%%
sum: sum[left] '+' sum[right]  { $left + $right }
   | term
   | "let" name '=' sum "in" <Option<i64>>{ $4 *= 2; names.insert($2, $4) }[outer] sum[body] "end" {
       match $outer {
           Some(value) => names.insert($name, value),
           None => names.remove($name),
       };
       log.push(format!("{} was {}", $name, $4));
       $body
     }
   ;
term: NUMBER          { $$ = $1; $$ *= scale; }
    | name            { *names.get($1).ok_or_else(|| format!("no {}", $1))? }
    | '(' sum ')'     { $$ = $2; }
    | '/' term term   { $2.checked_div($3).ok_or_else(|| @3.error("division by zero"))? }
    ;
name: NAME ;
quotes: %empty        { log.push(format!("{:?}", @$)); Vec::new() }
      | quotes QUOTED { $1.push(Token::Quoted($2, @2)); log.push(format!("{:?}", @$)); $1 }
      ;
%%
type Quote<'input> = &'input str;
