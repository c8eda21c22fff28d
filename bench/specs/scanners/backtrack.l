/* On a long run of a, each token looks to the end of the run for a b. */
%%
a*b     return LONG;
a       return SHORT;
