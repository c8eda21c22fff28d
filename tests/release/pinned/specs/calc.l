DIGIT   [0-9]
%%
[ \t\r\n]+               ;
{DIGIT}+("."{DIGIT}+)?   NUMBER
