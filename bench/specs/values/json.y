/* JSON, read into the `Json` that every contestant of bench-libraries builds. */
%{
use std::borrow::Cow;

use crate::json::value::{Json, Member, unescape};
%}
%token NUMBER PLAIN_STRING ESCAPED_STRING
%type <Json<'input>> value
%type <Member<'input>> member
%type <Cow<'input, str>> string

%%

value
    : '{' separated(member, ',') '}'  { Json::Object($2) }
    | '[' separated(value, ',') ']'   { Json::Array($2) }
    | "true"                          { Json::Boolean(true) }
    | "false"                         { Json::Boolean(false) }
    | "null"                          { Json::Null }
    | NUMBER                          { Json::Number($1.parse()?) }
    | string                          { Json::String($1) }
    ;

member: string ':' value { ($1, $3) } ;

string
    : PLAIN_STRING    { Cow::Borrowed(&$1[1..$1.len() - 1]) }
    | ESCAPED_STRING  { Cow::Owned(unescape(&$1[1..$1.len() - 1])) }
    ;
