/* The tokens of a list. The parentheses and the comma come from the grammar. */
%%
[ \t\r\n]+  ;
[0-9]+      NUMBER
