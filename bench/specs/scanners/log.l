/* The lines of a server's log, whose tokens have fixed shapes and share prefixes. */
%%
[ ]+                                                                ;
\n                                                                  return NEWLINE;
[0-9]{1,3}"."[0-9]{1,3}"."[0-9]{1,3}"."[0-9]{1,3}                   return ADDRESS;
[0-9]{4}"-"[0-9]{2}"-"[0-9]{2}"T"[0-9]{2}":"[0-9]{2}":"[0-9]{2}"Z"  return TIME;
[0-9a-f]{8}("-"[0-9a-f]{4}){3}"-"[0-9a-f]{12}                       return UUID;
[0-9]+                                                              return NUMBER;
"GET"                                                               return GET;
"POST"                                                              return POST;
[a-zA-Z]+                                                           return WORD;
"/"[^ \n]*                                                          return PATH;
"="                                                                 return EQUALS;
