/* A flex scanner behind the functions that re2c's has. It scans the buffer in place. */

static inline int next_token(struct state *state)
{
    int kind = flex_token();
    state->start = (const unsigned char *)yytext;
    state->end = state->start + yyleng;
    return kind;
}

static void open_scanner(struct state *state, unsigned char *buffer, size_t size)
{
    yy_scan_buffer((char *)buffer, size + 2);
}

static void close_scanner(void) { yylex_destroy(); }
