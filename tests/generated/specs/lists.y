%token NUMBER
%%
list: mark '(' items ')' ;
mark: %empty | '\'' ;
items: %empty | items { ignored(); } item ;
item: NUMBER | list ;
