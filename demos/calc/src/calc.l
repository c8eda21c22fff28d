/* The tokens of the calculator. Operators and keywords come from the grammar. */
DIGIT   [0-9]
LETTER  [A-Za-z]
%%
[ \t\r\n]+                          ;
"//"[^\r\n]*                        ;
"/*"([^*]|"*"+[^*/])*"*"+"/"        ;
"/*"                                { Err(crate::UnclosedComment)? }

{DIGIT}+("."{DIGIT}*)?|"."{DIGIT}+  NUMBER
{LETTER}({LETTER}|{DIGIT})*         NAME
