%%
[ \r\n]+      ;
[a-z\u{e9}]+  NAME
[0-9]+        NUMBER
