/* The ways in which a view finds its children, and names that Rust or the views need themselves. */
%include "viewed_names.y"
%start program sum
%left '+' '-'
%left '*'
%%
program: '{' statements '}' ;

statements: %empty | statements statement ';' | statements error ';' ;

statement
    : "if" sum "then" statement "fi"
    | "if" sum "then" statement "else" statement "fi"
    | "range" (sum[from] ':')? sum[to] (',' sum)?[step]
    | "let" list(word)[targets] '=' list(sum)[values]
    | "print" { } sum (',' sum)*
    | "either" (word | sum)[choice]
    | "step" (sum[size] ':')? word
    | "digits" digits
    | "mixed" mixed
    | "names" type
    ;

sum
    : sum[left] operator sum[right] %as Binary
    | sum[left] '*'[operator] sum[right] %as Binary
    | '-' sum
    | '(' sum ')'
    | digit
    ;

%inline operator: '+' | '-' ;
digit: '1'[it] %as Any | '2'[it] %as Any | '3'[it] %as Any ;
word: 'x' | 'y' ;
digits: '1' | '1' ',' digits ;
mixed: word | mixed word | mixed digit ;
list(X): X | list(X) ',' X ;
