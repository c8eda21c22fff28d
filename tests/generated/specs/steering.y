%token WORD TEXT
%type <Vec<&str>> all
%%
all: %empty                                                       { Vec::new() }
   | all WORD                                                     { $1.push($2); $1 }
   | all '[' { yy_push_state(RAW); } TEXT ']' { BEGIN(INITIAL); $1.push($4); $1 }
   ;
