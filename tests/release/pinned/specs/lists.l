%%
[ \n]+   ;
[0-9]+   NUMBER
