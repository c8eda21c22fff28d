%token NUMBER
%%
list: '(' item* ')' ;
item: NUMBER | list ;
