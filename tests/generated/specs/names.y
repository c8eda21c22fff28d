%token type Self None Kind Trivia a.b a-b a_b
%start fn match
%%
fn: type Self None Kind Trivia a.b a-b a_b "*/" '"' '\\' "{{x}}" "`" "\u202e" "while" "While" match ;
match: '\'' | "type " ;
