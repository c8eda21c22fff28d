/* JSON, only checked. */
%token LEFT_BRACE RIGHT_BRACE LEFT_BRACKET RIGHT_BRACKET COLON COMMA TRUE FALSE NIL NUMBER STRING

%%

value
    : LEFT_BRACE RIGHT_BRACE
    | LEFT_BRACE members RIGHT_BRACE
    | LEFT_BRACKET RIGHT_BRACKET
    | LEFT_BRACKET elements RIGHT_BRACKET
    | TRUE
    | FALSE
    | NIL
    | NUMBER
    | STRING
    ;

members
    : member
    | members COMMA member
    ;

member: STRING COLON value ;

elements
    : value
    | elements COMMA value
    ;
