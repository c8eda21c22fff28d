/* Each shape of view, and each source of a message's words. */
%token NAME NUMBER
%describe form "a form"
%mistake "(1" "a call starts with a name" "write the name of a function"

%%

form
    : '(' NAME[function] form*[arguments] ')' %as Call
    | "if" form[test] "then" form[yes] ("else" form[no])? "end"
    | '[' row ']' %as Row
    | NAME
    | NUMBER
    ;

row
    : form
    | row ',' form
    ;
