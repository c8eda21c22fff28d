%type <usize> frames
%%
frames: %empty { 0 } | frames "\xff\xfe" '\x80' { $1 + $2.len() + usize::from($3[0]) } ;
