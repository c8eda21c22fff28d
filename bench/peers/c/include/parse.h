/* A contestant that parses. A grammar with scopes defines the three macros itself. */

#ifndef CLASSIFY
#define CLASSIFY(kind, text) (kind)
#define BEFORE()
#define AFTER(sum) (sum)
#endif

static inline int yylex(YYSTYPE *value, struct state *state)
{
    int kind = next_token(state);
    value->Text = (u64)(state->start - input_start) << 32 | (state->end - state->start);
    return CLASSIFY(kind, value->Text);
}

u64 ENTRY(unsigned char *buffer, size_t size)
{
    struct state state = {buffer};
    input_start = buffer;
    open_scanner(&state, buffer, size);
    BEFORE();
    int failed = yyparse(&state);
    u64 sum = AFTER(state.sum);
    close_scanner();
    return failed ? REJECTED : sum;
}
