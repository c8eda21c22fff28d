%%
[ \t\r\n]+    ;
[0-9]+        return NUMBER;
"+"           return '+';
"-"           return '-';
"*"           return '*';
"/"           return '/';
"("           return '(';
")"           return ')';
";"           return ';';
