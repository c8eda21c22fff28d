/* For random specs: unmatched input is a token, and an empty one, which only C has, ends the run. */
#define ECHO return 1
#define YY_USER_ACTION if (!yyleng) { puts("empty"); return 0; }
#define YY_READ_BUF_SIZE 50
