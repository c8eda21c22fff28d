%x RAW
%%
[a-z]+       WORD
" "          ;
<RAW>[^\]]+  TEXT
<RAW>"]"     ']'
