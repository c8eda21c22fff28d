/* A contestant that scans. */

u64 ENTRY(unsigned char *buffer, size_t size)
{
    struct state state = {0};
    u64 sum = 0;
    int kind;
    open_scanner(&state, buffer, size);
    while ((kind = next_token(&state)) > UNMATCHED)
        sum = mix(sum, (kind + 8 * (state.start - buffer)) ^ (state.end - buffer));
    close_scanner();
    return kind == UNMATCHED ? REJECTED : sum;
}
