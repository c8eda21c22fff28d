%%
type: self option visitor n node cast some-name some_name 'a'[yy_new] 'b'[match] '`' new ;
self: 'a' %as Self | 'b' %as _1 | 'c' %as some | 'd' %as Some | '`' ;
option: iterator? ;
iterator: 'i'[next] 'j'[len] 'k'[clone] 'l'[into_iter] 'm'[is_empty] ;
visitor: none ;
none: some ;
some: kind ;
kind: %empty ;
n: %empty ;
node: %empty ;
cast: %empty ;
some-name: %empty ;
some_name: 'z' ;
new: %empty ;
